using Replanner.Vehicles.Mavlink;

namespace Replanner.Vehicles.Bridge;

/// <summary>
/// Estimates the battery's charge. Many autopilots read 100 % after a reboot whatever the battery holds, so a rise is
/// believed only if the voltage confirms it or, without a voltage, a recharge is expected.
/// </summary>
internal sealed class ChargeEstimator(Telemetry vehicle, StatusReporter reporter)
{
    // Shares of a full battery: a change in the reading that is only noise, and one too large to be gradual.
    private const double Noise = 0.025;
    private const double Jump = 0.15;

    // From empty to full a lithium cell's resting voltage rises by about a fifth. A third of that is asked for.
    private const double VoltageShare = 0.06;

    // A battery's voltage comes back a little once the load is off.
    private const double RecoverySeconds = 15;

    private double? _lowestCharge;
    private double? _restingVolts;
    private (double Reading, double? Volts)? _first;

    // How far the autopilot's reading is above the true charge, since a false jump.
    private double _readingOffset;
    private double _armedAt = double.NegativeInfinity;
    private bool _isCharging;
    private bool _hasVoltageChanged;

    /// <summary>From 0 to 1; null while it is not known.</summary>
    public double? Charge { get; private set; }

    public void Update(bool isRecharging)
    {
        var volts = vehicle.Battery.Volts(vehicle.Now);
        if (vehicle.Battery.Charge(vehicle.Now) is not { } reading)
        {
            Charge = null;
            return;
        }

        _first ??= (reading, volts);
        _hasVoltageChanged |= volts != _first.Value.Volts;
        var looksCharged = IsVoltageUsable(volts) ? VoltageConfirms(reading, volts) : isRecharging;
        var hasRisen = looksCharged && reading > _lowestCharge + Noise;
        _isCharging = !vehicle.IsArmed && (_isCharging || hasRisen);
        if (_isCharging)
        {
            _readingOffset = 0;
            _lowestCharge = reading;
            _restingVolts = volts;
        }
        else
        {
            OffsetFalseJump(reading);
        }

        _lowestCharge = Math.Min(_lowestCharge ?? 1, Math.Max(0, reading - _readingOffset));
        TrackRestingVoltage(reading, volts);
        var tolerance = _readingOffset > 0 ? 0 : Noise;
        Charge = Math.Clamp(reading - _readingOffset, 0, _lowestCharge.Value + tolerance);
    }

    /// <summary>An operator vouches for the reading.</summary>
    public void Trust()
    {
        _readingOffset = 0;
        _lowestCharge = null;
    }

    private bool IsVoltageUsable(double? volts)
    {
        // A voltage that has stood still while the charge fell is no measurement.
        var isStuck = !_hasVoltageChanged && _lowestCharge < _first!.Value.Reading - 2 * Noise;
        return volts is not null && _restingVolts is not null && !isStuck;
    }

    private bool VoltageConfirms(double reading, double? volts) =>
        volts > (1 + VoltageShare * (reading - _lowestCharge)) * _restingVolts;

    /// <summary>After a false jump only the fall from there counts, unless the reading jumps back.</summary>
    private void OffsetFalseJump(double reading)
    {
        if (_lowestCharge is not { } lowest)
            return;
        var jumpedUp = reading - _readingOffset > lowest + Jump;
        var jumpedBack = _readingOffset > 0 && reading - _readingOffset < lowest - Jump;
        if (!jumpedUp && !jumpedBack)
            return;

        _readingOffset = Math.Max(0, reading - lowest);
        if (_readingOffset > Jump)
            reporter.Warn($"battery reads {100 * reading:0} % with no recharge; counting on from {100 * lowest:0} %");
    }

    /// <summary>Follows the voltage in flight and while it recovers afterwards, and then holds it.</summary>
    private void TrackRestingVoltage(double reading, double? volts)
    {
        if (vehicle.IsArmed)
            _armedAt = vehicle.Now;
        var wasJustUnderLoad = vehicle.Now - _armedAt < RecoverySeconds;
        var isSameBattery = vehicle.IsArmed || reading - _lowestCharge <= Jump;
        if (_restingVolts is null || (wasJustUnderLoad && isSameBattery))
            _restingVolts = volts ?? _restingVolts;
    }
}

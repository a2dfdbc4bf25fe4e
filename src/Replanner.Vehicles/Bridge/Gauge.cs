using Replanner.Vehicles.Mavlink;

namespace Replanner.Vehicles.Bridge;

/// <summary>The charge that we believe. Many autopilots read 100 % after a reboot whatever the battery holds, so a rise needs a reason.</summary>
internal sealed class Gauge(Telemetry vehicle, Voice voice)
{
    private const double Wander = 0.025,
        Leap = 0.15;

    // From empty to full a lithium cell's resting voltage rises by about a fifth. A third of that is asked for.
    private const double VoltageShare = 0.06;

    // A battery's voltage comes back a little once the load is off.
    private const double RecoverySeconds = 15;

    private double? _lowest,
        _restingVolts;
    private (double Reading, double? Volts)? _first;
    private double _excess;
    private double _armedAt = double.NegativeInfinity;
    private bool _isCharging,
        _voltageMoves;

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

        // A voltage that has stood still while the charge fell is no measurement, and cannot vouch for anything.
        _first ??= (reading, volts);
        _voltageMoves |= volts != _first.Value.Volts;
        var hasNoVoltage =
            volts is null || _restingVolts is null || (!_voltageMoves && _lowest < _first.Value.Reading - 2 * Wander);
        var looksCharged = hasNoVoltage
            ? isRecharging
            : volts > (1 + VoltageShare * (reading - _lowest)) * _restingVolts;
        _isCharging = !vehicle.IsArmed && (_isCharging || (looksCharged && reading > _lowest + Wander));
        if (_isCharging)
        {
            (_excess, _lowest, _restingVolts) = (0, reading, volts);
        }
        else if (
            _lowest is { } lowest
            && (reading - _excess > lowest + Leap || (_excess > 0 && reading - _excess < lowest - Leap))
        )
        {
            // After a false leap the fall from there counts, unless the reading leaps back.
            _excess = Math.Max(0, reading - lowest);
            if (_excess > Leap)
                voice.Warn($"battery reads {100 * reading:0} % with no recharge; counting on from {100 * lowest:0} %");
        }

        _lowest = Math.Min(_lowest ?? 1, Math.Max(0, reading - _excess));
        _armedAt = vehicle.IsArmed ? vehicle.Now : _armedAt;
        if (
            _restingVolts is null
            || (vehicle.Now - _armedAt < RecoverySeconds && (vehicle.IsArmed || reading - _lowest <= Leap))
        )
        {
            _restingVolts = volts ?? _restingVolts;
        }

        Charge = Math.Clamp(reading - _excess, 0, _lowest.Value + (_excess > 0 ? 0 : Wander));
    }

    /// <summary>An operator vouches for the reading.</summary>
    public void Trust() => (_excess, _lowest) = (0, null);
}

using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>
/// The batteries that drive the vehicle, as it reports them: each in BATTERY_STATUS, or one in SYS_STATUS, or not at
/// all.
/// </summary>
internal sealed class Battery
{
    private const double FreshSeconds = 10;

    // The key of SYS_STATUS's reading; the others are batteries' ids.
    private const int Summary = -1;

    // MAV_BATTERY_FUNCTION: from this value on, a battery does not drive the motors.
    private const byte Avionics = 3;
    private const ushort UnknownVoltage = ushort.MaxValue;

    private readonly Dictionary<int, Reading> _readings = [];

    public void Handle(Frame frame, double now)
    {
        if (frame.Is(out SysStatus status))
        {
            var millivolts = status.VoltageBattery == UnknownVoltage ? 0 : status.VoltageBattery;
            _readings[Summary] = Reading.Of(now, status.BatteryRemaining, millivolts, status.CurrentBattery);
        }
        else if (frame.Is(out BatteryStatus pack) && pack.BatteryFunction < Avionics)
        {
            var millivolts = 0;
            foreach (var cell in (ReadOnlySpan<ushort>)[.. pack.Voltages, .. pack.VoltagesExt])
                millivolts += cell == UnknownVoltage ? 0 : cell;
            _readings[pack.Id] = Reading.Of(now, pack.BatteryRemaining, millivolts, pack.CurrentBattery);
        }
    }

    public bool IsReported(double now) => Fresh(now, _ => true).Any();

    /// <summary>That of the emptiest, from 0 to 1. Unknown is neither empty nor full.</summary>
    public double? Charge(double now) =>
        Fresh(now, reading => reading.Charge is not null).Min(reading => reading.Charge);

    public double? Volts(double now) => Fresh(now, reading => reading.Volts is not null).Min(reading => reading.Volts);

    public double? Watts(double now)
    {
        var total = Fresh(now, reading => reading.Watts is not null).Sum(reading => reading.Watts);
        return total > 0 ? total : null;
    }

    /// <summary>The recent readings that have a value. The summary counts only if no single battery's does.</summary>
    private IEnumerable<Reading> Fresh(double now, Func<Reading, bool> hasValue)
    {
        var fresh = _readings.Where(pair => now - pair.Value.At <= FreshSeconds && hasValue(pair.Value)).ToList();
        return fresh.Where(pair => pair.Key != Summary || fresh.Count == 1).Select(pair => pair.Value);
    }

    private readonly record struct Reading(double At, double? Charge, double? Volts, double? Watts)
    {
        public static Reading Of(double at, sbyte percent, int millivolts, short centiamps) =>
            new(
                at,
                percent is >= 0 and <= 100 ? percent / 100.0 : null,
                millivolts > 0 ? millivolts / 1000.0 : null,
                millivolts > 0 && centiamps >= 0 ? millivolts / 1000.0 * centiamps / 100 : null
            );
    }
}

using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>The batteries that drive the vehicle, as it reports them: each in BATTERY_STATUS, or one in SYS_STATUS, or not at all.</summary>
internal sealed class Battery
{
    private const double FreshSeconds = 10;
    private const int Summary = -1;
    private const byte Avionics = 3;

    private readonly Dictionary<int, Reading> _readings = [];

    public void Hear(Frame frame, double now)
    {
        if (frame.Is(out SysStatus status))
        {
            _readings[Summary] = Reading.Of(
                now,
                status.BatteryRemaining,
                status.VoltageBattery == ushort.MaxValue ? 0 : status.VoltageBattery,
                status.CurrentBattery
            );
        }
        else if (frame.Is(out BatteryStatus pack) && pack.BatteryFunction < Avionics)
        {
            var millivolts = 0;
            foreach (var cell in (ReadOnlySpan<ushort>)[.. pack.Voltages, .. pack.VoltagesExt])
                millivolts += cell == ushort.MaxValue ? 0 : cell;
            _readings[pack.Id] = Reading.Of(now, pack.BatteryRemaining, millivolts, pack.CurrentBattery);
        }
    }

    public bool IsReported(double now) => Fresh(now, _ => true).Any();

    /// <summary>That of the emptiest, from 0 to 1. Unknown is neither empty nor full.</summary>
    public double? Charge(double now) =>
        Fresh(now, reading => reading.Charge is not null).Min(reading => reading.Charge);

    public double? Volts(double now) => Fresh(now, reading => reading.Volts is not null).Min(reading => reading.Volts);

    public double? Watts(double now) =>
        Fresh(now, reading => reading.Watts is not null).Sum(reading => reading.Watts) is > 0 and var watts
            ? watts
            : null;

    private IEnumerable<Reading> Fresh(double now, Func<Reading, bool> tells)
    {
        var fresh = _readings.Where(pair => now - pair.Value.At <= FreshSeconds && tells(pair.Value)).ToList();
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

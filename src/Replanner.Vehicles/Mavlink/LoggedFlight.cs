using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>The airborne part of one log.</summary>
internal sealed record LoggedFlight(string Name, List<Interval> Intervals)
{
    // A longer time between two positions is a gap in the log.
    private const double MaxIntervalSeconds = 5;

    /// <summary>What the kind of vehicle in its heartbeats says.</summary>
    public V1.SpeedHeld SpeedHeld { get; init; }

    public static LoggedFlight Of(TelemetryLog log)
    {
        var vehicle = new Telemetry();
        var intervals = IntervalsOf(log, vehicle);
        return intervals.Count > 0
            ? new LoggedFlight(log.Name, intervals) { SpeedHeld = VehicleType.SpeedHeldBy(vehicle.Heartbeat.Type) }
            : throw new InvalidInputException(
                log.Name,
                "holds no flight: the vehicle is never armed and airborne with a position"
            );
    }

    /// <summary>Timed by the autopilot's clock, since a log from a fast simulation has other stamps.</summary>
    private static List<Interval> IntervalsOf(TelemetryLog log, Telemetry vehicle)
    {
        var intervals = new List<Interval>();
        foreach (var (now, bytes) in log.Records)
        {
            var before = vehicle.Motion.TimeBootMs;
            vehicle.Now = now;
            vehicle.Handle(new Frame(bytes.Span));
            var motion = vehicle.Motion;
            var seconds = ((double)motion.TimeBootMs - before) / 1000;
            if (seconds is > 0 and < MaxIntervalSeconds && vehicle.IsAirborne)
            {
                // The message has centimetres a second, with down positive.
                intervals.Add(
                    new Interval(
                        seconds,
                        SpeedMps: double.Hypot(motion.Vx, motion.Vy) / 100,
                        ClimbMps: -motion.Vz / 100.0,
                        vehicle.Battery.Watts(now),
                        vehicle.Battery.Charge(now),
                        vehicle.Reboots
                    )
                );
            }
        }
        return intervals;
    }
}

/// <summary>The flight between two position messages.</summary>
internal readonly record struct Interval(
    double Seconds,
    double SpeedMps,
    double ClimbMps,
    double? Watts,
    double? Charge,
    int Boot
)
{
    private const double MaxLevelClimbMps = 0.7;

    public bool IsLevel => Math.Abs(ClimbMps) < MaxLevelClimbMps;

    public bool IsClimb => ClimbMps >= MaxLevelClimbMps;
}

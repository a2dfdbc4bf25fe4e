using Replanner.Planning;
using Replanner.V1;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>An energy model measured from a flight.</summary>
/// <param name="Model">Holds only what the flight shows.</param>
/// <param name="CapacityWh">What the battery's gauge implies, if it fell far enough to tell.</param>
/// <param name="CruiseSeconds">The level flight behind the cruise figures.</param>
/// <param name="AirborneSeconds">All of the flight.</param>
internal sealed record EnergyFit(EnergyModel Model, double? CapacityWh, double CruiseSeconds, double AirborneSeconds)
{
    // Flight is level below this vertical speed; level flight is cruise from this ground speed, and hover below it.
    private const double MaxLevelClimbMps = 0.7;
    private const double MinCruiseMps = 2;

    // The least evidence from which a figure is fitted.
    private const double MinSeconds = 10;
    private const double MinClimbMetres = 10;
    private const double MinChargeUsed = 0.05;
    private const int MinSegments = 3;

    // A longer time between two positions is a gap in the log.
    private const double MaxIntervalSeconds = 5;
    private const double SecondsPerHour = 3600;

    /// <summary>
    /// Power is voltage times current; without a current sensor it follows from the gauge and the given capacity.
    /// </summary>
    public static EnergyFit Of(TelemetryLog log, double? capacityWh)
    {
        var flight = IntervalsOf(log);
        if (flight.Count == 0)
        {
            throw new InvalidInputException(
                log.Name,
                "holds no flight: the vehicle is never armed and airborne with a position"
            );
        }

        var hasCurrentSensor = flight.Count(interval => interval.Watts is not null) > flight.Count / 2;
        return hasCurrentSensor ? FitFromCurrent(log, flight) : FitFromCharge(log, flight, capacityWh);
    }

    /// <summary>Only the mean power is known, so only the cruise figures are fitted.</summary>
    private static EnergyFit FitFromCharge(TelemetryLog log, List<Interval> flight, double? capacityWh)
    {
        var chargeUsed = ChargeUsed(flight);
        if (chargeUsed < MinChargeUsed)
            throw new InvalidInputException(log.Name, "holds neither battery current nor a falling charge");
        if (capacityWh is null)
            throw new InvalidInputException(log.Name, "holds no battery current; give --capacity-wh");

        var meanWatts = chargeUsed * capacityWh * SecondsPerHour / Duration(flight);
        var cruise = CruiseOf(log, flight.ConvertAll(interval => interval with { Watts = meanWatts }));
        return new EnergyFit(CruiseModel(cruise), null, Duration(cruise), Duration(flight));
    }

    private static EnergyFit FitFromCurrent(TelemetryLog log, List<Interval> flight)
    {
        var metered = flight.FindAll(interval => interval.Watts is not null);
        var cruise = CruiseOf(log, metered);
        var model = CruiseModel(cruise);

        var level = metered.FindAll(interval => interval.IsLevel);
        var hover = level.FindAll(interval => interval.SpeedMps < MinCruiseMps);
        if (Duration(hover) >= MinSeconds)
            model.HoverPowerW = Math.Round(Power(hover), 1);

        var climb = metered.FindAll(interval => interval.ClimbMps >= MaxLevelClimbMps);
        var metresClimbed = climb.Sum(interval => interval.ClimbMps * interval.Seconds);
        if (metresClimbed >= MinClimbMetres)
        {
            var extraWh = (Power(climb) - Power(level)) * Duration(climb) / SecondsPerHour;
            model.ClimbWhPerM = Math.Round(Math.Max(0, extraWh / metresClimbed), 4);
        }
        model.Uncertainty = Math.Round(Spread(cruise), 2);

        var chargeUsed = ChargeUsed(flight);
        var usedWh = Power(metered) * Duration(flight.Where(interval => interval.Charge is not null)) / SecondsPerHour;
        double? capacityWh = chargeUsed < MinChargeUsed ? null : Math.Round(usedWh / chargeUsed, 1);
        return new EnergyFit(model, capacityWh, Duration(cruise), Duration(flight));
    }

    private static List<Interval> CruiseOf(TelemetryLog log, List<Interval> flight)
    {
        var cruise = flight.FindAll(interval => interval.IsLevel && interval.SpeedMps >= MinCruiseMps);
        if (Duration(cruise) < MinSeconds)
        {
            throw new InvalidInputException(
                log.Name,
                FormattableString.Invariant(
                    $"holds {Duration(cruise):0} s of level flight above {MinCruiseMps} m/s; a fit needs {MinSeconds} s"
                )
            );
        }
        return cruise;
    }

    private static EnergyModel CruiseModel(List<Interval> cruise) =>
        new()
        {
            CruisePowerW = Math.Round(Power(cruise), 1),
            CruiseSpeedMps = Math.Round(Distance(cruise) / Duration(cruise), 1),
        };

    /// <summary>In full batteries. It is summed for each boot, since a reboot may be a battery swap.</summary>
    private static double ChargeUsed(List<Interval> flight) =>
        flight
            .Where(interval => interval.Charge is not null)
            .GroupBy(interval => interval.Boot)
            .Sum(boot => boot.First().Charge!.Value - boot.Last().Charge!.Value);

    private static double Duration(IEnumerable<Interval> intervals) => intervals.Sum(interval => interval.Seconds);

    private static double Distance(IEnumerable<Interval> intervals) =>
        intervals.Sum(interval => interval.SpeedMps * interval.Seconds);

    private static double Power(IEnumerable<Interval> intervals) =>
        intervals.Sum(interval => interval.Watts!.Value * interval.Seconds) / Duration(intervals);

    /// <summary>
    /// Two standard deviations of the cost per metre over segments of cruise, as a share of the mean; 0 with too few
    /// segments to tell.
    /// </summary>
    private static double Spread(List<Interval> cruise)
    {
        var segments = cruise.Chunk((int)Math.Ceiling(cruise.Count * MinSeconds / Duration(cruise)));
        double[] costs = [.. segments.Select(segment => Power(segment) * Duration(segment) / Distance(segment))];
        if (costs.Length < MinSegments)
            return 0;
        var mean = costs.Average();
        var variance = costs.Sum(cost => (cost - mean) * (cost - mean)) / (costs.Length - 1);
        return Math.Min(1, 2 * Math.Sqrt(variance) / mean);
    }

    /// <summary>Timed by the autopilot's clock, since a log from a fast simulation has other stamps.</summary>
    private static List<Interval> IntervalsOf(TelemetryLog log)
    {
        var vehicle = new Telemetry();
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

    /// <summary>The flight between two position messages.</summary>
    private readonly record struct Interval(
        double Seconds,
        double SpeedMps,
        double ClimbMps,
        double? Watts,
        double? Charge,
        int Boot
    )
    {
        public bool IsLevel => Math.Abs(ClimbMps) < MaxLevelClimbMps;
    }
}

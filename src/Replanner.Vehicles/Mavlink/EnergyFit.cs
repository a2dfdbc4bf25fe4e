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
    private const double LevelMps = 0.7,
        CruiseMps = 2,
        LeastSeconds = 10,
        LeastClimbMetres = 10,
        LeastGaugeFall = 0.05;

    /// <summary>Power is voltage times current; without a current sensor it follows from the gauge and the given capacity.</summary>
    public static EnergyFit Of(TelemetryLog log, double? capacityWh)
    {
        var moments = MomentsOf(log);
        if (moments.Count == 0)
        {
            throw new InvalidInputException(
                log.Name,
                "holds no flight: the vehicle is never armed and airborne with a position"
            );
        }

        var gauged = moments.Where(moment => moment.Charge is not null).ToList();
        var fall = gauged
            .GroupBy(moment => moment.Boot)
            .Sum(boot => boot.First().Charge!.Value - boot.Last().Charge!.Value);
        var (seconds, isMetered) = (
            moments.Sum(moment => moment.Seconds),
            moments.Count(moment => moment.Watts is not null) > moments.Count / 2
        );
        if (!isMetered && (fall < LeastGaugeFall || capacityWh is null))
        {
            throw new InvalidInputException(
                log.Name,
                fall < LeastGaugeFall
                    ? "holds neither battery current nor a falling charge"
                    : "holds no battery current; give --capacity-wh"
            );
        }

        moments = isMetered
            ? moments.FindAll(moment => moment.Watts is not null)
            : moments.ConvertAll(moment => moment with { Watts = fall * capacityWh * 3600 / seconds });

        var level = moments.FindAll(moment => Math.Abs(moment.Climb) < LevelMps);
        var (cruise, hover, climb) = (
            level.FindAll(moment => moment.Speed >= CruiseMps),
            level.FindAll(moment => moment.Speed < CruiseMps),
            moments.FindAll(moment => moment.Climb >= LevelMps)
        );
        if (Duration(cruise) < LeastSeconds)
        {
            throw new InvalidInputException(
                log.Name,
                FormattableString.Invariant(
                    $"holds {Duration(cruise):0} s of level flight above {CruiseMps} m/s; a fit needs {LeastSeconds} s"
                )
            );
        }

        var model = new EnergyModel
        {
            CruisePowerW = Math.Round(Power(cruise), 1),
            CruiseSpeedMps = Math.Round(cruise.Sum(moment => moment.Speed * moment.Seconds) / Duration(cruise), 1),
        };
        if (!isMetered)
            return new EnergyFit(model, null, Duration(cruise), seconds);
        if (Duration(hover) >= LeastSeconds)
            model.HoverPowerW = Math.Round(Power(hover), 1);
        if (climb.Sum(moment => moment.Climb * moment.Seconds) is >= LeastClimbMetres and var metres)
        {
            model.ClimbWhPerM = Math.Round(
                Math.Max(0, (Power(climb) - Power(level)) * Duration(climb) / 3600 / metres),
                4
            );
        }

        model.Uncertainty = Math.Round(Spread(cruise), 2);
        return new EnergyFit(
            model,
            fall < LeastGaugeFall ? null : Math.Round(Power(moments) * Duration(gauged) / 3600 / fall, 1),
            Duration(cruise),
            seconds
        );
    }

    private static double Duration(IEnumerable<Moment> moments) => moments.Sum(moment => moment.Seconds);

    private static double Power(IEnumerable<Moment> moments) =>
        moments.Sum(moment => moment.Watts!.Value * moment.Seconds) / Duration(moments);

    /// <summary>Two standard deviations of the cost per metre over stretches of cruise, as a share; 0 with too few stretches to tell.</summary>
    private static double Spread(List<Moment> cruise)
    {
        double[] costs =
        [
            .. cruise
                .Chunk((int)Math.Ceiling(cruise.Count * LeastSeconds / Duration(cruise)))
                .Select(stretch =>
                    Power(stretch) * Duration(stretch) / stretch.Sum(moment => moment.Speed * moment.Seconds)
                ),
        ];
        var mean = costs.Average();
        return costs.Length < 3
            ? 0
            : Math.Min(1, 2 * Math.Sqrt(costs.Sum(cost => (cost - mean) * (cost - mean)) / (costs.Length - 1)) / mean);
    }

    /// <summary>Timed by the autopilot's clock, since a log from a fast simulation has other stamps.</summary>
    private static List<Moment> MomentsOf(TelemetryLog log)
    {
        var (vehicle, moments) = (new Telemetry(), new List<Moment>());
        foreach (var (now, bytes) in log.Records)
        {
            var before = vehicle.Motion.TimeBootMs;
            vehicle.Now = now;
            vehicle.Hear(new Frame(bytes.Span));
            var motion = vehicle.Motion;
            if (((double)motion.TimeBootMs - before) / 1000 is > 0 and < 5 and var seconds && vehicle.IsAirborne)
            {
                moments.Add(
                    new(
                        seconds,
                        double.Hypot(motion.Vx, motion.Vy) / 100,
                        -motion.Vz / 100.0,
                        vehicle.Battery.Watts(now),
                        vehicle.Battery.Charge(now),
                        vehicle.Reboots
                    )
                );
            }
        }
        return moments;
    }

    private readonly record struct Moment(
        double Seconds,
        double Speed,
        double Climb,
        double? Watts,
        double? Charge,
        int Boot
    );
}

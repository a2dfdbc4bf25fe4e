using MathNet.Numerics.Distributions;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Vehicles.Mavlink;

/// <summary>An energy model measured from some flights of one aircraft, with one payload.</summary>
/// <param name="Model">Holds only what the flight shows.</param>
/// <param name="CapacityWh">What the battery's gauge implies, if it fell far enough to tell.</param>
/// <param name="CruiseSeconds">The level flight behind the cruise figures.</param>
/// <param name="AirborneSeconds">All of the flight.</param>
internal sealed record EnergyFit(EnergyModel Model, double? CapacityWh, double CruiseSeconds, double AirborneSeconds)
{
    /// <summary>It takes so many flights to tell how much they differ.</summary>
    public const int MinFlights = 4;

    // Level flight is cruise from this ground speed, and hover below it.
    private const double MinCruiseMps = 2;

    // The least evidence from which a figure is fitted.
    private const double MinSeconds = 10;
    private const double MinClimbMetres = 10;
    private const double MinChargeUsed = 0.05;
    private const int MinSegments = 3;

    // The shared uncertainty is widened so that a normal with it holds this share of further flights.
    private const double ShareCovered = 0.99;

    private const double SecondsPerHour = 3600;

    /// <summary>
    /// Power is voltage times current; without a current sensor it follows from the gauge and the given capacity.
    /// </summary>
    public static EnergyFit Of(IReadOnlyList<LoggedFlight> flights, double? capacityWh)
    {
        var name = flights.Count == 1 ? flights[0].Name : "the logs";

        // Each log has a battery of its own.
        var all = flights
            .SelectMany(
                (flight, index) =>
                    flight.Intervals.Select(interval => interval with { Boot = interval.Boot * flights.Count + index })
            )
            .ToList();
        var hasCurrentSensor = all.Count(interval => interval.Watts is not null) > all.Count / 2;
        var fit = hasCurrentSensor ? FitFromCurrent(name, all) : FitFromCharge(name, all, capacityWh);
        fit.Model.SpeedHeld = flights[0].SpeedHeld;
        fit.Model.SharedUncertainty = Math.Round(SharedSpread(flights, fit.Model), 3);
        return fit;
    }

    /// <summary>
    /// The deviation of the logarithm of a flight's energy about the model's, widened for the few flights that show it;
    /// 0 with too few.
    /// </summary>
    private static double SharedSpread(IReadOnlyList<LoggedFlight> flights, EnergyModel model)
    {
        double ModelledWh(Interval interval)
        {
            var isHover = interval.IsLevel && interval.SpeedMps < MinCruiseMps && model.HasHoverPowerW;
            var watts = isHover ? model.HoverPowerW : model.CruisePowerW;
            return interval.Seconds * (watts / SecondsPerHour + Math.Max(0, interval.ClimbMps) * model.ClimbWhPerM);
        }

        double[] errors =
        [
            .. flights
                .Select(flight => flight.Intervals.FindAll(interval => interval.Watts > 0))
                .Where(metered => Duration(metered) >= MinSeconds)
                .Select(metered =>
                    Math.Log(Power(metered) * Duration(metered) / SecondsPerHour / metered.Sum(ModelledWh))
                ),
        ];
        if (errors.Length < MinFlights)
            return 0;

        var freedom = errors.Length - 1;
        var quantile = (1 + ShareCovered) / 2;
        var widening = StudentT.InvCDF(0, 1, freedom, quantile) / Normal.InvCDF(0, 1, quantile);
        var variance = errors.Sum(error => error * error) / freedom * (1 + 1.0 / errors.Length);
        return Math.Min(1, widening * Math.Sqrt(variance));
    }

    /// <summary>Only the mean power is known, so only the cruise figures are fitted.</summary>
    private static EnergyFit FitFromCharge(string name, List<Interval> flight, double? capacityWh)
    {
        var chargeUsed = ChargeUsed(flight);
        if (chargeUsed < MinChargeUsed)
            throw new InvalidInputException(name, "holds neither battery current nor a falling charge");
        if (capacityWh is null)
            throw new InvalidInputException(name, "holds no battery current; give --capacity-wh");

        var meanWatts = chargeUsed * capacityWh * SecondsPerHour / Duration(flight);
        var cruise = CruiseOf(name, flight.ConvertAll(interval => interval with { Watts = meanWatts }));
        return new EnergyFit(CruiseModel(cruise), null, Duration(cruise), Duration(flight));
    }

    private static EnergyFit FitFromCurrent(string name, List<Interval> flight)
    {
        var metered = flight.FindAll(interval => interval.Watts is not null);
        var cruise = CruiseOf(name, metered);
        var model = CruiseModel(cruise);

        var level = metered.FindAll(interval => interval.IsLevel);
        var hover = level.FindAll(interval => interval.SpeedMps < MinCruiseMps);
        if (Duration(hover) >= MinSeconds)
            model.HoverPowerW = Math.Round(Power(hover), 1);

        var climb = metered.FindAll(interval => interval.IsClimb);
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

    private static List<Interval> CruiseOf(string name, List<Interval> flight)
    {
        var cruise = flight.FindAll(interval => interval.IsLevel && interval.SpeedMps >= MinCruiseMps);
        if (Duration(cruise) < MinSeconds)
        {
            throw new InvalidInputException(
                name,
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
}

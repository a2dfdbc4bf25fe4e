namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>How a vehicle sets out on a trip.</summary>
/// <param name="LapEnergy">What it spends on laps first.</param>
/// <param name="Wanted">The energy that it laps for; 0 if it does not.</param>
/// <param name="Charge">What it then has.</param>
internal readonly record struct Departure(double LapEnergy, double Wanted, Charge Charge)
{
    // After laps the energy lies between what was wanted and a full battery: at least so many standard deviations.
    private const double DeviationsInRange = 4;

    public static Departure WithoutLaps(in Charge charge) => new(0, 0, charge);

    /// <summary>The departure that makes a trip routine, or null if it is risky whatever the laps.</summary>
    public static Departure? Routine(PlanningContext context, Depot? depot, in Charge charge, in Load load)
    {
        if (charge.Shortfall(load, context.Deviations) + context.Tolerance < 0)
            return WithoutLaps(charge);
        if (depot is { HasLap: true } && context.Covers(context.Full, load))
            return AfterLaps(depot, charge, load.Need(context.Deviations) + 2 * context.Tolerance);
        return null;
    }

    /// <summary>With a full battery if laps can bring one, else with what it has.</summary>
    public static Departure Fullest(Depot? depot, in Charge charge) =>
        depot is { HasLap: true } && charge.Least < depot.Full
            ? AfterLaps(depot, charge, depot.Full)
            : WithoutLaps(charge);

    private static Departure AfterLaps(Depot depot, in Charge charge, double wanted)
    {
        var laps = depot.LapsTo(wanted, charge);
        var mean = Math.Clamp(charge.Mean + laps * depot.GainPerLap, Math.Min(wanted, depot.Full), depot.Full);
        var least = Math.Min(mean, Math.Max(wanted, charge.Least));
        var deviation = Math.Min(Math.Sqrt(charge.Variance), (depot.Full - wanted) / DeviationsInRange);
        return new Departure(laps * depot.LapCost, wanted, new Charge(mean, least, deviation * deviation));
    }
}

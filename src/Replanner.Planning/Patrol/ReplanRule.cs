namespace Replanner.Planning.Patrol;

/// <summary>A planned energy beside the real one.</summary>
internal readonly record struct Deviation(double Expected, double Measured)
{
    public double Share => Math.Abs(Expected - Measured) / Expected;
}

/// <summary>The thesis's UnexpectedOutcome test.</summary>
/// <param name="NormalThreshold">The planner's default for routes in normal mode.</param>
/// <param name="ByLowestEnergy">Compare the lowest energies since the route was planned, not those on arrival.</param>
internal sealed record ReplanRule(double NormalThreshold, bool ByLowestEnergy = false)
{
    private const double OptimisticThreshold = 0.04;

    /// <summary>The figures that end the route at this step, or null if it still holds.</summary>
    public Deviation? UnexpectedOutcome(
        Route route,
        int step,
        double energy,
        double lowestEnergy,
        Thresholds thresholds
    )
    {
        var deviation = ByLowestEnergy
            ? new Deviation(route.LowestUpTo(step), lowestEnergy)
            : new Deviation(route.Steps[step].Arrival, energy);

        // An optimistic route is dropped when it comes true: a normal one may exist by then.
        var unexpected =
            route.Mode == RouteMode.Normal
                ? deviation.Share > (thresholds.Normal ?? NormalThreshold)
                : deviation.Share < (thresholds.Optimistic ?? OptimisticThreshold);
        return unexpected ? deviation : null;
    }
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>What bad luck costs a vehicle that can be turned anywhere: not the vehicle, but another try.</summary>
internal static class Attempts
{
    // A target is given up after a few tries in vain, so a trip with a smaller chance is not worth the first.
    private const double LeastChance = 0.15;

    /// <summary>What a trip is expected to cost beyond its energy; infinite if it is not worth trying.</summary>
    public static double CostOf(PlanningContext context, in Load load, double energy)
    {
        var chance = 1 - load.Risk(energy);
        if (chance < LeastChance)
            return double.PositiveInfinity;

        // With no second battery, the last target is missed.
        if (context.Places.DepotCount == 0)
            return (1 - chance) * context.TotalReward / Math.Max(1, context.Targets.Length);
        return context.EnergyPrice * context.Full * (1 - chance) / chance;
    }
}

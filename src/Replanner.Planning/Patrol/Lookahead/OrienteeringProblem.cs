namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// A mission with no depot as an orienteering problem: the most reward within a limit on length. Its stops are
/// numbered: the origin, which is left as here and reached as the end, and then the sought targets.
/// </summary>
/// <param name="Places">By stop.</param>
/// <param name="Rewards">By stop.</param>
/// <param name="NeighboursOf">The stops nearest a target's stop, the nearest first.</param>
/// <param name="Lengths">From each stop to each.</param>
/// <param name="Limit">The most that a tour's lengths may add up to.</param>
internal sealed record OrienteeringProblem(
    int[] Places,
    double[] Rewards,
    Func<int, int[]> NeighboursOf,
    StopLengths Lengths,
    double Limit
)
{
    // The least standard deviation to take the tangent at, as a share of a full battery.
    private const double LeastDeviationShare = 1e-3;

    // The most standard deviations kept to spare.
    private const double MostDeviations = 8;

    // How many times the usual tolerance for rounding is taken off the limit.
    private const double Tolerances = 4;

    // Lengths are cut off at so many full batteries, so that an unreachable leg does not swamp a running sum.
    private const double LongestLeg = 2;

    /// <param name="context">What the search knows.</param>
    /// <param name="start">A tour with about the variance that the best one will have.</param>
    public static OrienteeringProblem Of(PlanningContext context, Tour start)
    {
        int[] places = [context.Here, .. context.Targets];

        // The spare for bad luck grows with the root of the variance. Its tangent at the start's variance lies above
        // it and is linear, so lengths add up: half the spare comes off the limit, and half is spread over the legs.
        var startDeviation = start.LoadBetween(0, start.Length - 1).Deviation;
        var deviation = Math.Max(startDeviation, LeastDeviationShare * context.Full);
        var halfSpare = context.Matrix.IsUncertain ? Math.Min(context.Deviations, MostDeviations) * deviation / 2 : 0;

        var sparePerVariance = halfSpare / (deviation * deviation);
        var lengths = new StopLengths(context.Matrix, places, sparePerVariance, LongestLeg * context.Full);

        var rewards = Array.ConvertAll(places, place => context.Reward[place]);
        var limit = context.Start.Mean - halfSpare - Tolerances * context.Tolerance;
        return new OrienteeringProblem(places, rewards, NeighbouringStops(context, places), lengths, limit);
    }

    private static Func<int, int[]> NeighbouringStops(PlanningContext context, int[] places)
    {
        // A target that is not sought is left at 0.
        var stopOf = new int[context.End];
        for (var stop = 1; stop < places.Length; stop++)
            stopOf[places[stop]] = stop;

        var known = new int[]?[places.Length];
        int[] Find(int stop) =>
            [.. context.Matrix.NeighboursOf(places[stop]).Select(place => stopOf[place]).Where(near => near > 0)];
        return stop => known[stop] ??= Find(stop);
    }
}

using Replanner.Planning.Patrol.Thesis;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Plans the whole rest of the mission for the most expected reward within the risk left, and then for the least
/// energy.
/// </summary>
internal sealed class LookaheadPlanner : IPatrolPlanner
{
    private readonly MaxBudgetPlanner _fallback = new();

    public string Name => "lookahead";

    public ReplanRule ReplanRule { get; } = new(NormalThreshold: 0.25);

    public bool PlansWholeMission => true;

    public Route? Plan(in Situation situation, Deadline deadline)
    {
        // With no time for a table of legs, one target at a time is still an answer.
        if (DistanceMatrix.For(situation, deadline) is not { } matrix)
            return _fallback.ChoosePath(situation, RouteMode.Normal, deadline);

        var search = new LookaheadSearch(matrix, situation, deadline);
        var tour = search.Run();
        if (tour is not { HasTargets: true, Cost: < double.PositiveInfinity })
        {
            // No target of those that were considered can be flown, but another may.
            if (!search.HasConsideredAll)
                return _fallback.ChoosePath(situation, RouteMode.Normal, deadline);

            if (LeavesItToTheGuard(situation) && _fallback.Plan(situation, deadline) is { } hopeful)
                return hopeful;

            // The way to a fixed end is the same for every planner, and the mission finds it.
            if (situation.Graph.End is not null)
                return null;
            tour = search.Landing();
        }

        var staysPut = !tour.HasStops && tour.Legs[1].Hops == 0;
        return staysPut || double.IsInfinity(tour.Cost) ? null : search.RouteOf(tour);
    }

    /// <summary>
    /// With no risk allowed a tour must hold at worst costs throughout. The guard asks that only of each hop and its
    /// way home, so ordinary luck may still bring the vehicle to a target that no tour has.
    /// </summary>
    private static bool LeavesItToTheGuard(in Situation situation) =>
        situation.Graph.Problem.Safety.MaxLossProbability == 0 && !situation.MustHoldAtMeans;
}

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
        if (LeavesItToTheGuard(situation, tour) && _fallback.Plan(situation, deadline) is { } hopeful)
            return hopeful;
        if (tour is not { HasTargets: true, Cost: < double.PositiveInfinity })
        {
            // No target of those that were considered can be flown, but another may.
            if (!search.HasConsideredAll)
                return _fallback.ChoosePath(situation, RouteMode.Normal, deadline);

            // The way to a fixed end is the same for every planner, and the mission finds it.
            if (situation.Graph.End is not null)
                return null;
            tour = search.Landing();
        }

        var staysPut = !tour.HasStops && tour.Legs[1].Hops == 0;
        return staysPut || double.IsInfinity(tour.Cost) ? null : search.RouteOf(tour);
    }

    /// <summary>
    /// With no risk allowed a free tour must hold at worst costs to its end. The guard asks that only of each hop and
    /// its way home, so ordinary luck may still bring the vehicle to a target or a depot that no tour has. That is
    /// tried when there is no tour, and before one that would spend the last charge on less than half of the targets.
    /// </summary>
    private static bool LeavesItToTheGuard(in Situation situation, Tour? tour)
    {
        var graph = situation.Graph;
        if (situation.MustHoldAtMeans || graph.MayCountOnLuck)
            return false;
        if (tour is not { HasTargets: true, Cost: < double.PositiveInfinity })
            return true;

        var reachesNoDepot = !graph.IsDepot(situation.Node) && tour.TripEnd(0) == tour.Length - 1;
        return graph.Depots.Length > 0 && reachesNoDepot && 2 * tour.StopCount < situation.Targets.Count;
    }
}

namespace Replanner.Planning.Patrol.Thesis;

/// <summary>
/// Chapter 6: take the path to a target whose lowest energy is the highest, and of those the shortest.
/// </summary>
internal sealed class MinRiskPlanner()
    : ThesisPlanner("min-risk", new ReplanRule(NormalThreshold: 0.40, ByLowestEnergy: true))
{
    public override Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline)
    {
        if (BottleneckSearch.OfThread.HighestLow(situation, mode) is not { } low)
            return null;

        // Best-first order alone does not find the fewest hops, so search again among the paths that score as well.
        var search = BudgetSearch.OfThread;
        var target = search.RunToNearestTarget(situation, mode, Math.BitDecrement(low));

        // The two searches cut barely beneficial cycles short at different laps, so the score may be just out of reach.
        if (target < 0)
            target = search.RunToNearestTarget(situation, mode, situation.Graph.Reserve);
        return target < 0 ? null : search.RouteTo(target, situation, mode);
    }
}

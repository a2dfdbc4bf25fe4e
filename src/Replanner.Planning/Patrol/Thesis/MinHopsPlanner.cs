namespace Replanner.Planning.Patrol.Thesis;

/// <summary>
/// Section 7.1: go to the target that is the fewest hops away, by a breadth-first search over the hops that the energy
/// allows.
/// </summary>
internal sealed class MinHopsPlanner() : ThesisPlanner("min-hops", new ReplanRule(NormalThreshold: 0.40))
{
    public override Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline)
    {
        var search = BudgetSearch.OfThread;
        var target = search.RunToNearestTarget(situation, mode, situation.Graph.Reserve, detours: false);
        return target < 0 ? null : search.RouteTo(target, situation, mode);
    }
}

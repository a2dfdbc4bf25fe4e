namespace Replanner.Planning.Patrol.Thesis;

/// <summary>Chapter 5: go to the target that can be reached with the most energy left.</summary>
internal sealed class MaxBudgetPlanner() : ThesisPlanner("max-budget", new ReplanRule(NormalThreshold: 0.10))
{
    public override Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline)
    {
        var search = BudgetSearch.OfThread;
        search.Run(situation, mode, deadline);

        var chosen = -1;
        var best = (Budget: double.NegativeInfinity, FewerHops: 0);
        for (var target = situation.Targets.NextFrom(0); target >= 0; target = situation.Targets.NextFrom(target + 1))
        {
            var score = (search.Budget(target), -search.Hops(target));
            if (score.CompareTo(best) > 0)
            {
                chosen = target;
                best = score;
            }
        }
        return chosen < 0 ? null : search.RouteTo(chosen, situation, mode);
    }
}

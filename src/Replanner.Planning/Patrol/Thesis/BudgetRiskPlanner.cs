namespace Replanner.Planning.Patrol.Thesis;

/// <summary>Chapter 9's proposal: of the paths that arrive with the most energy, take the one whose lowest energy is the highest.</summary>
internal sealed class BudgetRiskPlanner() : ThesisPlanner("budget-risk", new ReplanRule(0.10))
{
    public override Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline)
    {
        var search = BudgetSearch.OfThread;
        search.Run(situation, mode);

        var (chosen, best) = (-1, (Lowest: double.NegativeInfinity, Budget: 0.0, FewerHops: 0));
        for (var target = situation.Targets.NextFrom(0); target >= 0; target = situation.Targets.NextFrom(target + 1))
        {
            // A path's lowest energy is at most its last, so most paths need not be walked.
            if (search.Hops(target) == 0 || search.Budget(target) < best.Lowest)
                continue;
            var score = (
                LowestAlong(search.EdgesTo(target), situation, mode),
                search.Budget(target),
                -search.Hops(target)
            );
            if (score.CompareTo(best) > 0)
                (chosen, best) = (target, score);
        }
        return chosen < 0 ? null : search.RouteTo(chosen, situation, mode);
    }

    private static double LowestAlong(ReadOnlySpan<int> edges, in Situation situation, RouteMode mode)
    {
        var graph = situation.Graph;
        var (costs, gains) = (graph.Costs(Route.EstimateOf(mode)), graph.Gains(Route.EstimateOf(mode)));
        var (energy, lowest) = (situation.Energy, situation.Energy);
        foreach (var edge in edges)
        {
            lowest = Math.Min(lowest, energy - costs[edge]);
            energy = Math.Min(graph.Capacity, energy - costs[edge] + gains[graph.Head[edge]]);
        }
        return lowest;
    }
}

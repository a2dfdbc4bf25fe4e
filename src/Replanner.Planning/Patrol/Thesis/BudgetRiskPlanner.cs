namespace Replanner.Planning.Patrol.Thesis;

/// <summary>
/// Chapter 9's proposal: of the paths that arrive with the most energy, take the one whose lowest energy is the
/// highest.
/// </summary>
internal sealed class BudgetRiskPlanner() : ThesisPlanner("budget-risk", new ReplanRule(NormalThreshold: 0.10))
{
    public override Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline)
    {
        var search = BudgetSearch.OfThread;
        search.Run(situation, mode, deadline);

        var chosen = -1;
        var best = (Lowest: double.NegativeInfinity, Budget: 0.0, FewerHops: 0);
        for (var target = situation.Targets.NextFrom(0); target >= 0; target = situation.Targets.NextFrom(target + 1))
        {
            // A path's lowest energy is at most its last, so most paths need not be walked.
            if (search.Hops(target) == 0 || search.Budget(target) < best.Lowest)
                continue;
            var lowest = LowestAlong(search.EdgesTo(target), situation, mode);
            var score = (lowest, search.Budget(target), -search.Hops(target));
            if (score.CompareTo(best) > 0)
            {
                chosen = target;
                best = score;
            }
        }
        return chosen < 0 ? null : search.RouteTo(chosen, situation, mode);
    }

    private static double LowestAlong(ReadOnlySpan<int> edges, in Situation situation, RouteMode mode)
    {
        var graph = situation.Graph;
        var head = situation.Edges.Head;
        var costs = situation.Edges.Costs(Route.EstimateOf(mode));
        var gains = graph.Gains(Route.EstimateOf(mode));
        var energy = situation.Energy;
        var lowest = energy;
        foreach (var edge in edges)
        {
            var arrival = energy - costs[edge];
            lowest = Math.Min(lowest, arrival);
            energy = Math.Min(graph.Capacity, arrival + gains[head[edge]]);
        }
        return lowest;
    }
}

namespace Replanner.Planning.Patrol;

/// <summary>Finds the cheapest route to a vehicle's end, with the recharges that it needs on the way.</summary>
internal static class HomewardSearch
{
    // Along edges each depot that is tried takes a search of the graph.
    private const int MostDepotsTried = 200;

    /// <summary>Null if the vehicle has no end, is there, or cannot get there within the limit on risk.</summary>
    public static Route? Find(in Situation situation)
    {
        var graph = situation.Graph;
        if (graph.End is not { } end || end == situation.Node)
            return null;

        // A* over the depots. The cost left is at least that of the way with no recharges.
        var toEnd = graph.PathsToEnd(Estimate.Mean);
        var tried = new HashSet<int>();
        var queue = new PriorityQueue<Stop, double>();
        queue.Enqueue(new Stop(situation.Node, situation.Energy, Cost: 0, Previous: null), 0);
        while (tried.Count < MostDepotsTried && queue.TryDequeue(out var stop, out _))
        {
            if (!tried.Add(stop.Node))
                continue;
            if (Covers(graph, stop.Energy, toEnd.LoadOf(stop.Node)))
                return RouteOver(NodesUpTo(stop, graph).Concat(toEnd.NodesToRoot(stop.Node)), situation);

            var paths = graph.PathsFrom(stop.Node, Estimate.Mean);
            foreach (var depot in graph.Depots.Where(depot => !tried.Contains(depot)))
            {
                if (paths.LeastCostOf(depot) >= stop.Energy || !Covers(graph, stop.Energy, paths.LoadOf(depot)))
                    continue;
                var cost = paths.CostOf(depot);
                var energy = graph.AfterMeanRecharge(depot, stop.Energy - cost);
                var next = new Stop(depot, energy, stop.Cost + cost, stop);
                queue.Enqueue(next, next.Cost + toEnd.CostOf(depot));
            }
        }
        return null;
    }

    private static bool Covers(PatrolGraph graph, double energy, Load load)
    {
        var safety = graph.Problem.Safety;
        return load.Need(Gaussian.DeviationsFor(safety.MaxLossProbability)) < energy - safety.Reserve;
    }

    private static IEnumerable<int> NodesUpTo(Stop stop, PatrolGraph graph)
    {
        if (stop.Previous is not { } previous)
            return [];
        var lastLeg = graph.PathsFrom(previous.Node, Estimate.Mean).NodesFromRoot(stop.Node);
        return NodesUpTo(previous, graph).Concat(lastLeg);
    }

    /// <summary>The last step does not recharge.</summary>
    private static Route RouteOver(IEnumerable<int> nodes, in Situation situation)
    {
        var steps = Route.Through(nodes, situation).Steps;
        var last = steps[^1] with { Departure = steps[^1].Arrival };
        return new Route(steps.SetItem(steps.Length - 1, last), RouteMode.Normal) { IsComplete = true };
    }

    /// <summary>
    /// Where the vehicle is or recharges, with what it leaves with and what it has cost to get there.
    /// </summary>
    private sealed record Stop(int Node, double Energy, double Cost, Stop? Previous);
}

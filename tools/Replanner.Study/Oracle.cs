using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.Thesis;

namespace Replanner.Study;

/// <summary>
/// Section 7.3: a heuristic that knows the draws. It visits every target from which a depot can be reached again, a
/// depot's cluster at a time, and spends its last charge on as many of the rest as Held-Karp finds.
/// </summary>
internal sealed class Oracle : IPatrolPlanner
{
    public const string PlannerName = "oracle";

    public string Name => PlannerName;

    public ReplanRule ReplanRule { get; } = new(double.PositiveInfinity);

    /// <summary>The problem with every cost and gain fixed at its first draw.</summary>
    public static PatrolProblem Revealed(PatrolProblem problem, IWorld world)
    {
        Distribution Known(Distribution distribution, int from, int to) =>
            Distribution.Constant(world.Draw(distribution, new Hop(from, to), 0));
        return problem with
        {
            Nodes =
            [
                .. problem.Nodes.Select(
                    (node, i) => node.Recharge is { } gain ? node with { Recharge = Known(gain, i, i) } : node
                ),
            ],
            Edges =
            [
                .. problem.Edges.Select(edge => new PatrolEdge(
                    edge.From,
                    edge.To,
                    Known(edge.Cost, edge.From, edge.To)
                )),
                .. problem
                    .Edges.Where(edge => edge.BothWays)
                    .Select(edge => new PatrolEdge(edge.To, edge.From, Known(edge.Cost, edge.To, edge.From))),
            ],
        };
    }

    public Route? Plan(in Situation situation, Deadline deadline)
    {
        var graph = situation.Graph;
        var search = BudgetSearch.OfThread;
        var outward = graph.PathsFromDepots(Estimate.Mean);
        var inward = graph.PathsToDepots(Estimate.Mean);
        search.Run(situation, RouteMode.Normal);

        var cluster = inward.RootOf(situation.Node);
        var returnable = situation
            .Targets.Where(target => search.Budget(target) - inward.CostOf(target) > graph.Reserve)
            .ToList();
        if (returnable.Count == 0)
            return LastSortie(situation, search);

        // A target in this cluster if there is one, and among those the fewest hops away.
        var next = returnable.MaxBy(target => (outward.RootOf(target) == cluster, -search.Hops(target)));
        return search.RouteTo(next, situation, RouteMode.Normal);
    }

    /// <summary>Through as many targets as the energy allows, with no way back.</summary>
    private static Route? LastSortie(in Situation situation, BudgetSearch search)
    {
        var graph = situation.Graph;
        var reachable = situation
            .Targets.Where(target => search.Hops(target) > 0)
            .ToDictionary(target => target, target => graph.PathsFrom(target, Estimate.Mean));
        if (reachable.Count == 0)
            return null;
        var order = HeldKarp.LongestPath(
            [.. reachable.Keys],
            target => search.Budget(target) - graph.Reserve,
            (from, to) => reachable[from].CostOf(to)
        );
        var toFirst = search.RouteTo(order[0], situation, RouteMode.Normal).Steps.Skip(1).Select(step => step.Node);
        var onward = order.Zip(order.Skip(1)).SelectMany(leg => reachable[leg.First].NodesFromRoot(leg.Second));
        return Route.Through(toFirst.Concat(onward), situation);
    }
}

using Replanner.Planning.Fleet;
using static System.FormattableString;

namespace Replanner.Planning.Patrol;

/// <summary>
/// Judges a patrol's routes at mean costs and gains. Whether they keep the limit on risk is the guard's to judge, in
/// flight.
/// </summary>
internal static class PatrolChecker
{
    /// <summary>Takes one route for each vehicle, as the nodes that it passes.</summary>
    public static Judgement Check(PatrolProblem problem, IEnumerable<int[]> routes)
    {
        var violations = new List<string>();
        var visited = new HashSet<int>();
        foreach (var (vehicle, route) in routes.Index())
        {
            var graph = PatrolGraph.Of(problem, vehicle);
            foreach (var violation in Violations(graph, route).Concat(OutOfOrder(graph, route)))
                violations.Add($"{graph.Vehicle.Id}: {violation}");

            visited.Add(graph.Vehicle.Start);
            foreach (var node in route.Skip(1))
            {
                visited.Add(node);
                visited.Add(graph.TwinOf(node));
            }
        }
        return new Judgement(visited.Sum(node => problem.Nodes[node].Reward), violations);
    }

    /// <summary>
    /// With the order kept, a vehicle's targets must come as they are listed. Along edges it may have to pass a later
    /// one, which is no fault where that lies on a cheapest way between the stops before and after it.
    /// </summary>
    private static IEnumerable<string> OutOfOrder(PatrolGraph graph, int[] route)
    {
        if (!graph.Problem.KeepsOrder || route.Length == 0)
            yield break;

        var nodes = graph.Problem.Nodes;
        HashSet<int> seen = [route[0]];
        var visits = route.Index().Where(step => nodes[step.Item].Reward > 0 && seen.Add(step.Item)).ToList();
        var due = (Index: -1, Item: int.MaxValue);
        foreach (var visit in Enumerable.Reverse(visits))
        {
            if (visit.Item < due.Item)
                due = visit;
            else if (!IsOnTheWay(graph, route, visit.Index))
                yield return $"visits {nodes[visit.Item].Id} before {nodes[due.Item].Id}, against keepOrder";
        }
    }

    private static bool IsOnTheWay(PatrolGraph graph, int[] route, int step)
    {
        const double Rounding = 1e-9;
        if (graph.Paths is not null)
            return false;

        bool IsStop(int node) => graph.IsDepot(node) || (graph.Problem.Nodes[node].Reward > 0 && node < route[step]);
        if (graph.IsDepot(route[step]))
            return true;
        var before = route[..step].LastOrDefault(IsStop, route[0]);
        var after = route[(step + 1)..].FirstOrDefault(IsStop, route[^1]);
        var fromBefore = graph.PathsFrom(before, Estimate.Mean);
        var through = fromBefore.CostOf(route[step]) + graph.PathsFrom(route[step], Estimate.Mean).CostOf(after);
        return through <= (1 + Rounding) * fromBefore.CostOf(after);
    }

    private static IEnumerable<string> Violations(PatrolGraph graph, int[] route)
    {
        var nodes = graph.Problem.Nodes;
        var isGuarded = graph.Problem.Safety.IsGuarded;
        if (route.Length == 0 || route[0] != graph.Vehicle.Start)
            yield return $"does not begin at its start, {nodes[graph.Vehicle.Start].Id}";

        var energy = graph.Vehicle.Energy;
        var floor = isGuarded ? graph.Reserve : 0;
        foreach (var (from, to) in route.Zip(route.Skip(1)))
        {
            energy = Math.Min(graph.Capacity, energy + (nodes[from].Recharge?.Mean ?? 0));

            var hop = $"from {nodes[from].Id} to {nodes[to].Id}";
            if (graph.CostOf(from, to) is not { } cost)
            {
                yield return $"there is no open way {hop}";
                continue;
            }

            energy -= cost.Mean;
            if (energy <= floor)
                yield return Invariant($"the hop {hop} leaves {energy:0.0}, and must leave more than {floor:0.0}");
        }

        if (graph.End is { } end && route.Length > 0 && route[^1] != end)
            yield return $"ends at {nodes[route[^1]].Id}, and not at its end, {nodes[end].Id}";
        else if (isGuarded && route.Length > 0 && !graph.IsLandingSite(route[^1]))
            yield return $"ends at {nodes[route[^1]].Id}, which is no landing site";
    }
}

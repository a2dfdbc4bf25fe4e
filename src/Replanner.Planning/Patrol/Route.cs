using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol;

/// <summary>Whether a route reckons with mean costs and gains, or the best. Journals store these numbers.</summary>
internal enum RouteMode
{
    Normal = 0,
    Optimistic = 1,
}

/// <summary>A node of a route.</summary>
/// <param name="Node">The node's index.</param>
/// <param name="Arrival">The energy expected on arrival.</param>
/// <param name="Departure">The energy expected after any recharge.</param>
/// <param name="TurnBackBelow">With less than this on arrival, going on is no longer the best choice.</param>
internal readonly record struct RouteStep(int Node, double Arrival, double Departure, double TurnBackBelow = 0)
{
    /// <summary>The step after this one, over a hop of some cost to a node that gives some gain.</summary>
    public RouteStep Next(int node, double cost, double gain, double capacity)
    {
        var arrival = Math.Max(0, Departure - cost);
        return new RouteStep(node, arrival, Math.Min(capacity, arrival + gain));
    }

    public RouteStep NextAtMeans(int node, PatrolGraph graph) =>
        Next(node, graph.LoadOf(Node, node).Mean, graph.Problem.Nodes[node].Recharge?.Mean ?? 0, graph.Capacity);
}

/// <summary>A walk through the graph. Its first step is where the vehicle is.</summary>
internal sealed record Route(ImmutableArray<RouteStep> Steps, RouteMode Mode)
{
    /// <summary>Whether it runs to the mission's end, so that a target that is not on it is left out.</summary>
    public bool IsWholeMission { get; init; }

    /// <summary>Whether it ends where the vehicle may finish, and not just at the next target.</summary>
    public bool IsComplete { get; init; }

    /// <summary>How often the vehicle can expect to set out before its luck lets it go on.</summary>
    public int Attempts { get; init; } = 1;

    /// <summary>The walk from the vehicle's node along its edges, with the energies that the mode expects.</summary>
    public static Route Along(ReadOnlySpan<int> edges, in Situation situation, RouteMode mode)
    {
        var graph = situation.Graph;
        var head = situation.Edges.Head;
        var costs = situation.Edges.Costs(EstimateOf(mode));
        var gains = graph.Gains(EstimateOf(mode));
        var steps = new RouteStep[edges.Length + 1];
        steps[0] = new RouteStep(situation.Node, situation.Energy, situation.Energy);
        for (var i = 0; i < edges.Length; i++)
        {
            var node = head[edges[i]];
            steps[i + 1] = steps[i].Next(node, costs[edges[i]], gains[node], graph.Capacity);
        }
        return new Route(ImmutableCollectionsMarshal.AsImmutableArray(steps), mode);
    }

    /// <summary>The walk from the vehicle's node through these, at mean costs and gains.</summary>
    public static Route Through(IEnumerable<int> nodes, in Situation situation)
    {
        List<RouteStep> steps = [new(situation.Node, situation.Energy, situation.Energy)];
        foreach (var node in nodes)
            steps.Add(steps[^1].NextAtMeans(node, situation.Graph));
        return new Route([.. steps], RouteMode.Normal);
    }

    public static Estimate EstimateOf(RouteMode mode) => mode == RouteMode.Normal ? Estimate.Mean : Estimate.Best;

    /// <summary>The lowest energy expected up to and including a step.</summary>
    public double LowestUpTo(int step)
    {
        var lowest = double.PositiveInfinity;
        for (var i = 0; i <= step; i++)
            lowest = Math.Min(lowest, Steps[i].Arrival);
        return lowest;
    }
}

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
internal readonly record struct RouteStep(int Node, double Arrival, double Departure, double TurnBackBelow = 0);

/// <summary>A walk through the graph. Its first step is where the vehicle is.</summary>
internal sealed record Route(ImmutableArray<RouteStep> Steps, RouteMode Mode)
{
    /// <summary>Whether it runs to the mission's end, so that a target that is not on it is left out.</summary>
    public bool IsWholeMission { get; init; }

    /// <summary>How often the vehicle can expect to set out before its luck lets it go on.</summary>
    public int Attempts { get; init; } = 1;

    /// <summary>The walk from the vehicle's node along these edges, with the energies that the mode expects.</summary>
    public static Route Along(ReadOnlySpan<int> edges, in Situation situation, RouteMode mode)
    {
        var graph = situation.Graph;
        var costs = graph.Costs(EstimateOf(mode));
        var gains = graph.Gains(EstimateOf(mode));
        var steps = new RouteStep[edges.Length + 1];
        steps[0] = new RouteStep(situation.Node, situation.Energy, situation.Energy);
        for (var i = 0; i < edges.Length; i++)
        {
            var node = graph.Head[edges[i]];
            var arrival = Math.Max(0, steps[i].Departure - costs[edges[i]]);
            steps[i + 1] = new RouteStep(node, arrival, Math.Min(graph.Capacity, arrival + gains[node]));
        }
        return new Route(ImmutableCollectionsMarshal.AsImmutableArray(steps), mode);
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

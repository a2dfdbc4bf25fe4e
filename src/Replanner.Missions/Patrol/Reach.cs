using System.Collections.Concurrent;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using static System.FormattableString;

namespace Replanner.Missions.Patrol;

/// <summary>What can be said of each target before take-off, from the cheapest sortie that visits it alone.</summary>
internal sealed class Reach(PatrolGraph graph)
{
    private readonly ConcurrentDictionary<Estimate, Sorties> _sorties = [];

    /// <summary>Why no sortie visits a target within the limit on risk, or null if one does.</summary>
    /// <param name="target">The target's node.</param>
    /// <param name="allowForLuck">
    /// Object only if even the least costs are too much: a planner may wait for a lucky start.
    /// </param>
    public string? Obstacle(int target, bool allowForLuck)
    {
        var obstacle = ObstacleAt(target, allowForLuck);
        var twin = graph.TwinOf(target);
        if (obstacle is null || twin == target)
            return obstacle;

        // A leg may be flown to either end.
        return ObstacleAt(twin, allowForLuck);
    }

    private string? ObstacleAt(int target, bool allowForLuck)
    {
        if (graph.IsFencedOff(target))
        {
            return graph.TwinOf(target) == target
                ? LeftOut.OutsideFence
                : "its line leaves the fence, or comes too near it";
        }

        var safety = graph.Problem.Safety;
        var usual = SortiesAt(safety.MaxLossProbability == 0 ? Estimate.Worst : Estimate.Mean);
        if (!usual.FromDepot[target].IsReachable && !usual.FromStart[target].IsReachable)
            return "no way leads to it";
        var back = safety.IsGuarded ? usual.Back[target] : default;
        if (!back.IsReachable)
            return "no way leads from it to a landing site";

        var deviations = Gaussian.DeviationsFor(safety.MaxLossProbability);
        var needFromDepot = (usual.FromDepot[target] + back).Need(deviations);
        var needFromStart = (usual.FromStart[target] + back).Need(deviations);
        var isDepotBetter = graph.Capacity - needFromDepot >= graph.Vehicle.Energy - needFromStart;
        var need = isDepotBetter ? needFromDepot : needFromStart;
        var available = isDepotBetter ? graph.Capacity : graph.Vehicle.Energy;
        if (need < available - graph.Reserve)
            return null;

        var mayCountOnLuck = allowForLuck && safety.MaxLossProbability > 0;
        if (mayCountOnLuck && SortiesAt(Estimate.Best).Margin[target] > 0)
            return null;

        return Invariant($"a sortie to it needs {need:0.0}, and {available:0.0} is available, ")
            + Invariant($"of which {graph.Reserve:0.0} is reserved");
    }

    private Sorties SortiesAt(Estimate estimate) => _sorties.GetOrAdd(estimate, FindSorties);

    private Sorties FindSorties(Estimate estimate)
    {
        var fromDepot = ShortestPaths.From(graph, graph.Depots, estimate);
        var fromStart = ShortestPaths.From(graph, [graph.Vehicle.Start], estimate);
        var back = ShortestPaths.To(graph, graph.LandingSites, estimate);
        var margin = new double[graph.NodeCount];
        for (var node = 0; node < margin.Length; node++)
        {
            var arrival = Math.Max(graph.Capacity - fromDepot.Cost[node], graph.Vehicle.Energy - fromStart.Cost[node]);
            margin[node] = arrival - back.Cost[node] - graph.Reserve;
        }
        return new Sorties(fromDepot.Loads(graph), fromStart.Loads(graph), back.Loads(graph), margin);
    }

    /// <summary>The cheapest sortie to each node.</summary>
    /// <param name="FromDepot">The way out from the nearest depot.</param>
    /// <param name="FromStart">The way out from the vehicle's start.</param>
    /// <param name="Back">The way to the nearest landing site.</param>
    /// <param name="Margin">The energy above the reserve on landing, after the better way out.</param>
    private sealed record Sorties(Load[] FromDepot, Load[] FromStart, Load[] Back, double[] Margin);
}

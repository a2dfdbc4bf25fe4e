using Replanner.Planning;
using Replanner.Planning.Patrol;
using static System.FormattableString;

namespace Replanner.Missions.Patrol;

/// <summary>What can be said of each target before take-off, from the cheapest sortie that visits it alone.</summary>
internal sealed class Reach(PatrolGraph graph)
{
    private readonly ShortestPaths?[] _fromStart = new ShortestPaths[PatrolGraph.EstimateCount];

    /// <summary>Whether a target is out of reach even with luck, and in a straight line. Quick to tell.</summary>
    public bool IsPlainlyBeyond(int target) =>
        MarginWithLuck(target, LeastCost) <= 0 && MarginWithLuck(graph.TwinOf(target), LeastCost) <= 0;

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
        var usual = safety.MaxLossProbability == 0 ? Estimate.Worst : Estimate.Mean;
        var deviations = Gaussian.DeviationsFor(safety.MaxLossProbability);
        var back = safety.IsGuarded ? graph.PathsToHavens(usual).LoadOf(target) : default;
        var fromDepot = graph.PathsFromDepots(usual).LoadOf(target);
        var needFromDepot = (fromDepot + back).Need(deviations);
        if (needFromDepot < graph.Capacity - graph.Reserve)
            return null;

        var fromStart = PathsFromStart(usual).LoadOf(target);
        if (!fromDepot.IsReachable && !fromStart.IsReachable)
            return "no way leads to it";
        if (!back.IsReachable)
            return "no way leads from it to a landing site";

        var needFromStart = (fromStart + back).Need(deviations);
        var isDepotBetter = graph.Capacity - needFromDepot >= graph.Vehicle.Energy - needFromStart;
        var need = isDepotBetter ? needFromDepot : needFromStart;
        var available = isDepotBetter ? graph.Capacity : graph.Vehicle.Energy;
        if (need < available - graph.Reserve)
            return null;

        var mayCountOnLuck = allowForLuck && graph.MayCountOnLuck;
        if (mayCountOnLuck && MarginWithLuck(target, Cost) > 0)
            return null;

        return Invariant($"a sortie to it needs {need:0.0}, and {available:0.0} is available, ")
            + Invariant($"of which {graph.Reserve:0.0} is reserved");
    }

    private static double Cost(ShortestPaths paths, int node) => paths.CostOf(node);

    private static double LeastCost(ShortestPaths paths, int node) => paths.LeastCostOf(node);

    /// <summary>The energy above the reserve on landing, if every hop costs its least.</summary>
    private double MarginWithLuck(int target, Func<ShortestPaths, int, double> costOf)
    {
        var arrivalFromDepot = graph.Capacity - costOf(graph.PathsFromDepots(Estimate.Best), target);
        var arrivalFromStart = graph.Vehicle.Energy - costOf(PathsFromStart(Estimate.Best), target);
        var back = costOf(graph.PathsToHavens(Estimate.Best), target);
        return Math.Max(arrivalFromDepot, arrivalFromStart) - back - graph.Reserve;
    }

    private ShortestPaths PathsFromStart(Estimate estimate) =>
        _fromStart[(int)estimate] ??= graph.PathsFrom(graph.Vehicle.Start, estimate);
}

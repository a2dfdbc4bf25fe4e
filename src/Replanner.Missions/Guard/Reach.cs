using System.Collections.Concurrent;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using static System.FormattableString;

namespace Replanner.Missions.Guard;

/// <summary>What can be said of each target before take-off, from the cheapest sortie that visits it alone.</summary>
internal sealed class Reach(PatrolGraph graph)
{
    private readonly ConcurrentDictionary<Estimate, Sorties> _sorties = [];

    /// <summary>Why no sortie visits a target within the limit on risk, or null if one does.</summary>
    /// <param name="target">Which.</param>
    /// <param name="allowForLuck">Object only if even the least costs are too much: a planner may wait for a lucky start.</param>
    public string? Obstacle(int target, bool allowForLuck)
    {
        // A leg may be flown to either end.
        var (twin, own) = (graph.TwinOf(target), ObstacleAt(target, allowForLuck));
        return own is null || twin == target ? own : ObstacleAt(twin, allowForLuck);
    }

    private string? ObstacleAt(int target, bool allowForLuck)
    {
        if (graph.Paths?.IsFencedOff(target) == true)
        {
            return graph.TwinOf(target) == target
                ? "it is outside the fence, or too near it"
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
        var (fromDepot, fromStart) = (
            (usual.FromDepot[target] + back).Need(deviations),
            (usual.FromStart[target] + back).Need(deviations)
        );
        var (need, available) =
            graph.Capacity - fromDepot >= graph.Vehicle.Energy - fromStart
                ? (fromDepot, graph.Capacity)
                : (fromStart, graph.Vehicle.Energy);
        if (
            need < available - graph.Reserve
            || (allowForLuck && safety.MaxLossProbability > 0 && SortiesAt(Estimate.Best).Margin[target] > 0)
        )
        {
            return null;
        }

        return Invariant(
            $"a sortie to it needs {need:0.0}, and {available:0.0} is available, of which {graph.Reserve:0.0} is reserved"
        );
    }

    private Sorties SortiesAt(Estimate estimate) => _sorties.GetOrAdd(estimate, _ =>
        {
            var (fromDepot, fromStart) = (
                ShortestPaths.From(graph, graph.Depots, estimate),
                ShortestPaths.From(graph, [graph.Vehicle.Start], estimate)
            );
            var back = ShortestPaths.To(graph, graph.LandingSites, estimate);
            double[] margin =
            [
                .. back.Cost.Select(
                    (home, node) =>
                        Math.Max(graph.Capacity - fromDepot.Cost[node], graph.Vehicle.Energy - fromStart.Cost[node])
                        - home
                        - graph.Reserve
                ),
            ];
            return new Sorties(fromDepot.Loads(graph), fromStart.Loads(graph), back.Loads(graph), margin);
        });

    private sealed record Sorties(Load[] FromDepot, Load[] FromStart, Load[] Back, double[] Margin);
}

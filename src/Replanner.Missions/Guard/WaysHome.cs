using Replanner.Planning.Patrol;

namespace Replanner.Missions.Guard;

/// <summary>
/// The ways to safety that the guard chooses among: the cheapest to a landing site and to a depot, at mean, worst and best costs.
/// Energies here are what a vehicle has above its reserve.
/// </summary>
internal sealed class WaysHome
{
    private readonly PatrolGraph _graph;
    private readonly double _step;

    public WaysHome(PatrolGraph graph)
    {
        // Each hop's cost is rounded up to a step, so ways of many small hops need finer steps.
        var stride = Math.Max(1, graph.Head.Length / 1000);
        double[] widths =
        [
            .. Enumerable
                .Range(0, graph.Head.Length / stride)
                .Select(i => graph.CostOf(i * stride))
                .Select(cost => cost.Max - cost.Min)
                .Order(),
        ];
        _graph = graph;
        _step = Math.Clamp(
            widths.Length == 0 ? 0 : widths[widths.Length / 2] / 100,
            graph.Capacity / 8192,
            graph.Capacity / 1024
        );

        // In free flight all costs stray by the same share, so the cheapest way is the same for every estimate.
        Estimate[] estimates = graph.Problem.IsFreeFlight
            ? [Estimate.Mean]
            : [Estimate.Mean, Estimate.Worst, Estimate.Best];
        var trees = new List<ShortestPaths>();
        foreach (
            var paths in new[] { graph.LandingSites, graph.Depots }.SelectMany(sites =>
                estimates.Select(estimate => ShortestPaths.To(graph, sites, estimate))
            )
        )
        {
            if (
                trees.Count == 0
                || (
                    paths.Order.Count > 0
                    && !trees.Any(known =>
                        known.Edge.AsSpan().SequenceEqual(paths.Edge) && known.Order.Count == paths.Order.Count
                    )
                )
            )
            {
                trees.Add(paths);
            }
        }
        All = [.. trees.Select(paths => new WayHome(graph, paths, _step))];
    }

    /// <summary>The first is the cheapest to any landing site at mean costs.</summary>
    public WayHome[] All { get; }

    /// <summary>The chance of loss on the likeliest way from a node.</summary>
    public double Risk(int node, double spare)
    {
        foreach (var way in All)
        {
            if (way.IsCertain(node, spare))
                return 0;
        }

        var least = 1.0;
        foreach (var way in All)
            least = Math.Min(least, way.Risk(node, spare));
        return least;
    }

    /// <summary>The same after flying an edge: the mean over its cost, rounded up.</summary>
    public double RiskAfter(int edge, double spare)
    {
        var (cost, node) = (_graph.CostOf(edge), _graph.Head[edge]);
        var atWorst = Risk(node, spare - cost.Max);
        if (atWorst == 0 || cost.IsConstant)
            return atWorst;

        // From the highest cost down, until the rest is safe.
        var (risk, counted) = (0.0, 0.0);
        for (var steps = Math.Ceiling((Math.Min(cost.Max, spare + _step) - cost.Min) / _step); counted < 1; steps--)
        {
            var after = Risk(node, spare - Math.Min(cost.Max, cost.Min + steps * _step));
            if (after == 0)
                break;
            var above = cost.Above(cost.Min + (steps - 1) * _step);
            (risk, counted) = (risk + (above - counted) * after, above);
        }
        return Math.Clamp(risk, WayHome.LeastRisk, 1);
    }
}

using Replanner.Planning.Patrol;

namespace Replanner.Missions.Guard;

/// <summary>
/// The ways to safety that the guard chooses among: the cheapest to a landing site and to a depot, at mean, worst and
/// best costs. Energies here are what a vehicle has above its reserve.
/// </summary>
internal sealed class WaysHome
{
    // The energy step divides the range of a typical hop's cost, judged from a sample of the edges, into so many
    // parts, but it keeps the number of steps in a full battery within bounds.
    private const int SampledEdges = 1000;
    private const double StepsPerHopRange = 100;
    private const double MinStepsPerCapacity = 1024;
    private const double MaxStepsPerCapacity = 8192;

    /// <param name="graph">Where the vehicle can fly.</param>
    /// <param name="landsAnywhere">Whether every landing site counts, and not only the havens.</param>
    public WaysHome(PatrolGraph graph, bool landsAnywhere = false)
    {
        Step = ChooseStep(graph);
        All = [.. DistinctTrees(graph, landsAnywhere).Select(paths => new WayHome(graph, paths, Step))];
    }

    /// <summary>The energy to whose multiples costs are rounded up.</summary>
    public double Step { get; }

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

    /// <summary>Each hop's cost is rounded up to a step, so ways of many small hops need finer steps.</summary>
    private static double ChooseStep(PatrolGraph graph)
    {
        double[] ranges = [.. graph.SampleCosts(SampledEdges).Select(cost => cost.Max - cost.Min).Order()];
        var medianRange = ranges.Length == 0 ? 0 : ranges[ranges.Length / 2];
        return Math.Clamp(
            medianRange / StepsPerHopRange,
            graph.Capacity / MaxStepsPerCapacity,
            graph.Capacity / MinStepsPerCapacity
        );
    }

    /// <summary>The shortest-path trees to landing sites and to depots, without empty or repeated ones.</summary>
    private static List<ShortestPaths> DistinctTrees(PatrolGraph graph, bool landsAnywhere)
    {
        // In free flight all costs stray by the same share, so the cheapest way is the same for every estimate.
        Estimate[] estimates = graph.Problem.IsFreeFlight
            ? [Estimate.Mean]
            : [Estimate.Mean, Estimate.Worst, Estimate.Best];
        var sites = landsAnywhere ? graph.LandingSites : graph.Havens;
        var trees = landsAnywhere ? estimates.Select(graph.PathsToLanding) : estimates.Select(graph.PathsToHavens);
        if (graph.Depots.Length > 0 && graph.Depots.Length < sites.Length)
            trees = trees.Concat(estimates.Select(graph.PathsToDepots));

        var distinct = new List<ShortestPaths>();
        foreach (var tree in trees)
        {
            if (!distinct.Exists(tree.IsKnownToEqual))
                distinct.Add(tree);
        }
        return distinct;
    }
}

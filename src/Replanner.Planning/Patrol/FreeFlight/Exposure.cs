namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>What a way costs by the model, kept apart by course so that it can be worked out for any wind.</summary>
internal sealed class Exposure(double airspeed)
{
    private readonly List<(double Energy, double East, double North)> _courses = [];

    /// <summary>The part that no wind changes.</summary>
    public double Fixed { get; set; }

    /// <summary>The variance of the hops' own, independent errors.</summary>
    public double Variance { get; set; }

    public double CostIn(Wind wind)
    {
        var cost = Fixed;
        foreach (var (energy, east, north) in _courses)
            cost += energy * wind.Slowing(east, north, airspeed);
        return cost;
    }

    public void AddCourse(double energy, double east, double north)
    {
        var length = double.Hypot(east, north);
        if (length > 0)
            _courses.Add((energy, east / length, north / length));
    }
}

internal static class Exposures
{
    /// <summary>
    /// The exposure of some edges flown from a node, without what the graph has learned. It is added to an earlier
    /// part if one is given.
    /// </summary>
    public static Exposure Exposure(this PatrolGraph graph, int from, IEnumerable<int> edges, Exposure? earlier = null)
    {
        var exposure = earlier ?? new Exposure(graph.Vehicle.EnergyModel?.Speed ?? EnergyModel.DefaultSpeed);
        var factor = graph.Correction.Factor;
        foreach (var edge in edges)
        {
            var to = graph.Head[edge];
            exposure.Variance += graph.LoadOf(edge).Variance / (factor * factor);
            exposure.Fixed += graph.Paths?.FixedCost(from, to) ?? graph.CostOf(edge).Mean / factor;
            graph.Paths?.AddTo(exposure, graph.Paths.Between(from, to)!);
            from = to;
        }
        return exposure;
    }
}

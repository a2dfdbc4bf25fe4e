using Replanner.Planning.Patrol.Graphs;

namespace Replanner.Planning.Patrol.Sharing;

/// <summary>
/// One vehicle's mean costs from each place to each target. They are in a table or, where that would take too long in
/// free flight, worked out as straight lines. The places are the targets by index, and last the vehicle's own node.
/// </summary>
internal sealed class RoughLegs
{
    /// <summary>The cost where there is no way. Finite, so that sums and differences stay numbers.</summary>
    public const float NoWay = 1e12f;

    private readonly float[][] _table = [];
    private readonly StraightHops? _straight;
    private readonly StraightHops.Terminal[] _terminals = [];

    private RoughLegs(float[][] table) => _table = table;

    private RoughLegs(StraightHops straight, StraightHops.Terminal[] terminals)
    {
        _straight = straight;
        _terminals = terminals;
    }

    public static RoughLegs Straight(Crew crew, int[] targets)
    {
        var graph = (FreeFlightGraph)crew.Graph;
        return new RoughLegs(graph.Straight, [.. targets.Append(crew.Node).Select(graph.TerminalOf)]);
    }

    /// <summary>Null if the deadline comes first.</summary>
    /// <param name="crew">The vehicle.</param>
    /// <param name="targets">The targets' nodes.</param>
    /// <param name="alike">Those of a vehicle with the same costs, whose rows can serve.</param>
    /// <param name="deadline">The sharing's.</param>
    public static RoughLegs? Tabled(Crew crew, int[] targets, RoughLegs? alike, Deadline deadline)
    {
        var rows = new List<float[]>(alike?._table[..^1] ?? []);
        while (rows.Count <= targets.Length)
        {
            if (deadline.HasPassed)
                return null;
            rows.Add(Row(crew.Graph, rows.Count < targets.Length ? targets[rows.Count] : crew.Node, targets));
        }
        return new RoughLegs([.. rows]);
    }

    public double Between(int from, int to)
    {
        if (_straight is null)
            return _table[from][to];
        var cost = from == to ? 0 : _straight.Between(_terminals[from], _terminals[to]);
        return cost < NoWay ? cost : NoWay;
    }

    private static float[] Row(PatrolGraph graph, int from, int[] targets)
    {
        if (graph is FreeFlightGraph free)
            return Array.ConvertAll(targets, to => (float)Math.Min(NoWay, free.PathLoad(from, to).Mean));
        var paths = graph.PathsFrom(from, Estimate.Mean);
        return Array.ConvertAll(targets, to => (float)Math.Min(NoWay, paths.CostOf(to)));
    }
}

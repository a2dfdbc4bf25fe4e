using System.Runtime.CompilerServices;
using Replanner.Planning.Patrol.Graphs;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Along edges: the cheapest legs from each target and depot to every place. Each row takes a search of the graph, so
/// a table that holds the whole mission is kept for later searches.
/// </summary>
internal sealed class LegTable
{
    private const int FewestPlaces = 24;

    // Work, in edges relaxed: what all rows may take, about a second's; what may pass between two looks at the
    // deadline; and what settling one node takes.
    private const double MostWork = 2.5e8;
    private const double WorkPerDeadlineCheck = 1e5;
    private const double WorkPerNode = 30;

    private static readonly ConditionalWeakTable<PatrolGraph, LegTable> AtMeanCosts = [];
    private static readonly ConditionalWeakTable<PatrolGraph, LegTable> AtWorstCosts = [];

    private readonly EdgeGraph _graph;
    private readonly Lock _filling = new();
    private int _rowsFilled;
    private int _placesIndexed;

    private LegTable(EdgeGraph graph, Places places)
    {
        _graph = graph;
        Places = places;
        Rows = new Row[places.End];
        MeansFrom = new double[places.End][];
        MeansInto = new double[places.End][];
        Neighbours = new int[places.End][];
        NearDepots = new int[places.End][];
    }

    public Places Places { get; }

    /// <summary>By the place that the legs leave.</summary>
    public Row[] Rows { get; }

    /// <summary>The legs' means alone, by the place that they leave. Compact, for the insertion's inner loop.</summary>
    public double[][] MeansFrom { get; }

    /// <summary>The same, by the place that they reach.</summary>
    public double[][] MeansInto { get; }

    public int[][] Neighbours { get; }

    public int[][] NearDepots { get; }

    /// <summary>Null if the deadline comes first. What a kept table has found by then serves the next search.</summary>
    public static LegTable? For(in Situation situation, Deadline deadline)
    {
        var graph = (EdgeGraph)situation.Graph;
        if (!KeptFor(situation).TryGetValue(graph, out var table))
            table = Choose(graph, situation);
        return table.Fill(deadline) ? table : null;
    }

    public Row RowFrom(int node)
    {
        var paths = _graph.PathsFrom(node, Places.Estimate);
        var legs = new Load[Places.End + 1];
        for (var place = 0; place < Places.End; place++)
            legs[place] = Places.AsPlanned(paths.LoadOf(Places.Nodes[place]));
        legs[Places.End] = Places.LoadToEnd(node);
        return new Row(legs, paths.Links);
    }

    private static ConditionalWeakTable<PatrolGraph, LegTable> KeptFor(in Situation situation) =>
        Places.EstimateFor(situation) == Estimate.Worst ? AtWorstCosts : AtMeanCosts;

    /// <summary>Each vehicle of a fleet would keep a table of its own, so they share the room.</summary>
    private static LegTable Choose(EdgeGraph graph, in Situation situation)
    {
        var room = (int)Math.Clamp(MostWork / WorkPerRow(graph), FewestPlaces, Window.MostPlaces);
        var all = NodeSet.TargetsOf(graph.Problem);
        var placesOfFleet = (long)(all.Count + graph.Depots.Length) * graph.Problem.Vehicles.Length;
        if (placesOfFleet > room || graph.Depots.Length > Window.MostDepots)
            return new LegTable(graph, Window.For(situation, room));
        return KeptFor(situation)
            .GetOrAdd(graph, new LegTable(graph, new Places(situation, [.. all], graph.Depots, isWhole: true)));
    }

    private static double WorkPerRow(EdgeGraph graph) => WorkPerNode * graph.NodeCount + graph.Edges.Head.Length;

    /// <summary>Goes on from where the last call stopped. False if the deadline comes first.</summary>
    private bool Fill(Deadline deadline)
    {
        var rowsPerCheck = (int)Math.Ceiling(WorkPerDeadlineCheck / WorkPerRow(_graph));
        bool IsLate(int row) => (row + 1) % rowsPerCheck == 0 && deadline.HasPassed;
        lock (_filling)
        {
            for (; _rowsFilled < Places.End; _rowsFilled++)
            {
                if (IsLate(_rowsFilled))
                    return false;
                Rows[_rowsFilled] = RowFrom(Places.Nodes[_rowsFilled]);
                MeansFrom[_rowsFilled] = Array.ConvertAll(Rows[_rowsFilled].Legs, leg => leg.Mean);
            }
            for (; _placesIndexed < Places.End; _placesIndexed++)
            {
                if (IsLate(_placesIndexed))
                    return false;
                IndexPlace(_placesIndexed);
            }
            return true;
        }
    }

    /// <summary>Works out what needs every row: a place's column, and the places nearest it.</summary>
    private void IndexPlace(int place)
    {
        // Where costs are symmetric, one array serves as both row and column.
        var column = Array.ConvertAll(MeansFrom, row => row[place]);
        var isSymmetric = column.AsSpan().SequenceEqual(MeansFrom[place].AsSpan(0, Places.End));
        MeansInto[place] = isSymmetric ? MeansFrom[place] : column;

        Neighbours[place] = Nearest(place, 0, Places.TargetCount, DistanceMatrix.NeighboursKept);
        NearDepots[place] = Nearest(place, Places.TargetCount, Places.End, DistanceMatrix.NearDepotsKept);

        // A depot's lap takes a search of the graph too, and is best found while the deadline is watched.
        Places.DepotOf(place);
    }

    /// <summary>So many of the places from first up to end that are nearest a place, in either direction.</summary>
    private int[] Nearest(int place, int first, int end, int count)
    {
        var farthestFirst = new PriorityQueue<int, double>();
        for (var other = first; other < end; other++)
        {
            if (other == place)
                continue;
            var distance = Math.Min(MeansFrom[place][other], MeansInto[place][other]);
            if (farthestFirst.Count < count)
                farthestFirst.Enqueue(other, -distance);
            else
                farthestFirst.EnqueueDequeue(other, -distance);
        }
        return [.. farthestFirst.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    /// <summary>The legs from one node.</summary>
    /// <param name="Legs">By place, the end included.</param>
    /// <param name="Links">By node: the one before it on its path.</param>
    public sealed record Row(Load[] Legs, int[] Links);
}

using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>
/// Finds shortest ways over a visibility graph. Whether a point sees a corner is the dear question, so it is asked
/// only when that corner would be the best one.
/// </summary>
internal sealed class WaySearch
{
    private const int NoCorner = -1;

    // The work, in nanoseconds: of looking at a corner, of taking one from the queue, and of following a line.
    private const int WorkPerCorner = 8;
    private const int WorkPerArrival = 120;
    private const int WorkPerLine = 8;

    [ThreadStatic]
    private static WaySearch? _ofThread;

    private readonly PriorityQueue<Arrival, double> _queue = new();

    // By corner: the shortest length known, the corner before it on that way, and whether it is final.
    private double[] _length = [];
    private int[] _previous = [];
    private bool[] _isSettled = [];
    private Viewpoint _start;

    /// <summary>This thread's search, whose buffers are reused.</summary>
    public static WaySearch OfThread => _ofThread ??= new WaySearch();

    /// <summary>
    /// About the nanoseconds that all its searches have taken, by counting. What is found once and kept is no part, so
    /// a search counts the same whatever came before it.
    /// </summary>
    public long Work { get; private set; }

    /// <summary>The turns between two points that do not see each other (A*); null if there is no way.</summary>
    public List<Coordinate>? Between(VisibilityGraph graph, Coordinate from, Coordinate to)
    {
        var goal = new Viewpoint(graph.Walls, to);
        Begin(graph, from, to);
        for (var corner = SettleNext(graph, to); corner != NoCorner; corner = SettleNext(graph, to))
        {
            // What was left to go is now known to be the straight line, so no later way is shorter.
            if (goal.Joins(graph.Corners[corner]))
                return TurnsUpTo(corner, _previous, graph);
        }
        return null;
    }

    /// <summary>The shortest ways from a point to every corner (Dijkstra), for one that many ways share.</summary>
    public Tree From(VisibilityGraph graph, Coordinate from)
    {
        var workBefore = Work;
        Begin(graph, from, goal: null);
        var corner = SettleNext(graph, goal: null);
        while (corner != NoCorner)
            corner = SettleNext(graph, goal: null);
        Work = workBefore;
        return new Tree(_length[..graph.Corners.Length], _previous[..graph.Corners.Length]);
    }

    /// <summary>The turns from a tree's root to a point that does not see it; null if there is no way.</summary>
    public List<Coordinate>? Along(VisibilityGraph graph, Tree tree, Coordinate to)
    {
        var corners = graph.Corners;
        _queue.Clear();
        for (var corner = 0; corner < corners.Length; corner++)
        {
            if (double.IsFinite(tree.Length[corner]) && corners[corner].IsGrazedFrom(to))
                _queue.Enqueue(new Arrival(corner, NoCorner), tree.Length[corner] + corners[corner].DistanceTo(to));
        }

        Work += WorkPerCorner * corners.Length;
        var goal = new Viewpoint(graph.Walls, to);
        while (_queue.TryDequeue(out var last, out _))
        {
            Work += WorkPerArrival;
            if (goal.Joins(corners[last.Corner]))
                return TurnsUpTo(last.Corner, tree.Previous, graph);
        }
        return null;
    }

    private static List<Coordinate> TurnsUpTo(int last, int[] previous, VisibilityGraph graph)
    {
        List<Coordinate> turns = [];
        for (var corner = last; corner != NoCorner; corner = previous[corner])
            turns.Add(graph.Corners[corner].Point);
        turns.Reverse();
        return turns;
    }

    private static double LeftToGo(in Corner corner, Coordinate? goal) => goal is null ? 0 : corner.DistanceTo(goal);

    private void Begin(VisibilityGraph graph, Coordinate from, Coordinate? goal)
    {
        var corners = graph.Corners;
        if (_length.Length < corners.Length)
        {
            _length = new double[corners.Length];
            _previous = new int[corners.Length];
            _isSettled = new bool[corners.Length];
        }
        Array.Fill(_length, double.PositiveInfinity, 0, corners.Length);
        Array.Clear(_isSettled, 0, corners.Length);

        Work += WorkPerCorner * corners.Length;
        _start = new Viewpoint(graph.Walls, from);
        _queue.Clear();
        for (var index = 0; index < corners.Length; index++)
        {
            ref readonly var corner = ref corners[index];
            if (corner.IsGrazedFrom(from))
                _queue.Enqueue(new Arrival(index, NoCorner), corner.DistanceTo(from) + LeftToGo(corner, goal));
        }
    }

    /// <summary>The next corner whose shortest way is known, or none.</summary>
    private int SettleNext(VisibilityGraph graph, Coordinate? goal)
    {
        while (_queue.TryDequeue(out var arrival, out _))
        {
            Work += WorkPerArrival;
            var corner = arrival.Corner;
            if (_isSettled[corner])
                continue;
            if (arrival.Previous == NoCorner)
            {
                if (!_start.Joins(graph.Corners[corner]))
                    continue;
                _length[corner] = graph.Corners[corner].DistanceTo(_start.Point);
                _previous[corner] = NoCorner;
            }

            _isSettled[corner] = true;
            Relax(graph, corner, goal);
            return corner;
        }
        return NoCorner;
    }

    private void Relax(VisibilityGraph graph, int from, Coordinate? goal)
    {
        var lines = graph.LinesFrom(from);
        Work += WorkPerLine * lines.Length;
        foreach (var (to, metres) in lines)
        {
            var length = _length[from] + metres;
            if (_isSettled[to] || length >= _length[to])
                continue;
            _length[to] = length;
            _previous[to] = from;
            _queue.Enqueue(new Arrival(to, from), length + LeftToGo(graph.Corners[to], goal));
        }
    }

    /// <summary>By corner: the length of the shortest way to it, and the corner before it or -1.</summary>
    public sealed record Tree(double[] Length, int[] Previous);

    /// <summary>With no previous corner it comes straight from the start, and may yet cross a wall.</summary>
    private readonly record struct Arrival(int Corner, int Previous);
}

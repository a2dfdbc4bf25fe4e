using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Grids;

/// <summary>
/// Cells numbered y · width + x, each joined to its eight neighbours unless that hop is blocked. A closed cell is
/// joined to none.
/// </summary>
internal sealed class Grid
{
    private const int MaxNeighbours = 8;

    /// <summary>The distance of a cell with no way to a goal. A few of these can be added without overflow.</summary>
    private const int Unreachable = int.MaxValue / 4;

    private readonly int[] _x;
    private readonly int[] _y;
    private readonly ImmutableHashSet<Hop> _blocked;

    /// <summary>Null if every cell is open.</summary>
    private readonly ClosedNodes? _closed;

    /// <summary>The latest result of <see cref="Without"/> that has closed cells. Every command needs it.</summary>
    private Grid? _latestWithClosedCells;

    public Grid(int width, int height, ImmutableHashSet<Hop>? blocked = null)
        : this(width, height, blocked ?? [], closed: null) { }

    private Grid(int width, int height, ImmutableHashSet<Hop> blocked, ClosedNodes? closed)
    {
        Width = width;
        Height = height;
        Count = width * height;
        _blocked = blocked;
        _closed = closed;
        _x = [.. Enumerable.Range(0, Count).Select(cell => cell % width)];
        _y = [.. Enumerable.Range(0, Count).Select(cell => cell / width)];
        Border = [.. Enumerable.Range(0, Count).Where(IsOpenBorder)];
    }

    public int Width { get; }

    public int Height { get; }

    public int Count { get; }

    /// <summary>
    /// A virtual cell that touches every open border cell. A route that may begin and end anywhere on the border
    /// begins and ends here.
    /// </summary>
    public int Outside => Count;

    /// <summary>The border cells that are open.</summary>
    public int[] Border { get; }

    public bool HasClosedCells => _closed is not null;

    /// <summary>The neighbours of each cell, and last those of <see cref="Outside"/>.</summary>
    public int[][] Neighbours => field ??= [.. Enumerable.Range(0, Count).Select(cell => FindNeighbours(cell)), Border];

    public Grid Without(ImmutableHashSet<Hop> blocked, ClosedNodes closed)
    {
        if (closed.IsEmpty)
            return blocked.IsEmpty ? this : new Grid(Width, Height, blocked);
        if (_latestWithClosedCells is { } known && known._closed == closed && known._blocked.SetEquals(blocked))
            return known;

        var grid = new Grid(Width, Height, blocked, closed);
        _latestWithClosedCells = grid;
        return grid;
    }

    public int X(int cell) => _x[cell];

    public int Y(int cell) => _y[cell];

    public string Id(int cell) => $"{_x[cell]},{_y[cell]}";

    public bool IsBorder(int cell) => _x[cell] == 0 || _y[cell] == 0 || _x[cell] == Width - 1 || _y[cell] == Height - 1;

    public bool IsOpen(int cell) => _closed is null || !_closed.Contains(cell);

    public bool IsOpenBorder(int cell) => IsBorder(cell) && IsOpen(cell);

    /// <summary>The moves between two cells if nothing is blocked or closed.</summary>
    public int Apart(int a, int b) => Math.Max(Math.Abs(_x[a] - _x[b]), Math.Abs(_y[a] - _y[b]));

    /// <summary>Whether one move leads from the first cell to the second.</summary>
    public bool Joins(int a, int b)
    {
        if (a == Outside || b == Outside)
            return a != b && IsOpenBorder(Math.Min(a, b));
        return Touches(a, b) && (_closed is null || !(_closed.Contains(a) || _closed.Contains(b)));
    }

    /// <summary>The cells that would be joined to this one if none were closed.</summary>
    public int[] NeighboursOpenOrNot(int cell) => FindNeighbours(cell, includesClosed: true);

    /// <summary>
    /// Each cell's moves to the nearest goal, by breadth-first search; more than <see cref="Count"/> where there is no
    /// way.
    /// </summary>
    /// <param name="goals">The cells to measure from, unless they are closed.</param>
    /// <param name="isOpen">The cells that may be crossed; null for all.</param>
    /// <param name="until">A cell, open or not, at which the search stops; -1 to measure the whole grid.</param>
    public int[] MovesTo(ReadOnlySpan<int> goals, Func<int, bool>? isOpen = null, int until = -1)
    {
        var neighbours = Neighbours;
        var moves = new int[Count];
        Array.Fill(moves, Unreachable);

        var queue = new int[Count];
        var queued = 0;
        foreach (var goal in goals)
        {
            if (!IsOpen(goal))
                continue;
            moves[goal] = 0;
            queue[queued++] = goal;
        }

        for (var next = 0; next < queued; next++)
        {
            if (until >= 0 && moves[until] != Unreachable)
                break;

            var from = queue[next];
            foreach (var cell in neighbours[from])
            {
                if (moves[cell] != Unreachable)
                    continue;
                if (isOpen is null || cell == until || isOpen(cell))
                {
                    moves[cell] = moves[from] + 1;
                    queue[queued++] = cell;
                }
            }
        }
        return moves;
    }

    /// <summary>The cells after this one on a shortest way to a goal; null if there is none.</summary>
    /// <param name="from">Where the way begins.</param>
    /// <param name="moves">The result of <see cref="MovesTo"/>.</param>
    /// <param name="random">Chooses among equally short ways; without it, the middle one is taken.</param>
    public List<int>? Descend(int from, int[] moves, SeededRandom? random = null)
    {
        if (moves[from] > Count)
            return null;

        List<int> way = [];
        var at = from;
        while (moves[at] > 0)
        {
            var movesLeft = moves[at];
            var nearer = Array.FindAll(Neighbours[at], cell => moves[cell] < movesLeft);
            at = random?.Pick(nearer) ?? nearer[nearer.Length / 2];
            way.Add(at);
        }
        return way;
    }

    private bool Touches(int a, int b) => Apart(a, b) == 1 && (_blocked.IsEmpty || !_blocked.Contains(new Hop(a, b)));

    private int[] FindNeighbours(int cell, bool includesClosed = false)
    {
        Span<int> found = stackalloc int[MaxNeighbours];
        var count = 0;
        for (var y = Math.Max(0, _y[cell] - 1); y <= Math.Min(Height - 1, _y[cell] + 1); y++)
        {
            for (var x = Math.Max(0, _x[cell] - 1); x <= Math.Min(Width - 1, _x[cell] + 1); x++)
            {
                var other = y * Width + x;
                if (includesClosed ? Touches(cell, other) : Joins(cell, other))
                    found[count++] = other;
            }
        }
        return [.. found[..count]];
    }
}

using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Grids;

/// <summary>
/// Cells numbered y · width + x, each joined to its eight neighbours unless that hop is blocked. A closed cell is
/// joined to none. Its tables are filled when they are first needed, and threads share them.
/// </summary>
internal sealed class Grid
{
    private const int MaxNeighbours = 8;

    /// <summary>The distance of a cell with no way to a goal. A few of these can be added without overflow.</summary>
    private const int Unreachable = int.MaxValue / 4;

    private readonly int[] _x;
    private readonly int[] _y;
    private readonly ImmutableHashSet<Hop> _blocked;
    private readonly ConcurrentDictionary<int, int[]> _movesHome = [];

    /// <summary>Null if every cell is open.</summary>
    private readonly ClosedNodes? _closed;

    /// <summary>The latest result of <see cref="Without"/>. Every command needs it.</summary>
    private Grid? _latestPart;

    public Grid(int width, int height)
    {
        Width = width;
        Height = height;
        Count = width * height;
        _blocked = [];
        _x = new int[Count];
        _y = new int[Count];
        for (var cell = 0; cell < Count; cell++)
        {
            _x[cell] = cell % width;
            _y[cell] = cell / width;
        }
    }

    private Grid(Grid whole, ImmutableHashSet<Hop> blocked, ClosedNodes? closed)
    {
        Width = whole.Width;
        Height = whole.Height;
        Count = whole.Count;
        _x = whole._x;
        _y = whole._y;
        _blocked = blocked;
        _closed = closed;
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
    public int[] Border => field ??= FindBorder();

    public bool HasClosedCells => _closed is not null;

    private NeighbourTable Table => field ??= new NeighbourTable(this, _blocked, _closed);

    public Grid Without(ImmutableHashSet<Hop> blocked, ClosedNodes closed)
    {
        var closedIfAny = closed.IsEmpty ? null : closed;
        if (closedIfAny is null && blocked.IsEmpty)
            return this;
        if (_latestPart is { } known && known._closed == closedIfAny && known._blocked.SetEquals(blocked))
            return known;

        var grid = new Grid(this, blocked, closedIfAny);
        _latestPart = grid;
        return grid;
    }

    public int X(int cell) => _x[cell];

    public int Y(int cell) => _y[cell];

    public string Id(int cell) => string.Create(CultureInfo.InvariantCulture, $"{_x[cell]},{_y[cell]}");

    /// <summary>The cell with exactly this id, or -1.</summary>
    public int Find(string id)
    {
        var comma = id.IndexOf(',');
        if (comma < 0 || !TryReadIndex(id.AsSpan(0, comma), Width, out var x))
            return -1;
        return TryReadIndex(id.AsSpan(comma + 1), Height, out var y) ? y * Width + x : -1;
    }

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

    public Neighbours NeighboursOf(int cell) => cell == Outside ? new Neighbours(0, Border) : Table.Of(cell);

    /// <summary>The cells that would be joined to this one if none were closed.</summary>
    public IEnumerable<int> NeighboursOpenOrNot(int cell)
    {
        for (var y = Math.Max(0, _y[cell] - 1); y <= Math.Min(Height - 1, _y[cell] + 1); y++)
        {
            for (var x = Math.Max(0, _x[cell] - 1); x <= Math.Min(Width - 1, _x[cell] + 1); x++)
            {
                if (Touches(cell, y * Width + x))
                    yield return y * Width + x;
            }
        }
    }

    /// <summary>
    /// What <see cref="MovesTo"/> gives for a home, which is a cell or, for any on the border, <see cref="Outside"/>.
    /// The table is kept, and must not be changed.
    /// </summary>
    public int[] MovesHome(int home) => _movesHome.GetOrAdd(home, FindMovesHome);

    /// <summary>
    /// Each cell's moves to the nearest goal, by breadth-first search; more than <see cref="Count"/> where there is no
    /// way.
    /// </summary>
    /// <param name="goals">The cells to measure from, unless they are closed.</param>
    /// <param name="isOpen">The cells that may be crossed; null for all.</param>
    /// <param name="until">A cell, open or not, at which the search stops; -1 to measure the whole grid.</param>
    public int[] MovesTo(ReadOnlySpan<int> goals, Func<int, bool>? isOpen = null, int until = -1)
    {
        var table = Table;
        var moves = GC.AllocateUninitializedArray<int>(Count);
        Array.Fill(moves, Unreachable);

        var queue = new Queue<int>();
        foreach (var goal in goals)
        {
            if (!IsOpen(goal))
                continue;
            moves[goal] = 0;
            queue.Enqueue(goal);
        }

        while ((until < 0 || moves[until] == Unreachable) && queue.TryDequeue(out var from))
        {
            foreach (var cell in table.Of(from))
            {
                if (moves[cell] != Unreachable)
                    continue;
                if (isOpen is null || cell == until || isOpen(cell))
                {
                    moves[cell] = moves[from] + 1;
                    queue.Enqueue(cell);
                }
            }
        }
        return moves;
    }

    /// <summary>The cells after this one on a shortest way to a goal; null if there is none.</summary>
    /// <param name="from">Where the way begins.</param>
    /// <param name="moves">The result of <see cref="MovesTo"/>.</param>
    /// <param name="random">Chooses among equally short ways; without it, the middle one is taken.</param>
    public List<int>? Descend(int from, int[] moves, SeededRandom? random = null) =>
        moves[from] > Count ? null : Descend(from, cell => moves[cell], random);

    /// <summary>
    /// A way to a cell or to the border that is as short as on an empty grid, found with no search. Null if this one
    /// try runs into something.
    /// </summary>
    public List<int>? DirectWay(int from, int goal, Func<int, bool>? isOpen = null, SeededRandom? random = null)
    {
        int MovesLeft(int cell) =>
            isOpen is null || cell == from || cell == goal || isOpen(cell) ? LeastMoves(cell, goal) : Unreachable;

        return IsOpen(from) ? Descend(from, MovesLeft, random) : null;
    }

    private static bool TryReadIndex(ReadOnlySpan<char> text, int count, out int index) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out index)
        && index < count
        && text is not ['0', _, ..]
        && char.IsAsciiDigit(text[^1]);

    private List<int>? Descend(int from, Func<int, int> movesLeft, SeededRandom? random)
    {
        List<int> way = [];
        Span<int> nearer = stackalloc int[MaxNeighbours];
        var at = from;
        for (var left = movesLeft(at); left > 0; left = movesLeft(at))
        {
            var count = 0;
            foreach (var cell in Table.Of(at))
            {
                if (movesLeft(cell) < left)
                    nearer[count++] = cell;
            }
            if (count == 0)
                return null;
            at = nearer[random?.Next(count) ?? count / 2];
            way.Add(at);
        }
        return way;
    }

    /// <summary>The moves to a cell, or to the border, if nothing is blocked or closed.</summary>
    private int LeastMoves(int cell, int goal) =>
        goal == Outside
            ? Math.Min(Math.Min(_x[cell], Width - 1 - _x[cell]), Math.Min(_y[cell], Height - 1 - _y[cell]))
            : Apart(cell, goal);

    private int[] FindMovesHome(int home)
    {
        if (HasClosedCells || !_blocked.IsEmpty)
            return MovesTo(home == Outside ? Border : [home]);

        var moves = GC.AllocateUninitializedArray<int>(Count);
        for (var cell = 0; cell < moves.Length; cell++)
            moves[cell] = LeastMoves(cell, home);
        return moves;
    }

    private int[] FindBorder()
    {
        List<int> border = [];
        for (var y = 0; y < Height; y++)
        {
            var stride = y == 0 || y == Height - 1 ? 1 : Math.Max(1, Width - 1);
            for (var x = 0; x < Width; x += stride)
            {
                if (IsOpen(y * Width + x))
                    border.Add(y * Width + x);
            }
        }
        return [.. border];
    }

    private bool Touches(int a, int b) => Apart(a, b) == 1 && (_blocked.IsEmpty || !_blocked.Contains(new Hop(a, b)));
}

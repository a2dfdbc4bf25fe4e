using System.Collections.Immutable;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Grids;

/// <summary>Cells numbered y · width + x, each joined to its eight neighbours unless that hop was found shut.</summary>
internal sealed class Grid
{
    private readonly int[] _x,
        _y;
    private readonly ImmutableHashSet<Hop> _blocked;

    public Grid(int width, int height, ImmutableHashSet<Hop>? blocked = null)
    {
        (Width, Height, Count, _blocked) = (width, height, width * height, blocked ?? []);
        (_x, _y) = (
            [.. Enumerable.Range(0, Count).Select(cell => cell % width)],
            [.. Enumerable.Range(0, Count).Select(cell => cell / width)]
        );
        Border = [.. Enumerable.Range(0, Count).Where(IsBorder)];
    }

    public int Width { get; }

    public int Height { get; }

    public int Count { get; }

    /// <summary>One more place, which touches every border cell: a route that may begin and end on any of them begins and ends here.</summary>
    public int Outside => Count;

    public int[] Border { get; }

    /// <summary>By cell, and last those of <see cref="Outside"/>.</summary>
    public int[][] Neighbours => field ??= [.. Enumerable.Range(0, Count).Select(Around), Border];

    public Grid Without(ImmutableHashSet<Hop> blocked) => blocked.IsEmpty ? this : new Grid(Width, Height, blocked);

    public int X(int cell) => _x[cell];

    public int Y(int cell) => _y[cell];

    public string Id(int cell) => $"{_x[cell]},{_y[cell]}";

    public bool IsBorder(int cell) => _x[cell] == 0 || _y[cell] == 0 || _x[cell] == Width - 1 || _y[cell] == Height - 1;

    /// <summary>The moves between two cells if no hop is shut.</summary>
    public int Apart(int a, int b) => Math.Max(Math.Abs(_x[a] - _x[b]), Math.Abs(_y[a] - _y[b]));

    public bool Joins(int a, int b) =>
        a == Outside || b == Outside
            ? a != b && IsBorder(Math.Min(a, b))
            : Apart(a, b) == 1 && (_blocked.IsEmpty || !_blocked.Contains(new Hop(a, b)));

    /// <summary>Each cell's moves to the nearest of some, over open cells only; more than <see cref="Count"/> where there is no way.</summary>
    public int[] MovesTo(ReadOnlySpan<int> goals, Func<int, bool>? isOpen = null, int until = -1)
    {
        var (moves, queue, end, neighbours) = (new int[Count], new int[Count], 0, Neighbours);
        Array.Fill(moves, int.MaxValue / 4);
        foreach (var goal in goals)
            moves[queue[end++] = goal] = 0;
        for (var next = 0; next < end && (until < 0 || moves[until] > Count); next++)
        {
            foreach (var cell in neighbours[queue[next]])
            {
                if (moves[cell] > Count && (isOpen is null || cell == until || isOpen(cell)))
                    moves[queue[end++] = cell] = moves[queue[next]] + 1;
            }
        }
        return moves;
    }

    /// <summary>The cells after this one on a shortest way to the goal that <paramref name="moves"/> measures; null if there is none.</summary>
    public List<int>? Descend(int from, int[] moves, SeededRandom? random = null)
    {
        List<int> way = [];
        for (var at = from; moves[at] is > 0 and var left && left <= Count; way.Add(at))
        {
            var nearer = Array.FindAll(Neighbours[at], cell => moves[cell] < left);
            at = random?.Pick(nearer) ?? nearer[nearer.Length / 2];
        }
        return moves[from] > Count ? null : way;
    }

    private int[] Around(int cell)
    {
        Span<int> found = stackalloc int[8];
        var count = 0;
        for (var y = Math.Max(0, _y[cell] - 1); y <= Math.Min(Height - 1, _y[cell] + 1); y++)
        {
            for (var x = Math.Max(0, _x[cell] - 1); x <= Math.Min(Width - 1, _x[cell] + 1); x++)
            {
                if (Joins(cell, y * Width + x))
                    found[count++] = y * Width + x;
            }
        }
        return [.. found[..count]];
    }
}

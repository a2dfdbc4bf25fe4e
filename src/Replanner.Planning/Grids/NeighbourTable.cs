using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Grids;

/// <summary>The moves from each cell of a grid, as one byte with a bit for each direction.</summary>
internal sealed class NeighbourTable
{
    // The directions in reading order.
    private static readonly (int X, int Y)[] Directions =
    [
        (-1, -1),
        (0, -1),
        (1, -1),
        (-1, 0),
        (1, 0),
        (-1, 1),
        (0, 1),
        (1, 1),
    ];

    private readonly Grid _grid;
    private readonly byte[] _moves;

    /// <summary>By a cell's byte: what is added to its number to get each neighbour's.</summary>
    private readonly int[]?[] _offsets = new int[byte.MaxValue + 1][];

    public NeighbourTable(Grid grid, ImmutableHashSet<Hop> blocked, ClosedNodes? closed)
    {
        _grid = grid;
        _moves = new byte[grid.Count];
        Array.Fill(_moves, byte.MaxValue);
        KeepWithinEdges();
        foreach (var hop in blocked)
        {
            var direction = Array.IndexOf(
                Directions,
                (grid.X(hop.To) - grid.X(hop.From), grid.Y(hop.To) - grid.Y(hop.From))
            );
            if (direction >= 0)
                Forbid(hop.From, direction);
        }
        if (closed is not null)
            Isolate(closed);
    }

    // Threads that race compute the same offsets.
    public Neighbours Of(int cell) => new(cell, _offsets[_moves[cell]] ??= OffsetsOf(_moves[cell]));

    private void KeepWithinEdges()
    {
        var width = _grid.Width;
        foreach (var (direction, (x, y)) in Directions.Index())
        {
            if (y != 0)
            {
                var firstOfRow = y < 0 ? 0 : _grid.Count - width;
                for (var cell = firstOfRow; cell < firstOfRow + width; cell++)
                    Forbid(cell, direction);
            }
            if (x != 0)
            {
                for (var cell = x < 0 ? 0 : width - 1; cell < _grid.Count; cell += width)
                    Forbid(cell, direction);
            }
        }
    }

    private void Isolate(ClosedNodes closed)
    {
        var offsets = OffsetsOf(byte.MaxValue);
        for (var cell = 0; cell < _moves.Length; cell++)
        {
            if (closed.Contains(cell))
            {
                _moves[cell] = 0;
                continue;
            }

            for (var direction = 0; direction < offsets.Length; direction++)
            {
                if (Allows(_moves[cell], direction) && closed.Contains(cell + offsets[direction]))
                    Forbid(cell, direction);
            }
        }
    }

    private static bool Allows(byte moves, int direction) => (moves & (1 << direction)) != 0;

    private void Forbid(int cell, int direction) => _moves[cell] &= (byte)~(1 << direction);

    private int[] OffsetsOf(byte moves) =>
        [.. Directions.Where((_, direction) => Allows(moves, direction)).Select(step => step.Y * _grid.Width + step.X)];
}

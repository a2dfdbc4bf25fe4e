using Replanner.Planning.Fleet;

namespace Replanner.Planning.Grids;

/// <summary>
/// The way on for a vehicle that closed cells cover or wall in. It is the one place where a route is given closed
/// cells, which keep each step next to the one before and are passed over in flight.
/// </summary>
internal static class Escape
{
    private const int NotReached = -1;

    /// <summary>
    /// The cells after this one on the way to a cell, or to the border for <see cref="Grid.Outside"/>, with any escape.
    /// Null if there is none.
    /// </summary>
    public static List<int>? WayHome(Grid grid, int from, int home)
    {
        if (grid.DirectWay(from, home) is { } direct)
            return direct;

        var movesToGoal = grid.MovesHome(home);
        if (movesToGoal[from] <= grid.Count || !grid.HasClosedCells)
            return grid.Descend(from, movesToGoal);
        if (ThroughFewestClosedCells(grid, from, cell => movesToGoal[cell]) is not { } escape)
            return null;
        return [.. escape, .. grid.Descend(escape[^1], movesToGoal)!];
    }

    /// <summary>
    /// A track with its escape among its fixed steps, so that a planner takes over at an open cell: one from which a
    /// goal can be reached if there is any, or else the nearest. A track that needs no escape is returned itself.
    /// </summary>
    /// <param name="grid">With its closed cells.</param>
    /// <param name="track">The vehicle.</param>
    /// <param name="movesToGoal">The result of <see cref="Grid.MovesTo"/> for the open cells where it may end.</param>
    public static Track Extend(Grid grid, Track track, int[] movesToGoal)
    {
        if (!grid.HasClosedCells || track.IsOut || track.Fixed == 0 || movesToGoal[track.Node] <= grid.Count)
            return track;

        var escape = ThroughFewestClosedCells(grid, track.Node, cell => movesToGoal[cell]);
        if (escape is null && !grid.IsOpen(track.Node))
            escape = ThroughFewestClosedCells(grid, track.Node, cell => grid.IsOpen(cell) ? 0 : int.MaxValue);
        if (escape is null)
            return track;

        var route = track.Past.AddRange(escape.Select(cell => new Step(cell)));
        return track with { Route = route, Fixed = route.Length };
    }

    /// <summary>
    /// The cells after this one up to the first from which a goal can be reached, by Dijkstra's method. Of ways with
    /// equally few closed cells it takes the shortest to the goal.
    /// </summary>
    private static List<int>? ThroughFewestClosedCells(Grid grid, int from, Func<int, int> movesToGoal)
    {
        var before = new int[grid.Count];
        Array.Fill(before, NotReached);
        before[from] = from;

        var queue = new PriorityQueue<int, (int ClosedCells, int Moves)>();
        queue.Enqueue(from, (0, 0));
        while (queue.TryDequeue(out var at, out var cost))
        {
            if (movesToGoal(at) <= grid.Count)
                return WayTo(at, before);

            foreach (var cell in grid.NeighboursOpenOrNot(at))
            {
                // A move's cost depends only on the cell that it enters, so the first way to a cell is the best.
                if (before[cell] != NotReached)
                    continue;
                before[cell] = at;
                var movesLeft = movesToGoal(cell) <= grid.Count ? movesToGoal(cell) : 0;
                queue.Enqueue(cell, (cost.ClosedCells + (grid.IsOpen(cell) ? 0 : 1), cost.Moves + 1 + movesLeft));
            }
        }
        return null;
    }

    private static List<int> WayTo(int end, int[] before)
    {
        List<int> way = [];
        for (var at = end; before[at] != at; at = before[at])
            way.Add(at);
        way.Reverse();
        return way;
    }
}

namespace Replanner.Planning.Grids;

/// <summary>
/// Lengthens a walk greedily: again and again, the best unvisited cell that touches two cells in a row is put between
/// them. The walk is whole after every insertion, and the time is about in proportion to its length.
/// </summary>
internal sealed class WalkGrower(Grid grid, Walk[] walks, IWalkScore score, SeededRandom random, Grace grace)
{
    private const int None = -1;

    /// <summary>It gives up after so many insertions that have not bettered the score.</summary>
    private const int Patience = 256;

    // The work that each step is counted as, in the units of Effort.
    private const double InsertionWork = 0.5;
    private const double CheckedCellsPerWork = 50;

    // The walk from its last fixed cell on, as a linked list. The inserted cells follow the others, in their order.
    private readonly List<int> _cells = [];
    private readonly List<int> _next = [];

    /// <summary>For each link, the best cell to put after it, the best of all first.</summary>
    private readonly PriorityQueue<(int Link, int Cell), double> _offers = new();

    /// <summary>Changes the walk and the score.</summary>
    public void Grow(int index)
    {
        var walk = walks[index];
        if (walk.FreeLength == 0 || grace.IsSpent)
            return;

        Link(walk);
        var ownLinks = _cells.Count;
        var kept = InsertCells(index, room: walk.MaxLength - walk.Length);

        // Insertions shift the later cells in time, where they may meet another walk. Fewer shift them otherwise.
        for (var mostDropped = 2; ; mostDropped *= 2)
        {
            while (_cells.Count > ownLinks + kept)
            {
                score.Remove(index, _cells[^1]);
                _cells.RemoveAt(_cells.Count - 1);
            }

            walks[index] = Unlink(walk);
            grace.Spend(_next.Count / CheckedCellsPerWork);
            if (kept == 0 || score.Allows(walks, index, walk.Fixed))
                return;
            kept = Math.Max(0, kept - 1 - random.Next(mostDropped));
        }
    }

    private void Link(Walk walk)
    {
        _cells.Clear();
        _next.Clear();
        _offers.Clear();
        _cells.AddRange(walk.Cells[(walk.Fixed - 1)..]);
        _next.AddRange(Enumerable.Range(1, _cells.Count - 1));
        _next.Add(None);
        for (var link = 0; link < _cells.Count - 1; link++)
            Offer(link);
    }

    /// <summary>Returns the number of insertions after which the score was highest.</summary>
    private int InsertCells(int index, int room)
    {
        var inserted = 0;
        var bestInserted = 0;
        var bestValue = score.Value;
        while (inserted < Math.Min(room, bestInserted + Patience) && !grace.IsSpent)
        {
            if (!_offers.TryDequeue(out var offer, out _))
                break;

            grace.Spend(InsertionWork);
            if (score.Visits(offer.Cell) == 0)
            {
                _cells.Add(offer.Cell);
                _next.Add(_next[offer.Link]);
                _next[offer.Link] = _cells.Count - 1;
                score.Add(index, offer.Cell);
                inserted++;
                Offer(_cells.Count - 1);
            }
            Offer(offer.Link);

            if (score.Value > bestValue)
            {
                bestValue = score.Value;
                bestInserted = inserted;
            }
        }
        return bestInserted;
    }

    private void Offer(int link)
    {
        var from = _cells[link];
        var to = _cells[_next[link]];
        var best = None;
        var most = double.NegativeInfinity;

        // The neighbours of the outside are the whole border, so the other end's are tried.
        foreach (var cell in grid.NeighboursOf(from == grid.Outside ? to : from))
        {
            if (score.Visits(cell) == 0 && score.Worth(cell) > most && grid.Joins(from, cell) && grid.Joins(cell, to))
            {
                best = cell;
                most = score.Worth(cell);
            }
        }
        if (best != None)
            _offers.Enqueue((link, best), -most);
    }

    /// <summary>
    /// The walk with the cells that are still in the list. Without its latest insertions it is whole.
    /// </summary>
    private Walk Unlink(Walk walk)
    {
        List<int> cells = [.. walk.Cells[..(walk.Fixed - 1)]];
        for (var link = 0; link != None; link = _next[link])
        {
            if (link < _cells.Count)
                cells.Add(_cells[link]);
        }
        return walk.With([.. cells]);
    }
}

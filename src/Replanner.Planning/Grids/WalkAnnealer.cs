namespace Replanner.Planning.Grids;

/// <summary>Simulated annealing of walks. A move redraws a few cells, and may pay for them by dropping one elsewhere; or it reverses a stretch.</summary>
internal sealed class WalkAnnealer(Grid grid, Walk[] walks, IWalkScore score, SeededRandom random)
{
    private const int MovesPerLook = 256,
        Widest = 3,
        DropTries = 8;
    private const double Cooling = 0.02,
        ReverseShare = 0.15;

    // The cells removed and added by a redrawing, the commonest several times.
    private static readonly (int Removed, int Added)[] Shapes =
    [
        (0, 1),
        (0, 1),
        (0, 1),
        (0, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 0),
        (0, 2),
        (1, 2),
        (2, 1),
        (2, 2),
        (2, 0),
        (2, 3),
        (3, 2),
        (3, 3),
    ];

    private readonly int[][] _neighbours = grid.Neighbours;
    private readonly int[] _added = new int[Widest],
        _removed = new int[Widest];

    /// <summary>Returns the number of moves tried.</summary>
    /// <param name="chosen">The walks to change.</param>
    /// <param name="heat">The first temperature.</param>
    /// <param name="progress">From the moves tried, how far it is from 0 to 1.</param>
    public long Run(int[] chosen, double heat, Func<long, double> progress)
    {
        long moves = 0;
        for (; progress(moves) is < 1 and var share; moves += MovesPerLook)
        {
            var temperature = share > 0.97 ? 0 : heat * Math.Pow(Cooling, share);
            for (var i = 0; i < MovesPerLook; i++)
            {
                if (random.NextShare() < ReverseShare)
                    Reverse(random.Pick(chosen));
                else
                    Redraw(random.Pick(chosen), temperature);
            }
        }
        return moves;
    }

    private bool Joins(Walk walk, int a, int b) => grid.Joins(a, b) || (a == b && a == walk.Home && a != grid.Outside);

    private void Redraw(int index, double temperature)
    {
        var (walk, (removed, added)) = (walks[index], random.Pick(Shapes));
        var at = walk.Fixed + random.Next(walk.Length - walk.Fixed);
        var excess = walk.Length + added - removed - walk.MaxLength;
        if (at + removed >= walk.Length || excess > 1 || !Draw(walk, walk[at - 1], walk[at + removed], added))
            return;

        // A cell that is flown already is taken from where it is, if that can do without it.
        var (other, drop) =
            added == 1 && score.Visits(_added[0]) > 0 && _added[0] != walk.Home
                ? Find(_added[0], excess > 0 ? index : -1)
                : (index, -1);
        if (excess > 0 && drop < 0)
            (other, drop) = (index, Cheapest(walk));
        if ((excess > 0 && drop < 0) || (other == index && drop >= at - 1 && drop <= at + removed))
            return;

        var before = score.Value;
        var dropped = drop < 0 ? -1 : walks[other][drop];
        walk.Cells.Slice(at, removed).CopyTo(_removed);
        Rescore(index, _removed.AsSpan(0, removed), _added.AsSpan(0, added));
        if (drop >= 0)
            score.Remove(other, dropped);
        if (random.Accepts(score.Value - before, temperature) && Commit(index, at, removed, added, other, drop))
            return;
        if (drop >= 0)
            score.Add(other, dropped);
        Rescore(index, _added.AsSpan(0, added), _removed.AsSpan(0, removed));
    }

    /// <summary>A random way of so many cells between two places, if the draw finds one.</summary>
    private bool Draw(Walk walk, int from, int to, int count)
    {
        var isBackward = from == grid.Outside || (to != grid.Outside && random.Next(2) == 0);
        var (at, end) = isBackward ? (to, from) : (from, to);
        for (var i = 0; i < count; i++)
        {
            var waits = at == walk.Home && at != grid.Outside && random.Next(4) == 0;
            if (!waits && _neighbours[at].Length == 0)
                return false;
            _added[isBackward ? count - 1 - i : i] = at = waits ? at : random.Pick(_neighbours[at]);
        }
        return Joins(walk, at, end);
    }

    private (int Walk, int At) Find(int cell, int only)
    {
        for (var index = Math.Max(0, only); index < (only < 0 ? walks.Length : only + 1); index++)
        {
            if (walks[index].Cells.LastIndexOf(cell) is >= 0 and var at)
                return (index, MayDrop(walks[index], at) ? at : -1);
        }
        return (0, -1);
    }

    private int Cheapest(Walk walk)
    {
        var (best, least) = (-1, double.PositiveInfinity);
        for (var tries = random.Next(DropTries); tries >= 0; tries--)
        {
            var at = walk.Fixed + random.Next(walk.Length - walk.Fixed - 1);
            if (score.Worth(walk[at]) is var worth && worth < least && MayDrop(walk, at))
                (best, least) = (at, worth);
        }
        return best;
    }

    private bool MayDrop(Walk walk, int at) =>
        at >= walk.Fixed && at < walk.Length - 1 && Joins(walk, walk[at - 1], walk[at + 1]);

    private void Rescore(int index, ReadOnlySpan<int> leaving, ReadOnlySpan<int> coming)
    {
        foreach (var cell in coming)
            score.Add(index, cell);
        foreach (var cell in leaving)
            score.Remove(index, cell);
    }

    private bool Commit(int index, int at, int removed, int added, int other, int drop)
    {
        walks[index].Splice(at, removed, _added.AsSpan(0, added));
        drop += other == index && drop > at ? added - removed : 0;
        var dropped = drop < 0 ? -1 : walks[other][drop];
        if (drop >= 0)
            walks[other].Splice(drop, 1, []);
        if (score.Allows(walks, index, at - 1) && (drop < 0 || score.Allows(walks, other, drop)))
            return true;
        if (drop >= 0)
            walks[other].Splice(drop, 0, [dropped]);
        walks[index].Splice(at, added, _removed.AsSpan(0, removed));
        return false;
    }

    /// <summary>It changes no score, but lets later moves reach cells that they could not.</summary>
    private void Reverse(int index)
    {
        var walk = walks[index];
        var one = walk.Fixed + random.Next(walk.Length - walk.Fixed);
        if (
            _neighbours[walk[one - 1]].Length == 0
            || random.Pick(_neighbours[walk[one - 1]]) is var cell && score.Visits(cell) == 0
        )
        {
            return;
        }

        var other = walk.Cells.LastIndexOf(cell) + 1;
        var (from, to) = (Math.Min(one, other), Math.Max(one, other));
        if (from < walk.Fixed || to >= walk.Length || to - from < 2 || !Joins(walk, walk[from], walk[to]))
            return;
        walk.Cells[from..to].Reverse();
        if (!score.Allows(walks, index, from))
            walk.Cells[from..to].Reverse();
    }
}

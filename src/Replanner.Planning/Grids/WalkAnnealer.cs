namespace Replanner.Planning.Grids;

/// <summary>
/// Simulated annealing of walks. A move either redraws a few cells, and may make room for them by dropping one
/// elsewhere, or reverses a part of a walk (2-opt).
/// </summary>
internal sealed class WalkAnnealer(Grid grid, Walk[] walks, IWalkScore score, SeededRandom random)
{
    private const int None = -1;
    private const int MovesPerProgressCheck = 256;

    // A move may have to look along all the walks, so with more cells than this the progress is checked more often.
    private const int LongWalksCells = 20_000;
    private const int LongWalksMovesPerProgressCheck = 16;

    /// <summary>The most cells that a redrawing removes or adds.</summary>
    private const int MaxRedrawn = 3;

    /// <summary>The most cells that are sampled to find a cheap one to drop.</summary>
    private const int MaxDropSamples = 8;

    /// <summary>A drawn way that is at its walk's home waits there one time in so many.</summary>
    private const int WaitOneIn = 4;

    /// <summary>The last temperature over the first.</summary>
    private const double Cooling = 0.02;

    /// <summary>The progress after which no worse move is accepted.</summary>
    private const double QuenchFrom = 0.97;
    private const double ReverseShare = 0.15;

    /// <summary>The kinds of redrawing. One that is listed several times is tried that much more often.</summary>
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

    private readonly int _movesPerCheck =
        walks.Sum(walk => walk.FreeLength) > LongWalksCells ? LongWalksMovesPerProgressCheck : MovesPerProgressCheck;

    // The cells of the redrawing that is being tried.
    private readonly int[] _added = new int[MaxRedrawn];
    private readonly int[] _removed = new int[MaxRedrawn];

    /// <summary>Returns the number of moves tried.</summary>
    /// <param name="chosen">The walks to change.</param>
    /// <param name="heat">The first temperature.</param>
    /// <param name="progress">From the moves tried, how far it is from 0 to 1.</param>
    public long Run(int[] chosen, double heat, Func<long, double> progress)
    {
        long moves = 0;
        for (var share = progress(moves); share < 1; share = progress(moves))
        {
            var temperature = share > QuenchFrom ? 0 : heat * Math.Pow(Cooling, share);
            for (var i = 0; i < _movesPerCheck; i++)
            {
                if (random.NextShare() < ReverseShare)
                    Reverse(random.Pick(chosen));
                else
                    Redraw(random.Pick(chosen), temperature);
            }
            moves += _movesPerCheck;
        }
        return moves;
    }

    private bool CanWait(Walk walk, int cell) => cell == walk.Home && cell != grid.Outside;

    private bool CanStep(Walk walk, int from, int to) => grid.Joins(from, to) || (from == to && CanWait(walk, from));

    private void Redraw(int index, double temperature)
    {
        var walk = walks[index];
        var (removed, added) = random.Pick(Shapes);
        var at = walk.Fixed + random.Next(walk.Length - walk.Fixed);
        var excess = walk.Length + added - removed - walk.MaxLength;
        if (at + removed >= walk.Length || excess > 1)
            return;
        if (!DrawWay(walk, walk[at - 1], walk[at + removed], added))
            return;

        // A cell that is visited already is moved here from where it is, if that walk can do without it.
        var needsRoom = excess > 0;
        var drop = new Drop(index, None);
        if (added == 1 && score.Visits(_added[0]) > 0 && _added[0] != walk.Home)
            drop = FindVisit(_added[0], needsRoom ? index : None);
        if (needsRoom && !drop.Exists)
        {
            drop = new Drop(index, SampleCheapCell(walk));
            if (!drop.Exists)
                return;
        }

        var touchesRedrawnPart = drop.Walk == index && drop.At >= at - 1 && drop.At <= at + removed;
        if (touchesRedrawnPart)
            return;

        var before = score.Value;
        var droppedCell = drop.Exists ? walks[drop.Walk][drop.At] : None;
        walk.Cells.Slice(at, removed).CopyTo(_removed);
        Rescore(index, leaving: _removed.AsSpan(0, removed), coming: _added.AsSpan(0, added));
        if (drop.Exists)
            score.Remove(drop.Walk, droppedCell);

        if (random.Accepts(score.Value - before, temperature) && TryApply(index, at, removed, added, drop))
            return;

        if (drop.Exists)
            score.Add(drop.Walk, droppedCell);
        Rescore(index, leaving: _added.AsSpan(0, added), coming: _removed.AsSpan(0, removed));
    }

    /// <summary>
    /// Draws so many random steps from one end into <see cref="_added"/>; true if they reach the other.
    /// </summary>
    private bool DrawWay(Walk walk, int from, int to, int count)
    {
        // A step from outside the grid could land anywhere on the border, so such a way is drawn from its other end.
        var isBackward = from == grid.Outside || (to != grid.Outside && random.Next(2) == 0);
        var at = isBackward ? to : from;
        var end = isBackward ? from : to;
        for (var i = 0; i < count; i++)
        {
            var waits = CanWait(walk, at) && random.Next(WaitOneIn) == 0;
            if (!waits)
            {
                var neighbours = grid.NeighboursOf(at);
                if (neighbours.Length == 0)
                    return false;
                at = neighbours.Pick(random);
            }
            _added[isBackward ? count - 1 - i : i] = at;
        }
        return CanStep(walk, at, end);
    }

    /// <summary>The last visit to a cell by the first walk that has one, if that visit can be dropped.</summary>
    /// <param name="cell">The cell to look for.</param>
    /// <param name="onlyWalk">The one walk to look in, or <see cref="None"/> for all.</param>
    private Drop FindVisit(int cell, int onlyWalk)
    {
        var first = onlyWalk == None ? 0 : onlyWalk;
        var last = onlyWalk == None ? walks.Length - 1 : onlyWalk;
        for (var index = first; index <= last; index++)
        {
            var at = walks[index].Cells.LastIndexOf(cell);
            if (at >= 0)
                return new Drop(index, MayDrop(walks[index], at) ? at : None);
        }
        return new Drop(0, None);
    }

    /// <summary>
    /// The index of the least valuable of a few random cells that can be dropped, or <see cref="None"/>.
    /// </summary>
    private int SampleCheapCell(Walk walk)
    {
        var cheapest = None;
        var leastWorth = double.PositiveInfinity;
        for (var samples = 1 + random.Next(MaxDropSamples); samples > 0; samples--)
        {
            var at = walk.Fixed + random.Next(walk.Length - walk.Fixed - 1);
            var worth = score.Worth(walk[at]);
            if (worth < leastWorth && MayDrop(walk, at))
            {
                cheapest = at;
                leastWorth = worth;
            }
        }
        return cheapest;
    }

    private bool MayDrop(Walk walk, int at) =>
        at >= walk.Fixed && at < walk.Length - 1 && CanStep(walk, walk[at - 1], walk[at + 1]);

    private void Rescore(int index, ReadOnlySpan<int> leaving, ReadOnlySpan<int> coming)
    {
        foreach (var cell in coming)
            score.Add(index, cell);
        foreach (var cell in leaving)
            score.Remove(index, cell);
    }

    /// <summary>Makes a redrawing in the walks, and takes it back if it breaks a rule that depends on order.</summary>
    private bool TryApply(int index, int at, int removed, int added, Drop drop)
    {
        walks[index].Splice(at, removed, _added.AsSpan(0, added));

        var dropAt = drop.Walk == index && drop.At > at ? drop.At + added - removed : drop.At;
        var droppedCell = drop.Exists ? walks[drop.Walk][dropAt] : None;
        if (drop.Exists)
            walks[drop.Walk].Splice(dropAt, 1, []);

        if (score.Allows(walks, index, at - 1) && (!drop.Exists || score.Allows(walks, drop.Walk, dropAt)))
            return true;

        if (drop.Exists)
            walks[drop.Walk].Splice(dropAt, 0, [droppedCell]);
        walks[index].Splice(at, added, _removed.AsSpan(0, removed));
        return false;
    }

    /// <summary>A reversal changes no score, but lets later moves reach cells that they could not.</summary>
    private void Reverse(int index)
    {
        var walk = walks[index];
        var cut = walk.Fixed + random.Next(walk.Length - walk.Fixed);
        var neighbours = grid.NeighboursOf(walk[cut - 1]);
        if (neighbours.Length == 0)
            return;
        var neighbour = neighbours.Pick(random);
        if (score.Visits(neighbour) == 0)
            return;

        // The cells before the two cuts are neighbours. If those after them are too, the part between can be reversed.
        var otherCut = walk.Cells.LastIndexOf(neighbour) + 1;
        var from = Math.Min(cut, otherCut);
        var to = Math.Max(cut, otherCut);
        var isFreePart = from >= walk.Fixed && to < walk.Length;
        if (!isFreePart || to - from < 2 || !CanStep(walk, walk[from], walk[to]))
            return;

        walk.Cells[from..to].Reverse();
        if (!score.Allows(walks, index, from))
            walk.Cells[from..to].Reverse();
    }

    /// <summary>
    /// The visit that a redrawing drops elsewhere: its walk, and its index there or <see cref="None"/>.
    /// </summary>
    private readonly record struct Drop(int Walk, int At)
    {
        public bool Exists => At >= 0;
    }
}

using Replanner.Planning.Fleet;

namespace Replanner.Planning.Grids;

/// <summary>The anytime search of both grid problems: some walks are begun anew and annealed, and kept if they are no worse.</summary>
internal abstract class WalkSearch(Grid grid)
{
    private const double MovesPerUnit = 8,
        MovesPerCell = 300,
        PolishHeat = 0.25;

    // Above this many cells, the second half of the time goes to one slow annealing of all the walks.
    private const int Large = 120;

    protected Grid Grid => grid;

    /// <summary>About what one cell is worth.</summary>
    protected abstract double Scale { get; }

    /// <summary>About 60 ms for a repair. A first plan takes all of a time limit unless it is too small to need it, and otherwise at most so much.</summary>
    public static double WorkFor(Walk[] walks, bool isFirst, double most, Deadline deadline)
    {
        double cells = walks.Sum(walk => walk.FreeLength);
        return !isFirst ? Math.Min(6e4, 2e3 + 1e3 * cells)
            : deadline.IsBudget ? 1e3 + 1e3 * cells * cells
            : Math.Min(most, 1e3 + 1e4 * cells);
    }

    public Walk[] Improve(Walk[] start, double work, ulong seed, Deadline deadline) =>
        start.All(walk => walk.FreeLength == 0)
            ? start
            : Chains
                .Best(seed, deadline, random => Run(start, new Effort(work, deadline), random), result => result.Value)
                .Walks;

    protected abstract IWalkScore NewScore();

    /// <summary>A new beginning for a walk, whose free cells are not in the score; null to leave it as it is.</summary>
    protected abstract Walk? Reseed(Walk[] walks, int index, IWalkScore score, SeededRandom random);

    private (Walk[] Walks, double Value) Run(Walk[] start, Effort effort, SeededRandom random)
    {
        var (walks, score) = (Copy(start), NewScore());
        for (var index = 0; index < walks.Length; index++)
            Count(walks, index, 0, score.Add);
        int[] free = [.. Enumerable.Range(0, walks.Length).Where(index => walks[index].FreeLength > 0)];
        var (annealer, isLarge, done) = (
            new WalkAnnealer(grid, walks, score, random),
            walks.Sum(walk => walk.FreeLength) > Large,
            0.0
        );
        var (best, value) = (Copy(walks), score.Value);
        for (var (round, progress) = (0, 0.0); progress < 1; round++, progress = effort.Progress(done))
        {
            var polishes = isLarge && progress >= 0.5;
            var chosen =
                round == 0 || polishes || (!isLarge && random.Next(2) == 0)
                    ? free
                    : [.. new[] { random.Pick(free), random.Pick(free) }.Take(1 + random.Next(2)).Distinct()];
            if (!polishes && (round == 0 || random.Next(4) > 0))
                done += Begin(walks, chosen, score, random);

            var (from, before) = (progress, done);
            var moves = Math.Min(
                effort.Work * MovesPerUnit / 8,
                MovesPerCell * chosen.Sum(index => Math.Min(grid.Count, walks[index].FreeLength))
            );
            double Overall(long tried) => effort.Progress(before + tried / MovesPerUnit);
            done +=
                1
                + (
                    polishes
                        ? annealer.Run(free, PolishHeat * Scale, tried => (Overall(tried) - from) / (1 - from))
                        : annealer.Run(
                            isLarge ? chosen : free,
                            Scale * 0.05 * Math.Pow(16, random.NextShare()),
                            tried => Overall(tried) >= 1 ? 1 : tried / moves
                        )
                ) / MovesPerUnit;

            if (score.Value >= value)
                (best, value) = (Copy(walks), score.Value);
            else
                Array.ForEach(free, index => Replace(walks, index, best[index].With(best[index].Cells), score));
        }
        return (best, value);
    }

    /// <summary>Returns the work that it took.</summary>
    private double Begin(Walk[] walks, int[] chosen, IWalkScore score, SeededRandom random)
    {
        var old = Array.ConvertAll(chosen, index => walks[index]);
        foreach (var index in chosen)
            Replace(walks, index, walks[index].With(walks[index].Cells[..walks[index].Fixed]), score);
        for (int i = 0, first = random.Next(chosen.Length); i < chosen.Length; i++)
        {
            var turn = (first + i) % chosen.Length;
            Replace(walks, chosen[turn], Reseed(walks, chosen[turn], score, random) ?? old[turn], score);
        }

        // One that had to stay as it was may now be in another's way.
        if (!chosen.All(index => score.Allows(walks, index, walks[index].Fixed)))
        {
            foreach (var (turn, index) in chosen.Index())
                Replace(walks, index, old[turn], score);
        }
        return chosen.Length * (5 + grid.Count / 30.0);
    }

    private void Replace(Walk[] walks, int index, Walk walk, IWalkScore score)
    {
        Count(walks, index, walk.Fixed, score.Remove);
        walks[index] = walk;
        Count(walks, index, walk.Fixed, score.Add);
    }

    private void Count(Walk[] walks, int index, int from, Action<int, int> change)
    {
        foreach (var cell in walks[index].Cells[from..])
        {
            if (cell != grid.Outside)
                change(index, cell);
        }
    }

    private static Walk[] Copy(Walk[] walks) => Array.ConvertAll(walks, walk => walk.With(walk.Cells));
}

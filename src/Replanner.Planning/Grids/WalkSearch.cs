using Replanner.Planning.Fleet;

namespace Replanner.Planning.Grids;

/// <summary>
/// The iterated local search of both grid problems. In each round some walks are begun anew and annealed, and the
/// result is kept if it is no worse. Work is in the units of <see cref="Effort"/>.
/// </summary>
internal abstract class WalkSearch(Grid grid)
{
    // The work that a plan is given, by the number of cells that its walks are free to choose.
    private const double RepairBaseWork = 2e3;
    private const double RepairWorkPerCell = 1e3;
    private const double MaxRepairWork = 6e4;
    private const double FirstPlanBaseWork = 1e3;
    private const double FirstPlanWorkPerCell = 1e4;
    private const double BudgetWorkPerCellPair = 1e3;

    // The work that each step is counted as.
    private const double MovesPerWork = 8;
    private const double ReseedBaseWork = 5;
    private const double ReseedCellsPerWork = 30;

    // A round anneals for so many moves for each free cell, but leaves enough work for so many rounds.
    private const double MovesPerCell = 300;
    private const double MinRounds = 8;

    /// <summary>One round in so many anneals the walks as they are, without beginning any anew.</summary>
    private const int KeepWalksOneIn = 4;

    // A round's first temperature, as a share of Scale, is log-uniform from MinHeat to HeatRange times that.
    private const double MinHeat = 0.05;
    private const double HeatRange = 16;

    // Above so many free cells, the last part of the work goes to one slow annealing of all the walks.
    private const int LargeProblemCells = 120;
    private const double PolishFrom = 0.5;
    private const double PolishHeat = 0.25;

    // Beginning walks anew takes at most so much work at a time, and in a first answer so much of the time.
    private const double MaxReseedWork = 3e5;
    private const double ReseedTimeShare = 0.4;

    // The memory of one thread's run: its score and its searches, and the copies of its walks.
    private const double BytesPerCell = 16;
    private const double BytesPerWalkCell = 30;

    protected Grid Grid => grid;

    /// <summary>About what one cell is worth.</summary>
    protected abstract double Scale { get; }

    /// <summary>
    /// A repair takes up to about 60 ms. A first plan takes all of a time limit unless it is too small to need it, and
    /// with no time limit at most the given work.
    /// </summary>
    public static double WorkFor(Walk[] walks, bool isFirst, double most, Deadline deadline)
    {
        double cells = walks.Sum(walk => walk.FreeLength);
        if (!isFirst)
            return Math.Min(MaxRepairWork, RepairBaseWork + RepairWorkPerCell * cells);
        if (deadline.IsBudget)
            return FirstPlanBaseWork + BudgetWorkPerCellPair * cells * cells;
        return Math.Min(most, FirstPlanBaseWork + FirstPlanWorkPerCell * cells);
    }

    /// <summary>
    /// Walks that are worth flying, made quickly however large the problem is. Those that go nowhere are begun anew,
    /// and all are then lengthened greedily. The result is no worse than the start.
    /// </summary>
    public Walk[] FirstAnswer(Walk[] start, ulong seed, Deadline deadline)
    {
        var random = new SeededRandom(seed);
        var scored = new ScoredWalks(grid, start, NewScore());
        var valueAtStart = scored.Score.Value;
        var idle = Array.FindAll(scored.Free, index => start[index].Length == start[index].Fixed + 1);
        var grace = new Grace(deadline.Part(ReseedTimeShare), MaxReseedWork);
        foreach (var index in idle)
        {
            scored.CutToFixed(index);
            scored.Replace(index, Reseed(scored.Walks, index, scored.Score, random, grace) ?? start[index]);
        }

        var grower = new WalkGrower(grid, scored.Walks, scored.Score, random, new Grace(deadline));
        Array.ForEach(scored.Free, grower.Grow);

        // A new beginning may cost more than all that it has led to.
        foreach (var index in idle)
        {
            var grown = scored.Walks[index];
            var valueWithIt = scored.Score.Value;
            scored.Replace(index, start[index]);
            if (scored.Score.Value < valueWithIt)
                scored.Replace(index, grown);
        }
        return scored.Score.Value > valueAtStart + FleetPlan.Noise(valueAtStart) ? scored.Walks : start;
    }

    public Walk[] Improve(Walk[] start, double work, ulong seed, Deadline deadline)
    {
        if (deadline.HasPassed || start.All(walk => walk.FreeLength == 0))
            return start;

        var best = Chains.Best(
            seed,
            deadline,
            random => new Chain(this, start, work, deadline, random).Run(),
            result => result.Value,
            BytesPerCell * grid.Count + BytesPerWalkCell * start.Sum(walk => (double)walk.MaxLength)
        );
        return best.Walks;
    }

    protected abstract IWalkScore NewScore();

    /// <summary>A new beginning for a walk, whose free cells are not in the score; null to leave it as it is.</summary>
    protected abstract Walk? Reseed(Walk[] walks, int index, IWalkScore score, SeededRandom random, Grace grace);

    /// <summary>One thread's run of the search.</summary>
    private sealed class Chain
    {
        private readonly WalkSearch _search;
        private readonly Deadline _deadline;
        private readonly Effort _effort;
        private readonly SeededRandom _random;
        private readonly ScoredWalks _scored;
        private readonly Walk[] _walks;
        private readonly IWalkScore _score;
        private readonly WalkAnnealer _annealer;
        private readonly int[] _free;
        private readonly bool _isLarge;
        private double _workDone;

        public Chain(WalkSearch search, Walk[] start, double work, Deadline deadline, SeededRandom random)
        {
            _search = search;
            _deadline = deadline;
            _effort = new Effort(work, deadline);
            _random = random;
            _scored = new ScoredWalks(search.Grid, start, search.NewScore());
            _walks = _scored.Walks;
            _score = _scored.Score;
            _free = _scored.Free;
            _annealer = new WalkAnnealer(search.Grid, _walks, _score, random);
            _isLarge = _walks.Sum(walk => walk.FreeLength) > LargeProblemCells;
        }

        public (Walk[] Walks, double Value) Run()
        {
            var best = ScoredWalks.Copy(_walks);
            var bestValue = _score.Value;
            var progress = 0.0;
            for (var round = 0; progress < 1; round++)
            {
                var moves = _isLarge && progress >= PolishFrom ? Polish(progress) : PerturbAndAnneal(round);
                _workDone += 1 + moves / MovesPerWork;

                if (_score.Value >= bestValue)
                {
                    best = ScoredWalks.Copy(_walks);
                    bestValue = _score.Value;
                }
                else
                {
                    foreach (var index in _free)
                        _scored.Replace(index, best[index].With(best[index].Cells));
                }
                progress = _effort.Progress(_workDone);
            }
            return (best, bestValue);
        }

        private double ProgressAfter(long moves) => _effort.Progress(_workDone + moves / MovesPerWork);

        /// <summary>Anneals all walks for all the work that is left. Returns the number of moves tried.</summary>
        private long Polish(double progressBefore) =>
            _annealer.Run(_free, PolishHeat * _search.Scale, moves =>
                (ProgressAfter(moves) - progressBefore) / (1 - progressBefore)
            );

        /// <summary>One ordinary round. Returns the number of moves tried.</summary>
        private long PerturbAndAnneal(int round)
        {
            var choosesAll = round == 0 || (!_isLarge && _random.Next(2) == 0);
            var chosen = choosesAll ? _free : PickOneOrTwoWalks();
            if (round == 0 || _random.Next(KeepWalksOneIn) > 0)
                Reseed(chosen);

            var cells = chosen.Sum(index => Math.Min(_search.Grid.Count, _walks[index].FreeLength));
            var maxMoves = Math.Min(_effort.Work * MovesPerWork / MinRounds, MovesPerCell * cells);
            var heat = _search.Scale * MinHeat * Math.Pow(HeatRange, _random.NextShare());
            return _annealer.Run(_isLarge ? chosen : _free, heat, moves =>
                ProgressAfter(moves) >= 1 ? 1 : moves / maxMoves
            );
        }

        private int[] PickOneOrTwoWalks()
        {
            var first = _random.Pick(_free);
            var second = _random.Pick(_free);
            var takesBoth = _random.Next(2) == 1;
            return takesBoth && second != first ? [first, second] : [first];
        }

        /// <summary>
        /// Cuts some walks back to their fixed cells and begins them anew, starting with a random one.
        /// </summary>
        private void Reseed(int[] chosen)
        {
            var old = Array.ConvertAll(chosen, index => _walks[index]);
            foreach (var index in chosen)
                _scored.CutToFixed(index);

            var grace = new Grace(_deadline, MaxReseedWork);
            var first = _random.Next(chosen.Length);
            for (var offset = 0; offset < chosen.Length; offset++)
            {
                var i = (first + offset) % chosen.Length;
                _scored.Replace(chosen[i], _search.Reseed(_walks, chosen[i], _score, _random, grace) ?? old[i]);
            }

            // One that had to stay as it was may now be in another's way.
            if (!chosen.All(index => _score.Allows(_walks, index, _walks[index].Fixed)))
            {
                for (var i = 0; i < chosen.Length; i++)
                    _scored.Replace(chosen[i], old[i]);
            }
            _workDone += chosen.Length * (ReseedBaseWork + _search.Grid.Count / ReseedCellsPerWork);
        }
    }
}

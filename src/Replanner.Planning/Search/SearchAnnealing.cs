using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>
/// The search's part in annealing. A walk begins as a thin loop through a few likely cells, its waypoints, since small
/// moves never cross empty ground.
/// </summary>
internal sealed class SearchAnnealing : WalkSearch
{
    /// <summary>The loops that are tried before the way straight home.</summary>
    private const int LoopAttempts = 6;
    private const int MaxWaypoints = 3;

    /// <summary>How often a waypoint that is visited already is drawn again.</summary>
    private const int MaxWaypointRedraws = 20;

    /// <summary>Keeps the temperature above zero on a map with nothing in reach.</summary>
    private const double MinScale = 1e-12;

    /// <summary>
    /// As a share of the scale. Even where time is free, the shorter of two equal walks is preferred.
    /// </summary>
    private const double MinStepCost = 1e-7;

    // The work that finding a way is counted as, in the units of Effort: for its cells, and for a search of the grid.
    private const double WayCellsPerWork = 5;
    private const double GridCellsPerWork = 100;

    private readonly SearchInstance _instance;

    /// <summary>Running sums of each cell's weight as a waypoint, which is the square of its gain.</summary>
    private readonly double[] _waypointWeights;

    public SearchAnnealing(SearchInstance instance)
        : base(instance.Grid)
    {
        _instance = instance;
        var gains = instance.GainInReach;
        _waypointWeights = new double[gains.Length];
        var sum = 0.0;
        for (var cell = 0; cell < gains.Length; cell++)
        {
            sum += gains[cell] * gains[cell];
            _waypointWeights[cell] = sum;
        }

        var freeCells = Math.Clamp(instance.Start().Sum(walk => walk.FreeLength), 1, gains.Length);
        Scale = Math.Max(MinScale, Largest.Sum(gains.ToArray(), freeCells) / freeCells);
    }

    protected override double Scale { get; }

    protected override IWalkScore NewScore() =>
        new Score(_instance, Math.Max(_instance.Problem.StepCost, MinStepCost * Scale));

    protected override Walk? Reseed(Walk[] walks, int index, IWalkScore score, SeededRandom random, Grace grace)
    {
        var past = walks[index];

        // Vehicles that share a station may have to leave one after another, so later attempts wait there first.
        var mayWait = past.Cells[^1] == past.Home && !_instance.Problem.IsStrict;
        for (var attempt = 0; attempt <= LoopAttempts && !grace.IsSpent; attempt++)
        {
            var goesStraightHome = attempt == LoopAttempts;
            var waits = mayWait && !goesStraightHome ? attempt / 2 : 0;
            var waypoints = goesStraightHome ? 0 : 1 + random.Next(MaxWaypoints);
            var cells = DrawLoop(past, index, waits, waypoints, score, random, grace);
            if (cells is not null && cells.Count <= past.MaxLength && !MeetsAnother(walks, index, cells))
                return past.With([.. cells]);
        }
        return null;
    }

    /// <summary>The cells flown, some waiting, and the way over random waypoints home; null if it gets stuck.</summary>
    private List<int>? DrawLoop(
        Walk past,
        int vehicle,
        int waits,
        int waypoints,
        IWalkScore score,
        SeededRandom random,
        Grace grace
    )
    {
        var isStrict = _instance.Problem.IsStrict;
        List<int> cells = [.. past.Cells, .. Enumerable.Repeat(past.Home, waits)];
        var own = cells.ToHashSet();

        bool IsUnused(int cell) => _instance.IsStation[cell] || (score.Visits(cell) == 0 && !own.Contains(cell));

        // Goes as far as leaves time to get home, and says whether that was all the way.
        bool FlyTowards(int goal)
        {
            if (FindWay(cells[^1], goal, isStrict ? IsUnused : null, random, grace) is not { } way)
                return false;
            foreach (var cell in way)
            {
                if (cells.Count + 1 + _instance.MovesHome[vehicle][cell] > past.MaxLength)
                    break;
                cells.Add(cell);
                own.Add(cell);
            }
            return cells[^1] == goal;
        }

        for (var i = 0; i < waypoints && !grace.IsSpent; i++)
        {
            var waypoint = DrawWaypoint(score, random);
            var isForbidden = isStrict && score.Visits(waypoint) > 0;
            if (!own.Contains(waypoint) && !isForbidden)
                FlyTowards(waypoint);
        }
        if (!FlyTowards(past.Home))
            return null;

        // A walk needs a last cell after its fixed ones, or it could never be changed again.
        if (cells.Count == past.Fixed)
            cells.Add(past.Home);
        return cells;
    }

    /// <summary>A random one of the shortest ways. The grid is searched only if something is in the way.</summary>
    private List<int>? FindWay(int from, int goal, Func<int, bool>? isOpen, SeededRandom random, Grace grace)
    {
        grace.Spend(Grid.Apart(from, goal) / WayCellsPerWork);
        if (Grid.DirectWay(from, goal, isOpen, random) is { } direct)
            return direct;
        if (isOpen is null && _instance.IsStation[goal])
            return Grid.Descend(from, Grid.MovesHome(goal), random);

        grace.Spend(Grid.Count / GridCellsPerWork);
        return Grid.Descend(from, Grid.MovesTo([goal], isOpen, until: from), random);
    }

    private int DrawWaypoint(IWalkScore score, SeededRandom random)
    {
        var waypoint = random.Weighted(_waypointWeights);
        for (var redraws = 0; redraws < MaxWaypointRedraws && score.Visits(waypoint) > 0; redraws++)
            waypoint = random.Weighted(_waypointWeights);
        return waypoint;
    }

    private bool MeetsAnother(Walk[] walks, int vehicle, List<int> cells)
    {
        for (var time = walks[vehicle].Fixed; time < cells.Count; time++)
        {
            if (_instance.IsTaken(walks, vehicle, time, cells[time]))
                return true;
        }
        return false;
    }

    /// <summary>
    /// The objective, less a penalty. Breaking the strict rule costs more than any plan is worth, so it happens only to
    /// a vehicle that has no other way home.
    /// </summary>
    private sealed class Score(SearchInstance instance, double stepCost) : IWalkScore
    {
        private readonly int[] _visits = new int[instance.Grid.Count];
        private readonly int[] _homes = [.. instance.Problem.Vehicles.Select(vehicle => vehicle.Station)];
        private readonly double[] _gain = instance.Gain;
        private readonly bool[] _isStation = instance.IsStation;
        private readonly double _repeatCost = instance.Problem.IsStrict ? 1 + instance.Gain.Sum() : 0;
        private double _gained;
        private int _timeAway;
        private int _repeats;

        public double Value => _gained - stepCost * _timeAway - _repeatCost * _repeats;

        public void Add(int walk, int cell)
        {
            _timeAway += cell == _homes[walk] ? 0 : 1;
            _visits[cell]++;
            if (_visits[cell] == 1)
                _gained += _gain[cell];
            else if (!_isStation[cell])
                _repeats++;
        }

        public void Remove(int walk, int cell)
        {
            _timeAway -= cell == _homes[walk] ? 0 : 1;
            _visits[cell]--;
            if (_visits[cell] == 0)
                _gained -= _gain[cell];
            else if (!_isStation[cell])
                _repeats--;
        }

        public int Visits(int cell) => _visits[cell];

        public double Worth(int cell) => _visits[cell] > 1 ? 0 : _gain[cell];

        public bool Allows(Walk[] walks, int walk, int from)
        {
            // Two vehicles can meet only in a cell that is visited twice.
            if (_repeats == 0 || walks.Length == 1)
                return true;

            var cells = walks[walk];
            var visits = _visits;
            for (var time = Math.Max(from, cells.Fixed); time < cells.Length; time++)
            {
                if (visits[cells[time]] > 1 && instance.IsTaken(walks, walk, time, cells[time]))
                    return false;
            }
            return true;
        }
    }
}

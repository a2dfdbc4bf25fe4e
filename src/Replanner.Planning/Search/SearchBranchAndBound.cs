using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>
/// Depth-first branch and bound for a search that has not begun, one vehicle after another. Its memory is fixed when it
/// starts.
/// </summary>
internal sealed class SearchBranchAndBound
{
    /// <summary>The most pairs of a cell and a time point, over all vehicles, in the relaxation's tables.</summary>
    public const int MaxStates = 8_000_000;

    /// <summary>The most time points of all vehicles together, each of which is a level of recursion.</summary>
    public const int MaxDepth = 1000;

    // The entries of the transposition table. A problem with fewer cells × vehicles than SmallProblem gets a small one.
    private const int TableSize = 1 << 20;
    private const int SmallTableSize = 1 << 14;
    private const int SmallProblem = 30;

    /// <summary>The rounding error between sums of the same gains in another order.</summary>
    private const double ValueTolerance = 1e-13;
    private const int NodesPerProgressCheck = 1024;
    private const double NodesPerWork = 8;

    /// <summary>
    /// The work of the tables and of the relaxation's first and last rounds, which are never cut short.
    /// </summary>
    private const double SetUpWorkPerState = 0.1;

    // Seeds that keep the two kinds of hash apart.
    private const ulong CellHashSeed = 1;
    private const ulong TimingHashSeed = 2;

    private readonly SearchInstance _instance;
    private readonly SearchRelaxation _relaxation;
    private readonly Walk[] _walks;
    private readonly int[] _visits;
    private readonly bool _isStrict;
    private TableEntry[] _transpositions = [];
    private CellSurplus[] _surpluses = [];

    /// <summary>By vehicle: the most that the vehicles after it are paid in the relaxation.</summary>
    private double[] _laterVehiclesBound = [];
    private Effort _effort = null!;
    private double _bestValue;
    private long _nodes;
    private bool _isCutShort;

    public SearchBranchAndBound(SearchInstance instance, Walk[] known)
    {
        _instance = instance;
        _isStrict = instance.Problem.IsStrict;
        _relaxation = new SearchRelaxation(instance, known);
        _walks = Array.ConvertAll(known, walk => walk.With([walk.Home]));
        _visits = new int[instance.Grid.Count];
        Best = known;
        _bestValue = instance.Value(known);
    }

    public Walk[] Best { get; private set; }

    /// <summary>What a plan must exceed to be better than the best by more than a rounding error.</summary>
    private double ValueToBeat => _bestValue + FleetPlan.Noise(_bestValue);

    /// <summary>Whether a problem is small enough for this search, and for the time that is left.</summary>
    public static bool Fits(SearchInstance instance, Deadline deadline)
    {
        var timePoints = instance.Problem.Vehicles.Sum(vehicle => (long)vehicle.Horizon);
        var states = timePoints * instance.Grid.Count;
        return timePoints <= MaxDepth && states <= MaxStates && deadline.HasTimeFor(SetUpWorkPerState * states);
    }

    /// <summary>Returns a proven bound, which is the best plan's value if the search came to its end.</summary>
    public double Run(Effort effort)
    {
        _effort = effort;
        var rootBound = _relaxation.Tighten(_bestValue, effort);
        if (rootBound <= ValueToBeat)
            return _bestValue;

        PrepareTables();
        Branch(vehicle: 0, value: 0, cellsHash: 0, timingHash: 0);
        return _isCutShort ? Math.Max(rootBound, _bestValue) : _bestValue;
    }

    private void PrepareTables()
    {
        double[] routeBounds = [.. _walks.Select((walk, vehicle) => _relaxation.ValueToGo[vehicle][0][walk.Home])];
        _laterVehiclesBound = [.. _walks.Select((_, vehicle) => routeBounds.Skip(vehicle + 1).Sum())];
        _surpluses =
        [
            .. Enumerable
                .Range(0, _visits.Length)
                .Where(cell => _relaxation.Surplus(cell) > 0)
                .Select(cell => new CellSurplus(cell, _relaxation.Surplus(cell), LastVehicleToReach(cell))),
        ];
        var isSmall = _instance.Grid.Count * _walks.Length < SmallProblem;
        _transpositions = new TableEntry[isSmall ? SmallTableSize : TableSize];
    }

    private int LastVehicleToReach(int cell)
    {
        for (var vehicle = _walks.Length - 1; vehicle > 0; vehicle--)
        {
            if (_relaxation.ValueToGo[vehicle].Any(atTime => double.IsFinite(atTime[cell])))
                return vehicle;
        }
        return 0;
    }

    /// <summary>Tries every way to go on from the walks as they are.</summary>
    /// <param name="vehicle">Whose route is being made.</param>
    /// <param name="value">The objective so far.</param>
    /// <param name="cellsHash">A hash of the cells searched.</param>
    /// <param name="timingHash">A hash of the earlier vehicles' timing, where that matters.</param>
    private void Branch(int vehicle, double value, ulong cellsHash, ulong timingHash)
    {
        _nodes++;
        if (_nodes % NodesPerProgressCheck == 0 && _effort.Progress(_relaxation.WorkDone + _nodes / NodesPerWork) >= 1)
            _isCutShort = true;
        if (_isCutShort)
            return;

        var walk = _walks[vehicle];
        var home = walk.Home;
        var time = walk.Length - 1;
        var at = walk[time];
        var bound =
            value
            + _relaxation.ValueToGo[vehicle][time][at]
            + _laterVehiclesBound[vehicle]
            + SurplusInReach(vehicle, at, walk.MaxLength - walk.Length);
        if (bound <= ValueToBeat)
            return;

        // The same cells in another order leave the same future, unless later vehicles must keep out of this one's way.
        var isOrderIrrelevant = _isStrict || vehicle == _walks.Length - 1;
        if (isOrderIrrelevant && !TryRecordState(cellsHash ^ timingHash, vehicle, time, at, value))
            return;

        var hasJustComeHome = at == home && (time == 0 || walk[time - 1] != home);
        if (hasJustComeHome)
            EndRoute(vehicle, value, cellsHash);
        if (walk.Length == walk.MaxLength)
            return;

        foreach (var cell in _instance.Grid.NeighboursOf(at))
        {
            if (!MayMove(vehicle, at, cell, time + 1))
                continue;
            var isNew = _visits[cell] == 0 && !_instance.IsStation[cell];
            var gain = isNew ? _instance.Gain[cell] : 0;
            var cost = cell == home ? 0 : _instance.Problem.StepCost;
            var nextHash = isNew ? cellsHash ^ SeededRandom.Derive(CellHashSeed, cell) : cellsHash;
            BranchVia(vehicle, cell, value + (gain - cost), nextHash, timingHash);
        }

        // Waiting helps only to let another vehicle pass.
        if (at == home && !_isStrict && _walks.Length > 1)
            BranchVia(vehicle, home, value, cellsHash, timingHash);
    }

    private void BranchVia(int vehicle, int cell, double value, ulong cellsHash, ulong timingHash)
    {
        var walk = _walks[vehicle];
        walk.Splice(walk.Length, 0, [cell]);
        _visits[cell]++;
        Branch(vehicle, value, cellsHash, timingHash);
        _visits[cell]--;
        walk.Splice(walk.Length - 1, 1, []);
    }

    private bool MayMove(int vehicle, int from, int to, int arrival)
    {
        var canGetHome = !double.IsInfinity(_relaxation.ValueToGo[vehicle][arrival][to]);
        if (!canGetHome || !_relaxation.MayMove(vehicle, from, to))
            return false;
        if (_visits[to] == 0 || _instance.IsStation[to])
            return true;
        return !_isStrict && !_instance.IsTaken(_walks, vehicle, arrival, to);
    }

    /// <summary>False if the same state has been reached before with as good a value.</summary>
    private bool TryRecordState(ulong historyHash, int vehicle, int time, int at, double value)
    {
        var key = SeededRandom.Derive(historyHash, ((long)vehicle * MaxDepth + time) * _visits.Length + at);
        ref var entry = ref _transpositions[key % (ulong)_transpositions.Length];
        if (entry.Key == key && entry.Value >= value - ValueTolerance)
            return false;
        entry = new TableEntry(key, value);
        return true;
    }

    /// <summary>With the later vehicles at home this is a whole plan. The search goes on with the next one.</summary>
    private void EndRoute(int vehicle, double value, ulong cellsHash)
    {
        if (value > ValueToBeat)
        {
            _bestValue = value;
            Best = Array.ConvertAll(_walks, CopyForPlan);
        }

        if (vehicle + 1 < _walks.Length)
            Branch(vehicle + 1, value, cellsHash, _isStrict ? 0 : SeededRandom.Derive(TimingHashSeed, _nodes));
    }

    /// <summary>A walk that stays at home gets a last cell, so that annealing can still change it.</summary>
    private static Walk CopyForPlan(Walk walk) =>
        walk.With(walk.Length == 1 && walk.MaxLength > 1 ? [walk.Home, walk.Home] : walk.Cells);

    /// <summary>
    /// The surplus of the cells that are not searched yet, and that this vehicle or a later one can reach.
    /// </summary>
    private double SurplusInReach(int vehicle, int at, int timeLeft)
    {
        var movesHome = _instance.MovesHome[vehicle];
        var grid = _instance.Grid;
        var sum = 0.0;
        foreach (var (cell, surplus, lastVehicle) in _surpluses)
        {
            if (_visits[cell] == 0 && (lastVehicle > vehicle || grid.Apart(at, cell) + movesHome[cell] <= timeLeft))
                sum += surplus;
        }
        return sum;
    }

    private readonly record struct TableEntry(ulong Key, double Value);

    private readonly record struct CellSurplus(int Cell, double Surplus, int LastVehicleToReach);
}

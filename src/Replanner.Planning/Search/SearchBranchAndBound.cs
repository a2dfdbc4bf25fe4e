using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>Depth-first branch and bound for a search that has not begun, one vehicle after another. Its memory is fixed when it starts.</summary>
internal sealed class SearchBranchAndBound
{
    private const int MostStates = 8_000_000,
        MostDepth = 1000,
        TableSize = 1 << 20;

    private readonly SearchInstance _instance;
    private readonly SearchRelaxation _relaxed;
    private readonly Walk[] _walks;
    private readonly int[] _visits;
    private readonly bool _isStrict;
    private (ulong Key, double Value)[] _seen = [];
    private (int Cell, double Kept, int LastVehicle)[] _keeping = [];
    private double[] _later = [];
    private Effort _effort = null!;
    private double _best,
        _work;
    private long _nodes;
    private bool _isCutShort;

    public SearchBranchAndBound(SearchInstance instance, Walk[] known)
    {
        (_instance, Best, _best, _isStrict) = (instance, known, instance.Value(known), instance.Problem.IsStrict);
        (_walks, _visits, _relaxed) = (
            Array.ConvertAll(known, walk => walk.With([walk.Home])),
            new int[instance.Grid.Count],
            new SearchRelaxation(instance, known)
        );
    }

    public Walk[] Best { get; private set; }

    public static bool Fits(SearchInstance instance) =>
        instance.Problem.Vehicles.Sum(vehicle => (long)vehicle.Horizon) is <= MostDepth and var times
        && times * instance.Grid.Count <= MostStates;

    /// <summary>Returns a proven bound, which is the best plan's value if the search came to its end.</summary>
    public double Run(Effort effort)
    {
        _effort = effort;
        var bound = _relaxed.Tighten(_best, effort, ref _work);
        if (bound <= _best + FleetPlan.Noise(_best))
            return _best;

        _later =
        [
            .. _walks.Select(
                (_, vehicle) =>
                    _walks.Index().Skip(vehicle + 1).Sum(other => _relaxed.Ahead[other.Index][0][other.Item.Home])
            ),
        ];
        int LastToReach(int cell) =>
            _walks
                .Index()
                .LastOrDefault(walk => _relaxed.Ahead[walk.Index].Any(time => double.IsFinite(time[cell])))
                .Index;
        _keeping =
        [
            .. Enumerable
                .Range(0, _visits.Length)
                .Where(cell => _relaxed.Kept(cell) > 0)
                .Select(cell => (cell, _relaxed.Kept(cell), LastToReach(cell))),
        ];
        _seen = new (ulong, double)[_instance.Grid.Count * _walks.Length < 30 ? TableSize >> 6 : TableSize];
        Extend(0, 0, 0, 0);
        return _isCutShort ? Math.Max(bound, _best) : _best;
    }

    /// <param name="vehicle">Whose route is being made.</param>
    /// <param name="value">The objective so far.</param>
    /// <param name="searched">A hash of the cells flown.</param>
    /// <param name="earlier">A hash of the earlier vehicles' timing, where that matters.</param>
    private void Extend(int vehicle, double value, ulong searched, ulong earlier)
    {
        var (walk, home) = (_walks[vehicle], _walks[vehicle].Home);
        var (time, at) = (walk.Length - 1, walk.Cells[^1]);
        _isCutShort |= (++_nodes & 1023) == 0 && _effort.Progress(_work + _nodes / 8.0) >= 1;
        if (
            _isCutShort
            || value
                + _relaxed.Ahead[vehicle][time][at]
                + _later[vehicle]
                + StillKept(vehicle, at, walk.MaxLength - walk.Length)
                <= _best + FleetPlan.Noise(_best)
        )
        {
            return;
        }

        // The same cells in another order leave the same future, unless later vehicles must keep out of this one's way.
        if (_isStrict || vehicle == _walks.Length - 1)
        {
            var key = SeededRandom.Derive(searched ^ earlier, ((long)vehicle * MostDepth + time) * _visits.Length + at);
            ref var seen = ref _seen[key % (ulong)_seen.Length];
            if (seen.Key == key && seen.Value >= value - 1e-13)
                return;
            seen = (key, value);
        }

        if (at == home && (time == 0 || walk[time - 1] != home))
            End(vehicle, value, searched);
        if (walk.Length == walk.MaxLength)
            return;
        foreach (var cell in _instance.Grid.Neighbours[at])
        {
            var isNew = _visits[cell] == 0 && !_instance.IsStation[cell];
            if (
                double.IsInfinity(_relaxed.Ahead[vehicle][time + 1][cell])
                || !_relaxed.MayMove(vehicle, at, cell)
                || (
                    !isNew
                    && !_instance.IsStation[cell]
                    && (_isStrict || _instance.IsTaken(_walks, vehicle, time + 1, cell))
                )
            )
            {
                continue;
            }
            var gain = (isNew ? _instance.Gain[cell] : 0) - (cell == home ? 0 : _instance.Problem.StepCost);
            Step(vehicle, cell, value + gain, isNew ? searched ^ SeededRandom.Derive(1, cell) : searched, earlier);
        }

        // Waiting helps only to let another vehicle pass.
        if (at == home && !_isStrict && _walks.Length > 1)
            Step(vehicle, home, value, searched, earlier);
    }

    private void Step(int vehicle, int cell, double value, ulong searched, ulong earlier)
    {
        var walk = _walks[vehicle];
        walk.Splice(walk.Length, 0, [cell]);
        _visits[cell]++;
        Extend(vehicle, value, searched, earlier);
        _visits[cell]--;
        walk.Splice(walk.Length - 1, 1, []);
    }

    private void End(int vehicle, double value, ulong searched)
    {
        if (value > _best + FleetPlan.Noise(_best))
        {
            (_best, Best) = (
                value,
                Array.ConvertAll(_walks, walk =>
                    walk.With(walk.Length == 1 && walk.MaxLength > 1 ? [walk.Home, walk.Home] : walk.Cells)
                )
            );
        }

        if (vehicle + 1 < _walks.Length)
            Extend(vehicle + 1, value, searched, _isStrict ? 0 : SeededRandom.Derive(2, _nodes));
    }

    private double StillKept(int vehicle, int at, int timeLeft)
    {
        var (sum, home, grid) = (0.0, _instance.MovesHome[vehicle], _instance.Grid);
        foreach (var (cell, kept, lastVehicle) in _keeping)
        {
            if (_visits[cell] == 0 && (lastVehicle > vehicle || grid.Apart(at, cell) + home[cell] <= timeLeft))
                sum += kept;
        }
        return sum;
    }
}

using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>
/// A Lagrangian bound. Each cell pays a price for every visit, and keeps as its surplus what its gain exceeds that
/// price by. The vehicles then no longer depend on each other or on their past, and the best route of each is a longest
/// path through time.
/// </summary>
internal sealed class SearchRelaxation
{
    private const int MaxRounds = 400;

    /// <summary>The rounds without a better bound after which the step size is halved.</summary>
    private const int Patience = 12;
    private const double MinStepSize = 1e-3;

    /// <summary>A bound this near to a plan's value is not tightened further.</summary>
    private const double MinGap = 1e-10;

    /// <summary>The rest of the effort is left for branching.</summary>
    private const double EffortShare = 0.5;
    private const double StatesPerWork = 100;

    private readonly SearchInstance _instance;
    private readonly Walk[] _walks;
    private readonly double _stepCost;

    /// <summary>By vehicle: whether it can only go one cell from its station and straight back.</summary>
    private readonly bool[] _isConfined;

    /// <summary>By vehicle: the cells that it can visit.</summary>
    private readonly int[][] _cellsInReach;
    private double[] _prices;

    public SearchRelaxation(SearchInstance instance, Walk[] walks)
    {
        _instance = instance;
        _walks = walks;
        _stepCost = instance.Problem.StepCost;
        _prices = [.. instance.Gain];
        _isConfined = [.. Enumerable.Range(0, walks.Length).Select(IsConfined)];
        _cellsInReach = [.. Enumerable.Range(0, walks.Length).Select(CellsInReach)];
        ValueToGo = Array.ConvertAll(walks, walk => UnreachableTable(walk.MaxLength, instance.Grid.Count));
    }

    /// <summary>
    /// By vehicle, time and cell: the most that the rest of the route is paid; negative infinity if there is no route.
    /// </summary>
    public double[][][] ValueToGo { get; }

    /// <summary>In the units of <see cref="Effort"/>.</summary>
    public double WorkDone { get; private set; }

    public double Surplus(int cell) => Math.Max(0, _instance.Gain[cell] - _prices[cell]);

    public bool MayMove(int vehicle, int from, int to) =>
        !_isConfined[vehicle] || from == _walks[vehicle].Home || to == _walks[vehicle].Home;

    /// <summary>Lowers the bound towards a known plan's value by subgradient steps, and returns it.</summary>
    public double Tighten(double known, Effort effort)
    {
        int[] cells =
        [
            .. _cellsInReach.SelectMany(reach => reach).Distinct().Where(cell => !_instance.IsStation[cell]),
        ];
        var bestBound = double.PositiveInfinity;
        var bestPrices = _prices.ToArray();
        var stepSize = 1.0;
        var failures = 0;
        for (var round = 0; round < MaxRounds && stepSize > MinStepSize && bestBound > known + MinGap; round++)
        {
            if (round > 0 && effort.Progress(WorkDone) >= EffortShare)
                break;

            var visits = new int[_prices.Length];
            var bound = SolveRoutes(visits) + cells.Sum(Surplus);
            if (bound < bestBound)
            {
                bestBound = bound;
                bestPrices = [.. _prices];
                failures = 0;
            }
            else
            {
                failures++;
                if (failures % Patience == 0)
                    stepSize /= 2;
            }
            MovePrices(cells, visits, stepSize * (bound - known));
        }

        // Branching reads the tables of the best prices.
        _prices = bestPrices;
        SolveRoutes(new int[_prices.Length]);
        return bestBound;
    }

    private static double[][] UnreachableTable(int times, int cells)
    {
        var table = new double[times][];
        for (var time = 0; time < times; time++)
            table[time] = [.. Enumerable.Repeat(double.NegativeInfinity, cells)];
        return table;
    }

    /// <summary>One subgradient step: a cell visited often pays less, and one not visited pays more.</summary>
    private void MovePrices(int[] cells, int[] visits, double wantedDecrease)
    {
        var gain = _instance.Gain;
        double Slope(int cell) => visits[cell] == 0 && _prices[cell] >= gain[cell] ? 0 : visits[cell] - 1;

        // Without the strict rule a second visit is free, so no price may be negative.
        var minPrice = _instance.Problem.IsStrict ? double.MinValue : 0;
        var step = wantedDecrease / Math.Max(1, cells.Sum(cell => Slope(cell) * Slope(cell)));
        foreach (var cell in cells)
            _prices[cell] = Math.Clamp(_prices[cell] - step * Slope(cell), minPrice, gain[cell]);
    }

    /// <summary>
    /// Under the strict rule a longer route uses up two of the station's neighbours. Only so many vehicles can fly one,
    /// and they may as well be those that last longest.
    /// </summary>
    private bool IsConfined(int vehicle)
    {
        var walk = _walks[vehicle];
        var exits = _instance.Grid.NeighboursOf(walk.Home);
        if (!_instance.Problem.IsStrict || exits.Any(exit => _instance.IsStation[exit]))
            return false;

        bool GoesFirst(Walk other, int index) =>
            other.MaxLength > walk.MaxLength || (other.MaxLength == walk.MaxLength && index < vehicle);
        var vehiclesBefore = _walks.Where(GoesFirst).Count(other => other.Home == walk.Home);
        return vehiclesBefore >= exits.Length / 2;
    }

    private int[] CellsInReach(int vehicle)
    {
        var radius = _isConfined[vehicle] ? 1 : (_walks[vehicle].MaxLength - 1) / 2;
        return
        [
            .. Enumerable.Range(0, _instance.Grid.Count).Where(cell => _instance.MovesHome[vehicle][cell] <= radius),
        ];
    }

    /// <summary>
    /// Finds each vehicle's best route at the prices, counts its visits, and returns what all are paid.
    /// </summary>
    private double SolveRoutes(int[] visits)
    {
        var total = 0.0;
        for (var vehicle = 0; vehicle < _walks.Length; vehicle++)
        {
            var valueToGo = ValueToGo[vehicle];
            var home = _walks[vehicle].Home;
            var movesHome = _instance.MovesHome[vehicle];
            var lastTime = valueToGo.Length - 1;
            if (!_instance.Grid.IsOpen(home))
            {
                // The vehicle stays where it is, and is paid nothing.
                valueToGo[0][home] = 0;
                continue;
            }

            valueToGo[lastTime][home] = 0;
            for (var time = lastTime - 1; time >= 0; time--)
            {
                foreach (var cell in _cellsInReach[vehicle])
                {
                    if (movesHome[cell] <= Math.Min(time, lastTime - time))
                        valueToGo[time][cell] = BestMove(vehicle, cell, valueToGo[time + 1]).Value;
                }
            }

            var at = home;
            for (var time = 0; time < lastTime; time++)
            {
                at = BestMove(vehicle, at, valueToGo[time + 1]).Cell;
                visits[at]++;
            }

            total += valueToGo[0][home];
            WorkDone += valueToGo.Length * _cellsInReach[vehicle].Length / StatesPerWork;
        }
        return total;
    }

    /// <summary>The best next cell and the value of going there, from each cell's value one time point later.</summary>
    private (int Cell, double Value) BestMove(int vehicle, int from, double[] valueAfter)
    {
        var home = _walks[vehicle].Home;
        var bestCell = from;
        var bestValue = from == home ? valueAfter[home] : double.NegativeInfinity;
        foreach (var to in _instance.Grid.NeighboursOf(from))
        {
            var value = valueAfter[to] + (to == home ? 0 : _prices[to] - _stepCost);
            if (value > bestValue && MayMove(vehicle, from, to))
            {
                bestCell = to;
                bestValue = value;
            }
        }
        return (bestCell, bestValue);
    }
}

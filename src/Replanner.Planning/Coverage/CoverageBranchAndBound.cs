using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>
/// Depth-first branch and bound for a coverage that has not begun, over all plans, those with repeats too. What a route
/// can still add is bounded for each length that it may end with, as if every cell were unvisited.
/// </summary>
/// <param name="problem">What is planned.</param>
/// <param name="known">The routes of a plan to beat.</param>
/// <param name="open">The grid without its closed cells, if it has any.</param>
internal sealed class CoverageBranchAndBound(CoverageProblem problem, int[][] known, Grid? open = null)
{
    /// <summary>Limits the size of a relaxation's table, as the largest battery squared times the cells.</summary>
    public const int MaxStates = 4_000_000;

    /// <summary>The most battery of all vehicles together, each unit of which is a level of recursion.</summary>
    public const int MaxDepth = 120;
    private const int NodesPerProgressCheck = 1024;
    private const double NodesPerWork = 12;

    /// <summary>The work of the relaxations' tables, which is never cut short.</summary>
    private const double SetUpWorkPerState = 0.1;

    private readonly Grid _grid = open ?? problem.Grid;
    private readonly CoverageScore _score = new(problem);
    private readonly List<int>[] _routes = [.. problem.Vehicles.Select(_ => new List<int>())];
    private readonly double _riskWeight = CoverageProblem.RiskWeight / problem.Vehicles.Length;
    private readonly double _totalGain = PositiveGains(problem, open ?? problem.Grid).Sum();
    private double _bestValue = CoverageScore.Of(problem, known).Value;

    // Two bounds, of which the lower counts. One pays a cell's gain at every visit. The other counts only the risk
    // along the routes, and grants every gain once.
    private Relaxation _gainAndRisk = null!;
    private Relaxation _riskOnly = null!;

    private Effort _effort = null!;
    private long _nodes;
    private bool _isCutShort;

    public int[][] Best { get; private set; } = known;

    /// <summary>What a plan must exceed to be better than the best by more than a rounding error.</summary>
    private double ValueToBeat => _bestValue + FleetPlan.Noise(_bestValue);

    /// <summary>No plan beats the best cells, one for each unit of battery, at the least risk of any cell.</summary>
    public static double RoughBound(CoverageProblem problem, Grid open)
    {
        var maxCells = problem.Vehicles.Sum(vehicle => (long)vehicle.Battery);
        var maxGain = Largest.Sum(PositiveGains(problem, open), maxCells);
        return CoverageProblem.BorderWeight - CoverageProblem.RiskWeight * problem.Risk.Min() + maxGain;
    }

    /// <summary>Whether a problem is small enough for this search, and for the time that is left.</summary>
    public static bool Fits(CoverageProblem problem, Deadline deadline)
    {
        var states = Math.Pow(problem.Vehicles.Max(vehicle => vehicle.Battery), 2) * problem.Grid.Count;
        return problem.Vehicles.Sum(vehicle => (long)vehicle.Battery) <= MaxDepth
            && states <= MaxStates
            && deadline.HasTimeFor(SetUpWorkPerState * states);
    }

    /// <summary>Returns a proven bound, which is the best plan's value if the search came to its end.</summary>
    public double Run(Effort effort)
    {
        _effort = effort;
        _gainAndRisk = new Relaxation(problem, _grid, _riskWeight, paysGains: true);
        _riskOnly = new Relaxation(problem, _grid, _riskWeight, paysGains: false);
        BeginRoute(vehicle: 0);
        if (!_isCutShort)
            return _bestValue;

        var mostAdded = Math.Min(_gainAndRisk.FromVehicleOn[0], _totalGain + _riskOnly.FromVehicleOn[0]);
        var rootBound = Math.Min(RoughBound(problem, _grid), CoverageProblem.BorderWeight + mostAdded);
        return Math.Max(_bestValue, rootBound);
    }

    /// <summary>By cell; 0 for one that is closed, or that costs more than it gains.</summary>
    private static double[] PositiveGains(CoverageProblem problem, Grid open)
    {
        double[] gains = [.. problem.Gain];
        for (var cell = 0; cell < gains.Length; cell++)
        {
            if (gains[cell] < 0 || !open.IsOpen(cell))
                gains[cell] = 0;
        }
        return gains;
    }

    private void BeginRoute(int vehicle)
    {
        // Like vehicles can swap routes, so they start in the order of their first cells.
        var isLikePrevious = vehicle > 0 && problem.Vehicles[vehicle].Battery == problem.Vehicles[vehicle - 1].Battery;
        var lowestStart = isLikePrevious ? _routes[vehicle - 1][0] : 0;
        foreach (var cell in _grid.Border)
        {
            if (cell >= lowestStart && !_isCutShort)
                Visit(vehicle, cell);
        }
    }

    private void Visit(int vehicle, int cell)
    {
        var route = _routes[vehicle];
        route.Add(cell);
        _score.Add(vehicle, cell);

        _nodes++;
        if (_nodes % NodesPerProgressCheck == 0 && _effort.Progress(_nodes / NodesPerWork) >= 1)
            _isCutShort = true;

        if (!_isCutShort && Bound(vehicle, cell) > ValueToBeat)
        {
            // A route is worth the same backwards, so only the direction that ends on the higher cell is tried.
            if (_grid.IsBorder(cell) && cell >= route[0])
                EndRoute(vehicle);
            if (route.Count < problem.Vehicles[vehicle].Battery)
            {
                foreach (var next in _grid.NeighboursOf(cell))
                    Visit(vehicle, next);
            }
        }

        _score.Remove(vehicle, cell);
        route.RemoveAt(route.Count - 1);
    }

    private void EndRoute(int vehicle)
    {
        if (vehicle + 1 < _routes.Length)
        {
            BeginRoute(vehicle + 1);
        }
        else if (_score.Value > ValueToBeat)
        {
            _bestValue = _score.Value;
            Best = Array.ConvertAll(_routes, route => route.ToArray());
        }
    }

    /// <summary>The most that a plan can be worth that begins with the routes as they are.</summary>
    private double Bound(int vehicle, int at)
    {
        var count = _routes[vehicle].Count;
        var exposure = _riskWeight * _score.ExposureOf(vehicle);
        var mostAdded = double.NegativeInfinity;
        for (var length = count; length <= problem.Vehicles[vehicle].Battery; length++)
        {
            var cellsLeft = length - count;
            var byGains = _gainAndRisk.ValueToGo[length][cellsLeft][at] + _gainAndRisk.FromVehicleOn[vehicle + 1];
            var byRisk =
                _riskOnly.ValueToGo[length][cellsLeft][at]
                + _riskOnly.FromVehicleOn[vehicle + 1]
                + _totalGain
                - _score.Gained;
            mostAdded = Math.Max(mostAdded, Math.Min(byGains, byRisk) - exposure / length);
        }

        // The score has this route's risk as a mean over its present length, which is replaced by the final one.
        return _score.Value + exposure / count + mostAdded;
    }

    /// <summary>The best routes, by dynamic programming, if every visit to a cell were paid the same.</summary>
    private sealed class Relaxation
    {
        private readonly CoverageProblem _problem;
        private readonly Grid _grid;
        private readonly double _riskWeight;
        private readonly bool _paysGains;

        public Relaxation(CoverageProblem problem, Grid grid, double riskWeight, bool paysGains)
        {
            _problem = problem;
            _grid = grid;
            _riskWeight = riskWeight;
            _paysGains = paysGains;

            var maxLength = problem.Vehicles.Max(vehicle => vehicle.Battery);
            ValueToGo = [.. Enumerable.Range(0, maxLength + 1).Select(TableForLength)];

            double[] byVehicle = [.. problem.Vehicles.Select(vehicle => BestRouteValue(vehicle.Battery))];
            FromVehicleOn = [.. Enumerable.Range(0, byVehicle.Length + 1).Select(first => byVehicle.Skip(first).Sum())];
        }

        /// <summary>
        /// By a route's final length, the cells still to come and the cell it is at: the most they add.
        /// </summary>
        public double[][][] ValueToGo { get; }

        /// <summary>The most that the vehicles from each one on can add.</summary>
        public double[] FromVehicleOn { get; }

        private double Pay(int cell, int length)
        {
            var gain = _paysGains ? Math.Max(0, _problem.Gain[cell]) : 0;
            return gain - _riskWeight * _problem.Risk[cell] / length;
        }

        private double[][] TableForLength(int length)
        {
            if (length == 0)
                return [];

            var grid = _grid;
            var table = new double[length][];
            table[0] = new double[grid.Count];
            for (var cell = 0; cell < grid.Count; cell++)
                table[0][cell] = grid.IsBorder(cell) ? 0 : double.NegativeInfinity;

            for (var cellsLeft = 1; cellsLeft < length; cellsLeft++)
            {
                table[cellsLeft] = new double[grid.Count];
                for (var cell = 0; cell < grid.Count; cell++)
                {
                    var best = double.NegativeInfinity;
                    foreach (var next in grid.NeighboursOf(cell))
                        best = Math.Max(best, Pay(next, length) + table[cellsLeft - 1][next]);
                    table[cellsLeft][cell] = best;
                }
            }
            return table;
        }

        private double BestRouteValue(int battery)
        {
            var best = double.NegativeInfinity;
            for (var length = 1; length <= battery; length++)
            {
                foreach (var first in _grid.Border)
                    best = Math.Max(best, Pay(first, length) + ValueToGo[length][length - 1][first]);
            }
            return best;
        }
    }
}

using Replanner.Planning.Fleet;

namespace Replanner.Planning.Coverage;

/// <summary>
/// Depth-first branch and bound for a coverage that has not begun, over all plans, those with repeats too. What a route can still add is
/// bounded for each length that it may end with, as if every cell were fresh.
/// </summary>
internal sealed class CoverageBranchAndBound(CoverageProblem problem, int[][] known)
{
    private const int MostStates = 4_000_000,
        MostDepth = 120;

    private readonly CoverageScore _score = new(problem);
    private readonly List<int>[] _routes = [.. problem.Vehicles.Select(_ => new List<int>())];
    private readonly double _riskWeight = CoverageProblem.RiskWeight / problem.Vehicles.Length,
        _allGain = problem.Gain.Sum(gain => Math.Max(0, gain));
    private double _best = CoverageScore.Of(problem, known).Value;

    // By the route's final length, the cells still to come, and the cell that it is at: with the gains, and the risk alone.
    private double[][][] _ahead = [],
        _safest = [];
    private double[] _later = [],
        _laterSafest = [];
    private Effort _effort = null!;
    private long _nodes;
    private bool _isCutShort;

    public int[][] Best { get; private set; } = known;

    /// <summary>The best cells, one for each unit of battery, at the least risk of any.</summary>
    public static double RoughBound(CoverageProblem problem) =>
        CoverageProblem.BorderWeight
        - CoverageProblem.RiskWeight * problem.Risk.Min()
        + problem
            .Gain.Where(gain => gain > 0)
            .OrderDescending()
            .Take((int)Math.Min(int.MaxValue, problem.Vehicles.Sum(vehicle => (long)vehicle.Battery)))
            .Sum();

    public static bool Fits(CoverageProblem problem) =>
        problem.Vehicles.Sum(vehicle => (long)vehicle.Battery) <= MostDepth
        && Math.Pow(problem.Vehicles.Max(vehicle => vehicle.Battery), 2) * problem.Grid.Count <= MostStates;

    /// <summary>Returns a proven bound, which is the best plan's value if the search came to its end.</summary>
    public double Run(Effort effort)
    {
        (_effort, _ahead, _safest) = (effort, Tables(withGains: true), Tables(withGains: false));
        (_later, _laterSafest) = (Sums(_ahead, withGains: true), Sums(_safest, withGains: false));
        Begin(0);
        return _isCutShort
            ? Math.Max(
                _best,
                Math.Min(
                    RoughBound(problem),
                    CoverageProblem.BorderWeight + Math.Min(_later[0], _allGain + _laterSafest[0])
                )
            )
            : _best;
    }

    private double Pay(int cell, int length, bool withGains) =>
        (withGains ? Math.Max(0, problem.Gain[cell]) : 0) - _riskWeight * problem.Risk[cell] / length;

    private double[][][] Tables(bool withGains) =>
        [
            .. Enumerable
                .Range(0, problem.Vehicles.Max(vehicle => vehicle.Battery) + 1)
                .Select(length =>
                {
                    var table = new double[length][];
                    for (var left = 0; left < length; left++)
                    {
                        table[left] =
                        [
                            .. Enumerable
                                .Range(0, problem.Grid.Count)
                                .Select(cell =>
                                    left == 0
                                        ? problem.Grid.IsBorder(cell)
                                            ? 0
                                            : double.NegativeInfinity
                                        : problem
                                            .Grid.Neighbours[cell]
                                            .Select(next => Pay(next, length, withGains) + table[left - 1][next])
                                            .DefaultIfEmpty(double.NegativeInfinity)
                                            .Max()
                                ),
                        ];
                    }
                    return table;
                }),
        ];

    /// <summary>The most that the vehicles from each one on can add.</summary>
    private double[] Sums(double[][][] tables, bool withGains)
    {
        double[] each =
        [
            .. problem.Vehicles.Select(vehicle =>
                Enumerable
                    .Range(1, vehicle.Battery)
                    .Max(length =>
                        problem.Grid.Border.Max(cell => Pay(cell, length, withGains) + tables[length][^1][cell])
                    )
            ),
        ];
        return [.. Enumerable.Range(0, each.Length + 1).Select(first => each.Skip(first).Sum())];
    }

    private void Begin(int vehicle)
    {
        // Like vehicles can swap routes, so they start in the order of their first cells.
        var least =
            vehicle > 0 && problem.Vehicles[vehicle].Battery == problem.Vehicles[vehicle - 1].Battery
                ? _routes[vehicle - 1][0]
                : 0;
        foreach (var cell in problem.Grid.Border.Where(cell => cell >= least))
            Visit(vehicle, cell);
    }

    private void Visit(int vehicle, int cell)
    {
        var route = _routes[vehicle];
        route.Add(cell);
        _score.Add(vehicle, cell);
        _isCutShort |= (++_nodes & 1023) == 0 && _effort.Progress(_nodes / 12.0) >= 1;
        if (!_isCutShort && Bound(vehicle, cell) > _best + FleetPlan.Noise(_best))
        {
            // A route is worth the same backwards.
            if (problem.Grid.IsBorder(cell) && cell >= route[0])
                End(vehicle);
            foreach (var next in route.Count < problem.Vehicles[vehicle].Battery ? problem.Grid.Neighbours[cell] : [])
                Visit(vehicle, next);
        }
        _score.Remove(vehicle, cell);
        route.RemoveAt(route.Count - 1);
    }

    private void End(int vehicle)
    {
        if (vehicle + 1 < _routes.Length)
            Begin(vehicle + 1);
        else if (_score.Value > _best + FleetPlan.Noise(_best))
            (_best, Best) = (_score.Value, Array.ConvertAll(_routes, route => route.ToArray()));
    }

    private double Bound(int vehicle, int at)
    {
        var (count, exposure, most) = (
            _routes[vehicle].Count,
            _riskWeight * _score.ExposureOf(vehicle),
            double.NegativeInfinity
        );
        for (var length = count; length <= problem.Vehicles[vehicle].Battery; length++)
        {
            most = Math.Max(
                most,
                Math.Min(
                    _ahead[length][length - count][at] + _later[vehicle + 1],
                    _safest[length][length - count][at] + _laterSafest[vehicle + 1] + _allGain - _score.Gained
                )
                    - exposure / length
            );
        }
        return _score.Value + exposure / count + most;
    }
}

using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>The paper's value of some routes, kept up to date cell by cell.</summary>
internal sealed class CoverageScore(CoverageProblem problem) : IWalkScore
{
    private readonly double[] _risk = problem.Risk,
        _gain = problem.Gain;
    private readonly int _vehicles = problem.Vehicles.Length;
    private readonly int[] _own = new int[problem.Grid.Count * problem.Vehicles.Length];
    private readonly int[] _visits = new int[problem.Grid.Count],
        _owners = new int[problem.Grid.Count],
        _length = new int[problem.Vehicles.Length];
    private readonly double[] _exposure = new double[problem.Vehicles.Length];
    private readonly double _riskPerCell =
        CoverageProblem.RiskWeight / problem.Vehicles.Sum(vehicle => (double)vehicle.Battery);
    private double _means;
    private int _pairs,
        _shared;

    public int Covered { get; private set; }

    public double Gained { get; private set; }

    public int Repeats => _pairs + _shared / 2;

    public double Risk => _means / _vehicles;

    public double Value =>
        CoverageProblem.BorderWeight
        + Gained
        - CoverageProblem.RepeatWeight * Repeats
        - CoverageProblem.RiskWeight * Risk;

    public static CoverageScore Of(CoverageProblem problem, int[][] routes)
    {
        var score = new CoverageScore(problem);
        foreach (var (vehicle, route) in routes.Index())
            Array.ForEach(route, cell => score.Add(vehicle, cell));
        return score;
    }

    public void Add(int walk, int cell)
    {
        var own = _own[cell * _vehicles + walk]++;
        _pairs += own;
        Change(walk, cell, 1, own == 0);
    }

    public void Remove(int walk, int cell)
    {
        var own = --_own[cell * _vehicles + walk];
        _pairs -= own;
        Change(walk, cell, -1, own == 0);
    }

    public int Visits(int cell) => _visits[cell];

    public double Worth(int cell) =>
        cell == _visits.Length ? double.PositiveInfinity
        : _visits[cell] > 1 ? -1
        : _gain[cell] - _riskPerCell * _risk[cell];

    public bool Allows(Walk[] walks, int walk, int from) => true;

    /// <summary>The sum of the risks on one route.</summary>
    public double ExposureOf(int walk) => _exposure[walk];

    private void Change(int walk, int cell, int by, bool changesOwner)
    {
        _shared -= _owners[cell] > 1 ? _visits[cell] : 0;
        (_visits[cell], _owners[cell]) = (_visits[cell] + by, _owners[cell] + (changesOwner ? by : 0));
        _shared += _owners[cell] > 1 ? _visits[cell] : 0;
        if (_visits[cell] == Math.Max(0, by))
            (Covered, Gained) = (Covered + by, Gained + by * _gain[cell]);

        _means -= _exposure[walk] / Math.Max(1, _length[walk]);
        (_length[walk], _exposure[walk]) = (
            _length[walk] + by,
            _length[walk] + by == 0 ? 0 : _exposure[walk] + by * _risk[cell]
        );
        _means += _exposure[walk] / Math.Max(1, _length[walk]);
    }
}

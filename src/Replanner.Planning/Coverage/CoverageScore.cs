using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>The paper's value of some routes, kept up to date cell by cell.</summary>
internal sealed class CoverageScore(CoverageProblem problem) : IWalkScore
{
    /// <summary>The worth of a repeated visit, which is below that of any other.</summary>
    private const double RepeatWorth = -1;

    private const int CellsPerPage = 64;

    private readonly double[] _risk = problem.Risk;
    private readonly double[] _gain = problem.Gain;
    private readonly int _vehicles = problem.Vehicles.Length;

    /// <summary>About what a unit of risk in one cell costs, if all batteries are used up.</summary>
    private readonly double _riskCostPerCell =
        CoverageProblem.RiskWeight / problem.Vehicles.Sum(vehicle => (double)vehicle.Battery);

    /// <summary>
    /// One vehicle's visits to some cells in a row, at page · vehicles + vehicle. Most vehicles never come near most
    /// cells, so a page is made when it is first needed.
    /// </summary>
    private readonly int[]?[] _ownVisits = new int[(problem.Grid.Count / CellsPerPage + 1) * problem.Vehicles.Length][];

    // By cell: all visits, and the number of vehicles that make them.
    private readonly int[] _visits = new int[problem.Grid.Count];
    private readonly int[] _visitors = new int[problem.Grid.Count];

    // By vehicle: the cells on its route, and the sum of their risks.
    private readonly int[] _length = new int[problem.Vehicles.Length];
    private readonly double[] _exposure = new double[problem.Vehicles.Length];
    private double _sumOfMeanRisks;

    /// <summary>The pairs of visits to one cell by one vehicle.</summary>
    private int _ownRepeatPairs;

    /// <summary>The visits to cells that several vehicles visit.</summary>
    private int _sharedVisits;

    /// <summary>The number of cells visited.</summary>
    public int Covered { get; private set; }

    /// <summary>The sum of their gains.</summary>
    public double Gained { get; private set; }

    public int Repeats => _ownRepeatPairs + _sharedVisits / 2;

    /// <summary>The mean over the vehicles of each route's mean risk.</summary>
    public double Risk => _sumOfMeanRisks / _vehicles;

    public double Value =>
        CoverageProblem.BorderWeight
        + Gained
        - CoverageProblem.RepeatWeight * Repeats
        - CoverageProblem.RiskWeight * Risk;

    public static CoverageScore Of(CoverageProblem problem, int[][] routes)
    {
        var score = new CoverageScore(problem);
        score.AddAll(routes);
        return score;
    }

    public void AddAll(int[][] routes)
    {
        for (var vehicle = 0; vehicle < routes.Length; vehicle++)
        {
            foreach (var cell in routes[vehicle])
                Add(vehicle, cell);
        }
    }

    public void RemoveAll(int[][] routes)
    {
        for (var vehicle = 0; vehicle < routes.Length; vehicle++)
        {
            foreach (var cell in routes[vehicle])
                Remove(vehicle, cell);
        }
    }

    public void Add(int walk, int cell)
    {
        ref var ownVisits = ref OwnVisits(walk, cell);
        _ownRepeatPairs += ownVisits;
        ownVisits++;
        ChangeVisits(walk, cell, by: 1, changesVisitors: ownVisits == 1);
    }

    public void Remove(int walk, int cell)
    {
        ref var ownVisits = ref OwnVisits(walk, cell);
        ownVisits--;
        _ownRepeatPairs -= ownVisits;
        ChangeVisits(walk, cell, by: -1, changesVisitors: ownVisits == 0);
    }

    public int Visits(int cell) => _visits[cell];

    public double Worth(int cell)
    {
        var isOutside = cell == _visits.Length;
        if (isOutside)
            return double.PositiveInfinity;
        return _visits[cell] > 1 ? RepeatWorth : _gain[cell] - _riskCostPerCell * _risk[cell];
    }

    public bool Allows(Walk[] walks, int walk, int from) => true;

    /// <summary>The sum of the risks on one route.</summary>
    public double ExposureOf(int walk) => _exposure[walk];

    private ref int OwnVisits(int walk, int cell)
    {
        ref var page = ref _ownVisits[cell / CellsPerPage * _vehicles + walk];
        page ??= new int[CellsPerPage];
        return ref page[cell % CellsPerPage];
    }

    private void ChangeVisits(int walk, int cell, int by, bool changesVisitors)
    {
        _sharedVisits -= SharedVisitsTo(cell);
        _visits[cell] += by;
        _visitors[cell] += changesVisitors ? by : 0;
        _sharedVisits += SharedVisitsTo(cell);

        var isFirstOrLastVisit = _visits[cell] == (by > 0 ? 1 : 0);
        if (isFirstOrLastVisit)
        {
            Covered += by;
            Gained += by * _gain[cell];
        }

        // An empty route is reset to exactly 0, so that rounding errors do not build up.
        _sumOfMeanRisks -= MeanRiskOf(walk);
        _length[walk] += by;
        _exposure[walk] = _length[walk] == 0 ? 0 : _exposure[walk] + by * _risk[cell];
        _sumOfMeanRisks += MeanRiskOf(walk);
    }

    private int SharedVisitsTo(int cell) => _visitors[cell] > 1 ? _visits[cell] : 0;

    private double MeanRiskOf(int walk) => _exposure[walk] / Math.Max(1, _length[walk]);
}

using System.Collections.Immutable;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol;

/// <summary>Which value of each uncertain cost and gain to reckon with.</summary>
internal enum Estimate
{
    Mean,
    Best,
    Worst,
}

/// <summary>A patrol as one vehicle can fly it, in flat arrays. It never changes, so threads share it.</summary>
internal sealed class PatrolGraph
{
    private const int EstimateCount = 3;

    private readonly Adjacency _edges;
    private readonly ImmutableHashSet<Hop> _closed;
    private readonly HashSet<int> _withClosedHops;

    // In free flight every hop's cost is this distribution, whose mean is 1, scaled.
    private readonly Distribution _freeFlightShape;
    private readonly double _freeFlightVariance;

    // Filled on first use. Threads that race compute the same values.
    private readonly double[]?[] _costs = new double[EstimateCount][];
    private readonly double[]?[] _gains = new double[EstimateCount][];
    private Load[]? _declaredLoads;

    public PatrolGraph(
        PatrolProblem problem,
        int vehicle = 0,
        ImmutableHashSet<Hop>? blocked = null,
        Correction? correction = null
    )
    {
        Problem = problem;
        Vehicle = problem.Vehicles[vehicle];
        _closed = problem.Closed.Union(blocked ?? []);
        Correction = correction ?? new Correction(1, problem.Wind);
        _withClosedHops = [.. _closed.Select(hop => hop.From)];
        Paths = problem.IsFreeFlight && problem.Nodes.Length > 1 ? PatrolPaths.Of(problem, Vehicle) : null;
        _edges = Paths is null
            ? Adjacency.OfEdges(problem, Correction.Factor, _closed)
            : Adjacency.OfFreeFlight(Paths, Correction, _closed);
        _freeFlightShape = Distribution.Around(1, Vehicle.EnergyModel?.Uncertainty ?? 0);
        _freeFlightVariance = _freeFlightShape.Variance;
        _costs[(int)Estimate.Mean] = _edges.MeanCost;
    }

    public PatrolProblem Problem { get; }

    public PatrolVehicle Vehicle { get; }

    /// <summary>What has been learned in flight; all costs here include it.</summary>
    public Correction Correction { get; }

    /// <summary>In free flight, where the hops run.</summary>
    public PatrolPaths? Paths { get; }

    public int NodeCount => Problem.Nodes.Length;

    public double Capacity => Vehicle.Capacity;

    public double Reserve => Problem.Safety.Reserve;

    /// <summary>The edges leaving node n are those from FirstEdge[n] up to FirstEdge[n + 1].</summary>
    public int[] FirstEdge => _edges.FirstEdge;

    /// <summary>The node that each edge reaches.</summary>
    public int[] Head => _edges.Head;

    public IncomingEdges Incoming => field ??= IncomingEdges.Of(this);

    public IEnumerable<int> Depots => Enumerable.Range(0, NodeCount).Where(IsDepot);

    public bool IsDepot(int node) => Problem.Nodes[node].Recharge is { Max: > 0 } && !IsFencedOff(node);

    public IEnumerable<int> LandingSites => Enumerable.Range(0, NodeCount).Where(IsLandingSite);

    public bool IsLandingSite(int node) =>
        (node == Vehicle.Start || Problem.Nodes[node].IsLandingSite) && !IsFencedOff(node);

    public bool IsFencedOff(int node) => (Paths ?? (FlightPaths?)Problem.EdgePaths)?.IsFencedOff(node) == true;

    /// <summary>The other end of the leg that ends here; otherwise the node itself. Reaching one visits both.</summary>
    public int TwinOf(int node) => Paths?.TwinOf(node) ?? node;

    public double Reward(int node) =>
        Problem.Nodes[node].Reward + (TwinOf(node) == node ? 0 : Problem.Nodes[TwinOf(node)].Reward);

    /// <summary>How long so much energy takes to fly. Along edges nothing says, so energy stands for time.</summary>
    public double SecondsFor(double energy) => Paths?.Model.CruiseSeconds(energy) ?? energy;

    public Distribution CostOf(int edge) =>
        Problem.IsFreeFlight
            ? _freeFlightShape.Times(_edges.MeanCost[edge])
            : Problem.Edges[_edges.Declared[edge]].Cost.Times(Correction.Factor);

    public Load LoadOf(int edge)
    {
        if (!Problem.IsFreeFlight)
        {
            _declaredLoads ??= [.. Problem.Edges.Select(declared => Load.Of(declared.Cost.Times(Correction.Factor)))];
            return _declaredLoads[_edges.Declared[edge]];
        }

        var mean = _edges.MeanCost[edge];
        return new Load(mean, mean * _freeFlightShape.Max, (float)(mean * mean * _freeFlightVariance), 1);
    }

    /// <summary>Whether the cheapest way from this node to any other is one straight hop.</summary>
    public bool IsDirectFrom(int node) => Problem.IsFreeFlight && !_withClosedHops.Contains(node);

    /// <summary>Whether an operator has closed a hop, or a vehicle has found it shut.</summary>
    public bool IsClosed(Hop hop) => _closed.Contains(hop);

    public bool IsTwoWay(int edge) => Problem.IsFreeFlight || Problem.Edges[_edges.Declared[edge]].BothWays;

    /// <summary>The edge's index, or -1 if there is none.</summary>
    public int FindEdge(int from, int to)
    {
        var first = FirstEdge[from];
        var count = FirstEdge[from + 1] - first;

        // Only in free flight are a node's edges sorted by their heads.
        return Problem.IsFreeFlight
            ? Math.Max(-1, Array.BinarySearch(Head, first, count, to))
            : Array.IndexOf(Head, to, first, count);
    }

    /// <summary>Each edge's cost.</summary>
    public double[] Costs(Estimate estimate) => _costs[(int)estimate] ??= ListCosts(estimate);

    /// <summary>Each node's gain; 0 away from depots.</summary>
    public double[] Gains(Estimate estimate) => _gains[(int)estimate] ??= ListGains(estimate);

    private double[] ListCosts(Estimate estimate)
    {
        var costs = new double[Head.Length];
        for (var edge = 0; edge < costs.Length; edge++)
            costs[edge] = estimate == Estimate.Best ? CostOf(edge).Min : CostOf(edge).Max;
        return costs;
    }

    private double[] ListGains(Estimate estimate) => [.. Problem.Nodes.Select(node => GainAt(node, estimate))];

    private static double GainAt(PatrolNode node, Estimate estimate)
    {
        if (node.Recharge is not { } gain)
            return 0;
        return estimate switch
        {
            Estimate.Best => gain.Max,
            Estimate.Worst => gain.Min,
            _ => gain.Mean,
        };
    }
}

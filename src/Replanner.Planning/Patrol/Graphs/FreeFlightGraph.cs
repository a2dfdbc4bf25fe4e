using System.Collections.Concurrent;
using System.Collections.Immutable;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>
/// A patrol in free flight. A hop leads from every node to every other, but there is no table of them: its way and its
/// cost are found when they are asked for. The cheapest path between two nodes is one hop, unless that is closed.
/// </summary>
internal sealed class FreeFlightGraph : PatrolGraph
{
    // A lap, or a way round a closed hop, is sought over so many neighbours.
    private const int NeighboursTried = 16;

    // Every hop's cost is this distribution, whose mean is 1, scaled.
    private readonly Distribution _shape;
    private readonly double _shapeVariance;

    // By a leg's end. A leg may be long, and every hop to that end flies it.
    private readonly ConcurrentDictionary<int, double> _legCosts = new(concurrencyLevel: 1, capacity: 0);

    private Neighbourhood? _latestNeighbourhood;

    public FreeFlightGraph(PatrolProblem problem, int vehicle, ImmutableHashSet<Hop> closed, Correction correction)
        : base(problem, vehicle, closed, correction)
    {
        Paths = new PatrolPaths(problem, Vehicle, PatrolGround.Of(problem, Vehicle));
        Straight = new StraightHops(Paths.Model, correction);
        _shape = Distribution.Around(1, Paths.Model.Uncertainty);
        _shapeVariance = _shape.Variance;
    }

    public override PatrolPaths Paths { get; }

    public PatrolGround Ground => Paths.Ground;

    public StraightHops Straight { get; }

    /// <summary>How many times its mean every hop costs at an estimate.</summary>
    public double ShareOfMean(Estimate estimate) => _shape.At(estimate);

    public override Distribution? CostOf(int from, int to) =>
        MeanCost(from, to) is { } mean ? _shape.Times(mean) : null;

    public override Load LoadOf(int from, int to) =>
        MeanCost(from, to) is { } mean
            ? new Load(mean, mean * _shape.Max, (float)(mean * mean * _shapeVariance), 1)
            : Load.Unreachable;

    /// <summary>What the cheapest path from one node to another takes.</summary>
    public Load PathLoad(int from, int to)
    {
        if (from == to)
            return default;
        return IsClosed(from, to) ? PathsFrom(from, Estimate.Mean).LoadOf(to) : LoadOf(from, to);
    }

    /// <summary>No path's mean cost is less. Infinite if there is plainly none.</summary>
    public double LeastMeanCost(int from, int to) =>
        from == to ? 0 : Straight.Between(TerminalOf(from), TerminalOf(to));

    public StraightHops.Terminal TerminalOf(int node) =>
        new(
            PointOf(TwinOf(node)),
            PointOf(node),
            Paths.MayEndAt(node) ? ArrivalCost(node) : double.PositiveInfinity,
            Paths.DepartureCost(node),
            Ground.RegionOf(node)
        );

    public override bool IsTwoWay(int from, int to) => true;

    public override ShortestPaths PathsFrom(int node, Estimate estimate) =>
        DirectPaths.From(this, roots: null, [node], estimate);

    public override Adjacency EdgesAround(int node, NodeSet targets)
    {
        var neighbourhood = _latestNeighbourhood;
        if (neighbourhood?.Serves(node, targets) != true)
            neighbourhood = new Neighbourhood(this, node, targets);
        _latestNeighbourhood = neighbourhood;
        return neighbourhood.Edges;
    }

    public override IEnumerable<int> NearestFirst(int node) => Ground.Stops.NearestFirst(node);

    /// <summary>The nearest other nodes with which a node has an open hop, in the order of their indices.</summary>
    public IEnumerable<int> NeighboursOf(int node, Func<int, bool> isOpen) =>
        NearestFirst(node).Where(other => other != node && isOpen(other)).Take(NeighboursTried).Order();

    public override (int[] Nodes, double Cost)? CheapestLap(int node, Estimate estimate)
    {
        (int[] Nodes, double Cost)? cheapest = null;
        foreach (var other in NeighboursOf(node, other => !IsClosed(node, other) && !IsClosed(other, node)))
        {
            var mean = MeanCost(node, other) + MeanCost(other, node);
            if (mean * ShareOfMean(estimate) is { } cost && (cheapest is null || cost < cheapest.Value.Cost))
                cheapest = ([other, node], cost);
        }
        return cheapest;
    }

    public override IEnumerable<Distribution> SampleCosts(int count)
    {
        var others = NodeCount - 1;
        var pairs = (long)NodeCount * others;
        var stride = Math.Max(1, pairs / count);
        for (var pair = 0L; pair + stride <= pairs; pair += stride)
        {
            var from = (int)(pair / others);
            var other = (int)(pair % others);
            var mean = LeastMeanCost(from, other < from ? other : other + 1);
            if (double.IsFinite(mean))
                yield return _shape.Times(mean);
        }
    }

    protected override ShortestPaths FindPathsTo(Sites sites, int[] pads, Estimate estimate)
    {
        var shared = sites switch
        {
            Sites.Landing => Ground.LandingSites,
            Sites.Depots => Ground.Depots,
            _ => null,
        };
        return DirectPaths.To(this, shared, [.. pads.Distinct().Where(IsLandingSite)], estimate);
    }

    protected override ShortestPaths FindPathsFromDepots(Estimate estimate) =>
        DirectPaths.From(this, Ground.Depots, extraRoots: [], estimate);

    private double? MeanCost(int from, int to)
    {
        if (from == to || IsClosed(from, to) || !Paths.MayEndAt(to))
            return null;
        var approach = Paths.ApproachCost(from, to, Correction.Wind);
        return (Paths.DepartureCost(from) + ArrivalCost(to) + approach) * Correction.Factor;
    }

    private double ArrivalCost(int node) =>
        TwinOf(node) == node
            ? Paths.ArrivalCost(node, Correction.Wind)
            : _legCosts.GetOrAdd(
                node,
                static (end, graph) => graph.Paths.ArrivalCost(end, graph.Correction.Wind),
                this
            );

    private StraightHops.Point PointOf(int node) =>
        new(Ground.PointOf(node).East, Ground.PointOf(node).North, Problem.Nodes[node].Height);
}

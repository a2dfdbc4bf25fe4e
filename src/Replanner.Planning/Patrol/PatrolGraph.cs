using System.Collections.Immutable;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.Planning.Patrol.Graphs;

namespace Replanner.Planning.Patrol;

/// <summary>
/// A patrol as one vehicle can fly it, along edges or freely. Making one costs next to nothing, as all is worked out
/// on first use. It never changes, so threads share it; those that race compute the same values.
/// </summary>
internal abstract class PatrolGraph
{
    public const int EstimateCount = 3;

    private readonly ImmutableHashSet<Hop> _closed;
    private readonly double[]?[] _gains = new double[EstimateCount][];
    private readonly ShortestPaths?[] _toLanding = new ShortestPaths[EstimateCount];
    private readonly ShortestPaths?[] _toHavens = new ShortestPaths[EstimateCount];
    private readonly ShortestPaths?[] _toEnd = new ShortestPaths[EstimateCount];
    private readonly ShortestPaths?[] _toDepots = new ShortestPaths[EstimateCount];
    private readonly ShortestPaths?[] _fromDepots = new ShortestPaths[EstimateCount];

    protected PatrolGraph(PatrolProblem problem, int vehicle, ImmutableHashSet<Hop> closed, Correction correction)
    {
        Problem = problem;
        Vehicle = problem.Vehicles[vehicle];
        _closed = closed;
        Correction = correction;
    }

    public PatrolProblem Problem { get; }

    public PatrolVehicle Vehicle { get; }

    /// <summary>What has been learned in flight; all costs here include it.</summary>
    public Correction Correction { get; }

    /// <summary>In free flight, where the hops run.</summary>
    public virtual PatrolPaths? Paths => null;

    public int NodeCount => Problem.Nodes.Length;

    public double Capacity => Vehicle.Capacity;

    public double Reserve => Problem.Safety.Reserve;

    /// <summary>
    /// Where the vehicle is to end; null if the mission does not say, or the fence keeps it from there.
    /// </summary>
    public int? End => Vehicle.End is { } end && !IsFencedOff(end) ? end : null;

    /// <summary>False if a route may end anywhere.</summary>
    public bool MustLand => Problem.Safety.IsGuarded || End is not null;

    /// <summary>Whether a target may be tried that only a lucky flight reaches.</summary>
    public bool MayCountOnLuck => Problem.Safety.MaxLossProbability > 0 || Paths is null;

    public int[] Depots => field ??= [.. Enumerable.Range(0, NodeCount).Where(IsDepot)];

    public int[] LandingSites => field ??= [.. Enumerable.Range(0, NodeCount).Where(IsLandingSite)];

    public int[] Havens => field ??= Array.FindAll(LandingSites, IsHaven);

    public static PatrolGraph Of(
        PatrolProblem problem,
        int vehicle = 0,
        ImmutableHashSet<Hop>? blocked = null,
        Correction? correction = null
    )
    {
        var closed = problem.Closed.Union(blocked ?? []);
        var learned = correction ?? new Correction(1, problem.Wind);
        return problem.IsFreeFlight && problem.Nodes.Length > 1
            ? new FreeFlightGraph(problem, vehicle, closed, learned)
            : new EdgeGraph(problem, vehicle, closed, learned);
    }

    public bool IsDepot(int node) => Problem.Nodes[node].Recharge is { Max: > 0 } && !IsFencedOff(node);

    public bool IsLandingSite(int node) =>
        (Vehicle.IsPad(node) || Problem.Nodes[node].IsLandingSite) && !IsFencedOff(node);

    /// <summary>Whether the vehicle lands at a node other than in an emergency.</summary>
    public bool IsHaven(int node) => End is { } end ? node == end || IsDepot(node) : IsLandingSite(node);

    public bool IsFencedOff(int node) => (Paths ?? (FlightPaths?)Problem.EdgePaths)?.IsFencedOff(node) == true;

    /// <summary>The other end of the leg that ends here; otherwise the node itself. Reaching one visits both.</summary>
    public int TwinOf(int node) => Paths?.TwinOf(node) ?? node;

    public double Reward(int node) =>
        Problem.Nodes[node].Reward + (TwinOf(node) == node ? 0 : Problem.Nodes[TwinOf(node)].Reward);

    /// <summary>How long so much energy takes to fly. Along edges nothing says, so energy stands for time.</summary>
    public double SecondsFor(double energy) => Paths?.Model.CruiseSeconds(energy) ?? energy;

    /// <summary>Whether an operator has closed a hop, or a vehicle has found it shut.</summary>
    public bool IsClosed(int from, int to) => !_closed.IsEmpty && _closed.Contains(new Hop(from, to));

    /// <summary>Each node's gain; 0 away from depots.</summary>
    public double[] Gains(Estimate estimate) => _gains[(int)estimate] ??= ListGains(estimate);

    /// <summary>What a vehicle that comes to a node with an energy leaves it with, if a depot gives its mean.</summary>
    public double AfterMeanRecharge(int node, double energy) =>
        IsDepot(node) ? Math.Min(Capacity, energy + Gains(Estimate.Mean)[node]) : energy;

    public ShortestPaths PathsToLanding(Estimate estimate) =>
        _toLanding[(int)estimate] ??= FindPathsTo(Sites.Landing, [.. Vehicle.Pads], estimate);

    public ShortestPaths PathsToHavens(Estimate estimate) =>
        _toHavens[(int)estimate] ??= End is { } end
            ? FindPathsTo(Sites.Depots, [end], estimate)
            : PathsToLanding(estimate);

    /// <summary>To any landing site, for a vehicle with no end.</summary>
    public ShortestPaths PathsToEnd(Estimate estimate) =>
        _toEnd[(int)estimate] ??= End is { } end ? FindPathsTo(Sites.None, [end], estimate) : PathsToLanding(estimate);

    public ShortestPaths PathsToDepots(Estimate estimate) =>
        _toDepots[(int)estimate] ??= FindPathsTo(Sites.Depots, [], estimate);

    public ShortestPaths PathsFromDepots(Estimate estimate) =>
        _fromDepots[(int)estimate] ??= FindPathsFromDepots(estimate);

    /// <summary>These are not kept.</summary>
    public abstract ShortestPaths PathsFrom(int node, Estimate estimate);

    /// <summary>Null if the hop cannot be flown.</summary>
    public abstract Distribution? CostOf(int from, int to);

    /// <summary>The same, in a form that adds up.</summary>
    public abstract Load LoadOf(int from, int to);

    /// <summary>Whether a hop that is found shut is shut the other way too.</summary>
    public abstract bool IsTwoWay(int from, int to);

    /// <summary>The edges for a search that goes hop by hop from a node to some targets.</summary>
    public abstract Adjacency EdgesAround(int node, NodeSet targets);

    /// <summary>The nodes that may be reached from one, about in the order of their cost.</summary>
    public abstract IEnumerable<int> NearestFirst(int node);

    /// <summary>The cheapest way out of a node and back to it; null if there is none.</summary>
    public abstract (int[] Nodes, double Cost)? CheapestLap(int node, Estimate estimate);

    /// <summary>The costs of about so many hops, spread over all that there are.</summary>
    public abstract IEnumerable<Distribution> SampleCosts(int count);

    /// <summary>To the nearest of some sites and of the vehicle's own pads, unless those are fenced off.</summary>
    protected abstract ShortestPaths FindPathsTo(Sites sites, int[] pads, Estimate estimate);

    protected abstract ShortestPaths FindPathsFromDepots(Estimate estimate);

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

    /// <summary>Places that are the same for every vehicle.</summary>
    protected enum Sites
    {
        None,
        Depots,
        Landing,
    }
}

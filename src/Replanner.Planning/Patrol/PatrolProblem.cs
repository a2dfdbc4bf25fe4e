using System.Collections.Immutable;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol;

/// <summary>A patrol as its author states it. Nodes and vehicles are referred to by their index.</summary>
/// <param name="Nodes">The places.</param>
/// <param name="Edges">The hops that can be flown; none means free flight between the nodes' positions.</param>
/// <param name="Vehicles">Who flies.</param>
/// <param name="Safety">The limit on risk.</param>
/// <param name="Thresholds">When to replan.</param>
/// <param name="Tuning">Settings of single planners.</param>
internal sealed record PatrolProblem(
    ImmutableArray<PatrolNode> Nodes,
    ImmutableArray<PatrolEdge> Edges,
    ImmutableArray<PatrolVehicle> Vehicles,
    Safety Safety,
    Thresholds Thresholds = default,
    Tuning Tuning = default
)
{
    /// <summary>Hops that must not be flown.</summary>
    public ImmutableHashSet<Hop> Closed { get; init; } = [];

    /// <summary>Lines to be flown whole, each as its nodes in order.</summary>
    public ImmutableArray<ImmutableArray<int>> Legs { get; init; } = [];

    /// <summary>The first nodes of the legs that may be flown only forwards.</summary>
    public ImmutableHashSet<int> OneWayLegs { get; init; } = [];

    public Fence? Fence { get; init; }

    /// <summary>
    /// For a patrol with both edges and positions: where the edges run, and the ways out of a zone. Its costs are
    /// kilometres. The edges that the fence cuts are among the closed hops.
    /// </summary>
    public GroundPaths? EdgePaths { get; init; }

    public Wind Wind { get; init; }

    public bool KeepsOrder { get; init; }

    public bool IsFreeFlight => Edges.IsEmpty;
}

internal sealed record PatrolNode(
    string Id,
    double Reward = 0,
    Distribution? Recharge = null,
    bool Landing = false,
    GeoPosition? Position = null
)
{
    /// <summary>Metres above the ground at the start.</summary>
    public double Height { get; init; }

    public double HoldSeconds { get; init; }

    /// <summary>By how much it lies below the height of transit, to which a vehicle climbs between its work.</summary>
    public double MetresBelowTransit { get; init; }

    /// <summary>On a leg: the metres a second from the node before. 0 for the cruise speed.</summary>
    public double Speed { get; init; }

    /// <summary>For every vehicle; its own start and end are too.</summary>
    public bool IsLandingSite => Landing || Recharge is not null;
}

internal readonly record struct PatrolEdge(int From, int To, Distribution Cost, bool BothWays = false);

internal sealed record PatrolVehicle(
    string Id,
    int Start,
    double Capacity,
    double Energy,
    EnergyModel? EnergyModel = null
)
{
    /// <summary>Where it is to end its mission; null if any landing site will do.</summary>
    public int? End { get; init; }

    /// <summary>The landing sites that are its own.</summary>
    public IEnumerable<int> Pads => End is { } end ? [Start, end] : [Start];

    public bool IsPad(int node) => node == Start || node == End;
}

internal readonly record struct Safety(double MaxLossProbability, double Reserve = 0)
{
    public const double DefaultLossProbability = 0.001;

    public static Safety Expendable => new(1);

    public bool IsGuarded => MaxLossProbability < 1;
}

/// <summary>Shares of the expected energy; absent ones are the planner's own.</summary>
internal readonly record struct Thresholds(double? Normal, double? Optimistic);

/// <summary>Absent settings are the planner's own.</summary>
internal readonly record struct Tuning(int? Ants, int? Generations, double? ChargePrice = null);

/// <summary>One direction between two nodes.</summary>
internal readonly record struct Hop(int From, int To);

namespace Replanner.Planning.Patrol;

/// <summary>What a planner is told.</summary>
/// <param name="Graph">Where the vehicle can fly.</param>
/// <param name="Node">Where it is.</param>
/// <param name="Energy">What it has, after any recharge there.</param>
/// <param name="Targets">The targets still sought.</param>
/// <param name="Seed">Seeds every random choice.</param>
internal readonly record struct Situation(PatrolGraph Graph, int Node, double Energy, NodeSet Targets, ulong Seed = 0)
{
    /// <summary>How much the mission may still add to its chance of losing the vehicle.</summary>
    public double RiskLeft { get; init; } = Graph.Problem.Safety.MaxLossProbability;

    /// <summary>What was left of the planner's previous route, to be repaired.</summary>
    public ReadOnlyMemory<RouteStep> Previous { get; init; }

    /// <summary>Whether nothing but the vehicle's place and energy has changed since that route was planned.</summary>
    public bool OnlyMoved { get; init; }

    /// <summary>Whether the route must hold at mean costs, with no part that counts on luck.</summary>
    public bool MustHoldAtMeans { get; init; }

    /// <summary>How many targets of other vehicles are still to be planned within the same deadline.</summary>
    public int TargetsOfOthers { get; init; }

    /// <summary>In free flight: whether a route may begin with the hop to a node. Null if any may.</summary>
    public Predicate<int>? MayBeginWith { get; init; }

    /// <summary>
    /// For a vehicle that can be turned anywhere, so that bad luck on its way out costs only the attempt: the share of
    /// its mean by which the energy for the way back, from one node to another, must exceed that.
    /// Null for any other vehicle.
    /// </summary>
    public Func<int, int, double>? HomewardMargin { get; init; }

    /// <summary>What such a vehicle's gauge loses whenever it leaves a depot, beyond the hop's cost.</summary>
    public double TakeoffFall { get; init; }

    /// <summary>For a planner that searches hop by hop.</summary>
    public Adjacency Edges => Graph.EdgesAround(Node, Targets);
}

/// <summary>A way to choose routes. Instances hold no state, so one serves every mission.</summary>
internal interface IPatrolPlanner
{
    string Name { get; }

    /// <summary>When a route of this planner no longer holds.</summary>
    ReplanRule ReplanRule { get; }

    /// <summary>Whether its routes run to the mission's end, and not just to the next target.</summary>
    bool PlansWholeMission => false;

    /// <summary>A route of at least one hop, or null if the planner sees nothing more to do.</summary>
    Route? Plan(in Situation situation, Deadline deadline);
}

using Replanner.Missions.Guard;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>One vehicle's state on a patrol.</summary>
/// <param name="Guard">Its safety guard, which holds the graph that it flies.</param>
/// <param name="Node">The last node it reached.</param>
/// <param name="Energy">The energy it last reported.</param>
internal sealed record Patroller(SafetyGuard Guard, int Node, double Energy)
{
    public PatrolGraph Graph => Guard.Graph;

    /// <summary>The part of the mission's allowed chance of loss that is unspent.</summary>
    public double RiskLeft { get; init; } = Guard.Graph.Problem.Safety.MaxLossProbability;

    /// <summary>What it has shown of the error that its hops share.</summary>
    public Belief Belief { get; init; } = Belief.Before(Guard.Graph);

    /// <summary>While the route is the guard's: what was left of the planner's, to be repaired afterwards.</summary>
    public ReadOnlyMemory<RouteStep>? Interrupted { get; init; }

    /// <summary>Whether no target has been visited, and nothing has changed, since the planner's last route.</summary>
    public bool OnlyMoved { get; init; }

    /// <summary>The guard's interventions since it last visited a target.</summary>
    public int Diversions { get; init; }

    /// <summary>Its latest route, kept after it is dropped.</summary>
    public Route? Route { get; init; }

    /// <summary>Its place on that route.</summary>
    public int Step { get; init; }

    /// <summary>Why the route was dropped; null while it is followed.</summary>
    public Cause? Dropped { get; init; } = new(ReplanReason.Initial);

    /// <summary>The lowest energy it has had on that route.</summary>
    public double LowestEnergy { get; init; }

    /// <summary>Whether the gain of its latest arrival is still to be taken.</summary>
    public bool MayRecharge { get; init; } = true;

    /// <summary>Its part in a fleet.</summary>
    public Duty Duty { get; init; } = Duty.None;

    public int Hops { get; init; }

    /// <summary>Its arrivals at depots since it last visited a target.</summary>
    public int FruitlessStops { get; init; }

    /// <summary>The most such arrivals that any route since then may need.</summary>
    public int PlannedStops { get; init; }

    /// <summary>The steps ahead, from its node on.</summary>
    public IEnumerable<RouteStep> RouteAhead => Dropped is null && Route is not null ? Route.Steps.Skip(Step) : [];

    /// <summary>Whether it is on the guard's way to safety. That way is flown to its end, so a diversion cannot flap.</summary>
    public bool IsRetreating => Interrupted is not null && Dropped is null;

    public ReadOnlyMemory<RouteStep> PlannedAhead => Interrupted ?? Route?.Steps.AsMemory()[Step..] ?? default;

    public static Patroller AtStart(PatrolProblem problem, int index) =>
        new(
            new SafetyGuard(new PatrolGraph(problem, index)),
            problem.Vehicles[index].Start,
            problem.Vehicles[index].Energy
        );

    public Patroller Following(Route route) =>
        this with
        {
            Route = route,
            Step = 0,
            Dropped = null,
            LowestEnergy = Energy,
            Interrupted = null,
            OnlyMoved = true,
        };

    public Patroller Retreating(Route route) =>
        Following(route) with
        {
            Interrupted = PlannedAhead,
            OnlyMoved = OnlyMoved,
        };

    /// <summary>On another graph, where its route may no longer hold.</summary>
    public Patroller On(PatrolGraph graph, ReplanReason reason) =>
        this with
        {
            Guard = new SafetyGuard(graph),
            Dropped = new Cause(reason),
            OnlyMoved = false,
        };

    public Patroller ArrivedAt(int node, double energy, bool visitedTarget) =>
        this with
        {
            Node = node,
            Energy = energy,
            LowestEnergy = Math.Min(LowestEnergy, energy),
            MayRecharge = true,
            Hops = Hops + 1,
            OnlyMoved = OnlyMoved && !visitedTarget,
            PlannedStops = visitedTarget ? 0 : PlannedStops,
            Diversions = visitedTarget ? 0 : Diversions,
            FruitlessStops = visitedTarget ? 0 : FruitlessStops + (Graph.IsDepot(node) ? 1 : 0),
        };
}

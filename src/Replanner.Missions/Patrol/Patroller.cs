using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Patrol;

/// <summary>One vehicle's route on a patrol, and how it has been getting on with it.</summary>
/// <param name="Map">Where it can fly.</param>
internal sealed record Patroller(PatrolMap Map)
{
    public PatrolGraph Graph => Map.Graph;

    /// <summary>The planner's latest route, kept after it is dropped so that it can be repaired.</summary>
    public Route? Route { get; init; }

    /// <summary>Its place on that route.</summary>
    public int Step { get; init; }

    /// <summary>Why the route was dropped; null while it is followed.</summary>
    public Cause? Dropped { get; init; } = new(ReplanReason.Initial);

    /// <summary>The lowest energy it has had on that route.</summary>
    public double LowestEnergy { get; init; }

    /// <summary>Whether no target has been visited, and nothing has changed, since the planner's last route.</summary>
    public bool OnlyMoved { get; init; }

    /// <summary>Whether watchers have been given a way of the executive's since that route.</summary>
    public bool WasDiverted { get; init; }

    /// <summary>The guard's interventions since it last visited a target.</summary>
    public int Diversions { get; init; }

    /// <summary>Its arrivals at depots since it last visited a target.</summary>
    public int FruitlessStops { get; init; }

    /// <summary>The most such arrivals that any route since then may need.</summary>
    public int PlannedStops { get; init; }

    /// <summary>Its part in a fleet.</summary>
    public Duty Duty { get; init; } = Duty.None;

    /// <summary>The steps of a route that is followed, from the vehicle's node on.</summary>
    public IEnumerable<RouteStep> RouteAhead => Dropped is null && Route is not null ? Route.Steps.Skip(Step) : [];

    /// <summary>For a route that is followed.</summary>
    public int NextNode => Route!.Steps[Step + 1].Node;

    /// <summary>The steps from the vehicle's node on, even if the route has been dropped.</summary>
    public ReadOnlyMemory<RouteStep> PlannedAhead => Route?.Steps.AsMemory()[Step..] ?? default;

    public static Patroller AtStart(PatrolProblem problem, int index) =>
        new(PatrolMap.Of(problem, index, blocked: [], new Correction(Factor: 1, problem.Wind)));

    /// <summary>Whether watchers already have a route's nodes as the vehicle's way from here.</summary>
    public bool IsAnnounced(Route route)
    {
        var ahead = PlannedAhead.Span;
        if (WasDiverted || route.Mode != Route?.Mode || route.Steps.Length != ahead.Length)
            return false;
        for (var i = 0; i < ahead.Length; i++)
        {
            if (ahead[i].Node != route.Steps[i].Node)
                return false;
        }
        return true;
    }

    public Patroller Following(Route route, double energy) =>
        this with
        {
            Route = route,
            Step = 0,
            Dropped = null,
            LowestEnergy = energy,
            OnlyMoved = true,
            WasDiverted = false,
        };

    /// <summary>
    /// On a way of the executive's, which is in normal mode, and at whose end the planner is asked again.
    /// </summary>
    public Patroller OffRoute() =>
        this with
        {
            Route = Route is { Mode: not RouteMode.Normal } ? Route with { Mode = RouteMode.Normal } : Route,
            Dropped = new Cause(ReplanReason.PathEnded),
            WasDiverted = true,
            Duty = Duty.StandsBy ? Duty with { StandsBy = false } : Duty,
        };

    /// <summary>On another map, where its route may no longer hold.</summary>
    public Patroller On(PatrolMap map, ReplanReason reason) =>
        this with
        {
            Map = map,
            Dropped = new Cause(reason),
            OnlyMoved = false,
        };

    public Patroller ArrivedAt(int node, double energy, bool visitedTarget)
    {
        var arrived = this with { LowestEnergy = Math.Min(LowestEnergy, energy) };
        if (visitedTarget)
            return arrived.StartingAfresh();
        return Graph.IsDepot(node) ? arrived with { FruitlessStops = FruitlessStops + 1 } : arrived;
    }

    /// <summary>After a target has been visited or given up.</summary>
    public Patroller StartingAfresh() =>
        this with
        {
            FruitlessStops = 0,
            PlannedStops = 0,
            Diversions = 0,
            OnlyMoved = false,
        };
}

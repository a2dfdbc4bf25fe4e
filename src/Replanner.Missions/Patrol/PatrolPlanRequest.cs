using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

internal sealed record PatrolPlanRequest(int Vehicle, long Ticket, IPatrolPlanner Planner, Situation Situation)
    : PlanRequest(Vehicle, Ticket)
{
    // With less than this share of its usable energy left, a vehicle at a depot recharges.
    private const double WorthFlyingOn = 0.3;

    public override bool IsFirst => Situation.Previous.IsEmpty && Planner.PlansWholeMission;

    /// <summary>Is asked only during the search, as that takes time.</summary>
    public GuardOutlook? Outlook { get; init; }

    /// <summary>Set if the situation's energy is that after a recharge which is still to be decided.</summary>
    public double? EnergyBeforeRecharge { get; init; }

    public override MissionInput.Planned Solve(Deadline deadline) => new PatrolPlanned(Vehicle, Ticket, Plan(deadline));

    public override MissionInput.Planned Failed(string cause) => new PatrolPlanned(Vehicle, Ticket, null, cause);

    private Route? Plan(Deadline deadline)
    {
        if (Outlook is null)
            return Planner.Plan(Situation, deadline);

        var situation = Situation with
        {
            HomewardMargin = Outlook.HomewardMargin(Situation.Targets),
            TakeoffFall = Outlook.TakeoffFall,
        };
        var route = Planner.Plan(situation with { MayBeginWith = Outlook.IsPromising }, deadline);
        if (!Outlook.CountsOnTurning)
            return route;

        // While little is known nothing may look promising, and only a try can tell.
        if (TargetsOn(route) == 0)
            return Planner.Plan(situation with { MayBeginWith = Outlook.IsWorthLearning }, deadline);
        return WithoutRecharge(route!, situation, deadline) ?? route;
    }

    /// <summary>
    /// A route that flies on with the battery that the vehicle has, if that saves one and misses nothing.
    /// </summary>
    private Route? WithoutRecharge(Route recharged, Situation situation, Deadline deadline)
    {
        var graph = situation.Graph;
        var least = graph.Reserve + WorthFlyingOn * (graph.Capacity - graph.Reserve);
        if (EnergyBeforeRecharge is not { } energy || energy < least)
            return null;

        situation = situation with
        {
            Energy = energy,
            Previous = recharged.Steps.AsMemory(),
            OnlyMoved = false,
            MayBeginWith = Outlook!.With(energy).IsPromising,
        };
        var route = Planner.Plan(situation, deadline);
        var isBetter = TargetsOn(route) >= TargetsOn(recharged) && RechargesOn(route!) <= RechargesOn(recharged);
        return isBetter ? route : null;
    }

    private static int RechargesOn(Route route) => route.Steps.Count(step => step.Departure > step.Arrival);

    private int TargetsOn(Route? route) => route?.Steps.Count(step => Situation.Targets.Contains(step.Node)) ?? 0;
}

/// <summary>A planner's answer: a route, or none because there is none or because the planner failed.</summary>
internal sealed record PatrolPlanned(int Vehicle, long Ticket, Route? Route, string? Failure = null)
    : MissionInput.Planned(Vehicle, Ticket);

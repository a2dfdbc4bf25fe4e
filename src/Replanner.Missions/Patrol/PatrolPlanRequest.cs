using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

internal sealed record PatrolPlanRequest(int Vehicle, long Ticket, IPatrolPlanner Planner, Situation Situation)
    : PlanRequest(Vehicle, Ticket)
{
    public override bool IsFirst => Situation.Previous.IsEmpty && Planner.PlansWholeMission;

    /// <summary>Is asked only during the search, as that takes time.</summary>
    public GuardOutlook? Outlook { get; init; }

    public override MissionInput.Planned Solve(Deadline deadline) => new PatrolPlanned(Vehicle, Ticket, Plan(deadline));

    public override MissionInput.Planned Failed(string cause) => new PatrolPlanned(Vehicle, Ticket, null, cause);

    private Route? Plan(Deadline deadline)
    {
        if (Outlook is null)
            return Planner.Plan(Situation, deadline);

        var situation = Situation with { HomewardMargin = Outlook.HomewardMargin(Situation.Targets) };
        var route = Planner.Plan(situation with { MayBeginWith = Outlook.IsPromising }, deadline);
        var seeksAny = route?.Steps.Any(step => Situation.Targets.Contains(step.Node)) == true;
        if (seeksAny || situation.HomewardMargin is null)
            return route;

        // While little is known nothing may look promising, and only a try can tell.
        return Planner.Plan(situation with { MayBeginWith = Outlook.Allows }, deadline);
    }
}

/// <summary>A planner's answer: a route, or none because there is none or because the planner failed.</summary>
internal sealed record PatrolPlanned(int Vehicle, long Ticket, Route? Route, string? Failure = null)
    : MissionInput.Planned(Vehicle, Ticket);

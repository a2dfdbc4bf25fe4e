using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

internal sealed record PatrolPlanRequest(int Vehicle, long Ticket, IPatrolPlanner Planner, Situation Situation)
    : PlanRequest(Vehicle, Ticket)
{
    public override bool IsFirst => Situation.Previous.IsEmpty && Planner.PlansWholeMission;

    public override MissionInput.Planned Solve(Deadline deadline) =>
        new PatrolPlanned(Vehicle, Ticket, Planner.Plan(Situation, deadline));

    public override MissionInput.Planned Failed(string cause) => new PatrolPlanned(Vehicle, Ticket, null, cause);
}

/// <summary>A planner's answer: a route, or none because there is none or because the planner failed.</summary>
internal sealed record PatrolPlanned(int Vehicle, long Ticket, Route? Route, string? Failure = null)
    : MissionInput.Planned(Vehicle, Ticket);

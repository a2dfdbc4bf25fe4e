using System.Collections.Immutable;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>A whole patrol planned ahead.</summary>
/// <param name="Routes">Each vehicle's, from its start.</param>
/// <param name="Reward">That of the targets on them.</param>
/// <param name="LeftOut">The targets that are not.</param>
/// <param name="OutOfTime">Whether the deadline cut the routes short.</param>
internal sealed record PatrolPlan(
    ImmutableArray<ImmutableArray<RouteStep>> Routes,
    double Reward,
    ImmutableArray<LeftOut> LeftOut,
    bool OutOfTime
)
{
    /// <summary>At the costs that the mission states, with nothing to learn.</summary>
    public static PatrolPlan For(PatrolMission mission, Deadline deadline)
    {
        mission = mission with
        {
            Vehicles =
            [
                .. mission.Vehicles.Select(vehicle => vehicle with { Belief = Guard.Belief.Certain(vehicle.Graph) }),
            ],
        };
        return (mission is { Planner.PlansWholeMission: true, IsFleet: false } ? FirstRoute(mission, deadline) : null)
            ?? FlownAtMeans(mission, deadline);
    }

    /// <summary>The planner's own route for the whole mission, if it makes one.</summary>
    private static PatrolPlan? FirstRoute(PatrolMission mission, Deadline deadline)
    {
        if (
            Flight.Turns(mission, AtMeans(mission)).FirstOrDefault(turn => turn.PlanRequests.Count > 0)
            is not { PlanRequests: [PatrolPlanRequest request] } asked
        )
        {
            return null;
        }

        if (
            mission.Planner.Plan(request.Situation with { MustHoldAtMeans = true }, deadline)
            is not { IsWholeMission: true } route
        )
        {
            return null;
        }

        var planned = route.Steps.Aggregate((PatrolMission)asked.State.Kind, (sofar, step) => sofar.Visit(step.Node));
        var steps = route.Steps.SetItem(0, route.Steps[0] with { Arrival = mission.Vehicles[0].Energy });
        return new PatrolPlan([steps], planned.Score.Reward, planned.ListLeftOut(Outcome.DeadEnd), false);
    }

    /// <summary>The mission as the loop flies it when every cost and gain is its mean.</summary>
    private static PatrolPlan FlownAtMeans(PatrolMission mission, Deadline deadline)
    {
        List<RouteStep>[] routes =
        [
            .. mission.Vehicles.Select(start => new List<RouteStep> { new(start.Node, start.Energy, start.Energy) }),
        ];
        var outOfTime = false;
        foreach (var happened in Flight.Turns(mission, AtMeans(mission), Solve).SelectMany(turn => turn.Events))
        {
            if (happened is MissionEvent.Arrived arrived)
                routes[arrived.Vehicle].Add(new RouteStep(arrived.Node, arrived.Energy, arrived.Energy));
            else if (happened is PatrolEvent.Recharged recharged)
                routes[recharged.Vehicle][^1] = routes[recharged.Vehicle][^1] with { Departure = recharged.Energy };
            else if (happened is MissionEvent.Finished finished)
            {
                return new PatrolPlan(
                    [.. routes.Select(steps => steps.ToImmutableArray())],
                    finished.Score.Reward,
                    finished.LeftOut,
                    outOfTime
                );
            }
        }
        throw new InvalidOperationException("A flight ends with its last event.");

        MissionInput.Planned Solve(PlanRequest request)
        {
            outOfTime = routes.Any(steps => steps.Count > 1) && deadline.HasPassed;
            if (outOfTime)
                return request.Failed("the time limit passed before it was planned");

            // A fleet's first searches share the time.
            var time = mission.IsFleet && request.IsFirst ? deadline.Part(1.0 / (routes.Length + 2)) : deadline;
            if (request is not PatrolPlanRequest patrol)
                return request.Solve(time);

            // An optimistic route cannot be flown at mean costs, so it is no part of a plan.
            var plan = (PatrolPlanned)
                (patrol with { Situation = patrol.Situation with { MustHoldAtMeans = true } }).Solve(time);
            return plan.Route is { Mode: RouteMode.Optimistic } ? plan with { Route = null } : plan;
        }
    }

    private static IPilot[] AtMeans(PatrolMission mission) => Pilots.For(mission, new FixedWorld(Estimate.Mean));
}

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
    // A fleet's first searches share the time: one for each vehicle, one to share the targets out, and one to spare.
    private const int ExtraFirstSearches = 2;

    /// <summary>At the costs that the mission states, with nothing to learn.</summary>
    public static PatrolPlan For(PatrolMission mission, Deadline deadline)
    {
        mission = mission with { TrustsModel = true };
        var isOneRoute = mission.Planner.PlansWholeMission && !mission.IsFleet;
        return (isOneRoute ? FirstRoute(mission, deadline) : null) ?? FlownAtMeans(mission, deadline);
    }

    /// <summary>The planner's own route for the whole mission, if it makes one.</summary>
    private static PatrolPlan? FirstRoute(PatrolMission mission, Deadline deadline)
    {
        var asked = Flight.Turns(mission, AtMeans(mission)).FirstOrDefault(turn => turn.PlanRequests.Count > 0);
        if (asked is not { PlanRequests: [PatrolPlanRequest request] })
            return null;
        var route = mission.Planner.Plan(request.Situation with { MustHoldAtMeans = true }, deadline);
        if (route is not { IsWholeMission: true })
            return null;

        var planned = (PatrolMission)asked.State.Kind;
        foreach (var step in route.Steps)
            planned = planned.Visit(step.Node);
        var steps = route.Steps.SetItem(0, route.Steps[0] with { Arrival = mission.Problem.Vehicles[0].Energy });
        return new PatrolPlan([steps], planned.Score.Reward, planned.ListLeftOut(Outcome.DeadEnd), OutOfTime: false);
    }

    /// <summary>The mission as the loop flies it when every cost and gain is its mean.</summary>
    private static PatrolPlan FlownAtMeans(PatrolMission mission, Deadline deadline)
    {
        var routes = mission
            .Problem.Vehicles.Select(vehicle => new List<RouteStep>
            {
                new(vehicle.Start, vehicle.Energy, vehicle.Energy),
            })
            .ToArray();
        var outOfTime = false;
        foreach (var happened in Flight.Turns(mission, AtMeans(mission), Solve).SelectMany(turn => turn.Events))
        {
            switch (happened)
            {
                case MissionEvent.Arrived arrived:
                    routes[arrived.Vehicle].Add(new RouteStep(arrived.Node, arrived.Energy, arrived.Energy));
                    break;
                case MissionEvent.Recharged recharged:
                    var route = routes[recharged.Vehicle];
                    route[^1] = route[^1] with { Departure = recharged.Energy };
                    break;
                case MissionEvent.Finished finished:
                    var flown = routes.Select(steps => steps.ToImmutableArray());
                    return new PatrolPlan([.. flown], finished.Score.Reward, finished.LeftOut, outOfTime);
            }
        }
        throw new InvalidOperationException("A flight ends with its last event.");

        MissionInput.Planned Solve(PlanRequest request)
        {
            outOfTime = routes.Any(steps => steps.Count > 1) && deadline.HasPassed;
            if (outOfTime)
                return request.Failed("the time limit passed before it was planned");

            var sharesTime = mission.IsFleet && request.IsFirst;
            var time = sharesTime ? deadline.Part(1.0 / (routes.Length + ExtraFirstSearches)) : deadline;
            return request is PatrolPlanRequest patrol ? SolveAtMeans(patrol, time) : request.Solve(time);
        }
    }

    /// <summary>An optimistic route cannot be flown at mean costs, so it is no part of a plan.</summary>
    private static PatrolPlanned SolveAtMeans(PatrolPlanRequest request, Deadline deadline)
    {
        var atMeans = request with { Situation = request.Situation with { MustHoldAtMeans = true } };
        var plan = (PatrolPlanned)atMeans.Solve(deadline);
        return plan.Route is { Mode: RouteMode.Optimistic } ? plan with { Route = null } : plan;
    }

    private static IPilot[] AtMeans(PatrolMission mission) => Pilots.For(mission, new FixedWorld(Estimate.Mean));
}

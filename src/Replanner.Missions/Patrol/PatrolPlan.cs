using System.Collections.Immutable;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using static System.FormattableString;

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
    public const string TimeLimitPassed = "the time limit passed before it was planned";

    // In a flight, a vehicle that is done early takes over from the others. That is simulated for a fleet of up to so
    // many vehicles times targets, as each takeover is a search.
    private const int MostPairsFlown = 1000;

    // A fleet's first searches share the time: one for each vehicle, one to share the targets out, and one to spare.
    private const int ExtraFirstSearches = 2;

    // With a forecast: the first search's share of the time, and the flights' share of what that leaves.
    private const double SearchShareOfTime = 0.4;
    private const double FlightsShareOfTime = 0.7;

    /// <summary>Null if the mission's conditions are certain, or it is too large to fly many times.</summary>
    public PatrolForecast? Forecast { get; init; }

    /// <summary>
    /// What is likely to be flown. Where flights visit fewer targets on average than a plan at the stated costs would,
    /// it leaves out as many of the least likely.
    /// </summary>
    public static PatrolPlan For(PatrolMission mission, Deadline deadline)
    {
        if (!PatrolForecast.AppliesTo(mission))
            return AtStatedCosts(mission, deadline);

        var usesAllTime = deadline.IsBudget && mission.Planner.PlansWholeMission;
        var plan = AtStatedCosts(mission, usesAllTime ? deadline.Part(SearchShareOfTime) : deadline);
        if (plan.OutOfTime)
            return usesAllTime ? AtStatedCosts(mission, deadline) : plan;
        if (PatrolForecast.For(mission, plan.Routes[0], deadline.Part(FlightsShareOfTime)) is not { } forecast)
            return plan;

        var doubtful = Doubtful(plan, forecast, mission.Vehicles[0].Graph);
        if (doubtful.Count > 0)
        {
            var likely = AtStatedCosts(
                mission with
                {
                    Targets = mission.Targets.GiveUp(doubtful.GetValueOrDefault),
                },
                deadline
            );
            plan = likely.OutOfTime ? plan : likely;
        }
        return plan with { Forecast = forecast };
    }

    /// <summary>With nothing to learn.</summary>
    public static PatrolPlan AtStatedCosts(PatrolMission mission, Deadline deadline)
    {
        mission = mission with { TrustsModel = true };
        var isSmallFleet = mission.IsFleet && mission.Vehicles.Length * mission.Score.Targets <= MostPairsFlown;
        var needsFlight = !mission.Planner.PlansWholeMission || isSmallFleet;
        return (needsFlight ? null : UnflownPlan.For(mission, deadline)) ?? FlownAtMeans(mission, deadline);
    }

    /// <summary>The targets to leave out of a plan, each with the reason.</summary>
    private static Dictionary<int, string> Doubtful(PatrolPlan plan, PatrolForecast forecast, PatrolGraph graph)
    {
        var planned = forecast.Chances.RemoveRange(plan.LeftOut.Select(target => target.Node));
        var excess = planned.Count - forecast.ExpectedVisits;
        var doubtful = new Dictionary<int, string>();
        foreach (var (target, chance) in planned.OrderBy(pair => (pair.Value, pair.Key)))
        {
            // A leg's ends go together.
            var ends = new HashSet<int> { target, graph.TwinOf(target) };
            if (doubtful.Count + ends.Count / 2.0 > excess)
                break;
            foreach (var end in ends)
            {
                doubtful[end] = Invariant(
                    $"{100 * chance:0} % of flights reach it, as far as their drain and wind allow"
                );
            }
        }
        return doubtful;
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
                return request.Failed(TimeLimitPassed);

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

    /// <summary>A plan may be flown with no daemon, so it does not count on turns in mid-hop.</summary>
    private static IPilot[] AtMeans(PatrolMission mission) =>
        Pilots.For(mission, new FixedWorld(Estimate.Mean), new Reality { SendsSamples = false });
}

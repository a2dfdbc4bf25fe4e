using Replanner.Missions.Guard;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>What a vehicle that stands at a node is told next. Every hop of a planner's passes the guard here.</summary>
internal static class PatrolOrders
{
    public const string Refused = "the guard kept refusing the planner's way to it";

    // After so many depot stops beyond those planned, or diversions, with no visit between them, the next target is given up.
    // Without these limits a depot that gives too little, or a planner that ignores the risk, would make the vehicle circle for ever.
    private const int SpareStops = 20;
    private const int StopsPerAttempt = 15;
    private const int MostDiversions = 3;

    public static PatrolMission OrderNext(this PatrolMission mission, Turn turn, int index)
    {
        // A change may have made a target of the very node.
        mission = mission
            .Visit(mission.NodeOf(index))
            .WithDuty(index, duty => duty.StandsBy ? duty with { StandsBy = false } : duty);
        var vehicle = mission.Vehicles[index];
        var ending =
            turn.State.Cancelled ? Outcome.Cancelled
            : mission.Targets.Sought.Count > 0 ? Outcome.None
            : mission.Targets.GivenUp.IsEmpty ? Outcome.Completed
            : Outcome.DeadEnd;
        if (ending != Outcome.None && (!vehicle.IsRetreating || vehicle.Graph.IsLandingSite(vehicle.Node)))
            return mission.Land(turn, index, ending, toDepot: false);

        if (vehicle.MayRecharge && vehicle.Graph.IsDepot(vehicle.Node) && vehicle.Energy < vehicle.Graph.Capacity)
        {
            turn.Order(index, CommandKind.Recharge, vehicle.Node, vehicle.Node);
            return mission;
        }
        if (
            mission.IsFleet
            && !vehicle.IsRetreating
            && (
                (mission.ShareTicket != 0 && vehicle.Dropped is not null)
                || mission.TargetsOf(turn.State, index).Count == 0
            )
        )
        {
            return mission.Idle(turn, index);
        }

        return vehicle.Dropped is null ? mission.FlyOn(turn, index) : mission.RequestRoute(turn, index);
    }

    public static PatrolMission Adopt(this PatrolMission mission, Turn turn, PatrolPlanned plan)
    {
        var (index, vehicle) = (plan.Vehicle, mission.Vehicles[plan.Vehicle]);
        if (plan.Failure is { } failure)
            return mission.Announcing(turn, mission.Targets.GiveUp(_ => failure)).OrderNext(turn, index);

        // Meanwhile another vehicle may have taken the targets, or found a hop shut.
        if (mission.IsClaimed(turn.State, index, plan.Route) || mission.IsBlocked(plan.Route))
            return mission.OrderNext(turn, index);
        if (plan.Route is not { Steps.Length: > 1 } route)
        {
            // In the author's order a target that cannot be reached must not hold up the rest.
            return
                mission.Problem.KeepsOrder && !mission.Planner.PlansWholeMission && vehicle.Graph.IsDepot(vehicle.Node)
                ? mission
                    .GiveUpNext(
                        turn,
                        index,
                        [new RouteStep(mission.TargetsOf(turn.State, index).NextFrom(0), 0, 0)],
                        "the planner finds no way to it"
                    )
                    .OrderNext(turn, index)
                : mission.Land(turn, index, Outcome.DeadEnd, toDepot: true);
        }

        var stops = route
            .Steps.TakeWhile(step => !mission.Targets.Sought.Contains(step.Node))
            .Count(step => vehicle.Graph.IsDepot(step.Node));
        if (vehicle.Diversions >= MostDiversions && route.Steps.Any(step => mission.Targets.Sought.Contains(step.Node)))
            return mission.GiveUpNext(turn, index, route.Steps, Refused).OrderNext(turn, index);
        vehicle = vehicle with
        {
            PlannedStops = Math.Max(vehicle.PlannedStops, 2 * stops + StopsPerAttempt * (route.Attempts - 1)),
        };
        if (vehicle.FruitlessStops > vehicle.PlannedStops + SpareStops)
        {
            var reason = $"{vehicle.FruitlessStops} recharges in a row brought the vehicle no nearer";
            return mission.GiveUpNext(turn, index, route.Steps, reason).OrderNext(turn, index);
        }

        turn.Emit(
            new PatrolEvent.RouteUpdated(
                index,
                route,
                vehicle.Dropped!,
                vehicle.Route is { } previous && previous.Mode != route.Mode
            )
        );
        mission = route.IsWholeMission
            ? mission.Announcing(
                turn,
                mission.Targets.PlannedBy(route, vehicle.Graph, mission.TargetsOf(turn.State, index))
            )
            : mission;
        return mission.With(index, vehicle.Following(route)).OrderNext(turn, index);
    }

    private static bool IsBlocked(this PatrolMission mission, Route? route) =>
        route is not null
        && route
            .Steps.Zip(route.Steps.Skip(1), (from, to) => new Hop(from.Node, to.Node))
            .Any(mission.Blocked.Contains);

    private static PatrolMission RequestRoute(this PatrolMission mission, Turn turn, int index)
    {
        turn.Order(index, CommandKind.Hold, mission.NodeOf(index), mission.NodeOf(index));
        turn.Request(mission.PlanRequest(turn.State, index));
        return mission;
    }

    /// <summary>With no target of its own a vehicle asks for some. If it gets none it waits at a landing site, in case another drops out.</summary>
    private static PatrolMission Idle(this PatrolMission mission, Turn turn, int index)
    {
        mission = mission.AskForWork(turn, index);
        var vehicle = mission.Vehicles[index];
        if (mission.ShareTicket == 0 && !vehicle.Graph.IsLandingSite(vehicle.Node) && mission.Problem.Safety.IsGuarded)
            return mission.Land(turn, index, Outcome.DeadEnd, toDepot: false);
        turn.Order(index, CommandKind.Hold, vehicle.Node, vehicle.Node);
        return mission.With(
            index,
            vehicle with
            {
                Dropped = vehicle.Dropped ?? new Cause(ReplanReason.Shared),
                Duty = vehicle.Duty with { StandsBy = true },
            }
        );
    }

    private static PatrolMission FlyOn(this PatrolMission mission, Turn turn, int index)
    {
        var vehicle = mission.Vehicles[index];
        var next = vehicle.Route!.Steps[vehicle.Step + 1].Node;
        if (mission.Problem.Safety.IsGuarded && !vehicle.IsRetreating)
        {
            var verdict = vehicle.Guard.Judge(vehicle.Node, next, vehicle.Energy, vehicle.RiskLeft, vehicle.Belief);
            if (!verdict.IsAllowed)
                return mission.Divert(turn, index, verdict);
            if (verdict.Spends > 0)
            {
                mission = mission.With(
                    index,
                    vehicle with
                    {
                        RiskLeft = Math.Max(0, vehicle.RiskLeft - verdict.Spends),
                    }
                );
            }
        }
        turn.Order(index, CommandKind.GoTo, vehicle.Node, next);
        return mission;
    }

    private static PatrolMission Divert(this PatrolMission mission, Turn turn, int index, Verdict verdict)
    {
        var vehicle = mission.Vehicles[index];
        var retreat = vehicle.Guard.Retreat(vehicle.Node, vehicle.Energy, vehicle.RiskLeft, toDepot: true);
        turn.Emit(new PatrolEvent.GuardIntervened(index, verdict, retreat?.Site));
        if (retreat is null)
            return mission.Finish(turn, index, Outcome.Stranded);

        if (retreat.Edges.Length == 0 && mission.Probe(vehicle) is { } probe)
        {
            turn.Emit(new PatrolEvent.RouteUpdated(index, probe, new Cause(ReplanReason.Guard), false));
            var spends = vehicle
                .Guard.Judge(vehicle.Node, probe.Steps[1].Node, vehicle.Energy, vehicle.RiskLeft, vehicle.Belief)
                .Spends;
            return mission
                .With(index, vehicle.Retreating(probe) with { RiskLeft = Math.Max(0, vehicle.RiskLeft - spends) })
                .FlyOn(turn, index);
        }

        mission = mission.With(index, vehicle with { Diversions = vehicle.Diversions + 1 });

        // A vehicle that stays where it is would only be sent the same way again.
        if (retreat.Edges.Length == 0 || vehicle.Diversions + 1 >= MostDiversions)
        {
            if (!vehicle.RouteAhead.Any(step => mission.Targets.Sought.Contains(step.Node)))
                return mission.Land(turn, index, Outcome.DeadEnd, toDepot: false);
            mission = mission.GiveUpNext(turn, index, vehicle.RouteAhead, Refused);
        }
        return retreat.Edges.Length > 0
            ? mission.Take(turn, index, retreat, ReplanReason.Guard)
            : mission
                .With(index, mission.Vehicles[index] with { Dropped = new Cause(ReplanReason.Guard) })
                .OrderNext(turn, index);
    }

    /// <summary>Finishes at a landing site, or sets out for one. An expendable vehicle stops where it is, unless it is called back.</summary>
    private static PatrolMission Land(this PatrolMission mission, Turn turn, int index, Outcome outcome, bool toDepot)
    {
        var vehicle = mission.Vehicles[index];
        if (
            vehicle.Graph.IsLandingSite(vehicle.Node)
            || !(mission.Problem.Safety.IsGuarded || outcome == Outcome.Cancelled)
        )
        {
            return mission.Finish(turn, index, outcome);
        }

        return vehicle.Guard.Retreat(vehicle.Node, vehicle.Energy, vehicle.RiskLeft, toDepot) is { } retreat
            ? mission.Take(turn, index, retreat, ReplanReason.Returning)
            : mission.Finish(turn, index, Outcome.Stranded);
    }

    private static PatrolMission Take(
        this PatrolMission mission,
        Turn turn,
        int index,
        Retreat retreat,
        ReplanReason reason
    )
    {
        var vehicle = mission.Vehicles[index];
        var route = Route.Along(
            retreat.Edges,
            new Situation(vehicle.Graph, vehicle.Node, vehicle.Energy, mission.Targets.Sought),
            RouteMode.Normal
        );
        turn.Emit(new PatrolEvent.RouteUpdated(index, route, new Cause(reason), false));
        return mission
            .With(index, vehicle.Retreating(route) with { RiskLeft = Math.Max(0, vehicle.RiskLeft - retreat.Spends) })
            .FlyOn(turn, index);
    }

    private static PatrolMission GiveUpNext(
        this PatrolMission mission,
        Turn turn,
        int index,
        IEnumerable<RouteStep> steps,
        string reason
    )
    {
        var own = mission.TargetsOf(turn.State, index);
        var target = steps
            .Select(step => step.Node)
            .FirstOrDefault(own.Contains, mission.IsFleet ? own.NextFrom(0) : -1);
        int[] ends = target < 0 ? [] : [target, mission.Vehicles[index].Graph.TwinOf(target)];
        return mission
            .With(
                index,
                mission.Vehicles[index] with
                {
                    FruitlessStops = 0,
                    PlannedStops = 0,
                    Diversions = 0,
                    OnlyMoved = false,
                }
            )
            .WithDuty(index, duty =>
                duty with
                {
                    Refused = duty.Refused.AddRange(ends),
                    Share = duty.Share.RemoveRange(ends),
                }
            )
            .GiveUpRefused(turn, reason);
    }

    private static PatrolMission Finish(this PatrolMission mission, Turn turn, int index, Outcome outcome)
    {
        turn.Order(index, CommandKind.Finish, mission.NodeOf(index), mission.NodeOf(index), outcome);
        return mission;
    }
}

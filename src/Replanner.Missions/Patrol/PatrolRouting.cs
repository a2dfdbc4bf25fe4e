using Replanner.Missions.Execution;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>What a patrol proposes for a vehicle that is free, and what it makes of its planner's answers.</summary>
internal static class PatrolRouting
{
    public const string Refused = "the guard kept refusing the planner's way to it";

    // After so many depot stops beyond those planned, or diversions, with no visit between them, the next target is
    // given up. Without these limits a depot that gives too little, or a planner that ignores the risk, would make the
    // vehicle circle for ever.
    public const int SpareStops = 20;
    public const int MostDiversions = 3;
    private const int StopsPerAttempt = 15;

    public static PatrolMission ProposeNext(this PatrolMission mission, ITurn turn, int index)
    {
        // A change may have made a target of the very node.
        var state = turn.Vehicles[index];
        mission = mission.Visit(state.Node);
        if (mission.Vehicles[index].Duty.StandsBy)
            mission = mission.WithDuty(index, duty => duty with { StandsBy = false });
        mission = mission.Reviewed(state, index);

        var vehicle = mission.Vehicles[index];
        var ending = mission.Ending(turn);
        if (ending != Outcome.None)
            return mission.ComeHome(turn, index, new Proposal.End(ending));

        var skipsRecharge = mission.PlansBeforeRecharging(state, index) || FliesOnAsItIs(state, vehicle);
        if (WantsRecharge(state, vehicle.Graph) && !skipsRecharge)
            turn.Propose(index, new Proposal.Recharge());
        else if (mission.IsIdle(turn, index))
            return mission.Idle(turn, index);
        else if (vehicle.Dropped is null)
            turn.Propose(index, new Proposal.Fly(vehicle.NextNode));
        else
            turn.Propose(index, new Proposal.AwaitPlan());
        return mission;
    }

    public static PatrolMission Adopt(this PatrolMission mission, ITurn turn, PatrolPlanned plan)
    {
        var index = plan.Vehicle;
        var vehicle = mission.Vehicles[index];
        if (plan.Failure is { } failure)
            return mission.NotePlannerFailure(turn, index, failure).ProposeNext(turn, index);

        // Meanwhile another vehicle may have taken the targets.
        if (mission.IsClaimed(turn.Vehicles, index, plan.Route))
            return mission.ProposeNext(turn, index);
        if (plan.Route is not { Steps.Length: > 1 } route)
            return mission.AcceptDeadEnd(turn, index);
        if (vehicle.Diversions >= MostDiversions && mission.SeeksAny(route.Steps))
            return mission.GiveUpNext(turn, index, route.Steps, Refused).ProposeNext(turn, index);

        vehicle = vehicle with { PlannedStops = Math.Max(vehicle.PlannedStops, mission.StopsAllowed(index, route)) };
        if (vehicle.FruitlessStops > vehicle.PlannedStops + SpareStops)
        {
            var reason = $"{vehicle.FruitlessStops} recharges in a row brought the vehicle no nearer";
            return mission.GiveUpNext(turn, index, route.Steps, reason).ProposeNext(turn, index);
        }

        var modeChanged = vehicle.Route is { } previous && previous.Mode != route.Mode;
        if (IsNews(route, vehicle))
            turn.Emit(new MissionEvent.RouteUpdated(index, route, vehicle.Dropped!, modeChanged));

        // What is left out while turning back from a try may well be in the plan that follows the recharge.
        var mayTryAgain = vehicle.Graph is { Paths: null, Depots.Length: > 0 };
        var isTurningBack = mayTryAgain && vehicle.Dropped!.Reason == ReplanReason.LowEnergy;
        if (route.IsWholeMission && !isTurningBack)
        {
            var share = mission.TargetsOf(turn.Vehicles, index);
            mission = mission.Announcing(turn, mission.Targets.PlannedBy(route, vehicle.Graph, share));
        }
        return mission.With(index, vehicle.Following(route, turn.Vehicles[index].Energy)).ProposeNext(turn, index);
    }

    public static PatrolMission AnswerRefusal(this PatrolMission mission, ITurn turn, int index, bool isAtSite)
    {
        var vehicle = mission.Vehicles[index];
        if (isAtSite && !turn.IsCancelled && mission.Probe(turn.Vehicles[index], index) is { } probe)
        {
            turn.Emit(new MissionEvent.RouteUpdated(index, probe, new Cause(ReplanReason.Guard)));
            turn.Propose(index, new Proposal.Fly(probe.Steps[1].Node));
            return mission.With(index, vehicle.OffRoute());
        }

        if (isAtSite && !turn.IsCancelled && mission.AwaitsHello(turn.Vehicles[index], index))
            return mission.WaitForHello(turn, index);

        mission = mission.With(index, vehicle with { Diversions = vehicle.Diversions + 1 });
        if (!isAtSite && vehicle.Diversions + 1 < MostDiversions)
            return mission;

        // A vehicle that stays where it is would only be sent the same way again.
        if (!mission.SeeksAny(vehicle.RouteAhead))
        {
            var ending = mission.Ending(turn);
            turn.Propose(index, new Proposal.End(ending == Outcome.None ? Outcome.DeadEnd : ending));
            return mission;
        }

        mission = mission.GiveUpNext(turn, index, vehicle.RouteAhead, Refused);
        if (!isAtSite)
            return mission;
        return mission
            .With(index, mission.Vehicles[index] with { Dropped = new Cause(ReplanReason.Guard) })
            .ProposeNext(turn, index);
    }

    /// <summary>What a gauge loses while a full vehicle waits is no reason to recharge.</summary>
    public static bool WantsRecharge(VehicleState state, PatrolGraph graph) =>
        state.MayRecharge && graph.IsDepot(state.Node) && state.ConfirmedEnergy < graph.Capacity;

    /// <summary>A vehicle that has come to its end takes another battery only if there is a use for one.</summary>
    public static bool PlansBeforeRecharging(this PatrolMission mission, VehicleState state, int index)
    {
        var vehicle = mission.Vehicles[index];
        var isAtEnd = state.Node == vehicle.Graph.End && state.Hops > 0;
        return isAtEnd && vehicle.Dropped is not null && mission.Planner.PlansWholeMission && !mission.IsFleet;
    }

    /// <summary>Whether a route that was planned before recharging does without it.</summary>
    private static bool FliesOnAsItIs(VehicleState state, Patroller vehicle) =>
        vehicle is { Dropped: null, Step: 0 }
        && state.Node == vehicle.Graph.End
        && vehicle.Route!.Steps[0].Departure <= state.ConfirmedEnergy;

    private static Outcome Ending(this PatrolMission mission, ITurn turn)
    {
        if (turn.IsCancelled)
            return Outcome.Cancelled;
        if (mission.Targets.Sought.Count > 0)
            return Outcome.None;
        return mission.Targets.GivenUp.IsEmpty ? Outcome.Completed : Outcome.DeadEnd;
    }

    /// <summary>
    /// In free flight energies are off all the time, and a replan for that alone may well change nothing.
    /// </summary>
    private static bool IsNews(Route route, Patroller vehicle)
    {
        var isOnlyForEnergy =
            vehicle.Dropped!.Reason
            is ReplanReason.Deviation
                or ReplanReason.LowEnergy
                or ReplanReason.Recharged
                or ReplanReason.Learned;
        return vehicle.Graph.Paths is null || !isOnlyForEnergy || !vehicle.IsAnnounced(route);
    }

    private static bool IsIdle(this PatrolMission mission, ITurn turn, int index)
    {
        var awaitsSharing = mission.ShareTicket != 0 && mission.Vehicles[index].Dropped is not null;
        return mission.IsFleet && (awaitsSharing || mission.TargetsOf(turn.Vehicles, index).Count == 0);
    }

    /// <summary>
    /// With no target of its own a vehicle asks for some. If it gets none it waits at a landing site, in case another
    /// drops out.
    /// </summary>
    private static PatrolMission Idle(this PatrolMission mission, ITurn turn, int index)
    {
        mission = mission.AskForWork(turn, index);
        turn.Propose(index, mission.ShareTicket == 0 ? new Proposal.StandBy() : new Proposal.Hold());
        var vehicle = mission.Vehicles[index];
        var standingBy = vehicle with
        {
            Dropped = vehicle.Dropped ?? new Cause(ReplanReason.Shared),
            Duty = vehicle.Duty with { StandsBy = true },
        };
        return mission.With(index, standingBy);
    }

    /// <summary>
    /// In the author's order, a target that cannot be reached from a depot must not hold up the rest.
    /// </summary>
    private static PatrolMission AcceptDeadEnd(this PatrolMission mission, ITurn turn, int index)
    {
        var takesOneAtATime = mission.Problem.KeepsOrder && !mission.Planner.PlansWholeMission;
        if (takesOneAtATime && mission.Vehicles[index].Graph.IsDepot(turn.Vehicles[index].Node))
        {
            var next = new RouteStep(mission.TargetsOf(turn.Vehicles, index).NextFrom(0), Arrival: 0, Departure: 0);
            return mission.GiveUpNext(turn, index, [next], "the planner finds no way to it").ProposeNext(turn, index);
        }

        if (mission.AwaitsHello(turn.Vehicles[index], index))
            return mission.WaitForHello(turn, index);

        return mission.ComeHome(turn, index, new Proposal.End(Outcome.DeadEnd, PrefersDepot: true));
    }

    private static bool SeeksAny(this PatrolMission mission, IEnumerable<RouteStep> steps) =>
        steps.Any(step => mission.Targets.Sought.Contains(step.Node));

    /// <summary>
    /// Twice the depot stops before a route's first target, and more for each attempt that luck needs.
    /// </summary>
    private static int StopsAllowed(this PatrolMission mission, int index, Route route)
    {
        var beforeFirstTarget = route.Steps.TakeWhile(step => !mission.Targets.Sought.Contains(step.Node));
        var stops = beforeFirstTarget.Count(step => mission.Vehicles[index].Graph.IsDepot(step.Node));
        return 2 * stops + StopsPerAttempt * (route.Attempts - 1);
    }

    private static PatrolMission GiveUpNext(
        this PatrolMission mission,
        ITurn turn,
        int index,
        IEnumerable<RouteStep> steps,
        string reason
    )
    {
        var vehicle = mission.Vehicles[index];
        var own = mission.TargetsOf(turn.Vehicles, index);
        var fallback = mission.IsFleet ? own.NextFrom(0) : -1;
        var target = steps.Select(step => step.Node).FirstOrDefault(own.Contains, fallback);
        int[] ends = target < 0 ? [] : [target, vehicle.Graph.TwinOf(target)];
        var duty = vehicle.Duty with
        {
            Refused = vehicle.Duty.Refused.AddRange(ends),
            Share = vehicle.Duty.Share.RemoveRange(ends),
        };
        return mission.With(index, vehicle.StartingAfresh() with { Duty = duty }).GiveUpRefused(turn, reason);
    }
}

using Replanner.Missions.Execution;
using Replanner.Planning.Fleet;

namespace Replanner.Missions.Itineraries;

/// <summary>Proposes to each vehicle that is free its next step, or that it waits or ends.</summary>
internal static class ItineraryDispatch
{
    // A vehicle at a station recharges unless the stretch ahead takes at most this share of what it can spare.
    private const double ComfortableShare = 0.8;

    // It also recharges before a stretch of more steps than this, which would take too long to price.
    private const int MostStepsPriced = 5000;

    public static ItineraryMission Dispatch(this ItineraryMission mission, ITurn turn)
    {
        var states = turn.Vehicles;
        var free = Enumerable.Range(0, states.Count).Where(index => states[index].IsFree).ToList();
        if (mission.Ticket != 0)
        {
            free.FindAll(index => states[index].Joined).ForEach(index => turn.Propose(index, new Proposal.Hold()));
            return mission;
        }

        foreach (var index in free.Where(index => states[index].Joined))
            mission = mission.SkipNeedlessSteps(turn, index);
        var moving = mission.Cleared(
            free.FindAll(index => states[index].Joined && mission.Vehicles[index].HasWork),
            states
        );
        if (moving.Exists(index => IsLateToLeave(mission.Vehicles[index], turn.Now)))
            return mission.Replanning(ReplanReason.Late).ReplanIfDue(turn).Dispatch(turn);

        var anyWork = mission.Vehicles.Any(vehicle => vehicle.HasWork);
        var anyUnderWay = mission.Vehicles.Where((vehicle, index) => vehicle.HasWork && states[index].Joined).Any();
        Outcome? ending = null;
        foreach (var index in free.Except(moving))
        {
            var vehicle = mission.Vehicles[index];
            var othersMayFail = vehicle.Done <= 1 ? anyWork : anyUnderWay;
            var standsBy = !mission.HasEnded && othersMayFail && mission.Problem.MayStandBy(index, vehicle.Done);
            if (!vehicle.HasWork && !standsBy)
            {
                ending ??= mission.OutcomeAtEnd();
                turn.Propose(index, new Proposal.End(ending.Value));
            }
            else if (states[index].Joined)
            {
                turn.Propose(index, vehicle.HasWork ? new Proposal.Hold() : new Proposal.StandBy());
            }
        }
        foreach (var index in moving)
            mission = mission.ProposeStep(turn, index);
        return mission;
    }

    private static bool IsLateToLeave(Follower vehicle, double now) =>
        vehicle.Done == 1 && now > vehicle.Route[1].Orbit?.Depart + ItineraryReports.LateSeconds;

    private static Outcome OutcomeAtEnd(this ItineraryMission mission)
    {
        if (mission.HasEnded)
            return mission.Ending;

        // With every station closed, a grid's plan is empty and yet leaves nothing out.
        var problem = mission.Problem;
        var isShutOut =
            problem.Ground is { Stations.Count: > 0 } ground && ground.Stations.All(problem.Closed.Contains);
        var hasLeftOut = isShutOut || !mission.Unplanned.IsEmpty || !mission.GivenUp.IsEmpty;
        return hasLeftOut ? Outcome.DeadEnd : Outcome.Completed;
    }

    private static ItineraryMission ProposeStep(this ItineraryMission mission, ITurn turn, int index)
    {
        var vehicle = mission.Vehicles[index];
        var state = turn.Vehicles[index];
        var step = vehicle.Route[vehicle.Next];
        if (step.Transmit)
        {
            turn.Propose(index, new Proposal.Transmit());
        }
        else if (mission.NeedsRecharge(state, index))
        {
            turn.Propose(index, new Proposal.Recharge());
        }
        else
        {
            // Watchers last heard of a way to land, so they are told that the route is taken up again.
            var hasRecharged = state.Current.Kind == CommandKind.Recharge && state.Node != vehicle.Node;
            if (hasRecharged || state.Current.IsRetreat)
            {
                var reason = hasRecharged ? ReplanReason.Recharged : ReplanReason.PathEnded;
                turn.Emit(new ItineraryEvent.Routed(index, vehicle.RouteFrom(state.Node), reason));
            }
            turn.Propose(index, new Proposal.Fly(step.Node, LoiterSecondsOf(step)));
        }
        return vehicle.Next == vehicle.Done ? mission : mission.With(index, vehicle with { Done = vehicle.Next });
    }

    private static double LoiterSecondsOf(Step step) => step.Orbit is { } orbit ? orbit.Leave - orbit.Arrive : 0;

    /// <summary>
    /// Whether a vehicle at a station should recharge before the stretch to the next one on its route.
    /// </summary>
    private static bool NeedsRecharge(this ItineraryMission mission, VehicleState state, int index)
    {
        var model = mission.GuardOf(index).Model;
        if (
            !state.MayRecharge
            || state.Node < 0
            || !model.IsDepot(state.Node)
            || state.ConfirmedEnergy >= model.Capacity
        )
        {
            return false;
        }

        var vehicle = mission.Vehicles[index];
        var left = ComfortableShare * model.Spare(state.Energy);
        var from = state.Node;
        var ahead = vehicle.Route.AsSpan()[vehicle.Next..];
        foreach (var step in ahead[..Math.Min(ahead.Length, MostStepsPriced)])
        {
            if (step.Transmit || model.Between(from, step.Node, LoiterSecondsOf(step)) is not { } hop)
                continue;
            left -= hop.Cost.Mean;
            if (left < 0 || model.IsDepot(step.Node))
                return left < 0;
            from = step.Node;
        }

        // A coverage's route ends away from its station.
        return ahead.Length > MostStepsPriced || model.WaysFrom(from).FirstOrDefault()?.WorstCost > left;
    }

    /// <summary>
    /// Vehicles do not keep in step, so one waits while another is in, or making for, its next cell. Those that wait
    /// for each other go together. A stale one holds nobody up.
    /// </summary>
    private static List<int> Cleared(this ItineraryMission mission, List<int> ready, IReadOnlyList<VehicleState> states)
    {
        var goals = ready.ToDictionary(
            index => index,
            index => mission.Vehicles[index].Route[mission.Vehicles[index].Next].Node
        );
        if (!goals.Values.Any(mission.Problem.IsExclusive))
            return ready;

        bool Counts(int index) =>
            states[index] is { Joined: true, IsDone: false, IsStale: false } && mission.Vehicles[index].HasWork;
        int PlaceOf(int index) => states[index].UnderWay?.Node ?? states[index].Node;

        // By cell: how many vehicles are in it or making for it, if all that are still cleared go.
        var claims = Enumerable
            .Range(0, states.Count)
            .Where(Counts)
            .CountBy(index => goals.GetValueOrDefault(index, PlaceOf(index)))
            .ToDictionary();
        bool MustWait(int index) =>
            mission.Problem.IsExclusive(goals[index])
            && claims.GetValueOrDefault(goals[index]) > (Counts(index) ? 1 : 0);

        List<int> cleared = [.. ready];
        for (var last = cleared.FindLastIndex(MustWait); last >= 0; last = cleared.FindLastIndex(MustWait))
        {
            var waiting = cleared[last];
            cleared.RemoveAt(last);
            if (!Counts(waiting))
                continue;
            claims[goals[waiting]]--;
            claims[PlaceOf(waiting)] = claims.GetValueOrDefault(PlaceOf(waiting)) + 1;
        }

        // If the rule would leave nobody moving, it must give way.
        var isAnyMoving = cleared.Count > 0 || states.Any(state => state is { UnderWay: not null, IsStale: false });
        return isAnyMoving ? cleared : [.. ready.Take(1)];
    }
}

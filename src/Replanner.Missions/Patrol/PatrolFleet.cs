using Replanner.Missions.Execution;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>
/// Who seeks which target. A planner of whole missions sees its vehicle's share (<see cref="PatrolSharing"/>), and any
/// other all that no vehicle is making for. A target is given up only when no vehicle is left to try.
/// </summary>
internal static class PatrolFleet
{
    public static PatrolMission WithDuty(this PatrolMission mission, int index, Func<Duty, Duty> change)
    {
        var vehicle = mission.Vehicles[index];
        var duty = change(vehicle.Duty);
        return duty == vehicle.Duty ? mission : mission.With(index, vehicle with { Duty = duty });
    }

    public static NodeSet TargetsOf(this PatrolMission mission, IReadOnlyList<VehicleState> vehicles, int index)
    {
        var sought = mission.Targets.Sought;
        if (!mission.IsFleet)
            return sought;

        var duty = mission.Vehicles[index].Duty;
        if (duty.Failure is not null)
            return new NodeSet(mission.Problem.Nodes.Length, []);
        sought = sought.Except(duty.Refused);
        if (mission.Planner.PlansWholeMission)
            return new NodeSet(mission.Problem.Nodes.Length, duty.Share.Where(sought.Contains));

        // A vehicle that is flying takes what an absent one has claimed, once nothing else is left.
        var open = sought.Except(mission.ClaimsOfOthers(vehicles, index, heedsAbsent: true));
        if (open.Count > 0 || !vehicles[index].Joined)
            return open;
        return sought.Except(mission.ClaimsOfOthers(vehicles, index, heedsAbsent: false));
    }

    /// <summary>Whether another vehicle set out for a route's targets, or reached them, while it was planned.</summary>
    public static bool IsClaimed(
        this PatrolMission mission,
        IReadOnlyList<VehicleState> vehicles,
        int index,
        Route? route
    )
    {
        if (!mission.IsFleet)
            return false;
        var own = mission.TargetsOf(vehicles, index);
        if (own.Count == 0)
            return true;
        return !mission.Planner.PlansWholeMission && route?.Steps.Any(step => own.Contains(step.Node)) == false;
    }

    /// <summary>The vehicle leaves its targets to the others. Only if there are none are they given up.</summary>
    public static PatrolMission NotePlannerFailure(this PatrolMission mission, ITurn turn, int index, string failure) =>
        mission.WithDuty(index, duty => duty with { Failure = failure }).GiveUpIfNoneCanPlan(turn);

    /// <summary>Gives up the targets that every vehicle which is left has tried in vain.</summary>
    public static PatrolMission GiveUpRefused(this PatrolMission mission, ITurn turn, string reason)
    {
        var hopeless = mission
            .Vehicles.SelectMany(vehicle => vehicle.Duty.Refused)
            .Where(target => !mission.Takers(turn.Vehicles, target).Any())
            .ToHashSet();
        if (hopeless.Count == 0)
            return mission;

        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            mission = mission.WithDuty(index, duty =>
                duty with
                {
                    Refused = duty.Refused.RemoveAll(hopeless.Contains),
                }
            );
        }

        return mission.Announcing(turn, mission.Targets.GiveUp(node => hopeless.Contains(node) ? reason : null));
    }

    /// <summary>Shares the targets out anew if that is due, and wakes the vehicles that have something to do.</summary>
    public static PatrolMission Rally(this PatrolMission mission, ITurn turn)
    {
        mission = mission.GiveUpIfNoneCanPlan(turn).GiveUpRefused(turn, PatrolRouting.Refused);
        if (mission.IsSharingStale(turn.Vehicles))
            mission = mission.Reshare(turn);

        var isOver = turn.IsCancelled || mission.HasEnded;
        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            var state = turn.Vehicles[index];
            var isWaiting = mission.Vehicles[index].Duty.StandsBy || (isOver && !state.Joined);
            if (!state.IsFree || !isWaiting)
                continue;

            var hasWork = mission.TargetsOf(turn.Vehicles, index).Count > 0;
            if (!isOver && hasWork && mission.AwaitsHello(state, index))
                continue;

            // One that gets no work is asked again too, so that it does not go on waiting in the air.
            if (!isOver && !hasWork)
                mission = mission.AskForWork(turn, index);
            if (isOver || mission.ShareTicket == 0)
                mission = mission.ProposeNext(turn, index);
        }
        return mission;
    }

    /// <summary>The vehicles that could still try for a target.</summary>
    public static IEnumerable<int> Takers(
        this PatrolMission mission,
        IReadOnlyList<VehicleState> vehicles,
        int target
    ) => mission.AbleToPlan(vehicles).Where(index => !mission.Vehicles[index].Duty.Refused.Contains(target));

    private static IEnumerable<int> AbleToPlan(this PatrolMission mission, IReadOnlyList<VehicleState> vehicles) =>
        Enumerable
            .Range(0, vehicles.Count)
            .Where(index => !vehicles[index].IsDone && mission.Vehicles[index].Duty.Failure is null);

    private static PatrolMission GiveUpIfNoneCanPlan(this PatrolMission mission, ITurn turn)
    {
        var failure = mission
            .Vehicles.Select(vehicle => vehicle.Duty.Failure)
            .FirstOrDefault(cause => cause is not null);
        if (failure is null || mission.AbleToPlan(turn.Vehicles).Any())
            return mission;
        return mission.Announcing(turn, mission.Targets.GiveUp(_ => failure));
    }

    private static IEnumerable<int> ClaimsOfOthers(
        this PatrolMission mission,
        IReadOnlyList<VehicleState> vehicles,
        int index,
        bool heedsAbsent
    )
    {
        foreach (var (other, patroller) in mission.Vehicles.Index())
        {
            var state = vehicles[other];
            if (other == index || state.IsDone || state.IsStale || !(state.Joined || heedsAbsent))
                continue;

            var ahead = patroller.RouteAhead.Select(step => step.Node);
            foreach (var node in state.UnderWay is { Node: >= 0 } command ? ahead.Append(command.Node) : ahead)
            {
                yield return node;
                yield return patroller.Graph.TwinOf(node);
            }
        }
    }
}

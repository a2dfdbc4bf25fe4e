using Replanner.Missions.Execution;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>Brings a vehicle that has nothing more to seek to its end, whichever the planner.</summary>
internal static class PatrolHomecoming
{
    /// <summary>The next step to its end. If it has none, is there or cannot get there, it is to finish.</summary>
    public static PatrolMission ComeHome(this PatrolMission mission, ITurn turn, int index, Proposal.End ending)
    {
        var state = turn.Vehicles[index];
        var vehicle = mission.Vehicles[index];
        if (vehicle.Graph.End is not { } end || end == state.Node || !mission.MayBeSentHome(turn, index))
        {
            turn.Propose(index, ending);
            return mission;
        }

        var route = HomewardSearch.Find(new Situation(vehicle.Graph, state.Node, state.Energy, mission.Targets.Sought));
        var needsRecharge = route is null || route.Steps.Skip(1).Any(step => step.Departure > step.Arrival);
        if (needsRecharge && PatrolRouting.WantsRecharge(state, vehicle.Graph))
        {
            turn.Propose(index, new Proposal.Recharge());
            return mission;
        }
        if (route is null)
        {
            turn.Propose(index, ending with { PrefersDepot = true });
            return mission;
        }

        if (!vehicle.IsAnnounced(route))
            turn.Emit(new MissionEvent.RouteUpdated(index, route, new Cause(ReplanReason.Returning)));
        turn.Propose(index, new Proposal.Fly(route.Steps[1].Node));
        return mission.With(index, vehicle.Following(route, state.Energy));
    }

    private static bool MayBeSentHome(this PatrolMission mission, ITurn turn, int index)
    {
        var state = turn.Vehicles[index];
        var vehicle = mission.Vehicles[index];
        var isStillAtStart = state.Hops == 0 && (!state.Joined || state.Phase == VehiclePhase.OnGround);
        if (turn.IsCancelled && isStillAtStart)
            return false;

        // The others do not wait for one that is not there.
        if (mission.IsFleet && (!state.Joined || state.IsStale))
            return false;

        var isCircling = vehicle.FruitlessStops > vehicle.Graph.Depots.Length + PatrolRouting.SpareStops;
        return !isCircling && vehicle.Diversions < PatrolRouting.MostDiversions;
    }
}

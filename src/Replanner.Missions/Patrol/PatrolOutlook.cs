using Replanner.Missions.Execution;

namespace Replanner.Missions.Patrol;

/// <summary>When a patrol goes by the <see cref="GuardOutlook"/>.</summary>
internal static class PatrolOutlook
{
    // After so many depot stops with no visit, the guard is left to refuse what the planner keeps putting off.
    private const int MostStopsAdvised = 4;

    /// <summary>Null if the planner is to go by its own model.</summary>
    public static GuardOutlook? OutlookOf(this PatrolMission mission, VehicleState state, int index) =>
        mission.Vehicles[index].FruitlessStops > MostStopsAdvised ? null : GuardOutlook.Of(mission, index, state);

    /// <summary>
    /// Drops a route whose next target has come out of reach since it was planned. One whose sortie is over is dropped
    /// too: another target may fit by now, and the next battery may be of no use.
    /// </summary>
    public static PatrolMission Reviewed(this PatrolMission mission, VehicleState state, int index)
    {
        var vehicle = mission.Vehicles[index];
        if (vehicle is not { Dropped: null, Step: > 0 } || mission.OutlookOf(state, index) is not { } outlook)
            return mission;

        var isHomeward = vehicle.Graph.IsHaven(vehicle.NextNode);
        var endsSortie = isHomeward || state.Node == vehicle.Graph.End;
        if (endsSortie && outlook.CountsOnTurning && !mission.IsFleet && mission.Targets.Sought.Count > 0)
            return mission.With(index, vehicle with { Dropped = new Cause(ReplanReason.Learned), OnlyMoved = false });
        if (isHomeward || PatrolRouting.WantsRecharge(state, vehicle.Graph) || outlook.IsPromising(vehicle.NextNode))
            return mission;
        return mission.With(index, vehicle with { Dropped = new Cause(ReplanReason.LowEnergy) });
    }

    /// <summary>Whether a vehicle that may not set out should wait, since its hello may promise samples.</summary>
    public static bool AwaitsHello(this PatrolMission mission, VehicleState state, int index) =>
        state is { Joined: false, Belief.IsLearning: true }
        && mission.GuardOf(index).Model is { TurnsAnywhere: true, IsGuarded: true };

    /// <summary>Its route is planned anew once it has said hello.</summary>
    public static PatrolMission WaitForHello(this PatrolMission mission, ITurn turn, int index)
    {
        turn.Propose(index, new Proposal.Hold());
        var vehicle = mission.Vehicles[index];
        var waiting = vehicle with
        {
            Dropped = vehicle.Dropped ?? new Cause(ReplanReason.Guard),
            Duty = vehicle.Duty with { StandsBy = true },
        };
        return mission.With(index, waiting);
    }
}

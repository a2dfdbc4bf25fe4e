using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning;

namespace Replanner.Study;

/// <summary>What a recon is worth with replanning, exactly: every step is followed through the daemon's own step function both as survived and as lost.</summary>
internal static class ReconOutcomes
{
    public static double Expected(MissionKind mission) =>
        From(
            mission
                .VehicleIds.Index()
                .Aggregate(
                    MissionLoop.Step(MissionState.Of(mission), new MissionInput.Start()).State,
                    (state, vehicle) => MissionLoop.Step(state, new MissionInput.Hello(vehicle.Index)).State
                )
        );

    private static double From(MissionState state)
    {
        double After(MissionInput input) => From(MissionLoop.Step(state, input).State);
        if (state.Outcome != Outcome.None)
            return state.Kind.Score.Reward;
        if (state.Kind.PendingRequests(state).FirstOrDefault() is { } request)
            return After(request.Solve(Deadline.None));

        // Vehicles take turns.
        var (mission, (index, command)) = (
            (ItineraryMission)state.Kind,
            state
                .Vehicles.Index()
                .Where(vehicle => vehicle.Item.IsBusy)
                .Select(vehicle => (vehicle.Index, vehicle.Item.Current))
                .MinBy(busy => busy.Current.Id)
        );
        var survival = mission.Problem.Survival(command.From, new(command.Node, command.Kind == CommandKind.Transmit));
        MissionInput done =
            command.Kind == CommandKind.Transmit
                ? new MissionInput.Transmitted(index, command.Id)
                : new MissionInput.Arrived(index, command.Id, mission.NodeId(command.Node), 0);
        return survival * After(done) + (survival < 1 ? (1 - survival) * After(new MissionInput.Lost(index)) : 0);
    }
}

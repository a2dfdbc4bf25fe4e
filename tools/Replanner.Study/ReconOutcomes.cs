using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning;

namespace Replanner.Study;

/// <summary>
/// What a recon is worth with replanning, exactly: every step is followed through the daemon's own step function both
/// as survived and as lost.
/// </summary>
internal static class ReconOutcomes
{
    public static double Expected(MissionKind mission)
    {
        var state = MissionLoop.Step(MissionState.Of(mission), new MissionInput.Start()).State;
        foreach (var (vehicle, _) in mission.VehicleIds.Index())
            state = MissionLoop.Step(state, new MissionInput.Hello(vehicle)).State;
        return From(state);
    }

    private static double From(MissionState state)
    {
        double After(MissionInput input) => From(MissionLoop.Step(state, input).State);
        if (state.Outcome != Outcome.None)
            return state.Kind.Score.Reward;
        if (state.PendingRequests.FirstOrDefault() is { } request)
            return After(request.Solve(Deadline.None));

        // Vehicles take turns: the one with the oldest command goes next.
        var (vehicle, dialogue) = state
            .Vehicles.Index()
            .Where(each => each.Item.IsBusy)
            .MinBy(each => each.Item.Current.Id);
        var command = dialogue.Current;
        var mission = (ItineraryMission)state.Kind;
        var transmits = command.Kind == CommandKind.Transmit;
        MissionInput completion = transmits
            ? new MissionInput.Transmitted(vehicle, command.Id)
            : new MissionInput.Arrived(vehicle, command.Id, mission.NodeId(command.Node), 0);

        var survival = mission.Problem.Survival(command.From, new(command.Node, transmits));
        var ifSurvived = After(completion);
        var ifLost = survival < 1 ? After(new MissionInput.Lost(vehicle)) : 0;
        return survival * ifSurvived + (1 - survival) * ifLost;
    }
}

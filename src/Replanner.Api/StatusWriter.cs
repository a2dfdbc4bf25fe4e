using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;

namespace Replanner.Api;

internal static class StatusWriter
{
    public static V1.MissionStatus Write(MissionState state)
    {
        var (mission, score) = (state.Kind, state.Kind.Score);
        var status = new V1.MissionStatus
        {
            Phase = Write(state.Phase),
            Outcome = CommandWriter.Write(state.Outcome),
            VisitedNodeIds = { mission.Visited.Select(mission.NodeId) },
            TargetCount = (uint)score.Targets,
            Reward = score.Reward,
            LeftOut = { PlanWriter.Write(mission.ListLeftOut(state.Outcome), mission) },
            LastSequence = (ulong)state.LastSequence,
        };
        foreach (var (index, (dialogue, id)) in state.Vehicles.Zip(mission.VehicleIds).Index())
        {
            var vehicle = mission is PatrolMission patrol
                ? Write(patrol.Vehicles[index], dialogue, patrol)
                : ItineraryWriter.Status((ItineraryMission)mission, index);
            (vehicle.VehicleId, vehicle.NodeId) = (id, mission.NodeId(mission.NodeOf(index)));
            (vehicle.Command, vehicle.Stale) = (
                CommandWriter.Write(dialogue.Current, mission),
                dialogue.IsStale && !dialogue.IsDone
            );
            status.Vehicles.Add(vehicle);
        }
        if (mission is ItineraryMission { Objective: { } objective })
            status.Objective = objective;
        return status;
    }

    public static V1.MissionSummary Summarise(string id, MissionState state) =>
        new()
        {
            Id = id,
            Planner = state.Kind.PlannerName,
            Phase = Write(state.Phase),
            Outcome = CommandWriter.Write(state.Outcome),
            VisitedCount = (uint)state.Kind.Score.Visited,
            TargetCount = (uint)state.Kind.Score.Targets,
            LastSequence = (ulong)state.LastSequence,
        };

    private static V1.VehicleStatus Write(Patroller vehicle, VehicleDialogue dialogue, PatrolMission mission)
    {
        var way = vehicle.Guard.WayAfter(vehicle.Node, vehicle.Energy, dialogue.Current.Node);
        return new V1.VehicleStatus
        {
            Energy = vehicle.Energy,
            Hops = (uint)vehicle.Hops,
            Route = { PlanWriter.Write(dialogue.IsDone ? [] : vehicle.RouteAhead, mission) },
            LossProbability =
                dialogue.Current.Outcome == Outcome.Lost
                    ? 1
                    : vehicle.Guard.RiskAfter(vehicle.Node, vehicle.Energy, dialogue.Current.Node, vehicle.Belief),
            LandingNodeId = way is null ? "" : mission.NodeId(way.Site),
            RiskLeft = vehicle.RiskLeft,
            SharedError =
                vehicle.Belief.IsLearning && vehicle.Belief.Estimate() is var (mean, uncertainty)
                    ? new()
                    {
                        Factor = mean.Factor,
                        Uncertainty = uncertainty,
                        Wind = new() { SpeedMps = mean.Wind.Speed, FromDeg = mean.Wind.FromDeg },
                    }
                    : null,
        };
    }

    private static V1.MissionPhase Write(MissionPhase phase) =>
        phase switch
        {
            MissionPhase.Waiting => V1.MissionPhase.Waiting,
            MissionPhase.Running => V1.MissionPhase.Running,
            MissionPhase.Cancelling => V1.MissionPhase.Cancelling,
            _ => V1.MissionPhase.Finished,
        };
}

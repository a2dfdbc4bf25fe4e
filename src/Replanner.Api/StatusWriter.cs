using Replanner.Missions;
using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Planning.Patrol;

namespace Replanner.Api;

/// <summary>A mission's state, as operators see it.</summary>
internal static class StatusWriter
{
    public static V1.MissionStatus Write(MissionState state)
    {
        var mission = state.Kind;
        var score = mission.Score;
        var status = new V1.MissionStatus
        {
            Phase = Write(state.Phase),
            Outcome = CommandWriter.Write(state.Outcome),
            VisitedNodeIds = { mission.Visited.Select(mission.NodeId) },
            TargetCount = (uint)score.Targets,
            Reward = score.Reward,
            LeftOut = { PlanWriter.Write(mission.ListLeftOut(state.Outcome), mission) },
            LastSequence = (ulong)state.LastSequence,
            Vehicles = { mission.VehicleIds.Select((id, index) => Write(state, index, id)) },
        };
        if (mission is ItineraryMission { Objective: { } objective })
            status.Objective = objective;
        return status;
    }

    public static V1.MissionSummary Summarise(string id, MissionState state)
    {
        var score = state.Kind.Score;
        return new V1.MissionSummary
        {
            Id = id,
            Planner = state.Kind.PlannerName,
            Phase = Write(state.Phase),
            Outcome = CommandWriter.Write(state.Outcome),
            VisitedCount = (uint)score.Visited,
            TargetCount = (uint)score.Targets,
            LastSequence = (ulong)state.LastSequence,
        };
    }

    /// <summary>What an operator must hear at once after a change: each vehicle that may reach no site.</summary>
    public static IEnumerable<string> Warnings(MissionState state)
    {
        foreach (var (index, id) in state.Kind.VehicleIds.Index())
        {
            var warning = new Prospect(state, index).Plight() switch
            {
                StopReason.NoLandingSite => "can reach no landing site, and lands at the nearest allowed point",
                StopReason.OutOfEnergy => "has too little energy to reach any landing site, and lands where it is",
                StopReason.GroundedInZone => "is on the ground inside a zone, and will not take off",
                StopReason.UnknownPosition => "is stopped until it sends a position, and else will land where it is",
                _ => null,
            };
            if (warning is not null)
                yield return $"{id} {warning}";
        }
    }

    private static V1.VehicleStatus Write(MissionState state, int index, string id)
    {
        var mission = state.Kind;
        var vehicle = state.Vehicles[index];
        var status = new V1.VehicleStatus
        {
            VehicleId = id,
            NodeId = mission.NodeId(vehicle.Node),
            Phase = Write(vehicle.Joined || vehicle.IsDone ? vehicle.Phase : VehiclePhase.OnGround),
            Energy = vehicle.Energy,
            Command = CommandWriter.Write(vehicle.Current, mission),
            Route = { RouteOf(state, index) },
            Hops = (uint)vehicle.Hops,
            Stale = vehicle.IsStale && !vehicle.IsDone,
        };
        if (!mission.GuardOf(index).Model.HasBattery)
            return status;

        var prospect = new Prospect(state, index);
        status.LossProbability = prospect.LossProbability();
        status.LandingNodeId = prospect.Way() is { Site: >= 0 } way ? mission.NodeId(way.Site) : "";
        status.RiskLeft = vehicle.RiskLeft;
        status.SharedError = vehicle.Belief.IsLearning ? Write(vehicle.Belief) : null;
        return status;
    }

    private static IEnumerable<V1.RouteStep> RouteOf(MissionState state, int index)
    {
        var vehicle = state.Vehicles[index];
        var mission = state.Kind;
        if (vehicle.IsDone)
            return [];
        var here = new RouteStep(vehicle.Node, vehicle.DepartureEnergy, vehicle.DepartureEnergy);
        if (vehicle.Return is { } wayToLand)
            return PlanWriter.Write(wayToLand.Steps.Prepend(here), mission);
        if (vehicle.UnderWay is { IsRetreat: true, Path.IsEmpty: false } retreat)
        {
            var energy = new Prospect(state, index).EnergyOnArrival();
            return PlanWriter.Write([here, new RouteStep(retreat.Node, energy, energy)], mission);
        }
        if (mission is PatrolMission patrol)
            return PlanWriter.Write(patrol.Vehicles[index].RouteAhead, mission);

        var follower = ((ItineraryMission)mission).Vehicles[index];
        return ItineraryWriter.Write(follower.RouteFrom(vehicle.Node), mission);
    }

    private static V1.SharedError Write(Belief belief)
    {
        var (mean, uncertainty) = belief.Estimate();
        return new V1.SharedError
        {
            Factor = mean.Factor,
            Uncertainty = uncertainty,
            Wind = new V1.Wind { SpeedMps = mean.Wind.Speed, FromDeg = mean.Wind.FromDeg },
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

    private static V1.VehiclePhase Write(VehiclePhase phase) =>
        phase switch
        {
            VehiclePhase.OnGround => V1.VehiclePhase.OnGround,
            VehiclePhase.InTransit => V1.VehiclePhase.InTransit,
            VehiclePhase.Working => V1.VehiclePhase.Working,
            VehiclePhase.Holding => V1.VehiclePhase.Holding,
            VehiclePhase.Locating => V1.VehiclePhase.Locating,
            VehiclePhase.Returning => V1.VehiclePhase.Returning,
            VehiclePhase.Recharging => V1.VehiclePhase.Recharging,
            VehiclePhase.Done => V1.VehiclePhase.Done,
            _ => V1.VehiclePhase.Lost,
        };
}

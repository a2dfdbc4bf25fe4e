using Google.Protobuf.WellKnownTypes;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning.Patrol;

namespace Replanner.Api;

/// <summary>Turns a mission's events into their messages.</summary>
internal static class EventWriter
{
    /// <summary>A step's events, numbered.</summary>
    public static V1.Event[] Write(Turn turn, Timestamp? time = null)
    {
        var messages = new V1.Event[turn.Events.Count];
        var firstSequence = turn.State.LastSequence - turn.Events.Count + 1;
        foreach (var (i, happened) in turn.Events.Index())
        {
            messages[i] = Write(happened, turn.State.Kind);
            messages[i].Sequence = (ulong)(firstSequence + i);
            messages[i].Time = time;
        }
        return messages;
    }

    public static V1.ReplanReason Write(ReplanReason reason) =>
        reason switch
        {
            ReplanReason.Initial => V1.ReplanReason.Initial,
            ReplanReason.PathEnded => V1.ReplanReason.PathEnded,
            ReplanReason.EdgeBlocked => V1.ReplanReason.EdgeBlocked,
            ReplanReason.OffRoute => V1.ReplanReason.OffRoute,
            ReplanReason.Recharged => V1.ReplanReason.Recharged,
            ReplanReason.LowEnergy => V1.ReplanReason.LowEnergy,
            ReplanReason.Changed => V1.ReplanReason.MissionChanged,
            ReplanReason.Learned => V1.ReplanReason.CostsLearned,
            ReplanReason.Guard => V1.ReplanReason.Guard,
            ReplanReason.Returning => V1.ReplanReason.Returning,
            ReplanReason.Shared => V1.ReplanReason.TargetsShared,
            ReplanReason.VehicleLost => V1.ReplanReason.VehicleLost,
            ReplanReason.Transmitted => V1.ReplanReason.Transmitted,
            ReplanReason.Late => V1.ReplanReason.Late,
            ReplanReason.EmergencyLanding => V1.ReplanReason.EmergencyLanding,
            ReplanReason.Located => V1.ReplanReason.Located,
            ReplanReason.WaitedTooLong => V1.ReplanReason.WaitedTooLong,
            _ => V1.ReplanReason.Deviation,
        };

    private static V1.Event Write(MissionEvent happened, MissionKind mission)
    {
        string Vehicle(int index) => mission.VehicleIds.ElementAt(index);
        return happened switch
        {
            MissionEvent.Created e => new()
            {
                MissionCreated = new() { Planner = e.Planner, TargetCount = (uint)e.Targets },
            },
            MissionEvent.Joined e => new() { VehicleJoined = new() { VehicleId = Vehicle(e.Vehicle) } },
            MissionEvent.Commanded e => new()
            {
                CommandIssued = new()
                {
                    VehicleId = Vehicle(e.Vehicle),
                    Command = CommandWriter.Write(e.Command, mission),
                },
            },
            MissionEvent.Lost e => new()
            {
                VehicleLost = new() { VehicleId = Vehicle(e.Vehicle), NodeId = mission.NodeId(e.Node) },
            },
            MissionEvent.Silence { IsStale: true } e => new()
            {
                VehicleStale = new() { VehicleId = Vehicle(e.Vehicle) },
            },
            MissionEvent.Silence e => new() { VehicleHeard = new() { VehicleId = Vehicle(e.Vehicle) } },
            MissionEvent.Changed => new() { MissionChanged = new() { TargetCount = (uint)mission.Score.Targets } },
            MissionEvent.Cancelled => new() { MissionCancelled = new() },
            MissionEvent.Finished e => new() { MissionFinished = Write(e, mission) },
            MissionEvent.RouteUpdated e => new() { RouteUpdated = Write(e, Vehicle(e.Vehicle), mission) },
            MissionEvent.Arrived e => new() { VehicleArrived = Write(e, Vehicle(e.Vehicle), mission) },
            MissionEvent.Recharged e => new()
            {
                VehicleRecharged = new()
                {
                    VehicleId = Vehicle(e.Vehicle),
                    NodeId = mission.NodeId(e.Node),
                    Energy = e.Energy,
                },
            },
            MissionEvent.EdgeBlocked e => new()
            {
                EdgeBlocked = new()
                {
                    VehicleId = Vehicle(e.Vehicle),
                    From = mission.NodeId(e.Hop.From),
                    To = mission.NodeId(e.Hop.To),
                },
            },
            MissionEvent.GuardIntervened e => new() { GuardIntervened = Write(e, Vehicle(e.Vehicle), mission) },
            MissionEvent.TargetsLeftOut e => new()
            {
                TargetsLeftOut = new() { Targets = { PlanWriter.Write(e.Targets, mission) } },
            },
            ItineraryEvent.Routed e => new() { RouteUpdated = ItineraryWriter.Write(e, Vehicle(e.Vehicle), mission) },
            ItineraryEvent.Found e => new()
            {
                TargetFound = new()
                {
                    VehicleId = e.Vehicle == ItineraryEvent.Found.ByOperator ? "" : Vehicle(e.Vehicle),
                    NodeId = mission.NodeId(e.Node),
                },
            },
            ItineraryEvent.Transmitted e => new()
            {
                VehicleTransmitted = new()
                {
                    VehicleId = Vehicle(e.Vehicle),
                    NodeId = mission.NodeId(e.Node),
                    Information = e.Information,
                },
            },
            _ => throw new ArgumentOutOfRangeException(nameof(happened)),
        };
    }

    private static V1.MissionFinished Write(MissionEvent.Finished finished, MissionKind mission) =>
        new()
        {
            Outcome = CommandWriter.Write(finished.Outcome),
            VisitedCount = (uint)finished.Score.Visited,
            TargetCount = (uint)finished.Score.Targets,
            Reward = finished.Score.Reward,
            LeftOut = { PlanWriter.Write(finished.LeftOut, mission) },
        };

    private static V1.VehicleArrived Write(MissionEvent.Arrived arrived, string vehicle, MissionKind mission)
    {
        var message = new V1.VehicleArrived
        {
            VehicleId = vehicle,
            NodeId = mission.NodeId(arrived.Node),
            Energy = arrived.Energy,
            VisitedTarget = arrived.VisitedTarget,
        };
        if (arrived.Expected is { } expected)
            message.ExpectedEnergy = expected;
        return message;
    }

    private static V1.GuardIntervened Write(
        MissionEvent.GuardIntervened intervention,
        string vehicle,
        MissionKind mission
    )
    {
        var verdict = intervention.Verdict;
        var message = new V1.GuardIntervened
        {
            VehicleId = vehicle,
            RefusedNodeId = mission.NodeId(verdict.To),
            EnergyAvailable = verdict.Energy,
            EnergyReserved = verdict.Reserve,
            LossProbability = verdict.Risk,
            LandingNodeId = intervention.Site is { } site ? mission.NodeId(site) : "",
        };
        if (verdict.FindEnergyNeeded?.Invoke() is { } needed)
            message.EnergyNeeded = needed;
        message.Explanation = Explanations.Of(message, verdict.Objection);
        return message;
    }

    private static V1.RouteUpdated Write(MissionEvent.RouteUpdated update, string vehicle, MissionKind mission) =>
        new()
        {
            VehicleId = vehicle,
            NodeIds = { update.Route.Steps.Select(step => mission.NodeId(step.Node)) },
            Steps = { PlanWriter.Write(update.Route.Steps, mission) },
            Mode = update.Route.Mode == RouteMode.Normal ? V1.RouteMode.Normal : V1.RouteMode.Optimistic,
            Reason = update is { ModeChanged: true, Cause.Reason: ReplanReason.PathEnded or ReplanReason.Deviation }
                ? V1.ReplanReason.ModeChanged
                : Write(update.Cause.Reason),
            Deviation = update.Cause.Deviation is { } deviation
                ? new V1.Deviation { Expected = deviation.Expected, Measured = deviation.Measured }
                : null,
            Explanation = Explanations.Of(update),
        };
}

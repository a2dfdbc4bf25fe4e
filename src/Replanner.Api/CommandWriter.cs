using Google.Protobuf.Collections;
using Replanner.Missions;
using Replanner.Missions.Execution;
using Replanner.Missions.Itineraries;

namespace Replanner.Api;

/// <summary>Turns the executive's commands into their messages. It draws no path of its own.</summary>
internal static class CommandWriter
{
    /// <summary>
    /// A vehicle's current command, with the positions and the way home that it needs to fly by itself.
    /// </summary>
    public static V1.Command WriteCurrent(MissionState state, int index, MissionDefinition definition)
    {
        var vehicle = state.Vehicles[index];
        var command = vehicle.Current;
        var message = Write(command, state.Kind);
        var ways = new WayWriter(definition, state.Kind.GuardOf(index).Model, state.Kind);
        if (BrokenOff(vehicle) is { Count: > 0 } goals)
            LeavingActionsOf(message)?.Add(ways.AllOff(goals));
        if (vehicle.IsDone)
            return message;

        if (message.GoTo is { } goTo)
        {
            AddPath(goTo, command, ways);
            if (state.Kind is ItineraryMission mission && mission.OrbitUnderWay(index, vehicle) is { } orbit)
            {
                goTo.Orbit = ItineraryWriter.Write(orbit, mission);
                goTo.HoldSeconds = orbit.Leave - orbit.Arrive;
            }
        }
        if (new Prospect(state, index).Way() is { } way)
            message.WayHome.Add(Write(way, command, ways));
        return message;
    }

    /// <summary>With no positions, as events have it.</summary>
    public static V1.Command Write(Command command, MissionKind mission)
    {
        var message = new V1.Command { Id = (ulong)command.Id };
        switch (command.Kind)
        {
            case CommandKind.GoTo:
                message.GoTo = new V1.GoTo
                {
                    NodeId = mission.NodeId(command.Node),
                    FromNodeId = mission.NodeId(command.From),
                };
                break;
            case CommandKind.Recharge:
                message.Recharge = new V1.Recharge { NodeId = mission.NodeId(command.Node) };
                break;
            case CommandKind.Transmit:
                message.Transmit = new V1.Transmit();
                break;
            case CommandKind.Finish:
                message.Finish = new V1.Finish { Outcome = Write(command.Outcome), Reason = Explanations.Of(command) };
                break;
            default:
                message.Hold = new V1.Hold { Reason = Explanations.Of(command) };
                break;
        }
        return message;
    }

    public static V1.Outcome Write(Outcome outcome) =>
        outcome switch
        {
            Outcome.Completed => V1.Outcome.Completed,
            Outcome.DeadEnd => V1.Outcome.DeadEnd,
            Outcome.Cancelled => V1.Outcome.Cancelled,
            Outcome.Stranded => V1.Outcome.Stranded,
            Outcome.Lost => V1.Outcome.Lost,
            Outcome.Found => V1.Outcome.Found,
            _ => V1.Outcome.Unspecified,
        };

    /// <summary>
    /// The nodes of the hops that the vehicle has begun and not ended. It may have missed any command since, so each
    /// switches off again until one is completed.
    /// </summary>
    private static List<int> BrokenOff(VehicleState vehicle)
    {
        bool IsBrokenOff(Command command) =>
            command.Kind == CommandKind.GoTo && command.Id > vehicle.LastCompletedId && command.Id < vehicle.Current.Id;
        var goals = vehicle.Unanswered.Where(IsBrokenOff).Select(command => command.Node).ToList();
        if (vehicle.Current.Leaves >= 0)
            goals.Add(vehicle.Current.Leaves);
        return goals;
    }

    public static RepeatedField<V1.NodeAction>? LeavingActionsOf(V1.Command message) =>
        message.GoTo?.LeavingActions
        ?? message.Hold?.LeavingActions
        ?? message.Recharge?.LeavingActions
        ?? message.Finish?.LeavingActions;

    private static void AddPath(V1.GoTo goTo, Command command, WayWriter ways)
    {
        var hop = ways.Hop(command);
        goTo.FromHere = command.IsFromHere;
        goTo.LeavingActions.Add([.. hop.Leaving.Except(goTo.LeavingActions)]);
        goTo.Via.Add(hop.Via);
        goTo.Geo = hop.End.Geo;
        goTo.Actions.Add(hop.End.Actions);
        goTo.HoldSeconds = hop.End.HoldSeconds;
    }

    private static IEnumerable<V1.Waypoint> Write(WayDown way, Command command, WayWriter ways)
    {
        yield return ways.Describe(way.Start, ways.LevelOf(command.From, command.Node, command.Leaves));
        foreach (var hop in way.Hops)
        {
            foreach (var turn in ways.Via(hop))
                yield return turn;
            yield return ways.Describe(new PathPoint(default, hop.To), hop.To);
        }
    }
}

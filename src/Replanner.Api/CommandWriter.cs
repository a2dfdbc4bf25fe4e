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
        if (vehicle.IsDone)
            return message;

        var ways = new WayWriter(definition, state.Kind.GuardOf(index).Model);
        if (message.GoTo is { } goTo)
        {
            AddPath(goTo, command, ways);
            goTo.HoldSeconds = command.Node < 0 ? 0 : definition.Spec.Patrol?.Nodes[command.Node].HoldSeconds ?? 0;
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

    private static void AddPath(V1.GoTo goTo, Command command, WayWriter ways)
    {
        var level = ways.LevelOf(command.From, command.Node, command.Leaves);
        var end = command.Path.IsEmpty ? new PathPoint(default, command.Node) : command.Path[^1];
        goTo.Geo = ways.Describe(end, level).Geo;
        goTo.Via.Add(ways.Via(command.Path, level));
        goTo.FromHere = command.IsFromHere;
        goTo.LeavingActions.Add(ways.EndActionsOf(command.Leaves));

        // A vehicle that is sent back has done that node's actions already.
        var isTurningBack = command.IsFromHere && command.Node == command.From;
        goTo.Actions.Add(isTurningBack ? [] : ways.ActionsAt(command.Node));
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

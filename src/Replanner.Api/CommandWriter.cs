using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;

namespace Replanner.Api;

internal static class CommandWriter
{
    /// <summary>A vehicle's current command, with the positions and the way home that it needs to fly by itself.</summary>
    public static V1.Command WriteCurrent(MissionState state, int index, MissionDefinition definition) =>
        state.Kind is ItineraryMission mission
            ? ItineraryWriter.Current(state, mission, index, definition)
            : OnPatrol(state, index, definition.Spec);

    private static V1.Command OnPatrol(MissionState state, int index, V1.MissionSpec spec)
    {
        var (command, vehicle) = (state.Vehicles[index].Current, ((PatrolMission)state.Kind).Vehicles[index]);
        var (message, ways) = (Write(command, state.Kind), new WayWriter(vehicle.Graph, spec.Patrol));
        if (message.GoTo is { } goTo)
        {
            var end = ways.Describe(command.Node, command.From != command.Node || command.Origin is not null);
            (goTo.Geo, goTo.HoldSeconds, goTo.FromHere) = (
                end.Geo,
                spec.Patrol.Nodes[command.Node].HoldSeconds,
                command.Origin is not null || command.From == command.Node
            );
            goTo.Actions.Add(end.Actions);
            goTo.Via.Add(ways.Via(command.From, command.Node, command.Origin));
            if (goTo.FromHere && state.Vehicles[index].Unanswered is [.., var replaced, _])
                goTo.LeavingActions.Add(ways.EndActionsOf(replaced.Node));
        }
        if (
            command.Kind != CommandKind.Finish
            && vehicle.Guard.WayAfter(vehicle.Node, vehicle.Energy, command.Node) is { } way
        )
        {
            var from = command.Node;
            message.WayHome.Add(ways.Describe(from, withActions: false));
            foreach (var node in way.Edges.Select(edge => vehicle.Graph.Head[edge]))
            {
                message.WayHome.Add(ways.Via(from, node));
                message.WayHome.Add(ways.Describe(from = node, withActions: false));
            }
        }
        return message;
    }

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
                message.Finish = new V1.Finish { Outcome = Write(command.Outcome) };
                break;
            default:
                message.Hold = new V1.Hold();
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
}

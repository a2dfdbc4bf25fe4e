using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;
using Replanner.Planning.Search;

namespace Replanner.Missions.Itineraries;

/// <summary>What vehicles' reports and operators' changes mean for a fleet's plan.</summary>
internal static class ItineraryReports
{
    // A vehicle that leaves an orbit more than this many seconds late may miss its next windows.
    public const double LateSeconds = 30;

    public static ItineraryMission Arrive(
        this ItineraryMission mission,
        Turn turn,
        Command command,
        MissionInput.Arrived report,
        Timing timing
    )
    {
        var (index, vehicle) = (report.Vehicle, mission.Vehicles[report.Vehicle]);
        if (report.NodeId != mission.NodeId(command.Node))
        {
            throw new InvalidInputException(
                "nodeId",
                $"command {command.Id} leads to \"{mission.NodeId(command.Node)}\", not to \"{report.NodeId}\""
            );
        }

        var energy = Require.NonNegative(report.Energy, "energy");
        if (timing == Timing.Late || (timing == Timing.Superseded && command.Node == vehicle.Node))
            return mission;

        // A command that was taken back may have been flown all the same, and then not to the times that are planned now.
        var due = vehicle.Done < vehicle.Route.Length ? vehicle.Route[vehicle.Done] : new Step(-1);
        var isPlanned = due.Node == command.Node && (timing == Timing.Current || due.Orbit is null);
        var delay = due.Orbit is { } orbit ? turn.Now - orbit.Leave : 0;
        var route =
            !isPlanned ? vehicle.Route[..vehicle.Done].Add(new Step(command.Node))
            : delay > LateSeconds ? vehicle.Route.SetItem(vehicle.Done, mission.Problem.Delayed(due, delay))
            : vehicle.Route;
        var before = mission.Tally.Visited.Count;
        mission = mission.With(index, vehicle with { Route = route, Done = vehicle.Done + 1, Energy = energy });
        turn.Emit(new MissionEvent.Arrived(index, command.Node, energy, null, mission.Tally.Visited.Count > before));
        if (timing == Timing.Superseded)
            turn.Order(index, CommandKind.Hold, command.Node, command.Node);

        return !isPlanned || (timing == Timing.Superseded && mission.Ticket != 0)
                ? mission.Replan(turn, ReplanReason.OffRoute)
            : delay > LateSeconds && mission.Vehicles[index].HasWork ? mission.Replan(turn, ReplanReason.Late)
            : mission;
    }

    public static ItineraryMission Block(
        this ItineraryMission mission,
        Turn turn,
        Command command,
        int index,
        Timing timing
    )
    {
        if (timing != Timing.Current)
            return mission;
        turn.Emit(new MissionEvent.EdgeBlocked(index, new Hop(command.From, command.Node)));

        // A vehicle that cannot reach its entry cell has no part in the mission.
        if (command.From < 0)
        {
            turn.Order(index, CommandKind.Finish, command.From, command.From, Outcome.DeadEnd);
            return mission;
        }
        return (
            mission with
            {
                Blocked = mission
                    .Blocked.Add(new Hop(command.From, command.Node))
                    .Add(new Hop(command.Node, command.From)),
            }
        ).Replan(turn, ReplanReason.EdgeBlocked);
    }

    public static ItineraryMission Transmit(
        this ItineraryMission mission,
        Turn turn,
        Command command,
        int index,
        Timing timing
    )
    {
        var (vehicle, before) = (mission.Vehicles[index], mission.Tally.Reward);
        if (
            timing == Timing.Late
            || vehicle.Done == vehicle.Route.Length
            || vehicle.Route[vehicle.Done] != new Step(command.Node, Transmit: true)
        )
        {
            return mission;
        }

        mission = mission.With(index, vehicle with { Done = vehicle.Done + 1 });
        turn.Emit(new ItineraryEvent.Transmitted(index, command.Node, mission.Tally.Reward - before));
        if (timing == Timing.Superseded)
            turn.Order(index, CommandKind.Hold, command.Node, command.Node);
        return
            (mission.Problem.ReplansOnNews && mission.Tally.Reward > before)
            || (timing == Timing.Superseded && mission.Ticket != 0)
            ? mission.Replan(turn, ReplanReason.Transmitted)
            : mission;
    }

    /// <summary>Null for a find that changes nothing, as a repeated one does.</summary>
    public static ItineraryMission? Succeed(this ItineraryMission mission, Turn turn, int vehicle, string nodeId)
    {
        var node = mission.Problem.FindNode(nodeId) is >= 0 and var found
            ? found
            : throw new InvalidInputException("nodeId", $"there is no cell \"{nodeId}\"");
        if (mission.Finds.Contains(node))
            return null;
        turn.Emit(new ItineraryEvent.Found(vehicle, node));
        mission = mission with { Finds = mission.Finds.Add(node) };
        return mission.Problem is SearchProblem { GoesOnAfterFind: true }
            ? mission
            : mission.CallHome(turn, Outcome.Found);
    }

    public static ItineraryMission Revise(this ItineraryMission mission, Turn turn, ItineraryChange change)
    {
        mission = (
            mission with
            {
                Problem = change.Problem,
                Blocked = mission.Blocked.Except(change.Opened),
            }
        ).NoteLosses(turn);
        mission = change.FoundAt is { } cell ? mission.Succeed(turn, -1, cell) ?? mission : mission;
        return mission.Replan(turn, ReplanReason.Changed);
    }

    /// <summary>Takes out the vehicles that have been told to finish. If one leaves work undone, the others plan anew.</summary>
    public static ItineraryMission NoteLosses(this ItineraryMission mission, Turn turn)
    {
        var leavesWork = false;
        foreach (
            var (index, vehicle) in mission
                .Vehicles.Index()
                .Where(vehicle => !vehicle.Item.IsOut && turn.State.Vehicles[vehicle.Index].IsDone)
        )
        {
            leavesWork |= vehicle.HasWork || mission.Ticket != 0;
            mission = mission.With(index, vehicle with { Route = vehicle.Route[..vehicle.Done], IsOut = true });
        }
        return leavesWork ? mission.Replan(turn, ReplanReason.VehicleLost) : mission;
    }
}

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

    public static ItineraryMission NoteArrival(this ItineraryMission mission, ITurn turn, Arrival arrival)
    {
        if (arrival.Timing == Timing.Late)
            return mission;

        var index = arrival.Vehicle;
        var vehicle = mission.Vehicles[index];
        var reachedBefore = mission.Reached;
        var isPlanned = IsNextStep(vehicle, arrival);
        if (isPlanned)
            mission = mission.CompleteStep(index, turn.Now);
        else if (!mission.Problem.ResumesRoutes || mission.Problem.Ground is null)
            mission = mission.AppendStep(arrival);

        var after = mission.Vehicles[index];
        var visited = after.Done > vehicle.Done ? mission.Problem.VisitedBy(after.Route[after.Done - 1]) : [];
        var reached = reachedBefore.Union(visited);
        mission = mission with { Reached = reached };
        var visitedTarget = reached.Count > reachedBefore.Count;
        turn.Emit(new MissionEvent.Arrived(index, arrival.Node, arrival.Energy, arrival.Expected, visitedTarget));

        // A search under way has taken this vehicle to be elsewhere.
        var isUnexpected = arrival.Timing == Timing.Superseded || arrival.Command.IsRetreat;
        return isPlanned && isUnexpected && mission.Ticket != 0 ? mission.Replanning(ReplanReason.OffRoute) : mission;
    }

    public static ItineraryMission NoteBlocked(this ItineraryMission mission, ITurn turn, int index, Hop hop)
    {
        // A vehicle that cannot reach its entry cell has no part in the mission.
        if (hop.From < 0)
        {
            turn.Propose(index, new Proposal.End(Outcome.DeadEnd));
            return mission;
        }

        var blocked = mission.Map.Blocked.Add(hop).Add(new Hop(hop.To, hop.From));
        return (mission with { Map = new ItineraryMap(mission.Problem, blocked) }).Replanning(ReplanReason.EdgeBlocked);
    }

    public static ItineraryMission NoteTransmission(
        this ItineraryMission mission,
        ITurn turn,
        int index,
        int node,
        Timing timing
    )
    {
        var vehicle = mission.Vehicles[index];
        if (vehicle.Done == vehicle.Route.Length || vehicle.Route[vehicle.Done] != new Step(node, Transmit: true))
            return mission;

        var before = mission.Tally.Reward;
        mission = mission.With(index, vehicle with { Done = vehicle.Done + 1 });
        var news = mission.Tally.Reward - before;
        turn.Emit(new ItineraryEvent.Transmitted(index, node, news));

        var isPlanStale = timing == Timing.Superseded && mission.Ticket != 0;
        var bearsOnOthers = mission.Problem.ReplansOnNews && news > 0;
        return isPlanStale || bearsOnOthers ? mission.Replanning(ReplanReason.Transmitted) : mission;
    }

    /// <summary>Null for a find that changes nothing, as a repeated one does.</summary>
    public static ItineraryMission? NoteFind(this ItineraryMission mission, ITurn turn, int vehicle, string nodeId)
    {
        var node = mission.Problem.FindNode(nodeId);
        if (node < 0)
            throw new InvalidInputException("nodeId", $"there is no cell \"{nodeId}\"");
        if (mission.Finds.Contains(node))
            return null;

        turn.Emit(new ItineraryEvent.Found(vehicle, node));
        mission = mission with { Finds = mission.Finds.Add(node) };
        return mission.Problem is SearchProblem { GoesOnAfterFind: true } ? mission : mission.CalledHome(Outcome.Found);
    }

    /// <summary>Whatever was given up gets another chance, unless its step has been passed over.</summary>
    public static ItineraryMission Revise(this ItineraryMission mission, ITurn turn, ItineraryChange change)
    {
        mission = mission with
        {
            Map = new ItineraryMap(change.Problem, mission.Map.Blocked.Except(change.Opened)),
            GivenUp = change.Problem.ResumesRoutes ? mission.GivenUp : [],
        };
        if (change.FoundAt is { } cell)
            mission = mission.NoteFind(turn, ItineraryEvent.Found.ByOperator, cell) ?? mission;
        return mission.Replanning(ReplanReason.Changed);
    }

    /// <summary>Takes out the vehicles that have finished. If one leaves work undone, the others plan anew.</summary>
    public static ItineraryMission NoteLosses(this ItineraryMission mission, ITurn turn)
    {
        var states = turn.Vehicles;
        bool HasJustLeft(Follower vehicle, int index) => !vehicle.IsOut && states[index].IsDone;

        var gone = mission.Vehicles.Where(HasJustLeft).ToList();
        if (gone.Count == 0)
            return mission;

        var leavesWork = mission.Ticket != 0 || gone.Exists(vehicle => vehicle.HasWork);
        var vehicles = mission.Vehicles.Select(
            (vehicle, index) => HasJustLeft(vehicle, index) ? vehicle.CutShort() with { IsOut = true } : vehicle
        );
        mission = mission with { Vehicles = [.. vehicles] };
        return leavesWork ? mission.Replanning(ReplanReason.VehicleLost) : mission;
    }

    /// <summary>
    /// A command that was taken back may have been flown all the same, but not to the times planned now.
    /// </summary>
    private static bool IsNextStep(Follower vehicle, Arrival arrival)
    {
        if (vehicle.Done == vehicle.Route.Length)
            return false;
        var due = vehicle.Route[vehicle.Done];
        var isAsOrdered = arrival.Timing == Timing.Current && !arrival.Command.IsRetreat;
        return due.Node == arrival.Node && !due.Transmit && (isAsOrdered || due.Orbit is null or { Watches: [] });
    }

    private static ItineraryMission CompleteStep(this ItineraryMission mission, int index, double now)
    {
        var vehicle = mission.Vehicles[index];
        var step = vehicle.Route[vehicle.Done];
        var delay = now - step.Orbit?.Leave ?? 0;
        var isLate = delay > LateSeconds;

        // Where routes are planned anew, flying an old stretch again is no progress.
        var isProgress =
            vehicle.Refusals == 0
            || mission.Problem.ResumesRoutes
            || !vehicle.Flown.Any(past => past.Node == step.Node);
        vehicle = vehicle with
        {
            Route = isLate ? vehicle.Route.SetItem(vehicle.Done, mission.Problem.Delayed(step, delay)) : vehicle.Route,
            Done = vehicle.Done + 1,
            Refusals = isProgress ? 0 : vehicle.Refusals,
        };
        mission = mission.With(index, vehicle);
        return isLate && vehicle.HasWork ? mission.Replanning(ReplanReason.Late) : mission;
    }

    private static ItineraryMission AppendStep(this ItineraryMission mission, Arrival arrival)
    {
        var node = arrival.Node;
        var vehicle = mission.Vehicles[arrival.Vehicle].CutShort();

        // A sortie that is back where it began, with nothing flown, has not been spent.
        if (node != vehicle.Node)
            vehicle = vehicle with { Route = vehicle.Route.Add(new Step(node)), Done = vehicle.Done + 1 };
        var isAsOrdered = arrival is { Timing: Timing.Current, Command.IsRetreat: true };
        var reason = isAsOrdered ? ReplanReason.PathEnded : ReplanReason.OffRoute;
        return mission.With(arrival.Vehicle, vehicle).Replanning(reason);
    }
}

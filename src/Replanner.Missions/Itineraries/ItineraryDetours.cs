using System.Collections.Immutable;

namespace Replanner.Missions.Itineraries;

/// <summary>
/// What it means for a route that the executive keeps its vehicle from it. A route on a grid is taken up again where it
/// was left, less the steps that cannot be flown. Any other is planned anew from where the vehicle then is.
/// </summary>
internal static class ItineraryDetours
{
    // After so many refusals with no progress between them, the node is given up.
    private const int MostRefusals = 3;

    public static ItineraryMission AnswerRefusal(
        this ItineraryMission mission,
        ITurn turn,
        int index,
        int node,
        bool isAtSite
    )
    {
        var vehicle = mission.Vehicles[index];
        vehicle = vehicle with { Refusals = vehicle.Refusals + 1 };
        if (!isAtSite && vehicle.Refusals < MostRefusals)
            return mission.With(index, vehicle);

        var guard = mission.GuardOf(index);
        var state = turn.Vehicles[index];
        var givenUp = mission.GivenUp;
        if (mission.Problem.ResumesRoutes)
        {
            // From a landing site the steps beyond it can be judged at once, and need not be refused one by one.
            do
            {
                givenUp = givenUp.Add(vehicle.Route[vehicle.Next].Node);
                vehicle = vehicle.Skipping();
            } while (
                isAtSite
                && vehicle.HasWork
                && !guard.Judge(state.Node, vehicle.Route[vehicle.Next].Node, state.Budget).IsAllowed
            );
        }
        else
        {
            givenUp = givenUp.Add(node);
            vehicle = vehicle.CutShort() with { Refusals = 0 };
        }

        givenUp = givenUp.Except(mission.Problem.Ground?.Stations ?? Enumerable.Empty<int>());
        var isNews = givenUp.Count > mission.GivenUp.Count;
        mission = mission.With(index, vehicle) with { GivenUp = givenUp };
        if (!isNews)
            return mission;
        turn.Emit(new MissionEvent.TargetsLeftOut(mission.ListLeftOut(Outcome.None)));
        return mission.Problem.ResumesRoutes ? mission : mission.Replanning(ReplanReason.Guard);
    }

    public static ItineraryMission NoteDiversion(this ItineraryMission mission, ITurn turn, int index, int? refusedNode)
    {
        // The rest of a way home is of no use to a vehicle that is on another.
        if (mission.HasEnded && mission.Problem.ResumesRoutes)
            return mission.With(index, mission.Vehicles[index].CutShort());
        return refusedNode is { } node ? mission.AnswerRefusal(turn, index, node, isAtSite: false) : mission;
    }

    /// <summary>The nodes ahead on a route that can be taken up again, less those that the fence shuts out.</summary>
    public static IEnumerable<int> OpenStepsAhead(this ItineraryMission mission, int index)
    {
        if (!mission.Problem.ResumesRoutes || mission.HasEnded)
            return [];
        var vehicle = mission.Vehicles[index];
        var paths = mission.GuardOf(index).Model.Paths!;

        // Only the first, since a step that the battery does not last is flown after a recharge.
        return vehicle
            .Route.Skip(vehicle.Next)
            .Select(step => step.Node)
            .Where(node => !paths.IsFencedOff(node))
            .Take(1);
    }

    public static ItineraryMission NoteRedirection(
        this ItineraryMission mission,
        ITurn turn,
        int index,
        int node,
        ReplanReason reason
    )
    {
        var before = mission.Vehicles[index];
        var vehicle = before;
        if (!ItineraryMission.IsOnStep(turn.Vehicles[index]) || vehicle.Route[vehicle.Done].Node != node)
        {
            while (vehicle.Route[vehicle.Next].Node != node)
                vehicle = vehicle.Skipping();
            vehicle = vehicle with { Done = vehicle.Next };
        }

        turn.Emit(new ItineraryEvent.Routed(index, vehicle.RouteFrom(turn.Vehicles[index].Node), reason));
        mission = mission.With(index, vehicle);

        // A search under way has taken other steps to be fixed.
        var isPlanStale =
            mission.Ticket != 0 && (vehicle.Done != before.Done || !ItineraryMission.IsOnStep(turn.Vehicles[index]));
        return isPlanStale ? mission.Replanning(reason) : mission;
    }

    /// <summary>
    /// Passes over the next steps that no path leads to and, for a vehicle that has left its route, those that were
    /// only the way to others.
    /// </summary>
    public static ItineraryMission SkipNeedlessSteps(this ItineraryMission mission, ITurn turn, int index)
    {
        var model = mission.GuardOf(index).Model;
        if (!mission.Problem.ResumesRoutes || model.Paths is null)
            return mission;

        var vehicle = mission.Vehicles[index];
        var at = turn.Vehicles[index].Node;
        ImmutableHashSet<int>? visited = null;
        bool IsNeedless(int node)
        {
            if (model.Paths.Airspace is not null && model.Between(at, node) is null)
                return true;
            if (vehicle.Done == 0 || at == vehicle.Node)
                return false;
            visited ??= mission.Reached;
            return visited.Contains(node) || (node == at && node == mission.Problem.StartOf(index));
        }

        while (vehicle.HasWork && IsNeedless(vehicle.Route[vehicle.Next].Node))
            vehicle = vehicle.Skipping();
        return ReferenceEquals(vehicle, mission.Vehicles[index]) ? mission : mission.With(index, vehicle);
    }
}

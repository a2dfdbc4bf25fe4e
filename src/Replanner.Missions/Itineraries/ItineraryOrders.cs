using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Missions.Itineraries;

/// <summary>Asking for a fleet's plan, and turning it into commands.</summary>
internal static class ItineraryOrders
{
    // A sortie that is due to leave later than this many seconds from now can still be taken back.
    private const double NoticeSeconds = 10;

    public static ItineraryMission Replan(this ItineraryMission mission, Turn turn, ReplanReason reason)
    {
        if (mission.Ending != Outcome.None)
            return mission.CallHome(turn, mission.Ending);
        if (mission.Vehicles.All(vehicle => vehicle.IsOut))
            return mission with { Ticket = 0 };
        mission.TakeBackUnstarted(turn);
        mission = mission with
        {
            Ticket = turn.NextTicket(),
            Reason = mission.Objective is null ? ReplanReason.Initial : reason,
            AskedAt = turn.Now,
        };
        turn.Request(mission.PendingRequests(turn.State).Single());
        return mission;
    }

    public static ItineraryMission Adopt(this ItineraryMission mission, Turn turn, ItineraryPlanned planned)
    {
        if (planned.Plan is not { } plan)
            return mission.CallHome(turn, Outcome.DeadEnd);
        ImmutableArray<LeftOut> leftOut = [.. plan.LeftOut.Select(target => new LeftOut(target.Node, target.Reason))];
        if (!leftOut.SequenceEqual(mission.LeftOut))
            turn.Emit(new MissionEvent.TargetsLeftOut(leftOut));
        return (mission with { Ticket = 0, Objective = plan.Objective, LeftOut = leftOut }).Route(
            turn,
            plan.Routes,
            mission.Reason
        );
    }

    /// <summary>No planner is asked, so this works even when one has failed.</summary>
    public static ItineraryMission CallHome(this ItineraryMission mission, Turn turn, Outcome ending)
    {
        mission.TakeBackUnstarted(turn);
        var situation = mission.Situation(turn.State) with { Now = turn.Now };
        var routes = situation.Tracks.Select(
            (track, index) =>
                track.Fixed == 0 || track.IsOut
                    ? track.Past
                    : [.. track.Past, .. mission.Problem.WayHome(index, track.Node, situation) ?? []]
        );
        return (mission with { Ticket = 0, Ending = mission.Ending == Outcome.None ? ending : mission.Ending }).Route(
            turn,
            [.. routes],
            ReplanReason.Returning
        );
    }

    /// <summary>Gives each vehicle that is waiting its next step, or has it hold or finish.</summary>
    public static ItineraryMission Dispatch(this ItineraryMission mission, Turn turn)
    {
        var (before, dialogues) = (turn.State, turn.State.Vehicles);
        var waiting = Enumerable
            .Range(0, dialogues.Length)
            .Where(index => !dialogues[index].IsDone && !dialogues[index].IsBusy)
            .ToList();
        var moving =
            mission.Ticket != 0
                ? []
                : mission.Cleared(
                    waiting.FindAll(index => dialogues[index].Joined && mission.Vehicles[index].HasWork),
                    dialogues
                );
        if (
            moving.Exists(index =>
                mission.Vehicles[index] is { Done: 1 } vehicle
                && turn.Now > vehicle.Route[1].Orbit?.Depart + ItineraryReports.LateSeconds
            )
        )
        {
            return mission.Replan(turn, ReplanReason.Late).Dispatch(turn);
        }

        var (anyWork, anyUnderWay) = (
            mission.Vehicles.Any(vehicle => vehicle.HasWork),
            mission.Vehicles.Where((vehicle, index) => vehicle.HasWork && dialogues[index].Joined).Any()
        );
        var vehicles = mission.Vehicles.ToBuilder();
        FleetSituation? situation = null;
        foreach (var index in waiting)
        {
            var vehicle = mission.Vehicles[index];
            var standsBy =
                mission.Ending == Outcome.None
                && (vehicle.Done <= 1 ? anyWork : anyUnderWay)
                && mission.Problem.MayStandBy(index, vehicle.Route[..vehicle.Done]);
            if (moving.Contains(index))
            {
                var step = vehicle.Route[vehicle.Next];
                vehicles[index] = vehicle with { Done = vehicle.Next };
                turn.Order(index, step.Transmit ? CommandKind.Transmit : CommandKind.GoTo, vehicle.Node, step.Node);
            }
            else if (mission.Ticket == 0 && !vehicle.HasWork && !standsBy)
            {
                turn.Order(
                    index,
                    CommandKind.Finish,
                    vehicle.Node,
                    vehicle.Node,
                    mission.OutcomeOf(situation ??= mission.Situation(before), index)
                );
                vehicles[index] = vehicle with { Route = vehicle.Route[..vehicle.Done], IsOut = true };
            }
            else if (dialogues[index] is { Joined: true, Current: { Kind: not CommandKind.Hold } or { Id: 0 } })
            {
                turn.Order(index, CommandKind.Hold, vehicle.Node, vehicle.Node);
            }
        }
        return mission with { Vehicles = vehicles.MoveToImmutable() };
    }

    /// <summary>
    /// Vehicles do not keep in step, so one waits while another is in, or making for, its next cell. Those that wait for each other go together.
    /// A stale one holds nobody up.
    /// </summary>
    private static List<int> Cleared(
        this ItineraryMission mission,
        List<int> ready,
        ImmutableArray<VehicleDialogue> dialogues
    )
    {
        int Goal(int index) =>
            ready.Contains(index) ? mission.Vehicles[index].Route[mission.Vehicles[index].Next].Node
            : dialogues[index].IsBusy ? dialogues[index].Current.Node
            : mission.Vehicles[index].Node;
        bool MustWait(int index) =>
            Goal(index) is var goal
            && mission.Problem.IsExclusive(goal)
            && Enumerable
                .Range(0, dialogues.Length)
                .Any(other =>
                    other != index
                    && dialogues[other] is { Joined: true, IsDone: false, IsStale: false }
                    && mission.Vehicles[other].HasWork
                    && Goal(other) == goal
                );

        List<int> all = [.. ready];
        while (ready.FindLastIndex(MustWait) is >= 0 and var last)
            ready.RemoveAt(last);

        // If the rule would leave nobody moving, it must give way.
        return ready.Count == 0 && !dialogues.Any(dialogue => dialogue is { IsBusy: true, IsStale: false })
            ? [.. all.Take(1)]
            : ready;
    }

    private static Outcome OutcomeOf(this ItineraryMission mission, FleetSituation situation, int index) =>
        mission.NodeOf(index) is >= 0 and var node && mission.Problem.WayHome(index, node, situation) is null
            ? Outcome.Stranded
        : mission.Ending != Outcome.None ? mission.Ending
        : mission.LeftOut.IsEmpty ? Outcome.Completed
        : Outcome.DeadEnd;

    private static ItineraryMission Route(
        this ItineraryMission mission,
        Turn turn,
        ImmutableArray<ImmutableArray<Step>> routes,
        ReplanReason reason
    )
    {
        var vehicles = mission.Vehicles.ToBuilder();
        foreach (var (index, vehicle) in mission.Vehicles.Index().Where(vehicle => !vehicle.Item.IsOut))
        {
            // Waiting at the end needs no commands.
            var (route, kept) = (
                routes[index],
                Math.Max(1, vehicle.Done + (turn.State.Vehicles[index].IsBusy ? 1 : 0))
            );
            var length = route.Length;
            while (length > kept && route[length - 1] == new Step(route[length - 2].Node))
                length--;
            if (route[..length].SequenceEqual(vehicle.Route))
                continue;
            vehicles[index] = vehicle with { Route = route[..length] };
            turn.Emit(new ItineraryEvent.Routed(index, route[Math.Max(0, vehicle.Done - 1)..length], reason));
        }
        return mission with { Vehicles = vehicles.MoveToImmutable() };
    }

    private static void TakeBackUnstarted(this ItineraryMission mission, Turn turn)
    {
        foreach (var (index, vehicle) in mission.Vehicles.Index())
        {
            if (
                vehicle.Done == 1
                && turn.State.Vehicles[index].IsBusy
                && vehicle.Route[1].Orbit?.Depart > turn.Now + NoticeSeconds
            )
            {
                turn.Order(index, CommandKind.Hold, vehicle.Node, vehicle.Node);
            }
        }
    }
}

using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Missions.Itineraries;

/// <summary>Asking for a fleet's plan, and giving each vehicle its route.</summary>
internal static class ItineraryPlanning
{
    // A sortie that is due to leave later than this many seconds from now can still be taken back.
    private const double NoticeSeconds = 10;

    // A way home over more cells than this is left to the guard, if there is one: finding those that a new zone has
    // closed could hold up the step.
    private const int MostCellsForWayHome = 100_000;

    public static ItineraryMission ReplanIfDue(this ItineraryMission mission, ITurn turn)
    {
        if (mission.Due is not { } reason)
            return mission;
        mission = mission with { Due = null, Ticket = 0 };
        if (mission.Vehicles.All(vehicle => vehicle.IsOut))
            return mission;

        mission.WithdrawUnstarted(turn);
        if (mission.HasEnded)
            return mission.RouteHome(turn);

        mission = mission with
        {
            Ticket = turn.NextTicket(),
            Reason = mission.Objective is null ? ReplanReason.Initial : reason,
            AskedAt = turn.Now,
        };
        turn.Request(mission.PendingRequests(turn.Vehicles, turn.Now).Single());
        return mission;
    }

    public static ItineraryMission Adopt(this ItineraryMission mission, ITurn turn, ItineraryPlanned planned)
    {
        if (planned.Plan is not { } plan)
            return mission.CalledHome(Outcome.DeadEnd);

        ImmutableArray<LeftOut> unplanned = [.. plan.LeftOut.Select(target => new LeftOut(target.Node, target.Reason))];
        var adopted = mission with { Ticket = 0, Objective = plan.Objective, Unplanned = unplanned };
        if (!unplanned.SequenceEqual(mission.Unplanned))
            turn.Emit(new MissionEvent.TargetsLeftOut(adopted.ListLeftOut(Outcome.None)));
        return adopted.Route(turn, plan.Routes, mission.Reason);
    }

    /// <summary>
    /// The targets that the plan leaves out or the guard refused; at the end, all that were required.
    /// </summary>
    public static ImmutableArray<LeftOut> MissedTargets(this ItineraryMission mission, Outcome outcome)
    {
        if (outcome == Outcome.None && mission.GivenUp.IsEmpty)
            return mission.Unplanned;

        var problem = mission.Problem;
        var paths = mission.GuardOf(0).Model.Paths;
        string ReasonFor(int node) =>
            paths?.IsFencedOff(node) == true
                ? LeftOut.OutsideFence
                : LeftOut.ReasonFor(outcome) ?? "no vehicle's route brought it in";

        // A recon's node that holds no information is only a way to others.
        var required = problem.RequiredTargets.ToHashSet();
        var givenUp = mission.GivenUp.Where(node => required.Count == 0 || required.Contains(node));
        var missed = givenUp
            .Select(node => new LeftOut(node, "the guard kept refusing the way to it"))
            .Concat(mission.Unplanned)
            .Concat(outcome == Outcome.None ? [] : required.Select(node => new LeftOut(node, ReasonFor(node))));
        var visited = mission.Visited.ToHashSet();
        return
        [
            .. missed
                .Where(left => !visited.Contains(left.Node))
                .DistinctBy(left => left.Node)
                .OrderBy(left => left.Node),
        ];
    }

    /// <summary>
    /// No planner is asked, so this works even when one has failed. A vehicle that has left its route needs none, as
    /// the executive brings it to land.
    /// </summary>
    private static ItineraryMission RouteHome(this ItineraryMission mission, ITurn turn)
    {
        var situation = mission.Situation(turn.Vehicles) with { Now = turn.Now };
        ImmutableArray<Step> RouteOf(Track track, int index)
        {
            var state = turn.Vehicles[index];
            var isOnRoute =
                ItineraryMission.IsOnStep(state) || (state.IsFree && state.Node == mission.Vehicles[index].Node);
            var isLeftToGuard =
                mission.Problem.Cells?.Count > MostCellsForWayHome && mission.GuardOf(index).Model.IsGuarded;
            if (track.Fixed == 0 || track.IsOut || !isOnRoute || isLeftToGuard)
                return track.Past;
            return [.. track.Past, .. mission.Problem.WayHome(index, track.Node, situation) ?? []];
        }

        return mission.Route(turn, [.. situation.Tracks.Select(RouteOf)], ReplanReason.Returning);
    }

    private static ItineraryMission Route(
        this ItineraryMission mission,
        ITurn turn,
        ImmutableArray<ImmutableArray<Step>> routes,
        ReplanReason reason
    )
    {
        var vehicles = mission.Vehicles.ToBuilder();
        foreach (var (index, vehicle) in mission.Vehicles.Index())
        {
            if (vehicle.IsOut)
                continue;
            var fixedCount = vehicle.Done + (ItineraryMission.IsOnStep(turn.Vehicles[index]) ? 1 : 0);
            var route = WithoutFinalWaits(routes[index], Math.Max(1, fixedCount));
            if (route.SequenceEqual(vehicle.Route))
                continue;
            vehicles[index] = vehicle with { Route = route };

            // One that is on a way to land flies that first, and its route is told when it is taken up.
            if (turn.Vehicles[index].UnderWay is not { IsRetreat: true })
                turn.Emit(new ItineraryEvent.Routed(index, route[Math.Max(0, vehicle.Done - 1)..], reason));
        }
        return mission with { Vehicles = vehicles.MoveToImmutable() };
    }

    /// <summary>Waiting at the end needs no commands.</summary>
    private static ImmutableArray<Step> WithoutFinalWaits(ImmutableArray<Step> route, int shortest)
    {
        var length = route.Length;
        while (length > shortest && route[length - 1] == new Step(route[length - 2].Node))
            length--;
        return route[..length];
    }

    private static void WithdrawUnstarted(this ItineraryMission mission, ITurn turn)
    {
        foreach (var (index, vehicle) in mission.Vehicles.Index())
        {
            var isOnFirstStep = vehicle.Done == 1 && ItineraryMission.IsOnStep(turn.Vehicles[index]);
            if (isOnFirstStep && vehicle.Route[1].Orbit?.Depart > turn.Now + NoticeSeconds)
                turn.Withdraw(index);
        }
    }
}

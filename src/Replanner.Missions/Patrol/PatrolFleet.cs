using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.Sharing;

namespace Replanner.Missions.Patrol;

/// <summary>
/// Who seeks which target. For a planner of whole missions they are shared out, and again whenever the crew or its pace changes.
/// Any other planner sees all that no vehicle is making for.
/// </summary>
internal static class PatrolFleet
{
    // A pace that is off by this factor is worth a new sharing. Hops quicker than so many seconds are a simulator's, and say nothing.
    private const double NotablePace = 1.25,
        LeastHopSeconds = 0.2;

    public static PatrolMission WithDuty(this PatrolMission mission, int index, Func<Duty, Duty> change) =>
        change(mission.Vehicles[index].Duty) is var duty && duty != mission.Vehicles[index].Duty
            ? mission.With(index, mission.Vehicles[index] with { Duty = duty })
            : mission;

    public static NodeSet TargetsOf(this PatrolMission mission, MissionState state, int index)
    {
        var sought = mission.Targets.Sought;
        if (!mission.IsFleet)
            return sought;
        sought = sought.Except(mission.Vehicles[index].Duty.Refused);
        if (mission.Planner.PlansWholeMission)
            return new NodeSet(mission.Problem.Nodes.Length, mission.Vehicles[index].Duty.Share.Where(sought.Contains));

        NodeSet Unclaimed(bool heedsAbsent) =>
            sought.Except(
                mission
                    .Vehicles.Index()
                    .Where(other =>
                        other.Index != index
                        && state.Vehicles[other.Index] is { IsDone: false, IsStale: false } dialogue
                        && (dialogue.Joined || heedsAbsent)
                    )
                    .SelectMany(other =>
                        other.Item.RouteAhead.SelectMany(step =>
                            new[] { step.Node, other.Item.Graph.TwinOf(step.Node) }
                        )
                    )
            );
        return Unclaimed(heedsAbsent: true) is { Count: > 0 } open
            ? open
            : Unclaimed(heedsAbsent: !state.Vehicles[index].Joined);
    }

    /// <summary>Whether another vehicle set out for a route's targets, or reached them, while it was being planned.</summary>
    public static bool IsClaimed(this PatrolMission mission, MissionState state, int index, Route? route) =>
        mission.IsFleet
        && mission.TargetsOf(state, index) is var own
        && (
            own.Count == 0
            || (
                !mission.Planner.PlansWholeMission
                && route is not null
                && !route.Steps.Any(step => own.Contains(step.Node))
            )
        );

    /// <summary>Gives up the targets that every vehicle which is left has tried in vain.</summary>
    public static PatrolMission GiveUpRefused(this PatrolMission mission, Turn turn, string reason)
    {
        int[] hopeless = [.. mission.Hopeless(turn.State)];
        for (var index = 0; index < mission.Vehicles.Length && hopeless.Length > 0; index++)
        {
            mission = mission.WithDuty(index, duty =>
                duty with
                {
                    Refused = duty.Refused.RemoveAll(hopeless.Contains),
                }
            );
        }

        return hopeless.Length == 0
            ? mission
            : mission.Announcing(turn, mission.Targets.GiveUp(node => hopeless.Contains(node) ? reason : null));
    }

    /// <summary>Once for each target that is visited, so that a slow vehicle keeps giving work away.</summary>
    public static PatrolMission AskForWork(this PatrolMission mission, Turn turn, int index)
    {
        var asked = mission.Targets.Visited.Count + 1;
        return
            mission.ShareTicket != 0
            || turn.State.Vehicles[index] is not { Joined: true, IsStale: false }
            || mission.Vehicles[index].Duty.AskedAt == asked
            ? mission
            : (mission with { PassesOverAbsent = true })
                .WithDuty(index, duty => duty with { AskedAt = asked })
                .Reshare(turn);
    }

    public static PatrolMission Reshare(this PatrolMission mission, Turn turn)
    {
        if (!mission.IsFleet || !mission.Planner.PlansWholeMission)
            return mission;
        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            mission = mission.WithDuty(index, duty =>
                duty with
                {
                    IsCrew = mission.IsAvailable(turn.State, index),
                    SharedPace = mission.PaceOf(index),
                }
            );
        }

        if (
            turn.State.Cancelled
            || mission.Targets.Sought.Count == 0
            || !mission.Vehicles.Any(vehicle => vehicle.Duty.IsCrew)
        )
        {
            return mission with { ShareTicket = 0 };
        }

        mission = mission with { ShareTicket = turn.NextTicket() };
        turn.Request(mission.ShareRequest(turn.State, turn.Now));
        return mission;
    }

    public static ShareRequest ShareRequest(this PatrolMission mission, MissionState state, double now)
    {
        var crew = mission
            .Vehicles.Index()
            .Where(vehicle => vehicle.Item.Duty.IsCrew)
            .Select(pair =>
            {
                var (vehicle, dialogue) = (pair.Item, state.Vehicles[pair.Index]);
                var isFlying = dialogue is { Joined: true, IsBusy: true, Current.Kind: CommandKind.GoTo };
                var (node, cost) = isFlying
                    ? (dialogue.Current.Node, MeanCost(vehicle, dialogue.Current))
                    : (vehicle.Node, 0);
                int[] planned =
                [
                    .. vehicle
                        .PlannedAhead.ToArray()
                        .Select(step => step.Node)
                        .Intersect(vehicle.Duty.Share)
                        .Union(vehicle.Duty.Share),
                ];
                var energy = vehicle.Graph.IsDepot(node) ? vehicle.Graph.Capacity : vehicle.Energy - cost;

                // A hop that is overdue is taken to last as long again.
                var left = isFlying
                    ? Math.Abs(
                        vehicle.Duty.SharedPace * vehicle.Graph.SecondsFor(cost)
                            - (mission.Rate() is { } rate ? Math.Max(0, now - vehicle.Duty.OrderedAt) / rate : 0)
                    )
                    : 0;
                return (
                    pair.Index,
                    new Crew(vehicle.Graph, node, energy, vehicle.Duty.SharedPace, planned)
                    {
                        BusySeconds = left,
                        Uncertainty = vehicle.Belief.IsLearning ? vehicle.Belief.Estimate().Item2 : 0,
                    }
                );
            });
        return new ShareRequest(
            mission.ShareTicket,
            [.. crew],
            mission.Targets.Sought,
            SeededRandom.Derive(mission.Seed, mission.ShareTicket)
        );
    }

    public static PatrolMission Assign(this PatrolMission mission, Turn turn, SharesPlanned plan)
    {
        mission = mission with { ShareTicket = 0 };
        if (plan.Failure is { } failure)
            return mission.Announcing(turn, mission.Targets.GiveUp(_ => failure));
        var shares = plan
            .Shares.SelectMany(share =>
                share.Value.Select(target => (Target: target, Vehicle: mission.HolderOf(turn.State, target, share.Key)))
            )
            .ToLookup(pair => pair.Vehicle, pair => pair.Target);
        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            var (vehicle, dialogue, before) = (
                mission.Vehicles[index],
                turn.State.Vehicles[index],
                mission.TargetsOf(turn.State, index)
            );
            mission = mission.WithDuty(index, duty => duty with { Share = [.. shares[index]] });
            if (dialogue.IsDone || before.SequenceEqual(mission.TargetsOf(turn.State, index)))
                continue;

            // The guard's way to safety is flown to its end first. A way home for lack of work is not.
            var dropped =
                vehicle.IsRetreating && before.Count > 0 ? null : vehicle.Dropped ?? new Cause(ReplanReason.Shared);
            mission = mission.With(index, mission.Vehicles[index] with { Dropped = dropped, OnlyMoved = false });
            if (!dialogue.Joined || !dialogue.IsBusy)
                mission = mission.OrderNext(turn, index);
        }
        return mission;
    }

    /// <summary>Shares the targets out anew if that is due, and wakes the vehicles that now have something to do.</summary>
    public static PatrolMission Rally(this PatrolMission mission, Turn turn)
    {
        for (
            var before = default(MissionState);
            !ReferenceEquals(before, turn.State) || mission.Hopeless(turn.State).Any();

        )
        {
            (before, mission) = (turn.State, mission.GiveUpRefused(turn, PatrolOrders.Refused));
            mission = mission.IsSharingStale(turn.State) ? mission.Reshare(turn) : mission;
            for (var index = 0; index < mission.Vehicles.Length; index++)
            {
                var (dialogue, isOver) = (
                    turn.State.Vehicles[index],
                    turn.State.Cancelled || mission.Targets.Sought.Count == 0
                );
                if (dialogue.IsDone || !(mission.Vehicles[index].Duty.StandsBy || (isOver && !dialogue.Joined)))
                    continue;
                var mustLand =
                    mission.Problem.Safety.IsGuarded
                    && !mission.Vehicles[index].Graph.IsLandingSite(mission.NodeOf(index));
                mission =
                    isOver || (mission.ShareTicket == 0 && (mustLand || mission.TargetsOf(turn.State, index).Count > 0))
                        ? mission.OrderNext(turn, index)
                        : mission.AskForWork(turn, index);
            }
        }
        foreach (var (index, dialogue) in turn.State.Vehicles.Index().Where(vehicle => vehicle.Item.Joined))
        {
            mission = mission.WithDuty(index, duty =>
                duty.TimedCommand == dialogue.Current.Id
                    ? duty
                    : duty with
                    {
                        TimedCommand = dialogue.Current.Id,
                        OrderedAt = turn.Now,
                    }
            );
        }

        return mission;
    }

    /// <summary>With the time that a hop has taken.</summary>
    public static Patroller Timed(this Patroller vehicle, Command hop, double now) =>
        MeanCost(vehicle, hop) is > 0 and var cost && vehicle.Duty is var duty
            ? vehicle with
            {
                Duty = duty with
                {
                    SpentSeconds = duty.SpentSeconds + Math.Max(0, now - duty.OrderedAt),
                    NominalSeconds = duty.NominalSeconds + vehicle.Graph.SecondsFor(cost),
                },
            }
            : vehicle;

    /// <summary>The sharing knows nothing of refusals, so a target that its vehicle has refused goes to the largest battery that has not.</summary>
    private static int HolderOf(this PatrolMission mission, MissionState state, int target, int offeredTo) =>
        mission.Vehicles[offeredTo].Duty.Refused.Contains(target)
            ? mission
                .Takers(state, target)
                .DefaultIfEmpty(offeredTo)
                .MaxBy(index => (mission.IsAvailable(state, index), mission.Vehicles[index].Graph.Capacity))
            : offeredTo;

    private static IEnumerable<int> Hopeless(this PatrolMission mission, MissionState state) =>
        mission
            .Vehicles.SelectMany(vehicle => vehicle.Duty.Refused)
            .Where(target => !mission.Takers(state, target).Any());

    private static IEnumerable<int> Takers(this PatrolMission mission, MissionState state, int target) =>
        Enumerable
            .Range(0, mission.Vehicles.Length)
            .Where(index => !state.Vehicles[index].IsDone && !mission.Vehicles[index].Duty.Refused.Contains(target));

    private static bool IsAvailable(this PatrolMission mission, MissionState state, int index) =>
        state.Vehicles[index] is { IsDone: false, IsStale: false } dialogue
        && (dialogue.Joined || !mission.PassesOverAbsent);

    private static bool IsSharingStale(this PatrolMission mission, MissionState state) =>
        mission.Planner.PlansWholeMission
        && (
            mission
                .Vehicles.Where(
                    (vehicle, index) =>
                        vehicle.Duty.IsCrew != mission.IsAvailable(state, index)
                        || Math.Abs(Math.Log(mission.PaceOf(index) / vehicle.Duty.SharedPace)) > Math.Log(NotablePace)
                )
                .Any()
            || (
                mission.ShareTicket == 0
                && mission.Targets.Sought.Except(mission.Vehicles.SelectMany(vehicle => vehicle.Duty.Share)).Count > 0
            )
        );

    /// <summary>The fleet's real seconds for each nominal one.</summary>
    private static double? Rate(this PatrolMission mission) =>
        mission.Vehicles.Sum(vehicle => vehicle.Duty.SpentSeconds) is var spent
        && spent > LeastHopSeconds * mission.Vehicles.Sum(vehicle => vehicle.Hops)
            ? spent / mission.Vehicles.Sum(vehicle => vehicle.Duty.NominalSeconds)
            : null;

    /// <summary>Against the fleet's. One average hop at the fleet's pace is counted in, so that a single delay does not decide.</summary>
    private static double PaceOf(this PatrolMission mission, int index)
    {
        if (mission.Rate() is not { } rate)
            return 1;
        var (duty, hop) = (
            mission.Vehicles[index].Duty,
            mission.Vehicles.Sum(vehicle => vehicle.Duty.NominalSeconds) / mission.Vehicles.Sum(vehicle => vehicle.Hops)
        );
        return (duty.SpentSeconds / rate + hop) / (duty.NominalSeconds + hop);
    }

    private static double MeanCost(Patroller vehicle, Command hop) =>
        hop.Origin is null && vehicle.Graph.FindEdge(hop.From, hop.Node) is >= 0 and var edge
            ? vehicle.Graph.CostOf(edge).Mean
            : 0;
}

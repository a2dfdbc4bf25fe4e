using Replanner.Missions.Execution;
using Replanner.Planning;
using Replanner.Planning.Patrol.Sharing;

namespace Replanner.Missions.Patrol;

/// <summary>
/// For a planner of whole missions a fleet's targets are shared out, and again whenever the crew or its pace changes.
/// </summary>
internal static class PatrolSharing
{
    // A pace that is off by this factor is worth a new sharing.
    private const double NotablePace = 1.25;

    /// <summary>Once for each target that is visited, so that a slow vehicle keeps giving work away.</summary>
    public static PatrolMission AskForWork(this PatrolMission mission, ITurn turn, int index)
    {
        var asked = mission.Targets.Visited.Count + 1;
        var duty = mission.Vehicles[index].Duty;
        var canWork = turn.Vehicles[index] is { Joined: true, IsStale: false } && duty.Failure is null;
        if (mission.ShareTicket != 0 || !canWork || duty.AskedAt == asked)
            return mission;
        mission = mission with { PassesOverAbsent = true };
        return mission.WithDuty(index, _ => duty with { AskedAt = asked }).Reshare(turn);
    }

    public static PatrolMission Reshare(this PatrolMission mission, ITurn turn)
    {
        if (!mission.IsFleet || !mission.Planner.PlansWholeMission)
            return mission;

        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            var isCrew = mission.IsAvailable(turn.Vehicles, index);
            var pace = mission.PaceOf(turn.Vehicles, index);
            mission = mission.WithDuty(index, duty => duty with { IsCrew = isCrew, SharedPace = pace });
        }
        if (turn.IsCancelled || mission.HasEnded || !mission.Vehicles.Any(vehicle => vehicle.Duty.IsCrew))
            return mission with { ShareTicket = 0 };

        mission = mission with { ShareTicket = turn.NextTicket() };
        turn.Request(mission.ShareRequest(turn.Vehicles, turn.Now));
        return mission;
    }

    public static bool IsSharingStale(this PatrolMission mission, IReadOnlyList<VehicleState> vehicles)
    {
        if (!mission.Planner.PlansWholeMission)
            return false;

        foreach (var (index, vehicle) in mission.Vehicles.Index())
        {
            var paceChange = Math.Abs(Math.Log(mission.PaceOf(vehicles, index) / vehicle.Duty.SharedPace));
            if (vehicle.Duty.IsCrew != mission.IsAvailable(vehicles, index) || paceChange > Math.Log(NotablePace))
                return true;
        }
        var shared = mission.Vehicles.SelectMany(vehicle => vehicle.Duty.Share);
        return mission.ShareTicket == 0 && mission.Targets.Sought.Except(shared).Count > 0;
    }

    public static ShareRequest ShareRequest(
        this PatrolMission mission,
        IReadOnlyList<VehicleState> vehicles,
        double now
    )
    {
        var crews = Enumerable
            .Range(0, vehicles.Count)
            .Where(index => mission.Vehicles[index].Duty.IsCrew)
            .Select(index => (index, mission.CrewOf(vehicles, index, now)));
        var seed = SeededRandom.Derive(mission.Seed, mission.ShareTicket);
        return new ShareRequest(mission.ShareTicket, [.. crews], mission.Targets.Sought, seed);
    }

    public static PatrolMission Assign(this PatrolMission mission, ITurn turn, SharesPlanned plan)
    {
        mission = mission with { ShareTicket = 0 };
        var shares = mission.SharesOf(plan, turn.Vehicles);
        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            var before = mission.TargetsOf(turn.Vehicles, index);
            mission = mission.WithDuty(index, duty => duty with { Share = [.. shares[index]] });
            if (turn.Vehicles[index].IsDone || before.SequenceEqual(mission.TargetsOf(turn.Vehicles, index)))
                continue;

            var vehicle = mission.Vehicles[index];
            var dropped = vehicle.Dropped ?? new Cause(ReplanReason.Shared);
            mission = mission.With(index, vehicle with { Dropped = dropped, OnlyMoved = false });
            if (before.Count == 0)
                turn.Recall(index);
            if (turn.Vehicles[index].IsFree)
                mission = mission.ProposeNext(turn, index);
        }
        return mission;
    }

    private static Crew CrewOf(this PatrolMission mission, IReadOnlyList<VehicleState> vehicles, int index, double now)
    {
        var vehicle = mission.Vehicles[index];
        var state = vehicles[index];
        var node = state.Node;
        var energy = state.Energy;
        var busySeconds = 0.0;
        if (state is { Joined: true, UnderWay: { Kind: CommandKind.GoTo, Node: >= 0 } hop })
        {
            var cost = vehicle.MeanCostOf(hop);
            node = hop.Node;
            energy = state.DepartureEnergy - cost;

            // A hop that is overdue is taken to last as long again.
            var elapsed = Math.Max(0, now - state.Since) / mission.Rate(vehicles) ?? 0;
            busySeconds = Math.Abs(vehicle.Duty.SharedPace * vehicle.Graph.SecondsFor(cost) - elapsed);
        }
        if (vehicle.Graph.IsDepot(node))
            energy = vehicle.Graph.Capacity;

        var share = vehicle.Duty.Share;
        int[] inFlyingOrder =
        [
            .. vehicle.PlannedAhead.ToArray().Select(step => step.Node).Intersect(share).Union(share),
        ];
        return new Crew(vehicle.Graph, node, energy, vehicle.Duty.SharedPace, inFlyingOrder)
        {
            BusySeconds = busySeconds,
            Uncertainty = state.Belief.IsLearning ? state.Belief.Estimate().Uncertainty : 0,
        };
    }

    /// <summary>
    /// The sharing knows nothing of refusals, so a target that its vehicle has refused goes to the largest battery
    /// that has not.
    /// </summary>
    private static ILookup<int, int> SharesOf(
        this PatrolMission mission,
        SharesPlanned plan,
        IReadOnlyList<VehicleState> vehicles
    )
    {
        int HolderOf(int target, int offeredTo)
        {
            if (!mission.Vehicles[offeredTo].Duty.Refused.Contains(target))
                return offeredTo;
            return mission
                .Takers(vehicles, target)
                .DefaultIfEmpty(offeredTo)
                .MaxBy(index => (mission.IsAvailable(vehicles, index), mission.Vehicles[index].Graph.Capacity));
        }

        return plan
            .Shares.SelectMany(share => share.Value.Select(target => (Holder: HolderOf(target, share.Key), target)))
            .ToLookup(offer => offer.Holder, offer => offer.target);
    }

    private static bool IsAvailable(this PatrolMission mission, IReadOnlyList<VehicleState> vehicles, int index)
    {
        var state = vehicles[index];
        var isThere = !state.IsDone && !state.IsStale && (state.Joined || !mission.PassesOverAbsent);
        return isThere && mission.Vehicles[index].Duty.Failure is null;
    }
}

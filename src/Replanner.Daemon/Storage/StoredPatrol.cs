using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Daemon.Storage;

/// <summary>A patrol's state, to and from the journal's messages.</summary>
internal static class StoredPatrol
{
    private const int VisitsPerRow = 128;

    public static PatrolMission Read(
        PatrolMission fresh,
        StoredProgress progress,
        StoredRoutes routes,
        StoredTargets targets
    )
    {
        var rests = targets.LegRests.ToImmutableDictionary(
            leg => leg.Key,
            leg => new LegRest(leg.Value.From, leg.Value.To)
        );
        fresh = fresh.WithLegs(fresh.Problem, rests);

        var blocked = targets.Blocked;
        var vehicles = fresh.Vehicles.Select(
            (vehicle, index) =>
            {
                var stored = progress.Patrollers[index];
                var correction = stored.Correction is [var factor, var east, var north]
                    ? new Correction(factor, new Wind(east, north))
                    : vehicle.Graph.Correction;
                var isAsStated = blocked.IsEmpty && rests.IsEmpty && correction == vehicle.Graph.Correction;
                var map = isAsStated ? vehicle.Map : PatrolMap.Of(fresh.Problem, index, blocked, correction);
                return Read(map, stored, routes.Routes[index]);
            }
        );

        var sought = fresh.Targets.Sought.Except(targets.Visited.Concat(targets.GivenUp.Keys));
        return fresh with
        {
            Vehicles = [.. vehicles],
            BlockedHops = blocked,
            ShareTicket = progress.Ticket,
            PassesOverAbsent = progress.PassesOverAbsent,
            Targets = new TargetLedger(
                sought,
                [.. targets.Visited],
                targets.GivenUp.ToImmutableDictionary(),
                progress.HasReward ? progress.Reward : targets.Reward
            )
            {
                Unplanned = [.. targets.Unplanned],
            },
        };
    }

    /// <summary>Adds the rows that differ from the earlier mission's; all of them if there is none.</summary>
    public static void Write(PatrolMission mission, PatrolMission? earlier, ChangedRows rows)
    {
        rows.Progress.Ticket = mission.ShareTicket;
        rows.Progress.PassesOverAbsent = mission.PassesOverAbsent;
        rows.Progress.Reward = mission.Targets.Reward;
        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            var vehicle = mission.Vehicles[index];
            var before = earlier?.Vehicles[index];
            if (rows.HasChanged(index) || !ReferenceEquals(vehicle, before))
                rows.AddVehicle(index, new StoredProgress { Patrollers = { Write(vehicle, mission.IsFleet) } });
            if (before is null || !HaveSameRoute(vehicle, before))
                rows.AddRoute(index, RouteOf(vehicle));
        }

        if (earlier is null || !HaveSameTargetsButVisits(mission, earlier))
            rows.Add(Part.Targets, TargetsButVisitsOf(mission));
        WriteVisits(mission.Targets.Visited, earlier?.Targets.Visited.Count ?? 0, rows);
    }

    /// <summary>Visits are only ever appended, so only the last row or two change.</summary>
    private static void WriteVisits(VisitList visited, int countBefore, ChangedRows rows)
    {
        rows.Progress.VisitRows = (visited.Count + VisitsPerRow - 1) / VisitsPerRow;
        if (visited.Count == countBefore)
            return;
        for (var row = countBefore / VisitsPerRow; row < rows.Progress.VisitRows; row++)
        {
            var first = row * VisitsPerRow;
            var run = new StoredTargets();
            for (var visit = first; visit < Math.Min(visited.Count, first + VisitsPerRow); visit++)
                run.Visited.Add(visited[visit]);
            rows.Add(Part.Targets, run, index: 1 + row);
        }
    }

    private static bool HaveSameRoute(Patroller one, Patroller other) =>
        ReferenceEquals(one.Route, other.Route) && one.Duty.Share == other.Duty.Share;

    private static bool HaveSameTargetsButVisits(PatrolMission one, PatrolMission other) =>
        one.Targets.GivenUp == other.Targets.GivenUp
        && one.Targets.Unplanned == other.Targets.Unplanned
        && one.BlockedHops == other.BlockedHops
        && one.LegRests == other.LegRests;

    private static StoredTargets TargetsButVisitsOf(PatrolMission mission) =>
        new()
        {
            GivenUp = { mission.Targets.GivenUp },
            Unplanned = { mission.Targets.Unplanned },
            Blocked = mission.BlockedHops,
            LegRests =
            {
                mission.LegRests.ToDictionary(
                    leg => leg.Key,
                    leg => new StoredLegRest { From = leg.Value.From, To = leg.Value.To }
                ),
            },
        };

    private static StoredRoute RouteOf(Patroller vehicle) =>
        new()
        {
            Steps = vehicle.Route is { } route ? StoredVehicles.Write(route.Steps.AsSpan()) : null,
            Mode = (int)(vehicle.Route?.Mode ?? RouteMode.Normal),
            Share = { vehicle.Duty.Share },
        };

    private static StoredPatroller Write(Patroller vehicle, bool isInFleet)
    {
        var stored = new StoredPatroller
        {
            Step = vehicle.Step,
            LowestEnergy = vehicle.LowestEnergy,
            FruitlessStops = vehicle.FruitlessStops,
            PlannedStops = vehicle.PlannedStops,
            Diversions = vehicle.Diversions,
            OnlyMoved = vehicle.OnlyMoved,
            WasDiverted = vehicle.WasDiverted,
            Duty = isInFleet ? Write(vehicle.Duty) : null,
        };
        if (vehicle.Dropped is { } cause)
            stored.DroppedReason = (int)cause.Reason;
        if (vehicle.Dropped?.Deviation is { } deviation)
            stored.Deviation.AddRange([deviation.Expected, deviation.Measured]);

        var correction = vehicle.Graph.Correction;
        if (correction != new Correction(1, vehicle.Graph.Problem.Wind))
            stored.Correction.AddRange([correction.Factor, correction.Wind.East, correction.Wind.North]);
        return stored;
    }

    private static Patroller Read(PatrolMap map, StoredPatroller stored, StoredRoute route)
    {
        var deviation = stored.Deviation is [var expected, var measured]
            ? new Deviation(expected, measured)
            : (Deviation?)null;
        return new Patroller(map)
        {
            Route = route.Steps is null ? null : new Route(StoredVehicles.Read(route.Steps), (RouteMode)route.Mode),
            Step = stored.Step,
            Dropped = stored.HasDroppedReason ? new Cause((ReplanReason)stored.DroppedReason, deviation) : null,
            LowestEnergy = stored.LowestEnergy,
            FruitlessStops = stored.FruitlessStops,
            PlannedStops = stored.PlannedStops,
            Diversions = stored.Diversions,
            OnlyMoved = stored.OnlyMoved,
            WasDiverted = stored.WasDiverted,
            Duty = stored.Duty is null ? Duty.None : Read(stored.Duty) with { Share = [.. route.Share] },
        };
    }

    private static StoredDuty Write(Duty duty) =>
        new()
        {
            IsCrew = duty.IsCrew,
            StandsBy = duty.StandsBy,
            AskedAt = duty.AskedAt,
            SharedPace = duty.SharedPace,
            SpentSeconds = duty.SpentSeconds,
            NominalSeconds = duty.NominalSeconds,
            Refused = { duty.Refused },
            Failure = duty.Failure ?? "",
        };

    private static Duty Read(StoredDuty stored) =>
        new()
        {
            IsCrew = stored.IsCrew,
            StandsBy = stored.StandsBy,
            AskedAt = stored.AskedAt,
            SharedPace = stored.SharedPace,
            SpentSeconds = stored.SpentSeconds,
            NominalSeconds = stored.NominalSeconds,
            Refused = [.. stored.Refused],
            Failure = stored.Failure.Length > 0 ? stored.Failure : null,
        };
}

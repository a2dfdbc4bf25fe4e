using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Daemon.Storage;

/// <summary>A patrol's state, to and from the journal's messages.</summary>
internal static class StoredPatrol
{
    public static PatrolMission Read(
        PatrolMission fresh,
        StoredProgress progress,
        StoredRoutes routes,
        StoredTargets targets
    )
    {
        var blocked = targets.Blocked;
        var vehicles = fresh.Vehicles.Select(
            (vehicle, index) =>
            {
                var stored = progress.Patrollers[index];
                var correction = stored.Correction is [var factor, var east, var north]
                    ? new Correction(factor, new Wind(east, north))
                    : vehicle.Graph.Correction;
                var isAsStated = blocked.IsEmpty && correction == vehicle.Graph.Correction;
                var map = isAsStated
                    ? vehicle.Map
                    : new PatrolMap(new PatrolGraph(fresh.Problem, index, blocked, correction));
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
                targets.Reward
            )
            {
                Unplanned = [.. targets.Unplanned],
            },
        };
    }

    /// <summary>Fills in the progress, and returns those of the other parts that have changed.</summary>
    public static (StoredRoutes?, StoredTargets?) Write(
        PatrolMission mission,
        PatrolMission? earlier,
        StoredProgress progress
    )
    {
        progress.Patrollers.Add(mission.Vehicles.Select(vehicle => Write(vehicle, mission.IsFleet)));
        progress.Ticket = mission.ShareTicket;
        progress.PassesOverAbsent = mission.PassesOverAbsent;

        var hasSameRoutes =
            earlier?.Vehicles.Length == mission.Vehicles.Length
            && mission.Vehicles.Zip(earlier.Vehicles, HaveSameRoute).All(isSame => isSame);
        var hasSameTargets =
            ReferenceEquals(mission.Targets, earlier?.Targets) && mission.BlockedHops == earlier.BlockedHops;
        return (hasSameRoutes ? null : RoutesOf(mission), hasSameTargets ? null : TargetsOf(mission));
    }

    private static bool HaveSameRoute(Patroller one, Patroller other) =>
        ReferenceEquals(one.Route, other.Route) && one.Duty.Share == other.Duty.Share;

    private static StoredTargets TargetsOf(PatrolMission mission) =>
        new()
        {
            Visited = { mission.Targets.Visited },
            Reward = mission.Targets.Reward,
            GivenUp = { mission.Targets.GivenUp },
            Unplanned = { mission.Targets.Unplanned },
            Blocked = mission.BlockedHops,
        };

    private static StoredRoutes RoutesOf(PatrolMission mission)
    {
        var routes = mission.Vehicles.Select(vehicle => new StoredRoute
        {
            Steps = vehicle.Route is { } route ? StoredVehicles.Write(route.Steps.AsSpan()) : null,
            Mode = (int)(vehicle.Route?.Mode ?? RouteMode.Normal),
            Share = { vehicle.Duty.Share },
        });
        return new StoredRoutes { Routes = { routes } };
    }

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

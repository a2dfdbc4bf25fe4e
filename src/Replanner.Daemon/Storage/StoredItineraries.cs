using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Daemon.Storage;

/// <summary>The state of a search, coverage, recon or assignment, to and from the journal's messages.</summary>
internal static class StoredItineraries
{
    // An orbit's times begin with its departure, arrival and leaving; two for each site follow.
    private const int OrbitTimes = 3;

    public static ItineraryMission Read(
        ItineraryMission fresh,
        StoredProgress progress,
        StoredRoutes routes,
        StoredTargets targets
    )
    {
        var stored = progress.Itinerary;
        var vehicles = routes.Routes.Select(
            (route, index) =>
                new Follower(Read(route), stored.Done[index], stored.IsOut[index])
                {
                    Skipped = [.. route.Skipped],
                    Refusals = stored.Refusals.GetValueOrDefault(index),
                }
        );
        var unplanned = targets.GivenUp.Select(pair => new LeftOut(pair.Key, pair.Value));
        return fresh with
        {
            Map = new ItineraryMap(fresh.Problem, targets.Blocked),
            Vehicles = [.. vehicles],
            Finds = [.. targets.Visited],
            Unplanned = [.. unplanned.OrderBy(target => target.Node)],
            GivenUp = [.. targets.Refused],
            Ticket = progress.Ticket,
            Reason = (ReplanReason)stored.Reason,
            AskedAt = stored.AskedAt,
            Ending = (Outcome)stored.Ending,
            Objective = stored.HasObjective ? stored.Objective : null,
        };
    }

    /// <summary>Adds the rows that differ from the earlier mission's; all of them if there is none.</summary>
    public static void Write(ItineraryMission mission, ItineraryMission? earlier, ChangedRows rows)
    {
        rows.Progress.Ticket = mission.Ticket;
        rows.Progress.Itinerary = new StoredItinerary
        {
            Reason = (int)mission.Reason,
            AskedAt = mission.AskedAt,
            Ending = (int)mission.Ending,
        };
        if (mission.Objective is { } objective)
            rows.Progress.Itinerary.Objective = objective;

        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            var vehicle = mission.Vehicles[index];
            var before = earlier?.Vehicles[index];
            if (rows.HasChanged(index) || vehicle != before)
                rows.AddVehicle(index, new StoredProgress { Itinerary = ProgressOf(vehicle, index) });
            if (before is null || !HaveSameRoute(vehicle, before))
                rows.AddRoute(index, Write(vehicle));
        }

        if (earlier is null || !HaveSameTargets(mission, earlier))
            rows.Add(Part.Targets, TargetsOf(mission));
    }

    private static StoredItinerary ProgressOf(Follower vehicle, int index)
    {
        var stored = new StoredItinerary { Done = { vehicle.Done }, IsOut = { vehicle.IsOut } };
        if (vehicle.Refusals > 0)
            stored.Refusals[index] = vehicle.Refusals;
        return stored;
    }

    private static bool HaveSameRoute(Follower one, Follower other) =>
        one.Route == other.Route && one.Skipped == other.Skipped;

    private static bool HaveSameTargets(ItineraryMission one, ItineraryMission other) =>
        one.Map.Blocked == other.Map.Blocked
        && one.Finds == other.Finds
        && one.Unplanned == other.Unplanned
        && one.GivenUp == other.GivenUp;

    private static StoredTargets TargetsOf(ItineraryMission mission) =>
        new()
        {
            Blocked = mission.Map.Blocked,
            Visited = { mission.Finds },
            GivenUp = { mission.Unplanned.ToDictionary(target => target.Node, target => target.Reason) },
            Refused = { mission.GivenUp },
        };

    private static StoredRoute Write(Follower vehicle)
    {
        var stored = new StoredRoute { Skipped = { vehicle.Skipped } };
        foreach (var (index, step) in vehicle.Route.Index())
        {
            stored.Itinerary.Add(step.Transmit ? ~step.Node : step.Node);
            if (step.Orbit is { } orbit)
                stored.Orbits[index] = Write(orbit);
        }
        return stored;
    }

    private static StoredOrbit Write(Orbit orbit)
    {
        var stored = new StoredOrbit { Times = { orbit.Depart, orbit.Arrive, orbit.Leave } };
        foreach (var watch in orbit.Watches)
        {
            stored.Sites.Add(watch.Node);
            stored.Times.AddRange([watch.From, watch.Until]);
        }
        return stored;
    }

    private static ImmutableArray<Step> Read(StoredRoute route)
    {
        Step StepOf(int node, int index)
        {
            var orbit = route.Orbits.TryGetValue(index, out var stored) ? Read(stored) : null;
            return node < 0 ? new Step(~node, Transmit: true, orbit) : new Step(node, Transmit: false, orbit);
        }

        return [.. route.Itinerary.Select(StepOf)];
    }

    private static Orbit Read(StoredOrbit stored)
    {
        var times = stored.Times;
        var watches = stored.Sites.Zip(times.Skip(OrbitTimes).Chunk(2), (site, span) =>
            new Watch(site, span[0], span[1])
        );
        return new Orbit(Depart: times[0], Arrive: times[1], Leave: times[2], [.. watches]);
    }
}

internal sealed partial class StoredTargets
{
    public ImmutableHashSet<Hop> Blocked
    {
        get => [.. BlockedHops.Chunk(2).Select(pair => new Hop(pair[0], pair[1]))];
        init => BlockedHops.Add(value.SelectMany(hop => new[] { hop.From, hop.To }));
    }
}

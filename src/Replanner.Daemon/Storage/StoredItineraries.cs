using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Daemon.Storage;

/// <summary>The state of a search, coverage, recon or assignment, to and from the journal's messages.</summary>
internal static class StoredItineraries
{
    public static ItineraryMission Read(
        ItineraryMission fresh,
        StoredProgress progress,
        StoredRoutes routes,
        StoredTargets targets
    ) =>
        fresh with
        {
            Vehicles =
            [
                .. routes.Routes.Select(
                    (route, i) =>
                        new Follower(
                            Read(route),
                            progress.Itinerary.Done[i],
                            progress.Itinerary.IsOut[i],
                            progress.Itinerary.Energy[i]
                        )
                ),
            ],
            Blocked = targets.Blocked,
            Finds = [.. targets.Visited],
            LeftOut =
            [
                .. targets.GivenUp.Select(pair => new LeftOut(pair.Key, pair.Value)).OrderBy(target => target.Node),
            ],
            Ticket = progress.Ticket,
            Reason = (ReplanReason)progress.Itinerary.Reason,
            AskedAt = progress.Itinerary.AskedAt,
            Ending = (Outcome)progress.Itinerary.Ending,
            Objective = progress.Itinerary.HasObjective ? progress.Itinerary.Objective : null,
        };

    /// <summary>Fills in the progress, and returns those of the other parts that have changed.</summary>
    public static (StoredRoutes?, StoredTargets?) Write(
        ItineraryMission mission,
        ItineraryMission? earlier,
        StoredProgress progress
    )
    {
        progress.Ticket = mission.Ticket;
        progress.Itinerary = new StoredItinerary
        {
            Done = { mission.Vehicles.Select(vehicle => vehicle.Done) },
            IsOut = { mission.Vehicles.Select(vehicle => vehicle.IsOut) },
            Energy = { mission.Vehicles.Select(vehicle => vehicle.Energy) },
            Reason = (int)mission.Reason,
            AskedAt = mission.AskedAt,
            Ending = (int)mission.Ending,
        };
        if (mission.Objective is { } objective)
            progress.Itinerary.Objective = objective;

        var hasSameRoutes =
            earlier is not null
            && mission.Vehicles.Zip(earlier.Vehicles).All(pair => pair.First.Route == pair.Second.Route);
        var hasSameTargets =
            (mission.Blocked, mission.Finds, mission.LeftOut) == (earlier?.Blocked, earlier?.Finds, earlier?.LeftOut);
        return (
            hasSameRoutes
                ? null
                : new StoredRoutes { Routes = { mission.Vehicles.Select(vehicle => Write(vehicle.Route)) } },
            hasSameTargets
                ? null
                : new StoredTargets
                {
                    Blocked = mission.Blocked,
                    Visited = { mission.Finds },
                    GivenUp = { mission.LeftOut.ToDictionary(target => target.Node, target => target.Reason) },
                }
        );
    }

    private static StoredRoute Write(ImmutableArray<Step> route) =>
        new()
        {
            Itinerary = { route.Select(step => step.Transmit ? ~step.Node : step.Node) },
            Orbits =
            {
                route
                    .Select(step => step.Orbit)
                    .Index()
                    .Where(step => step.Item is not null)
                    .ToDictionary(
                        step => step.Index,
                        step => new StoredOrbit
                        {
                            Times =
                            {
                                step.Item!.Depart,
                                step.Item.Arrive,
                                step.Item.Leave,
                                step.Item.Watches.SelectMany(watch => new[] { watch.From, watch.Until }),
                            },
                            Sites = { step.Item.Watches.Select(watch => watch.Node) },
                        }
                    ),
            },
        };

    private static ImmutableArray<Step> Read(StoredRoute route) =>
        [
            .. route.Itinerary.Select(
                (node, i) =>
                    new Step(
                        node < 0 ? ~node : node,
                        node < 0,
                        route.Orbits.GetValueOrDefault(i) is not { Times: var times } orbit
                            ? null
                            : new Orbit(
                                times[0],
                                times[1],
                                times[2],
                                [
                                    .. orbit.Sites.Select(
                                        (site, k) => new Watch(site, times[3 + 2 * k], times[4 + 2 * k])
                                    ),
                                ]
                            )
                    )
            ),
        ];
}

internal sealed partial class StoredTargets
{
    public ImmutableHashSet<Hop> Blocked
    {
        get => [.. BlockedHops.Chunk(2).Select(pair => new Hop(pair[0], pair[1]))];
        init => BlockedHops.Add(value.SelectMany(hop => new[] { hop.From, hop.To }));
    }
}

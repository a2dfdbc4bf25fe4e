using Grpc.Core;
using Microsoft.Extensions.Time.Testing;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

/// <summary>
/// Journals that released builds wrote, which must open whole for ever. Never regenerate one. These tests use only the
/// gRPC API, so that they hold however the daemon is built inside.
/// </summary>
public class StoredJournalTests
{
    private const string AllKinds = "format-1-all-kinds.db";

    /// <summary>
    /// The energy that a patrol's hop takes here: little, so that no target is given up for lack of it.
    /// </summary>
    private const double HopCost = 10;

    /// <summary>
    /// When <see cref="AllKinds"/> was last written. An assignment's timetable runs on the wall clock.
    /// </summary>
    private static readonly DateTimeOffset WrittenAt = new(2026, 12, 19, 18, 39, 6, TimeSpan.Zero);

    /// <summary>
    /// What the build that wrote <see cref="AllKinds"/> reported of each mission, just before it was killed.
    /// </summary>
    private static readonly StoredMission[] StoredMissions =
    [
        // A patrol along edges.
        new("graph", Events: 8, Visited: "d c", ToVisit: "a b", [new("v1", At: "c", BoundFor: "b")]),
        // A patrol in free flight with a fence, a leg and learning. A zone was added across the hop under way.
        new(
            "detour",
            Events: 13,
            Visited: "a b",
            ToVisit: "c line-start line-end",
            [
                new("v1", At: "b", BoundFor: "line-end")
                {
                    DetourPosition = new() { LatitudeDeg = 47.010791, LongitudeDeg = 8.011067 },
                },
            ]
        )
        {
            Revision = 2,
        },
        // One vehicle is stale, on its way to a target that another has since visited. That other stands by.
        new(
            "fleet",
            Events: 29,
            Visited: "w3 e1 e2 e3 n1 w1",
            ToVisit: "w2",
            [
                new("busy", At: "w3", BoundFor: "w2"),
                new("silent", At: "e1", BoundFor: "n1") { IsStale = true },
                new("spare", At: "west", BoundFor: null),
            ]
        ),
        new(
            "recharging",
            Events: 8,
            Visited: "a",
            ToVisit: "b c",
            [new("v1", At: "depot", BoundFor: "depot") { IsRecharging = true }]
        ),
        new(
            "search",
            Events: 17,
            Visited: "1,1 1,2 0,3 4,3 3,2",
            ToVisit: "1,3 0,2 0,1 2,1 3,1 4,2 5,3",
            [new("v1", At: "0,3", BoundFor: "1,3"), new("v2", At: "3,2", BoundFor: "2,1")]
        ),
        new(
            "coverage",
            Events: 10,
            Visited: "3,3 2,2 1,3",
            ToVisit: "0,3 1,2 1,1 0,1 0,0",
            [new("v1", At: "1,3", BoundFor: "0,3")]
        ),
        // The vehicle carries the dam's information, which counts as visited only once it is transmitted.
        new(
            "recon",
            Events: 10,
            Visited: "bridge",
            ToVisit: "dam ridge village",
            [new("v1", At: "dam", BoundFor: "ridge")]
        ),
        // An assignment with options. The option "dear" was not chosen.
        new(
            "options",
            Events: 9,
            Visited: "a",
            ToVisit: "b c d e",
            [
                new("north", At: "a", BoundFor: "b"),
                new("south", At: "", BoundFor: "d"),
                new("dear", At: "", BoundFor: null),
            ]
        ),
        // A cancelled patrol, two hops from home.
        new("cancelled", Events: 10, Visited: "a b", ToVisit: "", [new("v1", At: "b", BoundFor: "a")])
        {
            IsCancelled = true,
        },
        // An assignment with positions, in the middle of its one sortie.
        new(
            "sorties",
            Events: 7,
            Visited: "gate",
            ToVisit: "weir pump",
            [new("v1", At: "gate", BoundFor: "weir"), new("spare", At: "base", BoundFor: null)]
        ),
    ];

    public static TheoryData<string> MissionIds => [.. StoredMissions.Select(mission => mission.Id)];

    [Fact]
    public async Task A_journal_of_patrols_opens_whole_and_its_mission_flies_on()
    {
        await using var daemon = await OpenAsync("format-1.db", TimeProvider.System);

        var missions = (await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions;
        Assert.Equal(
            [("done", MissionPhase.Finished, 7u), ("flying", MissionPhase.Running, 1u)],
            missions.Select(mission => (mission.Id, mission.Phase, mission.VisitedCount))
        );
        Assert.Equal(missions[0].LastSequence, (ulong)(await daemon.WatchToEndAsync("done")).Count);
        var status = await daemon.StatusAsync("flying");
        Assert.Equal(
            (2ul, "apples", "plums"),
            (status.Revision, Assert.Single(status.VisitedNodeIds), Assert.Single(status.LeftOut).NodeId)
        );

        using var link = await daemon.LinkAsync("flying");
        var command = await link.NextAsync();
        Assert.Equal("pears", command.GoTo.NodeId);
        await link.ArriveAsync(command, 700);
        Assert.Equal(["apples", "pears"], (await daemon.StatusAsync("flying")).VisitedNodeIds);
    }

    [Fact]
    public async Task A_journal_of_all_kinds_opens_whole()
    {
        await using var daemon = await OpenAsync(AllKinds, new FakeTimeProvider(WrittenAt));

        var listed = (await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions;
        Assert.Equal(StoredMissions.Select(mission => mission.Id), listed.Select(mission => mission.Id));
        foreach (var stored in StoredMissions)
        {
            var status = await daemon.StatusAsync(stored.Id);
            Assert.Equal(stored.IsCancelled ? MissionPhase.Cancelling : MissionPhase.Running, status.Phase);
            Assert.Equal(stored.Revision, status.Revision);
            Assert.Equal(Words(stored.Visited), status.VisitedNodeIds);
            Assert.Equal(
                stored.Vehicles.Select(vehicle => (vehicle.Id, vehicle.At, vehicle.IsStale)),
                status.Vehicles.Select(vehicle => (vehicle.VehicleId, vehicle.NodeId, vehicle.Stale))
            );

            using var watch = daemon.Missions.WatchMission(new() { MissionId = stored.Id }, Patience);
            var events = await watch
                .ResponseStream.ReadAllAsync()
                .Take(stored.Events)
                .Select(response => response.Event)
                .ToListAsync();
            Assert.Equal(stored.Events, events.Count);
            AssertNumberedFromOne(events);
            Assert.All(events, happened => Assert.True(happened.Time.ToDateTimeOffset() < WrittenAt));
        }
    }

    [Fact]
    public async Task What_a_patrol_has_learned_is_kept()
    {
        await using var daemon = await OpenAsync(AllKinds, new FakeTimeProvider(WrittenAt));

        var vehicle = Assert.Single((await daemon.StatusAsync("detour")).Vehicles);
        Assert.Equal(1.073, vehicle.SharedError.Factor, tolerance: 0.001);
    }

    [Theory]
    [MemberData(nameof(MissionIds))]
    public async Task Each_kind_of_mission_flies_on_to_its_end(string id)
    {
        var stored = StoredMissions.Single(mission => mission.Id == id);
        await using var daemon = await OpenAsync(AllKinds, new FakeTimeProvider(WrittenAt));
        var mission = (await daemon.Missions.GetMissionAsync(new() { MissionId = id }, Patience)).Mission;

        // All that have work get their commands before any flies, since an arrival may change another's command.
        var pilots = stored.Vehicles.Select(vehicle => new Pilot(daemon, mission, vehicle)).ToList();
        foreach (var pilot in pilots)
            await pilot.RejoinAsync();
        await Task.WhenAll(pilots.Select(pilot => pilot.FlyToEndAsync()));

        var events = await daemon.WatchToEndAsync(id);
        AssertNumberedFromOne(events);
        Assert.Equal(stored.IsCancelled ? Outcome.Cancelled : Outcome.Completed, events[^1].MissionFinished.Outcome);
        Assert.Equal(
            Words($"{stored.Visited} {stored.ToVisit}").Order(),
            (await daemon.StatusAsync(id)).VisitedNodeIds.Order()
        );
        Assert.Distinct(
            events
                .Select(happened => happened.VehicleArrived)
                .Where(arrival => arrival is { VisitedTarget: true })
                .Select(arrival => arrival.NodeId)
        );
    }

    private static async Task<TestDaemon> OpenAsync(string fixture, TimeProvider time) =>
        await StartAsync(options =>
        {
            File.Copy(
                Repository.PathOf($"tests/Replanner.Tests/Daemon/Journals/{fixture}"),
                Path.Combine(options.DataFolder, "journal.db")
            );
            return options with { Time = time };
        });

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static void AssertNumberedFromOne(List<Event> events) =>
        Assert.Equal(Enumerable.Range(1, events.Count), events.Select(happened => (int)happened.Sequence));

    /// <param name="Id">The mission's id.</param>
    /// <param name="Events">How many events it has.</param>
    /// <param name="Visited">The nodes that it has visited, in the order of its status.</param>
    /// <param name="ToVisit">The nodes that it has yet to visit, in any order.</param>
    /// <param name="Vehicles">Its vehicles, in the order of its spec.</param>
    private sealed record StoredMission(string Id, int Events, string Visited, string ToVisit, StoredVehicle[] Vehicles)
    {
        public ulong Revision { get; init; } = 1;

        public bool IsCancelled { get; init; }
    }

    /// <param name="Id">The vehicle's id.</param>
    /// <param name="At">The node that it last reached; empty before its first.</param>
    /// <param name="BoundFor">The node in its command; null if it is holding.</param>
    private sealed record StoredVehicle(string Id, string At, string? BoundFor)
    {
        public bool IsStale { get; init; }

        public bool IsRecharging { get; init; }

        /// <summary>Where it is, if it was turned aside in the middle of a hop.</summary>
        public GeoPoint? DetourPosition { get; init; }
    }

    /// <summary>Takes a stored vehicle up where it was, and carries out every command at once.</summary>
    private sealed class Pilot(TestDaemon daemon, Mission mission, StoredVehicle stored)
    {
        private readonly VehicleStatus _before = mission.Status.Vehicles.Single(vehicle =>
            vehicle.VehicleId == stored.Id
        );
        private TestLink _link = null!;
        private Command? _first;

        /// <summary>Says hello, and checks that the vehicle is to go on with what it was doing.</summary>
        public async Task RejoinAsync()
        {
            _link = await daemon.LinkAsync(mission.Id, stored.Id);
            if (stored.BoundFor is null)
            {
                Assert.NotNull(_before.Command.Hold);
                return;
            }

            // A detour starts where the vehicle is, so the daemon may hold it until it knows that.
            if (stored.DetourPosition is { } position)
            {
                await _link.SendAsync(
                    new()
                    {
                        Sample = new() { Energy = _before.Energy, Position = position },
                    }
                );
            }

            _first = await _link.NextAsync();
            Assert.Equal(stored.BoundFor, stored.IsRecharging ? _first.Recharge?.NodeId : _first.GoTo?.NodeId);
            Assert.Equal(stored.DetourPosition is not null, _first.GoTo is { FromHere: true });
        }

        public async Task FlyToEndAsync()
        {
            using var link = _link;
            var node = stored.At;
            var energy = _before.Energy;
            var command = _first ?? await link.NextAsync();
            while (command.Finish is null)
            {
                if (command.GoTo is { } hop)
                {
                    node = hop.NodeId;
                    energy = Math.Max(0, energy - HopCost);
                    await link.SendAsync(
                        new()
                        {
                            Arrived = new()
                            {
                                CommandId = command.Id,
                                NodeId = node,
                                Energy = energy,
                            },
                        }
                    );
                }
                else if (command.Recharge is not null)
                {
                    energy = mission.Spec.Patrol.Vehicles.Single(vehicle => vehicle.Id == stored.Id).Capacity;
                    await link.SendAsync(
                        new()
                        {
                            Recharged = new() { CommandId = command.Id, Energy = energy },
                        }
                    );
                }
                else
                {
                    await link.SendAsync(new() { Transmitted = new() { CommandId = command.Id } });
                }
                command = await NextAfterAsync(command, node);
            }
        }

        /// <summary>
        /// Passes over repeats, and over hops that were ordered before the arrival at the node came in.
        /// </summary>
        private async Task<Command> NextAfterAsync(Command done, string node)
        {
            while (true)
            {
                var command = await _link.NextAsync();
                var leavesElsewhere = command.GoTo is { } hop && hop.FromNodeId != node;
                if (command.Id > done.Id && !leavesElsewhere)
                    return command;
            }
        }
    }
}

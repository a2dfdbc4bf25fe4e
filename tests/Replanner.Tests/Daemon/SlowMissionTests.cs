using System.Collections.Concurrent;
using Grpc.Core;
using Microsoft.Extensions.Time.Testing;
using Replanner.Daemon;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Services;
using Replanner.Missions;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

/// <summary>What goes on while one step of a mission takes as long as the test likes.</summary>
public class SlowMissionTests
{
    private const string AddTarget = """{"changes": [{"setReward": {"nodeId": "far", "reward": 1}}]}""";

    private readonly StepControl _steps = new();

    private static MissionSpec Small => Patrols.Spec("s-t:10 t-u:10 u-w:10 w-far:10 t* u* w*", loss: 0.01);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Reports_are_answered_while_a_change_is_worked_out_and_neither_is_lost(bool isLarge)
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(isLarge ? Large() : Small);
        using var link = await daemon.LinkAsync(id);
        var first = await link.NextAsync();

        using var pause = _steps.PauseNext<MissionInput.Change>();
        var changing = daemon.ChangeAsync(id, AddTarget);
        await pause.ReachedAsync();
        Assert.Equal("u", (await link.ArriveAsync(first, 90)).GoTo.NodeId);
        Assert.Equal(1ul, (await daemon.StatusAsync(id)).Revision);

        pause.Dispose();
        await changing;
        await daemon.RestartAsync();
        var status = await daemon.StatusAsync(id);
        Assert.Equal((2ul, 4u, "t"), (status.Revision, status.TargetCount, Assert.Single(status.VisitedNodeIds)));
    }

    [Fact]
    public async Task A_slow_completion_is_answered_by_a_hold_whose_id_no_later_command_has()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(Large());
        using var link = await daemon.LinkAsync(id);
        var first = await link.NextAsync();

        using var pause = _steps.PauseNext<MissionInput.Arrived>();
        await link.SendArrivalAsync(first, 90);
        var hold = await link.AnyNextAsync();
        Assert.NotNull(hold.Hold);
        Assert.True(hold.Id > first.Id);
        Assert.NotEmpty(hold.WayHome);
        Assert.Equal(first.WayHome, hold.WayHome);

        // The daemon stops without having stored the arrival.
        await daemon.RestartAsync();
        using var again = await daemon.LinkAsync(id);
        Assert.Equal(first, await again.NextAsync());
        var second = await again.ArriveAsync(first, 90);
        Assert.Equal("u", second.GoTo.NodeId);
        Assert.True(second.Id > hold.Id);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task No_hold_stands_in_without_a_way_home(bool isBlocked)
    {
        var time = new FakeTimeProvider();
        await using var daemon = await _steps.StartDaemonAsync(time);
        var id = await daemon.CreateAsync(Large());
        using var before = await daemon.LinkAsync(id);
        var first = await before.NextAsync();

        // After a restart the way home is not known until the command has been written again.
        if (!isBlocked)
        {
            await daemon.RestartAsync();
            await daemon.StatusAsync(id);
        }
        var host = daemon.Server.Missions.Find(id);
        var written = new WrittenCommands();
        var sender = new CommandSender(host, vehicle: 0, written, daemon.Server.Services);
        var report = isBlocked
            ? new LinkRequest { Blocked = new() { CommandId = first.Id } }
            : new LinkRequest { Arrived = new() { CommandId = first.Id } };
        var standingIn = sender.StandInAsync(report, default);
        time.Advance(CommandSender.StandInDelay);
        await standingIn;
        Assert.Empty(written);
    }

    [Fact]
    public async Task A_hold_that_stands_in_a_second_time_has_the_way_home_too()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(Large());
        using var link = await daemon.LinkAsync(id);
        var first = await link.NextAsync();
        using var pause = _steps.PauseNext<MissionInput.Arrived>();
        await link.SendArrivalAsync(first, 90);
        await link.AnyNextAsync();

        using var again = await daemon.LinkAsync(id);
        await again.SendArrivalAsync(first, 90);
        var hold = await again.AnyNextAsync();
        while (hold.Hold is null)
            hold = await again.AnyNextAsync();
        Assert.Equal(first.WayHome, hold.WayHome);
    }

    [Fact]
    public async Task A_link_that_is_replaced_applies_no_more_of_its_reports()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(Large());
        using var old = await daemon.LinkAsync(id);
        var first = await old.NextAsync();
        using var pause = _steps.PauseNext<MissionInput.Arrived>();
        var inputs = new ConcurrentQueue<MissionInput>();
        _steps.Before = input =>
        {
            pause.Meet(input);
            if (input is MissionInput.Arrived or MissionInput.Hello)
                inputs.Enqueue(input with { Now = 0 });
        };
        foreach (var energy in new[] { 90, 89, 88 })
            await old.SendArrivalAsync(first, energy);
        await pause.ReachedAsync();

        using var newer = await daemon.LinkAsync(id);
        await newer.AnyNextAsync();
        pause.Dispose();
        await RefusedAsync(StatusCode.Aborted, async () =>
        {
            while (true)
                await old.AnyNextAsync();
        });
        Assert.Equal("u", (await newer.NextAsync()).GoTo.NodeId);
        Assert.Equal(["Arrived", "Hello"], inputs.Distinct().Select(input => input.GetType().Name));
    }

    [Fact]
    public async Task A_slow_hello_is_answered_by_a_hold_on_the_ground_and_by_the_same_command_in_the_air()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(Large());
        using var firstHello = _steps.PauseNext<MissionInput.Hello>();
        using var link = await daemon.LinkAsync(id);
        Assert.NotNull((await link.AnyNextAsync()).Hold);
        firstHello.Dispose();
        var first = await link.NextAsync();

        using var secondHello = _steps.PauseNext<MissionInput.Hello>();
        using var again = await daemon.LinkAsync(id);
        Assert.Equal(first, await again.AnyNextAsync());
    }

    [Fact]
    public async Task The_chores_and_other_missions_do_not_wait_for_a_mission_that_is_being_loaded()
    {
        var time = new FakeTimeProvider();
        await using var daemon = await _steps.StartDaemonAsync(time);
        string[] ids =
        [
            await daemon.CreateAsync(Small),
            await daemon.CreateAsync(Small),
            await daemon.CreateAsync(Small),
        ];
        foreach (var id in ids[..2])
        {
            using var link = await daemon.LinkAsync(id);
            await link.NextAsync();
        }
        await daemon.Missions.CancelMissionAsync(new() { MissionId = ids[2] }, Patience);

        daemon.Options = daemon.Options with { KeepFinished = TimeSpan.FromMinutes(1) };
        await daemon.RestartAsync();
        using var pause = _steps.PauseNext<MissionInput.Resume>();
        using var waiting = await daemon.LinkAsync(ids[0]);
        await pause.ReachedAsync();

        await UntilAsync(async () =>
        {
            time.Advance(TimeSpan.FromSeconds(5));
            var listed = await daemon.Missions.ListMissionsAsync(new(), Patience);
            return listed.Missions.Count == 2 && (await daemon.StatusAsync(ids[1])).Vehicles[0].Stale;
        });
        pause.Dispose();
        Assert.Equal("t", (await waiting.NextAsync()).GoTo.NodeId);
    }

    [Fact]
    public void A_search_that_is_awaited_in_the_air_has_a_short_limit()
    {
        var created = MissionLoop.Step(MissionState.Of(Small.Read().Mission), new MissionInput.Start());
        var request = Assert.Single(created.PlanRequests);
        var joined = MissionLoop.Step(created.State, new MissionInput.Hello(0)).State;
        Assert.False(MissionSearches.IsAwaitedAloft(joined, request));
        var flying = MissionLoop.Step(joined, request.Solve(Deadline.None)).State;
        Assert.True(MissionSearches.IsAwaitedAloft(flying, request));

        var time = new FakeTimeProvider();
        var ownShare = 0.1;
        var deadline = MissionSearches.Shortened(new Deadline(() => ownShare), time);
        time.Advance(MissionSearches.LongestAloft / 2);
        Assert.Equal(0.5, deadline.UsedShare);
        ownShare = 1;
        Assert.True(deadline.HasPassed);
    }

    [Fact]
    public async Task A_lane_of_low_priority_lowers_only_its_own_threads()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "reads /proc");
        var normal = Niceness();
        var lane = new WorkLane("test", TimeSpan.Zero, mostThreads: 1) { Priority = LowPriority.Shared };
        Assert.Equal(Math.Min(19, normal + 10), await lane.RunAsync(Niceness, default));
        Assert.Equal(normal, Niceness());

        // The 19th field, and the 17th after the name.
        static int Niceness() =>
            int.Parse(File.ReadAllText("/proc/thread-self/stat").Split(") ")[1].Split(' ')[16], provider: null);
    }

    private static MissionSpec Large()
    {
        var spec = Small;
        spec.Patrol.Nodes.Add(Enumerable.Range(0, 2000).Select(i => new Node { Id = $"unused-{i}" }));
        Assert.True(MissionSize.Of(spec).IsLarge);
        return spec;
    }

    private sealed class WrittenCommands : List<LinkResponse>, IServerStreamWriter<LinkResponse>
    {
        public WriteOptions? WriteOptions { get; set; }

        public Task WriteAsync(LinkResponse message) => WriteAsync(message, CancellationToken.None);

        public Task WriteAsync(LinkResponse message, CancellationToken cancellationToken)
        {
            Add(message);
            return Task.CompletedTask;
        }
    }
}

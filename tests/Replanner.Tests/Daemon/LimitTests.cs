using Grpc.Core;
using Replanner.Api.Client;
using Replanner.Daemon;
using Replanner.Daemon.Hosting;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class LimitTests
{
    private static MissionSpec Small => Patrols.Spec("s-t:10 t*");

    private static Task<TestDaemon> StartWith(Limits limits) => StartAsync(options => options with { Limits = limits });

    private static async Task<string> RefusedForGoodAsync(Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<RpcException>(call);
        Assert.Equal(StatusCode.ResourceExhausted, refusal.StatusCode);
        Assert.Equal("-1", refusal.Trailers.GetValue("grpc-retry-pushback-ms"));
        Assert.False(Backoff.IsBusy(refusal));
        return refusal.Status.Detail;
    }

    [Theory]
    [InlineData(2, 100, "--max-missions")]
    [InlineData(100, 2.5, "--max-total-size")]
    public async Task Missions_are_limited_until_one_is_over(int count, double roomFor, string flag)
    {
        var size = (long)(roomFor * MissionSize.Of(Small).Bytes / Limits.BytesPerSize);
        await using var daemon = await StartWith(new() { Missions = count, TotalSize = size });
        string[] ids = [await daemon.CreateAsync(Small), await daemon.CreateAsync(Small)];
        Assert.Contains(flag, await RefusedAsync(StatusCode.ResourceExhausted, () => daemon.CreateAsync(Small)));
        await daemon.Missions.CancelMissionAsync(new() { MissionId = ids[0] }, Patience);
        await daemon.CreateAsync(Small);
    }

    [Fact]
    public async Task A_mission_that_can_never_fit_is_refused_for_good_and_a_stored_one_is_loaded_all_the_same()
    {
        await using var daemon = await StartAsync();
        var stored = await daemon.CreateAsync(Small);
        daemon.Options = daemon.Options with { Limits = new() { TotalSize = 1 } };
        await daemon.RestartAsync();

        Assert.Contains("--max-total-size", await RefusedForGoodAsync(() => daemon.CreateAsync(Small)));
        await RefusedForGoodAsync(async () => await daemon.Missions.PlanMissionAsync(new() { Spec = Small }, Patience));
        using var link = await daemon.LinkAsync(stored);
        Assert.Equal("t", (await link.NextAsync()).GoTo.NodeId);
    }

    [Fact]
    public async Task Searches_on_the_ground_wait_for_room_to_grow_in_and_those_in_the_air_do_not()
    {
        var memory = new MemoryQuota(new() { TotalSize = 3 });
        var size = new MissionSize(Bytes: 0, IsLarge: false) { CeilingBytes = 2 * Limits.BytesPerSize };
        using var fitting = await memory.TakeGrowthAsync(size, mayWait: true, default);
        using var beyond = await memory.TakeGrowthAsync(size, mayWait: true, default);
        var waiting = memory.TakeGrowthAsync(size, mayWait: true, default).AsTask();
        using var aloft = await memory.TakeGrowthAsync(size, mayWait: false, default);
        Assert.False(waiting.IsCompleted);
        beyond.Dispose();
        using var admitted = await waiting.WaitAsync(TimeSpan.FromSeconds(60));
    }

    [Fact]
    public async Task Size_planning_time_streams_and_reports_are_limited()
    {
        await using var daemon = await StartWith(
            new()
            {
                MessageBytes = 1000,
                PlanningSeconds = 5,
                Streams = 1,
                ReportsPerSecond = 2,
            }
        );
        var tooLarge = new MissionSpec(Small) { Planner = new string('x', 2000) };
        Assert.Contains("--max-message-mb", await RefusedForGoodAsync(() => daemon.CreateAsync(tooLarge)));
        await RefusedAsync(StatusCode.InvalidArgument, () =>
            daemon.CreateAsync(new MissionSpec(Small) { TimeLimitSeconds = 6 })
        );

        var id = await daemon.CreateAsync(Small);
        using var link = await daemon.LinkAsync(id);
        await link.NextAsync();
        Assert.Contains(
            "--max-streams",
            await RefusedAsync(StatusCode.ResourceExhausted, () => daemon.WatchToEndAsync(id))
        );
        var answer = link.NextAsync();
        for (var i = 0; i < 200 && !answer.IsCompleted; i++)
        {
            await link.SendAsync(new() { Sample = new() })
                .ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
                );
        }

        Assert.Contains("reports a second", await RefusedAsync(StatusCode.ResourceExhausted, () => answer));
    }

    [Fact]
    public async Task Large_requests_can_share_a_connection()
    {
        await using var daemon = await StartAsync();
        var spec = new MissionSpec(Small) { Planner = new string('x', 4 << 20) };
        Task<string> Ask(int _) =>
            RefusedAsync(StatusCode.InvalidArgument, async () =>
                await daemon.Missions.PlanMissionAsync(new() { Spec = spec }, Patience)
            );
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 8).Select(Ask)), refusal =>
            Assert.Contains("planner", refusal)
        );
    }

    [Fact]
    public async Task A_mission_of_64_MB_is_stored_and_flown()
    {
        const int Side = 510;
        var spec = Patrols.Spec("s-t:10", planner: "", loss: 0.001, capacity: 1000);
        string Name(int cell) => cell == 0 ? "s" : $"north-west-orchard/row-{cell / Side:0000}/tree-{cell % Side:0000}";
        spec.Patrol.Nodes.Add(
            Enumerable
                .Range(1, Side * Side - 1)
                .Select(cell => new Node { Id = Name(cell), Reward = cell is 3 or 2 * Side ? 1 : 0 })
        );
        spec.Patrol.Edges.Add(
            from cell in Enumerable.Range(0, Side * Side - Side)
            from next in new[] { cell + 1, cell + Side }
            select new Edge
            {
                From = Name(cell),
                To = Name(next),
                BothWays = true,
                Cost = new()
                {
                    Min = 5,
                    Mean = 10,
                    Max = 15,
                },
            }
        );
        Assert.True(spec.CalculateSize() > 64 << 20, $"{spec.CalculateSize()} bytes");

        await using var daemon = await StartAsync();
        using var link = await daemon.LinkAsync(await daemon.CreateAsync(spec));
        Assert.NotNull((await link.ArriveAsync(await link.NextAsync(), 990)).GoTo);
    }

    [Fact]
    public async Task Searches_that_never_end_or_that_fail_do_not_keep_another_from_running()
    {
        using var release = new ManualResetEventSlim();
        var lane = new WorkLane("test", TimeSpan.FromMilliseconds(5), mostThreads: 64);
        var heavy = Enumerable
            .Range(0, Math.Min(60, 3 * Environment.ProcessorCount))
            .Select(_ => lane.RunAsync(() => release.Wait(60_000), default))
            .ToList();
        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            lane.RunAsync<int>(() => throw new InvalidOperationException(), default)
        );
        Assert.Equal(7, await lane.RunAsync(() => 7, default));
        Assert.DoesNotContain(heavy, search => search.IsCompleted);
        release.Set();
        Assert.All(await Task.WhenAll(heavy), Assert.True);
    }
}

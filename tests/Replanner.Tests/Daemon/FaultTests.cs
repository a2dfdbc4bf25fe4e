using Grpc.Core;
using Grpc.Health.V1;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using Replanner.Api.Client;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class FaultTests
{
    private static readonly InvalidOperationException Bug = new("a bug");

    private readonly StepControl _steps = new();

    private static MissionSpec Line => Patrols.Spec("s-t:10 t-u:10 u-w:10 t* u* w*");

    [Fact]
    public async Task A_completion_that_fails_isolates_its_mission_alone_until_it_is_retried()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(Line);
        using var link = await daemon.LinkAsync(id);
        using var other = await daemon.LinkAsync(await daemon.CreateAsync(Line));
        var second = await link.ArriveAsync(await link.NextAsync(), 90);

        _steps.Fail<MissionInput.Arrived>(Bug);
        Assert.Contains("way home", await RefusedAsync(StatusCode.Unavailable, () => link.ArriveAsync(second, 80)));
        _steps.Before = null;
        Assert.Equal("u", (await other.ArriveAsync(await other.NextAsync(), 90)).GoTo.NodeId);
        Assert.True(await IsServingAsync(daemon));

        using var refused = await daemon.LinkAsync(id);
        await RefusedAsync(StatusCode.Unavailable, refused.NextAsync);
        await RefusedAsync(StatusCode.FailedPrecondition, async () =>
            await daemon.Missions.CancelMissionAsync(new() { MissionId = id }, Patience)
        );
        Assert.Contains("isolated: a step failed", await MissionAsync(daemon, "list"));
        Assert.Contains("isolated: a step failed", await MissionAsync(daemon, "show", id));

        Assert.DoesNotContain("isolated", await MissionAsync(daemon, "retry", id));
        using var again = await daemon.LinkAsync(id);
        Assert.Equal(second, await again.NextAsync());
        await again.ArriveAsync(second, 80);
        Assert.Equal(["t", "u"], (await daemon.StatusAsync(id)).VisitedNodeIds);
    }

    [Fact]
    public async Task A_change_that_fails_is_refused_and_the_mission_goes_on()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(Line);
        using var link = await daemon.LinkAsync(id);
        _steps.Fail<MissionInput.Change>(Bug);
        await RefusedAsync(StatusCode.Internal, () =>
            daemon.ChangeAsync(id, """{"changes": [{"removeTarget": "u"}]}""")
        );
        Assert.Equal("u", (await link.ArriveAsync(await link.NextAsync(), 90)).GoTo.NodeId);
        Assert.Equal(1ul, (await daemon.StatusAsync(id)).Revision);
    }

    [Fact]
    public async Task A_step_that_lacks_memory_for_a_moment_is_tried_again()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        using var link = await daemon.LinkAsync(await daemon.CreateAsync(Line));
        var first = await link.NextAsync();
        _steps.Before = _ =>
        {
            _steps.Before = null;
            throw new InsufficientMemoryException();
        };
        Assert.Equal("u", (await link.ArriveAsync(first, 90)).GoTo.NodeId);
    }

    [Fact]
    public async Task A_load_that_lacks_memory_for_a_moment_is_tried_again()
    {
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(Line);
        await daemon.RestartAsync();
        _steps.Before = _ =>
        {
            _steps.Before = null;
            throw new InsufficientMemoryException();
        };
        using var link = await daemon.LinkAsync(id);
        Assert.Equal("t", (await link.NextAsync()).GoTo.NodeId);
    }

    [Fact]
    public async Task A_mission_that_was_isolated_for_lack_of_memory_comes_back_by_itself_and_no_other()
    {
        var time = new FakeTimeProvider();
        await using var daemon = await _steps.StartDaemonAsync(time);
        var broken = await IsolateAsync(daemon, Bug);
        var starved = await IsolateAsync(daemon, new InsufficientMemoryException());
        await UntilAsync(async () =>
        {
            time.Advance(TimeSpan.FromSeconds(1));
            return (await daemon.StatusAsync(starved)).Fault.Length == 0;
        });
        Assert.NotEmpty((await daemon.StatusAsync(broken)).Fault);
    }

    [Fact]
    public async Task The_pause_between_retries_for_memory_doubles()
    {
        await using var daemon = await _steps.StartDaemonAsync(new FakeTimeProvider());
        var host = daemon.Server.Missions.Find(await IsolateAsync(daemon, new InsufficientMemoryException()));
        var time = new FakeTimeProvider();
        var retries = new MemoryRetries(time);
        var dueAt = new List<int>();
        for (var second = 0; second < 80; second++)
        {
            if (retries.TakeDue([host]).Count > 0)
                dueAt.Add(second);
            time.Advance(TimeSpan.FromSeconds(1));
        }
        Assert.Equal([5, 15, 35, 75], dueAt);
    }

    [Fact]
    public async Task A_sample_that_fails_is_passed_over_but_not_all_of_them()
    {
        var spec = Specs.Example("fleet");
        while (spec.Patrol.Vehicles.Count > 1)
            spec.Patrol.Vehicles.RemoveAt(1);
        await using var daemon = await _steps.StartDaemonAsync();
        var id = await daemon.CreateAsync(spec);
        var vehicleId = spec.Patrol.Vehicles[0].Id;
        using var link = await daemon.LinkAsync(id, vehicleId);
        await link.NextAsync();
        var sample = new LinkRequest { Sample = new() { Energy = (await daemon.StatusAsync(id)).Vehicles[0].Energy } };

        var failures = 0;
        _steps.Before = input =>
        {
            if (input is MissionInput.Sampled && Interlocked.Increment(ref failures) > 0)
                throw Bug;
        };
        await link.SendAsync(sample);
        await link.HelloAsync(id, vehicleId);
        await link.NextAsync();
        Assert.Equal((1, ""), (failures, (await daemon.StatusAsync(id)).Fault));

        for (var i = 1; i < 10; i++)
            await link.SendAsync(sample);
        Assert.Contains("watching a vehicle", await RefusedAsync(StatusCode.Unavailable, link.NextAsync));
    }

    [Theory]
    [InlineData((int)Part.Progress)]
    [InlineData((int)Part.Routes)]
    public async Task A_damaged_record_isolates_its_mission_which_can_be_deleted(int part)
    {
        await using var daemon = await StartAsync();
        string[] ids = [await daemon.CreateAsync(Line), await daemon.CreateAsync(Line)];
        await daemon.StopAsync();
        using (var database = Schema.Connect(daemon.Folder[Schema.FileName], SqliteOpenMode.ReadWrite))
        {
            database.Run(
                $"UPDATE records SET body = x'0102030405' WHERE mission = 1 AND slot = {Schema.SlotOf((Part)part)}"
            );
        }

        await daemon.RestartAsync();

        Assert.Contains("checksum", (await daemon.StatusAsync(ids[0])).Fault);
        Assert.Contains("checksum", await MissionAsync(daemon, "list"));
        await RefusedAsync(StatusCode.DataLoss, async () =>
            await daemon.Missions.RetryMissionAsync(new() { MissionId = ids[0] }, Patience)
        );
        using var link = await daemon.LinkAsync(ids[1]);
        Assert.Equal("t", (await link.NextAsync()).GoTo.NodeId);
        await daemon.Missions.DeleteMissionAsync(new() { MissionId = ids[0] }, Patience);
        Assert.DoesNotContain(ids[0], await MissionAsync(daemon, "list"));
    }

    [Fact]
    public async Task A_restart_with_too_little_memory_isolates_the_mission_that_does_not_fit()
    {
        await using var daemon = await StartAsync();
        var search = Specs.Parse("""{"id": "large", "search": {"width": 1000, "height": 1000, "horizon": 10}}""");
        search.Search.Vehicles.Add(new SearchVehicle { Id = "v1", Station = "0,0" });
        search.Search.Probabilities.Add(Enumerable.Repeat(1e-6, 1_000_000));
        await daemon.CreateAsync(search);
        var small = await daemon.CreateAsync(Line);
        await daemon.StopAsync();

        using var tight = ChildProcess.StartIn(
            "",
            new() { ["DOTNET_GCHeapHardLimit"] = $"{64 << 20:x}" },
            [
                .. ChildProcess.Executable,
                "serve",
                "--listen",
                "127.0.0.1:0",
                "--data-dir",
                daemon.Folder.Path,
                "--metrics",
                "127.0.0.1:0",
            ]
        );
        using var channel = DaemonAddress.Connect(await tight.ListeningAsync());
        using var refused = new TestLink(channel);
        await refused.HelloAsync("large");
        Assert.Contains("memory", await RefusedAsync(StatusCode.Unavailable, refused.NextAsync));
        using var link = new TestLink(channel);
        await link.HelloAsync(small);
        Assert.Equal("t", (await link.NextAsync()).GoTo.NodeId);

        var metrics = $"http://{await tight.AnnouncedAsync("metrics on ")}/metrics";
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await UntilAsync(async () =>
        {
            var lines = (await http.GetStringAsync(metrics)).Split('\n');
            return lines.Any(line => line.Split(' ') is [var name, "1", ..] && name.Contains("missions_isolated"));
        });

        await tight.TerminateAsync();
        var (code, _, log) = await tight.FinishAsync();
        Assert.Equal(0, code);
        Assert.Single(log.Split('\n'), line => line.Contains("mission large is isolated"));
    }

    [Fact]
    public async Task Chores_that_stay_late_fail_the_daemon_and_its_health_says_so()
    {
        await using var daemon = await StartAsync();
        var isOnTime = false;
        using var watchdog = new Watchdog(() => isOnTime, daemon.Server.Health);
        foreach (var catchesUp in new[] { true, false })
        {
            isOnTime = false;
            for (var look = 0; look < Watchdog.MostLateLooks; look++)
                watchdog.Look();
            Assert.True(await IsServingAsync(daemon));
            isOnTime = catchesUp;
            watchdog.Look();
        }

        Assert.False(await IsServingAsync(daemon));
        Assert.False(daemon.Server.IsResponsive);
    }

    [Fact]
    public async Task An_exception_that_nothing_handles_is_logged_and_ends_serve_with_a_failure()
    {
        using var folder = new TemporaryFolder();
        using var daemon = ChildProcess.StartIn(
            "",
            new() { ["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location },
            [.. ChildProcess.Executable, "serve", "--listen", "127.0.0.1:0", "--data-dir", folder.Path]
        );
        using var channel = DaemonAddress.Connect(await daemon.ListeningAsync());
        await new Health.HealthClient(channel).CheckAsync(new(), Patience);
        daemon.Ask("a bug");

        var (code, _, log) = await daemon.FinishAsync();
        Assert.Equal(1, code);
        Assert.Matches("crit.*the daemon has failed: an exception was not handled.*a bug", log);
    }

    [Fact]
    public async Task A_writer_that_dies_fails_its_commits_and_says_so_once()
    {
        using var folder = new TemporaryFolder();
        var path = folder[Schema.FileName];
        using var commits = new CommitQueue(new JournalWriter(path, mostBytes: null), path);
        var causes = new List<Exception>();
        commits.Broken += causes.Add;
        await Assert.ThrowsAsync<JournalException>(() => commits.CommitAsync(_ => throw Bug));
        await Assert.ThrowsAsync<JournalException>(() => commits.CommitAsync(_ => { }));
        Assert.Equal([Bug], causes);
    }

    private async Task<string> IsolateAsync(TestDaemon daemon, Exception cause)
    {
        var id = await daemon.CreateAsync(Line);
        _steps.Fail<MissionInput.Hello>(cause);
        using var link = await daemon.LinkAsync(id);
        await RefusedAsync(StatusCode.Unavailable, link.NextAsync);
        _steps.Before = null;
        return id;
    }

    private static Task<string> MissionAsync(TestDaemon daemon, params string[] arguments) =>
        Terminal.OutputAsync(["mission", .. arguments, "--server", daemon.Address]);

    private static async Task<bool> IsServingAsync(TestDaemon daemon)
    {
        var health = await new Health.HealthClient(daemon.Channel).CheckAsync(new(), Patience);
        return health.Status == HealthCheckResponse.Types.ServingStatus.Serving;
    }
}

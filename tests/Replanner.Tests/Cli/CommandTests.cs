using Grpc.Core;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.Terminal;

namespace Replanner.Tests.Cli;

public class CommandTests
{
    [Fact]
    public async Task The_demo_shows_hops_recharges_replans_and_a_summary()
    {
        var output = await OutputAsync("demo");
        Assert.All(["replan ", "recharged by", "target 7 of 7", "Mission completed: 7 of 7 targets visited"], text =>
            Assert.Contains(text, output)
        );
    }

    [Fact]
    public async Task Plan_prints_a_route_from_the_start_through_every_target()
    {
        var plan = Plan.Parser.ParseJson(await OutputAsync("plan", Orchard, "--json"));
        Assert.Equal((9, "gate"), (plan.Objective, plan.Routes[0].Steps[0].NodeId));
        Assert.Contains("visits 7 of 7 targets", await OutputAsync("plan", Orchard));
    }

    [Fact]
    public async Task A_simulation_is_the_same_in_process_and_against_a_daemon()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var inProcess = await OutputAsync("simulate", Orchard, "--seed", "5");
        Assert.Equal(inProcess, await OutputAsync("simulate", Orchard, "--seed", "5", "--server", daemon.Address));
        Assert.Equal(inProcess, await OutputAsync("mission", "watch", "--server", daemon.Address));
        Assert.Equal(inProcess, await OutputAsync("replay", "orchard", "--data-dir", daemon.Folder.Path));
        Assert.NotEqual(inProcess, await OutputAsync("simulate", Orchard, "--seed", "6"));
    }

    [Fact]
    public async Task Many_runs_compare_planners_side_by_side()
    {
        var report = SimulationReport.Parser.ParseJson(
            await OutputAsync("simulate", Orchard, "--runs", "50", "--planner", "max-budget,min-hops", "--json")
        );
        Assert.Equal([("max-budget", 50u), ("min-hops", 50u)], report.Planners.Select(row => (row.Planner, row.Runs)));
        Assert.True(report.Planners[0].Hops.Low < report.Planners[0].Hops.Mean);
        Assert.Matches(
            @"ant-colony +\d+\.\d ± ",
            await OutputAsync("simulate", Orchard, "--runs", "5", "--planner", "all")
        );
    }

    [Fact]
    public async Task A_simulation_never_joins_a_mission_that_exists()
    {
        await using var daemon = await TestDaemon.StartAsync();
        await OutputAsync("mission", "create", Orchard, "--server", daemon.Address);
        Assert.Contains("Mission orchard-2:", await OutputAsync("simulate", Orchard, "--server", daemon.Address));
        Assert.Equal(MissionPhase.Waiting, (await daemon.StatusAsync("orchard")).Phase);
    }

    [Fact]
    public async Task The_mission_commands_take_a_mission_through_its_life()
    {
        await using var daemon = await TestDaemon.StartAsync();
        Task<string> Mission(params string[] words) =>
            OutputAsync(["mission", .. words, "--server", $"http://{daemon.Address}"]);
        Assert.Equal("orchard", (await Mission("create", Orchard)).Trim());
        Assert.Matches(@"orchard +\S+ +0 of 7 .* waiting", await Mission("list"));
        Assert.Contains("gate, after 0 hops", await Mission("show", "orchard"));
        Assert.Contains(
            "0 of 6 targets",
            await Mission(
                "change",
                "orchard",
                "--remove-target",
                "plums",
                "--close-edge",
                "gate",
                "apples",
                "--revision",
                "1"
            )
        );
        Assert.Contains("cancelled", await Mission("cancel", "orchard"));
        Assert.Equal(
            2ul,
            Event.Parser.ParseJson((await Mission("watch", "orchard", "--json", "--from", "2")).Split('\n')[0]).Sequence
        );
        await Mission("delete", "orchard");
        Assert.Equal(2, (await RunAsync("mission", "show", "orchard", "--server", daemon.Address)).Code);
    }

    [Theory]
    [InlineData("plan ORCHARD --planner best", "--planner: there is no patrol planner \"best\"")]
    [InlineData("plan ORCHARD --time-limit 1,5", "\"1,5\" is not a number")]
    [InlineData("plan ORCHARD --time-limit NaN", "--time-limit: must be a finite number")]
    [InlineData("plan ORCHARD --sed 1", "no option --sed")]
    [InlineData("plan missing.json", "missing.json")]
    [InlineData("simulate ORCHARD --server ftp://127.0.0.1", "--server")]
    [InlineData("serve --listen 7451", "--listen")]
    [InlineData("serve --listen 0.0.0.0:0", "needs --tls-cert with --tokens or --client-ca; or else --insecure")]
    [InlineData("replay --data-dir nowhere", "there is no journal")]
    [InlineData("mission change m --close-edge a", "--close-edge: takes FROM TO")]
    [InlineData("fly-away", "fly-away")]
    public async Task Bad_input_exits_with_2_and_one_line(string line, string message)
    {
        var (code, output, error) = await RunAsync([
            .. line.Split(' ').Select(word => word == "ORCHARD" ? Orchard : word),
        ]);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(message, Assert.Single(error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task A_real_waypoint_file_is_flown_with_recharges_and_replans()
    {
        var file = Repository.SharedData("missions/qgc_100.txt");
        await using var daemon = await TestDaemon.StartAsync();
        var report = SimulationReport.Parser.ParseJson(
            await OutputAsync(
                "simulate",
                file,
                "--capacity-wh",
                "800",
                "--wh-per-km",
                "20",
                "--uncertainty",
                "0.15",
                "--reserve-percent",
                "0",
                "--real-drain",
                "1.1",
                "--server",
                daemon.Address,
                "--json"
            )
        );
        Assert.Equal((Outcome.Completed, "home"), (report.Status.Outcome, report.Status.Vehicles[0].NodeId));
        Assert.Equal((int)report.Status.TargetCount, report.Status.VisitedNodeIds.Count);
        Assert.Contains(report.Events, happened => happened.VehicleRecharged is not null);
        Assert.True(report.Events.Count(happened => happened.RouteUpdated is not null) > 1);
    }

    [Fact]
    public async Task The_daemon_ends_its_streams_and_exits_cleanly_on_SIGTERM()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs signals");
        using var folder = new TemporaryFolder();
        using var serve = ChildProcess.Replanner("serve", "--listen", "127.0.0.1:0", "--data-dir", folder.Path);
        var address = await serve.ListeningAsync();
        await OutputAsync("mission", "create", Orchard, "--server", address);
        using var channel = Replanner.Api.Client.DaemonAddress.Connect(address);
        using var link = new TestLink(channel);
        await link.HelloAsync("orchard");
        await link.NextAsync();

        await serve.TerminateAsync();
        Assert.Contains("shutting down", await TestDaemon.RefusedAsync(StatusCode.Unavailable, link.NextAsync));
        var (code, _, log) = await serve.FinishAsync();
        Assert.Equal(0, code);
        Assert.DoesNotContain("Exception", log);
    }
}

using Replanner.Api.Client;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Cli;

public class BridgeCommandTests
{
    /// <summary>The mock's mission (home and a waypoint), fence (a circle to keep out of) and rally point.</summary>
    public const string Lists =
        """ "lists": [[{"command": 16, "frame": 0, "x": 470000000, "y": 80000000, "z": 584},"""
        + """ {"command": 16, "frame": 3, "x": 470010000, "y": 80000000, "z": 30}],"""
        + """ [{"command": 5004, "frame": 0, "param1": 20, "x": 470000000, "y": 80020000}],"""
        + """ [{"command": 5100, "frame": 3, "x": 470010000, "y": 80010000, "z": 30}]] """;

    [Theory]
    [InlineData("px4", 2)]
    [InlineData("arducopter", 1)]
    public async Task The_mission_fence_and_rally_points_are_downloaded_over_a_bad_radio(string manner, int targets)
    {
        var port = TestDaemon.FreePort();
        using var mock = new MockAutopilot(port, $"""{Lists}, "manner": "{manner}", "trouble": 0.2 """);
        var downloading = Terminal.OutputAsync("bridge", "download", "--mavlink", $"udpin://127.0.0.1:{port}");
        await RunAsync(mock, () => Task.FromResult(downloading.IsCompleted));

        var patrol = MissionSpec.Parser.ParseJson(await downloading).Patrol;
        Assert.Equal(
            (targets, 1, 20),
            (
                patrol.Nodes.Count(node => node.Reward > 0),
                patrol.Nodes.Count(node => node.Landing),
                patrol.Fence.Zones.Single().RadiusM
            )
        );
        Assert.Equal((47, 47.001), (patrol.Nodes[0].Geo.LatitudeDeg, patrol.Nodes[targets].Geo.LatitudeDeg));
    }

    [Fact]
    public async Task A_download_that_stops_halfway_gives_no_mission()
    {
        var port = TestDaemon.FreePort();
        using var mock = new MockAutopilot(port, $"""{Lists}, "withholdsItem": 1 """);
        var downloading = Terminal.RunAsync("bridge", "download", "--mavlink", $"udpin://127.0.0.1:{port}");
        await RunAsync(mock, () => Task.FromResult(downloading.IsCompleted));
        var (code, output, error) = await downloading;
        Assert.Equal((1, ""), (code, output));
        Assert.Contains("stopped answering after 1 items of its mission", error);
    }

    [Fact]
    public async Task Fly_resumes_disengaged_after_a_power_cut_and_goes_on_at_the_operators_word()
    {
        using var folder = new TemporaryFolder();
        var port = TestDaemon.FreePort();
        var file = folder.Write("field.json", MissionFiles.ToJson(new Field().Mission((100, 0), (100, 200))));
        using var mock = new MockAutopilot(port, $"""{Airfield.Flying}, "speed": 20 """);
        ChildProcess Fly() =>
            ChildProcess.Replanner(
                "fly",
                file,
                "--mavlink",
                $"udpin://127.0.0.1:{port}",
                "--engage",
                "--listen",
                "127.0.0.1:0",
                "--data-dir",
                folder["data"]
            );
        using (var first = Fly())
        {
            using var channel = DaemonAddress.Connect(await first.ListeningAsync());
            var missions = new MissionService.MissionServiceClient(channel);
            await RunAsync(mock, async () =>
                (await missions.ListMissionsAsync(new())).Missions is [{ VisitedCount: 1 }]
            );
        }

        mock.Step(0.1);
        mock.Heard.Clear();
        using var second = Fly();
        await RunAsync(mock, () =>
            Task.FromResult(
                mock.Texts.Contains("PX4, system 1")
                    && mock.Heard.Count(message => (string?)message["$name"] == "HEARTBEAT") > 2
            )
        );
        Assert.Empty(mock.Commands);

        await second.SignalAsync("USR1");
        var ending = second.FinishAsync();
        await RunAsync(mock, () => Task.FromResult(ending.IsCompleted));
        var (code, output, error) = await ending;
        Assert.Equal((0, false), (code, mock.IsArmed));
        Assert.Contains("resuming mission field with 1 of 2 targets visited; disengaged", error);
        Assert.EndsWith("Mission completed.", output.TrimEnd());
    }

    [Fact]
    public async Task The_word_to_engage_does_no_harm_before_there_is_a_mission()
    {
        using var folder = new TemporaryFolder();
        using var fly = ChildProcess.Replanner(
            "fly",
            "--from-autopilot",
            "--mavlink",
            $"udpin://127.0.0.1:{TestDaemon.FreePort()}",
            "--listen",
            "127.0.0.1:0",
            "--data-dir",
            folder.Path
        );
        await fly.ListeningAsync();
        await fly.SignalAsync("USR1");
        await fly.TerminateAsync();
        Assert.Contains("interrupted", (await fly.FinishAsync()).Error);
    }

    [Fact]
    public async Task A_bridge_that_is_stopped_sends_nothing_more()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var port = TestDaemon.FreePort();
        var id = await daemon.CreateAsync(new Field().Mission((3000, 0)));
        using var mock = new MockAutopilot(port, Airfield.Flying);
        using var bridge = ChildProcess.Replanner(
            "bridge",
            "--mavlink",
            $"udpin://127.0.0.1:{port}",
            "--server",
            daemon.Address,
            "--mission",
            id,
            "--vehicle",
            "v1",
            "--engage"
        );
        await RunAsync(mock, () => Task.FromResult(mock["lon"] > 8.001));
        var sent = mock.Commands.Count;

        await bridge.TerminateAsync();
        var ending = bridge.FinishAsync();
        await RunAsync(mock, () => Task.FromResult(ending.IsCompleted));
        mock.Step(0.1);
        Assert.Equal((0, sent), ((await ending).Code, mock.Commands.Count));
    }

    [Fact]
    public async Task A_log_gives_the_model_that_it_was_flown_with_and_the_advice_to_turn_back()
    {
        using var folder = new TemporaryFolder();
        var field = new Field();
        var log = folder.Write("flight.tlog", FlightLog.Eastward());

        Assert.Matches(
            @"^--capacity-wh (49|50)[.\d]* --cruise-power-w 500 --cruise-speed 10 "
                + "--hover-power-w 400 --climb-wh-per-m 0.01",
            await Terminal.OutputAsync("bridge", "fit", log)
        );
        var advice = await Terminal.OutputAsync(
            "bridge",
            "replay",
            log,
            folder.Write("field.json", MissionFiles.ToJson(field.Mission((3000, 0))))
        );
        Assert.Matches(@"(?s)advice: go to t1.*diverting to home.*advice: go to home", advice);
    }

    [Fact]
    public async Task A_real_log_replays_with_the_mission_that_is_in_it()
    {
        var advice = await Terminal.OutputAsync(
            "bridge",
            "replay",
            Repository.SharedData("logs/fmt_simulated_goto.tlog")
        );
        Assert.Contains("battery unknown", advice);
        Assert.Contains("advice: go to wp", advice);
        Assert.Contains(
            "not a MAVLink telemetry log",
            (await Terminal.RunAsync("bridge", "fit", Terminal.Orchard)).Error
        );
    }

    /// <summary>Lets the mock's time pass, faster than the real.</summary>
    private static Task RunAsync(MockAutopilot mock, Func<Task<bool>> until) =>
        TestDaemon.UntilAsync(() =>
        {
            mock.Step(0.15);
            return until();
        });
}

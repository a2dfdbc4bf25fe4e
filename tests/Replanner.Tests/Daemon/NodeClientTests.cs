using Replanner.Tests.Support;

namespace Replanner.Tests.Daemon;

public class NodeClientTests
{
    [Fact]
    public async Task A_client_in_another_language_flies_a_whole_mission_from_the_protos_alone()
    {
        Assert.SkipUnless(
            Directory.Exists(Repository.PathOf("examples/node-client/node_modules")),
            "needs Node and `npm ci` in examples/node-client"
        );
        await using var daemon = await TestDaemon.StartAsync();
        using var node = ChildProcess.Start(
            "node",
            Repository.PathOf("examples/node-client/fly.js"),
            daemon.Address,
            Repository.PathOf("examples/orchard.json")
        );
        var (code, output, error) = await node.FinishAsync();

        Assert.True(code == 0, error);
        var status = await daemon.StatusAsync("orchard");
        Assert.Equal(7, status.VisitedNodeIds.Count);
        Assert.EndsWith(
            $"finished: OUTCOME_COMPLETED, visited {string.Join(",", status.VisitedNodeIds)}",
            output.TrimEnd()
        );
    }

    [Fact]
    public async Task It_waits_for_a_daemon_that_has_no_room()
    {
        Assert.SkipUnless(
            Directory.Exists(Repository.PathOf("examples/node-client/node_modules")),
            "needs Node and `npm ci` in examples/node-client"
        );
        await using var daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Limits = new() { Streams = 2 },
            }
        );
        var other = await daemon.CreateAsync(Patrols.Spec("s-t:10 t*"));
        using var link = await daemon.LinkAsync(other);
        await link.NextAsync();
        using var watch = daemon.Missions.WatchMission(new() { MissionId = other }, TestDaemon.Patience);
        await watch.ResponseStream.MoveNext(CancellationToken.None);

        // With its standard error joined to its output, the test can read that it waits.
        using var node = ChildProcess.Start(
            "sh",
            "-c",
            "exec node \"$@\" 2>&1",
            "sh",
            Repository.PathOf("examples/node-client/fly.js"),
            daemon.Address,
            Terminal.Orchard
        );
        Assert.Contains("--max-streams", await node.AnnouncedAsync("waiting for the daemon: "));
        await daemon.Missions.DeleteMissionAsync(new() { MissionId = other, Force = true }, TestDaemon.Patience);
        Assert.Contains("finished: OUTCOME_COMPLETED", await node.OutputAsync());
    }
}

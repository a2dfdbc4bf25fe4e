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
}

using Grpc.Core;
using Replanner.Api.Client;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Deploy;

public class ShardingTests
{
    [Fact]
    public async Task Behind_the_documented_nginx_each_mission_lives_on_one_daemon_and_fails_with_it()
    {
        var program = Repository.NeedProgram("nginx");
        using var folder = new TemporaryFolder();
        await using var one = await TestDaemon.StartAsync();
        await using var other = await TestDaemon.StartAsync();
        var address = $"127.0.0.1:{TestDaemon.FreePort()}";
        var site = File.ReadAllText(Repository.PathOf("deploy/nginx.conf"))
            .Replace("127.0.0.1:7451", address)
            .Replace("127.0.0.1:7461", one.Address)
            .Replace("127.0.0.1:7462", other.Address);
        var temporary = string.Concat(
            "client_body proxy fastcgi uwsgi scgi".Split(' ').Select(kind => $"{kind}_temp_path {kind};")
        );
        folder.Write(
            "nginx.conf",
            $"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {temporary}\n{site}\n}}"
        );
        using var nginx = ChildProcess.Start(program, "-p", folder.Path, "-e", "stderr", "-c", "nginx.conf");
        await TestDaemon.UntilAsync(() => Task.FromResult(File.Exists(folder["pid"]) || nginx.HasExited));

        using var client = new DaemonClient(address);
        var ids = new List<string>();
        for (var i = 0; i < 30; i++)
        {
            var spec = new MissionSpec(Patrols.Spec("s-t:10 t*")) { Id = i % 2 == 0 ? "" : $"tür {i}" };
            var created = await client.Missions.CreateMissionAsync(new() { Spec = spec }, TestDaemon.Patience);
            ids.Add(created.Mission.Id);
        }

        async Task<List<string>> HeldBy(TestDaemon daemon) =>
            [
                .. (await daemon.Missions.ListMissionsAsync(new(), TestDaemon.Patience)).Missions.Select(mission =>
                    mission.Id
                ),
            ];
        var here = await HeldBy(one);
        var there = await HeldBy(other);
        Assert.Equal(ids.Order(), here.Concat(there).Order());
        Assert.InRange(here.Count, 1, 29);

        foreach (var id in new[] { here[0], there[0] })
        {
            await Terminal.OutputAsync("mission", "change", id, "--set-reward", "t", "2", "--server", address);
            await new Replanner.Cli.RemoteFlight(
                DaemonAddress.Connect(address),
                new MissionSpec(Patrols.Spec("s-t:10 t*")) { Id = id }.Read()
            ).FlyAsync(TimeSpan.Zero, _ => { }, null, TestContext.Current.CancellationToken);
            var cancellation = TestContext.Current.CancellationToken;
            var last = await client.WatchAsync(id, cancellation: cancellation).LastAsync(cancellation);
            Assert.Equal(2, last.MissionFinished.Reward);
        }

        await other.StopAsync();
        foreach (var id in there)
        {
            await TestDaemon.RefusedAsync(StatusCode.Unavailable, async () =>
                await client.Missions.GetMissionAsync(new() { MissionId = id }, TestDaemon.Patience)
            );
        }

        foreach (var id in here)
            await client.Missions.DeleteMissionAsync(new() { MissionId = id, Force = true }, TestDaemon.Patience);
        Assert.Empty(await HeldBy(one));
    }
}

using Grpc.Core;
using Grpc.Health.V1;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using Replanner.Daemon.Storage;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class DurabilityTests
{
    private const int PageBytes = 4096;

    private static MissionSpec Line => Patrols.Spec("s-t:10 t-u:10 u-w:10 t* u* w*");

    [Fact]
    public async Task A_restart_has_the_mission_its_events_and_the_current_command()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Line);
        using var link = await daemon.LinkAsync(id);
        var first = await link.NextAsync();
        var second = await link.ArriveAsync(first, 90);
        var before = await daemon.StatusAsync(id);

        await daemon.RestartAsync();
        using var again = await daemon.LinkAsync(id);
        Assert.Equal(second, await again.NextAsync());
        Assert.Equal(before, await daemon.StatusAsync(id));
        await again.SendAsync(
            new()
            {
                Arrived = new()
                {
                    CommandId = first.Id,
                    NodeId = "t",
                    Energy = 90,
                },
            }
        );
        await again.ArriveAsync(await again.ArriveAsync(second, 80), 70);
        Assert.Equal(
            ["t", "u", "w"],
            (await daemon.WatchToEndAsync(id)).Select(happened => happened.VehicleArrived?.NodeId).OfType<string>()
        );
    }

    [Fact]
    public async Task A_full_disk_acknowledges_nothing_shows_in_the_health_and_passes()
    {
        await using var daemon = await StartAsync(options =>
            options with
            {
                Limits = new() { JournalBytes = 256 << 10 },
            }
        );
        async Task<bool> IsServing() =>
            (await new Health.HealthClient(daemon.Channel).CheckAsync(new(), Patience)).Status
            == HealthCheckResponse.Types.ServingStatus.Serving;
        var saved = new List<string>();
        var refusal = await RefusedAsync(StatusCode.Unavailable, async () =>
        {
            while (saved.Count < 1000)
            {
                saved.Add(
                    await daemon.CreateAsync(
                        Patrols.Spec(string.Join(' ', Enumerable.Range(0, 200).Select(i => $"s-t{i}:10")))
                    )
                );
            }
        });
        Assert.Contains("the disk is full", refusal);
        Assert.False(await IsServing());
        Assert.Equal(
            saved,
            (await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions.Select(mission => mission.Id)
        );

        foreach (var id in saved[1..])
            await daemon.Missions.DeleteMissionAsync(new() { MissionId = id }, Patience);
        await UntilAsync(IsServing);
        await daemon.RestartAsync();
        Assert.Equal(saved[0], Assert.Single((await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions).Id);
    }

    [Theory]
    [InlineData("newer", "has format 99, from a newer Replanner")]
    [InlineData("foreign", "not a Replanner journal")]
    [InlineData("header", "is damaged")]
    [InlineData("page", "is damaged")]
    [InlineData("truncated", "is damaged")]
    public async Task A_journal_that_cannot_be_trusted_is_refused_and_left_as_it_is(string harm, string message)
    {
        await using var daemon = await StartAsync();
        await daemon.CreateAsync(Line);
        await daemon.StopAsync();
        var path = daemon.Folder[Schema.FileName];
        using (var database = Schema.Connect(path, SqliteOpenMode.ReadWrite))
        {
            database.Run(
                harm switch
                {
                    "newer" => "PRAGMA user_version = 99",
                    "foreign" => "PRAGMA application_id = 7",
                    _ => "SELECT 1",
                }
            );
        }

        var bytes = File.ReadAllBytes(path);
        switch (harm)
        {
            case "header":
                bytes.AsSpan(0, 200).Fill(0x5A);
                break;
            case "page":
                bytes.AsSpan(2 * PageBytes, 200).Fill(0x5A);
                break;
            case "truncated":
                bytes = bytes[..6000];
                break;
        }
        File.WriteAllBytes(path, bytes);

        Assert.Contains(message, (await Assert.ThrowsAsync<JournalException>(daemon.RestartAsync)).Message);
        Assert.Equal(bytes, File.ReadAllBytes(path));
    }

    [Fact]
    public async Task A_second_daemon_on_the_folder_or_the_port_is_refused_and_the_first_goes_on()
    {
        await using var daemon = await StartAsync();
        using var other = new TemporaryFolder();
        using var sameFolder = ChildProcess.Replanner(
            "serve",
            "--listen",
            "127.0.0.1:0",
            "--data-dir",
            daemon.Folder.Path
        );
        Assert.Equal(
            (1, "", $"error: another daemon is using {daemon.Folder.Path}; stop it, or choose another --data-dir\n"),
            await sameFolder.FinishAsync()
        );
        var samePort = await Terminal.RunAsync("serve", "--listen", daemon.Address, "--data-dir", other.Path);
        Assert.Equal((1, "", $"error: cannot listen on {daemon.Address}: Address already in use\n"), samePort);
        Assert.NotEmpty(await daemon.CreateAsync(Line));
    }

    [Fact]
    public async Task Finished_missions_age_out_and_others_do_not()
    {
        var time = new FakeTimeProvider();
        await using var daemon = await StartAsync(options =>
            options with
            {
                Time = time,
                KeepFinished = TimeSpan.FromHours(1),
            }
        );
        string[] ids = [await daemon.CreateAsync(Line), await daemon.CreateAsync(Line), await daemon.CreateAsync(Line)];
        await daemon.Missions.CancelMissionAsync(new() { MissionId = ids[0] }, Patience);
        time.Advance(TimeSpan.FromMinutes(40));
        await daemon.Missions.CancelMissionAsync(new() { MissionId = ids[1] }, Patience);
        time.Advance(TimeSpan.FromMinutes(40));
        await UntilAsync(async () =>
            (await daemon.Missions.ListMissionsAsync(new(), Patience))
                .Missions.Select(mission => mission.Id)
                .SequenceEqual(ids[1..])
        );
        await RefusedAsync(StatusCode.NotFound, () => daemon.StatusAsync(ids[0]));
    }
}

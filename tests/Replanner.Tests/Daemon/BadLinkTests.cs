using Grpc.Core;
using Microsoft.Extensions.Time.Testing;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Cli;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class BadLinkTests
{
    private static MissionSpec Line => Patrols.Spec("s-a:10 a-b:10 b-t:10 t* b-l:15 l_", loss: 0.001);

    [Fact]
    public async Task A_new_stream_ends_the_old_one_and_every_command_has_the_way_home()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Line);
        using var old = await daemon.LinkAsync(id);
        var first = await old.NextAsync();
        using var link = await daemon.LinkAsync(id);
        Assert.Equal(first, await link.NextAsync());
        await RefusedAsync(StatusCode.Aborted, old.NextAsync);

        Assert.Equal(["a", "s"], first.WayHome.Select(node => node.NodeId));
        Assert.Equal(["b", "l"], (await link.ArriveAsync(first, 90)).WayHome.Select(node => node.NodeId));
        Assert.True((await daemon.StatusAsync(id)).Vehicles[0].Connected);
    }

    [Fact]
    public async Task Silence_marks_a_vehicle_stale_until_it_is_heard_again()
    {
        var time = new FakeTimeProvider();
        await using var daemon = await StartAsync(options => options with { Time = time });
        var id = await daemon.CreateAsync(Line);
        using var link = await daemon.LinkAsync(id);
        await link.NextAsync();
        var events = daemon
            .Missions.FollowAsync(id, (await daemon.StatusAsync(id)).LastSequence + 1)
            .GetAsyncEnumerator();

        time.Advance(TimeSpan.FromSeconds(16));
        Assert.True(await events.MoveNextAsync() && events.Current.VehicleStale.VehicleId == "v1");
        Assert.True((await daemon.StatusAsync(id)).Vehicles[0].Stale);
        await link.SendAsync(new() { Sample = new() });
        Assert.True(await events.MoveNextAsync() && events.Current.VehicleHeard.VehicleId == "v1");
    }

    [Fact]
    public async Task Keepalives_find_a_peer_that_has_vanished()
    {
        await using var daemon = await StartAsync(options => options with { Keepalive = TimeSpan.FromSeconds(1) });
        var id = await daemon.CreateAsync(Line);
        using var radio = new FlakyLink(daemon.Address);
        using var channel = DaemonAddress.Connect(radio.Address);
        using var link = new TestLink(channel);
        await link.HelloAsync(id);
        await link.NextAsync();
        Assert.True((await daemon.StatusAsync(id)).Vehicles[0].Connected);
        radio.IsSilent = true;
        await UntilAsync(async () => !(await daemon.StatusAsync(id)).Vehicles[0].Connected);
    }

    [Fact]
    public async Task Our_vehicle_and_watcher_carry_on_over_a_link_that_keeps_breaking()
    {
        await using var daemon = await StartAsync();
        using var radio = new FlakyLink(daemon.Address);
        using var channel = DaemonAddress.Connect(radio.Address);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        var flight = await RemoteFlight.CreateAsync(
            channel,
            MissionDefinition.Read(Patrols.Orchard()),
            note: null,
            patience.Token
        );
        var seen = new List<Event>();
        var status = await flight.FlyAsync(
            TimeSpan.FromMilliseconds(10),
            happened =>
            {
                seen.Add(happened);
                if (happened.Sequence % 5 == 0)
                    radio.Cut();
            },
            null,
            patience.Token
        );
        Assert.Equal(Outcome.Completed, status.Outcome);
        Assert.Equal(await daemon.WatchToEndAsync("orchard"), seen);
    }

    [Fact]
    public async Task A_watcher_that_does_not_read_holds_up_no_vehicle_and_misses_nothing()
    {
        await using var daemon = await StartAsync();
        var spec = Patrols.Spec(
            string.Join(' ', Enumerable.Range(0, 300).Select(i => $"n{i}-n{i + 1}:0.1/0.2/0.3")) + " n300*"
        );
        spec.Patrol.Thresholds = new() { Normal = 0 };
        var flight = await RemoteFlight.CreateAsync(
            daemon.Channel,
            MissionDefinition.Read(spec),
            note: null,
            CancellationToken.None
        );
        using var own = DaemonAddress.Connect(daemon.Address);
        using var stalled = new MissionService.MissionServiceClient(own).WatchMission(
            new() { MissionId = flight.MissionId },
            Patience
        );

        var seen = new List<Event>();
        Assert.Equal(
            Outcome.Completed,
            (await flight.FlyAsync(TimeSpan.Zero, seen.Add, null, CancellationToken.None)).Outcome
        );
        Assert.True(
            seen.Sum(happened => happened.CalculateSize()) > 1 << 20,
            "more than the connection's buffers hold"
        );
        Assert.Equal(
            seen,
            await stalled.ResponseStream.ReadAllAsync().Select(response => response.Event).ToListAsync()
        );
    }
}

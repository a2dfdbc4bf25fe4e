using Grpc.Core;
using Grpc.Core.Interceptors;
using Replanner.Api.Client;
using Replanner.Cli;
using Replanner.Daemon;
using Replanner.Tests.Support;
using Replanner.V1;
using Replanner.Vehicles;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Api;

public class BusyDaemonTests
{
    private static MissionSpec Small => Patrols.Spec("s-t:10 t*");

    private static Task<TestDaemon> StartWith(Limits limits) => StartAsync(options => options with { Limits = limits });

    [Fact]
    public async Task A_command_says_why_it_waits_and_succeeds_once_there_is_room()
    {
        await using var daemon = await StartWith(new() { Missions = 1 });
        var other = await daemon.CreateAsync(Small);
        using var output = new StringWriter();
        using var error = new Listener();
        string[] create = ["mission", "create", Terminal.Orchard, "--server", daemon.Address];
        var running = CommandLine.RunAsync(create, output, error, CancellationToken.None);

        Assert.Matches("^waiting for the daemon: .*--max-missions", await error.FirstLine);
        await daemon.Missions.CancelMissionAsync(new() { MissionId = other }, Patience);
        Assert.Equal(0, await running);
        Assert.Equal("orchard", output.ToString().Trim());
    }

    [Fact]
    public async Task A_call_gives_up_in_the_end_with_the_daemons_reason_and_has_said_it_once()
    {
        await using var daemon = await StartWith(new() { Missions = 1 });
        await daemon.CreateAsync(Small);
        var time = new HurriedTime();
        var notes = new List<string>();
        var client = new MissionService.MissionServiceClient(daemon.Channel.Intercept(new BusyRetry(notes.Add, time)));

        var reason = await RefusedAsync(StatusCode.ResourceExhausted, async () =>
            await client.CreateMissionAsync(new() { Spec = Small })
        );
        Assert.Equal([$"waiting for the daemon: {reason}"], notes);
        Assert.InRange(time.Skipped.TotalSeconds, 29.9, 35);
    }

    [Fact]
    public async Task A_message_that_is_too_large_is_not_repeated()
    {
        await using var daemon = await StartWith(new() { MessageBytes = 1000 });
        var notes = new List<string>();
        using var client = new DaemonClient(daemon.Address) { OnWait = notes.Add };
        var spec = new MissionSpec(Small) { Planner = new string('x', 2000) };
        await RefusedAsync(StatusCode.ResourceExhausted, async () =>
            await client.Missions.CreateMissionAsync(new() { Spec = spec }, Patience)
        );
        Assert.Empty(notes);
    }

    [Theory]
    [InlineData("Received message exceeds the maximum configured message size.")]
    [InlineData("the request is larger than the daemon's limit (--max-message-mb)")]
    public void Nor_is_it_when_an_older_daemon_leaves_out_the_trailer(string reason) =>
        Assert.False(Backoff.IsBusy(new RpcException(new Status(StatusCode.ResourceExhausted, reason))));

    [Fact]
    public async Task A_blocking_call_that_waits_can_be_cancelled()
    {
        await using var daemon = await StartWith(new() { Missions = 1 });
        await daemon.CreateAsync(Small);
        using var ending = new CancellationTokenSource();
        using var client = new DaemonClient(daemon.Address) { OnWait = _ => ending.Cancel() };
        await RefusedAsync(StatusCode.Cancelled, () =>
            Task.Run(() => client.Missions.CreateMission(new() { Spec = Small }, cancellationToken: ending.Token))
        );
    }

    [Fact]
    public async Task A_link_and_a_watch_wait_for_a_free_stream()
    {
        await using var daemon = await StartWith(new() { Streams = 2 });
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        var id = await daemon.CreateAsync(Small);
        var other = await daemon.CreateAsync(Small);
        using var otherLink = await daemon.LinkAsync(other);
        await otherLink.NextAsync();
        using var otherWatch = daemon.Missions.WatchMission(new() { MissionId = other }, Patience);
        await otherWatch.ResponseStream.MoveNext(patience.Token);

        using var linkNotes = new Listener();
        using var watchNotes = new Listener();
        var link = new LinkClient(daemon.Channel, id, "v1") { Note = linkNotes.WriteLine };
        var linking = link.RunAsync(patience.Token);
        var firstEvent = daemon.Missions.FollowAsync(id, 0, watchNotes.WriteLine, patience.Token).FirstAsync();
        Assert.Contains("--max-streams", await linkNotes.FirstLine);
        Assert.Contains("--max-streams", await watchNotes.FirstLine);

        await daemon.Missions.DeleteMissionAsync(new() { MissionId = other, Force = true }, Patience);
        Assert.NotNull(await link.Commands.ReadAsync(patience.Token));
        Assert.NotNull((await firstEvent).MissionCreated);
        await patience.CancelAsync();
        await linking;
    }

    private sealed class Listener : StringWriter
    {
        private readonly TaskCompletionSource<string?> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<string?> FirstLine => _first.Task.WaitAsync(TimeSpan.FromSeconds(60));

        public override void WriteLine(string? value) => _first.TrySetResult(value);
    }

    /// <summary>Ends every wait at once, and adds up what was asked for.</summary>
    private sealed class HurriedTime : TimeProvider
    {
        public TimeSpan Skipped { get; private set; }

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Skipped += dueTime;
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}

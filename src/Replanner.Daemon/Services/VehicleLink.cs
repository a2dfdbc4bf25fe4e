using System.Diagnostics;
using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Storage;
using Replanner.Daemon.Telemetry;
using Replanner.Missions;
using Replanner.Planning;
using Replanner.V1;
using Report = Replanner.V1.LinkRequest.ReportOneofCase;

namespace Replanner.Daemon.Services;

/// <summary>One vehicle's stream from its hello on: reports go to the mission, and its command comes back.</summary>
internal sealed class VehicleLink(
    MissionHost host,
    int vehicle,
    Hello hello,
    IAsyncStreamReader<LinkRequest> reports,
    IServerStreamWriter<LinkResponse> commands,
    HostServices services
)
{
    public const int LargestReportBytes = 64 << 10;

    // Most plans come sooner than this, and then a vehicle that waits at a node need not hear the hold at all.
    private static readonly TimeSpan HoldDelay = TimeSpan.FromMilliseconds(250);

    private readonly VehiclePresence _presence = host.PresenceOf(vehicle);
    private readonly ReportRate _rate = new(services.Options.Limits.ReportsPerSecond, services.Options.Time);
    private long _sentId;
    private V1.Command? _sent;
    private ulong _revision;
    private long _completedAt;
    private bool _answerOwed;
    private bool _hasGreeted;

    public async Task RunAsync(CancellationToken ending)
    {
        using var feed = new VehicleFeed(host, vehicle);
        await HandleAsync(new LinkRequest { Hello = hello }, feed);
        var link = _presence.Connect();
        using var readLimit = CancellationTokenSource.CreateLinkedTokenSource(ending);
        var reading = reports.MoveNext(readLimit.Token);
        try
        {
            while (await SendCurrentAsync(ending) is { } changed)
            {
                var woken = await Task.WhenAny(link.Task, reading, changed);
                if (woken == link.Task)
                    throw Refusal.Of(StatusCode.Aborted, "a newer stream has said hello for this vehicle");
                if (woken == changed)
                    continue;
                if (!await reading)
                    return;
                await HandleAsync(reports.Current, feed);
                reading = reports.MoveNext(readLimit.Token);
            }
        }
        finally
        {
            // The server reuses a finished call's buffers, so no read may outlive it.
            _presence.Disconnect(link);
            await readLimit.CancelAsync();
            await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Sends the current command if it is due. Returns the mission's next change; null after a finish.
    /// </summary>
    private async ValueTask<Task?> SendCurrentAsync(CancellationToken ending)
    {
        var (changed, record) = Look();
        var isHoldAtNode =
            record.State.Vehicles[vehicle].Current is { Kind: CommandKind.Hold, Reason: StopReason.None };
        if (IsDue(record) && isHoldAtNode)
        {
            await changed.WaitAsync(HoldDelay, ending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            (changed, record) = Look();
        }
        if (!IsDue(record) && record.History.Revision == _revision)
            return changed;

        // A change that leaves the command as it is may still have closed its way home.
        var command = CommandWriter.WriteCurrent(record.State, vehicle, record.Definition);
        var isSame = !IsDue(record) && command.WayHome.Equals(_sent?.WayHome);
        _revision = record.History.Revision;
        _sent = command;
        if (isSame)
            return changed;

        await commands.WriteAsync(
            new LinkResponse { Command = command, Notices = { _presence.TakeNotices() } },
            ending
        );
        _sentId = (long)command.Id;
        _answerOwed = false;
        if (_completedAt != 0 && command.Hold is null)
        {
            services.Metrics.CountDecision(Stopwatch.GetElapsedTime(_completedAt));
            _completedAt = 0;
        }
        return command.Finish is null ? changed : null;
    }

    /// <summary>The signal is taken before the record is read, so that no change is missed.</summary>
    private (Task Changed, MissionRecord Record) Look()
    {
        var changed = host.Changed.Next;
        host.ThrowIfDeleted();
        return (changed, host.Record);
    }

    private bool IsDue(MissionRecord record) => _answerOwed || record.State.Vehicles[vehicle].Current.Id > _sentId;

    private async ValueTask HandleAsync(LinkRequest request, VehicleFeed feed)
    {
        if (request.ReportCase == Report.None)
            throw new InvalidInputException("report", "is empty, or of a kind that this daemon does not know");

        var receivedAt = Stopwatch.GetTimestamp();
        var isStale = request.Sample is { Stale: true };
        host.Hear(vehicle);
        if (isStale != host.Record.State.Vehicles[vehicle].IsStale)
            await host.ApplyAsync(new MissionInput.Silence(vehicle, isStale));
        try
        {
            if (request.Hello is not null)
            {
                await GreetAsync(request.Hello);
            }
            else if (request.Sample is not null)
            {
                await feed.PushAsync(request.Sample);
            }
            else if (await host.ApplyAsync(ReportReader.Read(request, vehicle)))
            {
                // A new completion is not counted against the link's rate.
                _answerOwed = true;
                _completedAt = receivedAt;
                _presence.ForgetEnergy();
                return;
            }
            _rate.Count();
        }
        catch (InvalidInputException fault)
        {
            throw fault.Under(ReportReader.FieldOf(request) + ".");
        }
    }

    /// <summary>
    /// Only the first hello on a stream says that the link was down; a later one asks for the command.
    /// </summary>
    private async ValueTask GreetAsync(Hello greeting)
    {
        if (!greeting.Equals(hello))
            throw new InvalidInputException("vehicleId", "this stream belongs to another vehicle or mission");
        if (!_hasGreeted)
            await host.ApplyAsync(new MissionInput.Hello(vehicle));
        _hasGreeted = true;
        _answerOwed = true;
    }
}

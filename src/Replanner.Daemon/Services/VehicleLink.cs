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
    CommandSender sender,
    HostServices services
)
{
    public const int LargestReportBytes = 64 << 10;

    private const string Replaced = "a newer stream has said hello for this vehicle";

    // Most plans come sooner than this after a report, and then a vehicle at a node need not hear the hold at all.
    private static readonly TimeSpan HoldDelay = TimeSpan.FromMilliseconds(100);

    private readonly VehiclePresence _presence = host.PresenceOf(vehicle);
    private readonly ReportRate _rate = new(services.Options.Limits.ReportsPerSecond, services.Options.Time);
    private V1.Command? _sent;
    private ulong _revision;
    private long _completedAt;

    // When the report came that is still to be answered.
    private long? _askedAt;
    private bool _hasGreeted;

    public async Task RunAsync(IAsyncStreamReader<LinkRequest> reports, CancellationToken ending)
    {
        var greeting = new LinkRequest { Hello = hello };
        using var feed = new VehicleFeed(host, vehicle);
        var inbox = new LinkInbox(reports, sender.Expect, host.Changed, ending);
        var link = _presence.Connect();
        try
        {
            sender.Expect(greeting, inbox.Closing);
            _ = inbox.RefuseAfterAsync(link.Task, StatusCode.Aborted, Replaced);
            await HandleInTurnAsync(greeting, Stopwatch.GetTimestamp());

            await SendCurrentAsync(ending);
            while (_sent?.Finish is null && await inbox.Items.WaitToReadAsync(CancellationToken.None))
            {
                if (inbox.Items.TryRead(out var item) && item.Report is { } report)
                    await HandleInTurnAsync(report, item.ReceivedAt);
                await SendCurrentAsync(ending);
            }
        }
        finally
        {
            _presence.Disconnect(link);
            await inbox.DisposeAsync();
            await sender.CloseAsync();
        }

        // What a replaced link still holds is older than the new link's hello, and would be taken for the present.
        async ValueTask HandleInTurnAsync(LinkRequest report, long receivedAt)
        {
            await _presence.Reporting.WaitAsync(CancellationToken.None);
            try
            {
                if (link.Task.IsCompleted)
                    throw Refusal.Of(StatusCode.Aborted, Replaced);
                await HandleAsync(report, receivedAt, feed);
            }
            finally
            {
                _presence.Reporting.Release();
            }
        }
    }

    /// <summary>Sends the current command if it is due.</summary>
    private async ValueTask SendCurrentAsync(CancellationToken ending)
    {
        // The signal is taken before the record is read, so that no change is missed.
        var changed = host.Changed.Next;
        var record = await host.RecordAsync();
        var isHoldAtNode =
            record.State.Vehicles[vehicle].Current is { Kind: CommandKind.Hold, Reason: StopReason.None };
        if (IsDue(record) && isHoldAtNode)
        {
            var waited = _askedAt is { } askedAt ? Stopwatch.GetElapsedTime(askedAt) : TimeSpan.Zero;
            if (waited < HoldDelay)
            {
                await changed
                    .WaitAsync(HoldDelay - waited, ending)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            record = await host.RecordAsync();
        }
        if (!IsDue(record) && record.History.Revision == _revision)
            return;

        // If it was replaced while it was written, the mission's change wakes the link for the next.
        var command = await WriteAsync(record);
        if (host.RecordIfLoaded?.State.Vehicles[vehicle].Current.Id > (long)command.Id)
            return;

        // A change that leaves the command as it is may still have closed its way home.
        var isSame = !IsDue(record) && command.WayHome.Equals(_sent?.WayHome);
        _revision = record.History.Revision;
        _sent = command;
        _presence.LastWritten = new WrittenCommand(command, _revision);
        if (isSame)
            return;

        await sender.SendAsync(command, ending);
        _askedAt = null;
        if (_completedAt != 0 && command.Hold is null)
        {
            services.Metrics.CountDecision(Stopwatch.GetElapsedTime(_completedAt));
            _completedAt = 0;
        }
    }

    private async ValueTask<V1.Command> WriteAsync(MissionRecord record)
    {
        try
        {
            return await MemoryRetries.TryAsync(() => host.ComputeAsync(record, Write), services.Stopping);
        }
        catch (Exception fault) when (MissionFault.IsUnexpected(fault))
        {
            throw host.Isolate("writing a command failed", fault);
        }

        V1.Command Write() => CommandWriter.WriteCurrent(record.State, vehicle, record.Definition);
    }

    private bool IsDue(MissionRecord record) =>
        _askedAt is not null || record.State.Vehicles[vehicle].Current.Id > (long)(_sent?.Id ?? 0);

    private async ValueTask HandleAsync(LinkRequest request, long receivedAt, VehicleFeed feed)
    {
        if (request.ReportCase == Report.None)
            throw new InvalidInputException("report", "is empty, or of a kind that this daemon does not know");

        var isStale = request.Sample is { Stale: true };
        var record = await host.RecordAsync();
        host.Hear(vehicle);
        if (isStale != record.State.Vehicles[vehicle].IsStale)
            await host.Inputs.OfferAsync(vehicle, new MissionInput.Silence(vehicle, isStale));
        try
        {
            if (request.Hello is not null)
            {
                await GreetAsync(request.Hello);
                _askedAt = receivedAt;
            }
            else if (request.Sample is not null)
            {
                await feed.PushAsync(request.Sample);
            }
            else if (await host.Inputs.ApplyAsync(ReportReader.Read(request, vehicle)))
            {
                // A new completion is not counted against the link's rate.
                _askedAt = receivedAt;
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
            await host.Inputs.ApplyAsync(ReportReader.Read(greeting, vehicle));
        _hasGreeted = true;
    }
}

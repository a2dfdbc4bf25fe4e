using System.Diagnostics;
using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Planning;
using Replanner.V1;
using Report = Replanner.V1.LinkRequest.ReportOneofCase;

namespace Replanner.Daemon.Services;

/// <summary>One vehicle's stream, from its hello on: reports go to the mission, and the current command comes back.</summary>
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

    // Most plans come sooner than this, and then the vehicle need not hear the hold at all.
    private static readonly TimeSpan HoldDelay = TimeSpan.FromMilliseconds(250);

    private readonly VehiclePresence _presence = host.PresenceOf(vehicle);
    private readonly ReportRate _rate = new(services.Options.Limits.ReportsPerSecond, services.Options.Time);
    private long _sentId;
    private V1.Command? _sent;
    private ulong _revision;
    private long _completedAt;
    private bool _answerOwed;

    public async Task RunAsync(CancellationToken ending)
    {
        await HandleAsync(new LinkRequest { Hello = hello });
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
                await HandleAsync(reports.Current);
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

    /// <summary>Sends the current command if it is due. Returns the mission's next change, or null after a finish.</summary>
    private async ValueTask<Task?> SendCurrentAsync(CancellationToken ending)
    {
        var (changed, record) = Look();
        if (IsDue(record) && record.State.Vehicles[vehicle].Current.Kind == CommandKind.Hold)
        {
            await changed.WaitAsync(HoldDelay, ending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            (changed, record) = Look();
        }
        if (!IsDue(record) && record.History.Revision == _revision)
            return changed;

        // A change that leaves the command as it is may still have closed its way home.
        var command = CommandWriter.WriteCurrent(record.State, vehicle, record.Definition);
        var isSame = !IsDue(record) && command.WayHome.Equals(_sent?.WayHome);
        (_revision, _sent) = (record.History.Revision, command);
        if (isSame)
            return changed;
        await commands.WriteAsync(
            new LinkResponse { Command = command, Notices = { _presence.TakeNotices() } },
            ending
        );
        (_sentId, _answerOwed) = ((long)command.Id, false);
        if (_completedAt != 0 && command.Hold is null)
        {
            services.Metrics.CountDecision(Stopwatch.GetElapsedTime(_completedAt));
            _completedAt = 0;
        }
        return command.Finish is null ? changed : null;
    }

    private (Task Changed, MissionRecord Record) Look()
    {
        var changed = host.Changed.Next;
        host.ThrowIfDeleted();
        return (changed, host.Record);
    }

    private bool IsDue(MissionRecord record) => _answerOwed || record.State.Vehicles[vehicle].Current.Id > _sentId;

    private async ValueTask HandleAsync(LinkRequest request)
    {
        if (request.ReportCase == Report.None)
            throw new InvalidInputException("report", "is empty, or of a kind that this daemon does not know");
        var (received, record, isStale) = (Stopwatch.GetTimestamp(), host.Record, request.Sample is { Stale: true });
        _presence.Hear();
        if (isStale != record.State.Vehicles[vehicle].IsStale)
            await host.ApplyAsync(new MissionInput.Silence(vehicle, isStale));
        try
        {
            switch (request.ReportCase)
            {
                case Report.Hello when !request.Hello.Equals(hello):
                    throw new InvalidInputException("vehicleId", "this stream belongs to another vehicle or mission");
                case Report.Hello:
                    await host.ApplyAsync(new MissionInput.Hello(vehicle));
                    _answerOwed = true;
                    break;
                case Report.Sample:
                    _presence.Record(
                        ReportReader.Check(
                            request.Sample,
                            record.Definition.Spec.Patrol?.Vehicles[vehicle].Capacity ?? double.MaxValue
                        )
                    );
                    if (
                        record.Definition.Spec.Patrol is { Edges.Count: 0 }
                        && ReportReader.Read(request.Sample, vehicle) is { } sampled
                    )
                    {
                        await host.ApplyAsync(sampled);
                    }

                    break;
                case var _ when await host.ApplyAsync(ReportReader.Read(request, vehicle)):
                    (_answerOwed, _completedAt) = (true, received);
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
}

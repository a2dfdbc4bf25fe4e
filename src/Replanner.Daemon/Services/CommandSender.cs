using System.Diagnostics.CodeAnalysis;
using Grpc.Core;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Storage;
using Replanner.V1;

namespace Replanner.Daemon.Services;

/// <summary>
/// Writes one link's commands. If a large mission is slow to answer a report, a stand-in goes out first: one that
/// needs no step and no commit, and that is safe whatever the answer turns out to be.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore holds nothing to release.")]
internal sealed class CommandSender(
    MissionHost host,
    int vehicle,
    IServerStreamWriter<LinkResponse> commands,
    HostServices services
)
{
    /// <summary>From a report's receipt to its stand-in.</summary>
    public static readonly TimeSpan StandInDelay = TimeSpan.FromMilliseconds(150);

    private readonly VehiclePresence _presence = host.PresenceOf(vehicle);
    private readonly SemaphoreSlim _writing = new(1);
    private Command? _sent;

    /// <summary>Sends nothing if a newer command has gone out, as a stand-in may have.</summary>
    public async Task SendAsync(Command command, CancellationToken ending)
    {
        await _writing.WaitAsync(ending);
        try
        {
            if (_sent is null || command.Id >= _sent.Id)
                await WriteAsync(command, _presence.TakeNotices(), ending);
        }
        finally
        {
            _writing.Release();
        }
    }

    /// <summary>A report has come. Its stand-in is sent in a moment, unless something newer is sent first.</summary>
    public void Expect(LinkRequest report, CancellationToken closing) => _ = StandInAsync(report, closing);

    /// <summary>Completes once the report's stand-in has been sent, or is not to be.</summary>
    public async Task StandInAsync(LinkRequest report, CancellationToken closing)
    {
        if (host.RecordIfLoaded is not { Size.IsLarge: true } record || StandInFor(report, record) is not { } standIn)
            return;

        await Task.Delay(StandInDelay, services.Options.Time, closing);
        await _writing.WaitAsync(closing);
        try
        {
            // A change may have closed its way home meanwhile.
            var isStillValid = host.RecordIfLoaded?.History.Revision == record.History.Revision;
            if (isStillValid && (_sent is null || standIn.Id > _sent.Id))
                await WriteAsync(standIn, notices: [], closing);
        }
        finally
        {
            // A stream that has broken ends the link by itself.
            _writing.Release();
        }
    }

    /// <summary>The server reuses a finished call's buffers, so no write may outlive it.</summary>
    public Task CloseAsync() => _writing.WaitAsync(CancellationToken.None);

    private static ulong? CompletedBy(LinkRequest report) =>
        report.Arrived?.CommandId
        ?? report.Blocked?.CommandId
        ?? report.Recharged?.CommandId
        ?? report.Transmitted?.CommandId;

    private Command? StandInFor(LinkRequest report, MissionRecord record)
    {
        var state = record.State.Vehicles[vehicle];
        var currentId = (ulong)state.Current.Id;
        var written = _presence.LastWritten;
        var isUpToDate = written?.Command.Id == currentId && written.Revision == record.History.Revision;
        var current = isUpToDate ? written!.Command : null;

        // A vehicle that has never had a command is on the ground. Any other keeps the command that it has.
        if (report.Hello is not null)
            return state.Joined ? current : new Command { Hold = new Hold() };

        // A newer command is sure to follow the current one's completion, and the spare id lies between the two.
        var spareId = (ulong)record.State.LastCommandId;
        if (CompletedBy(report) != currentId || !state.IsBusy || spareId <= currentId)
            return null;

        // A hold replaces the way home that the vehicle has, so none is sent without one. The command's way begins
        // where the command ends, which a blocked vehicle has not reached.
        if (current is not { WayHome.Count: > 0 } || report.Blocked is not null)
            return null;
        var hold = new Command { Id = spareId, Hold = new Hold() };
        hold.WayHome.Add(current.WayHome);
        return hold;
    }

    private async Task WriteAsync(Command command, string[] notices, CancellationToken ending)
    {
        await commands.WriteAsync(new LinkResponse { Command = command, Notices = { notices } }, ending);
        _sent = command;
    }
}

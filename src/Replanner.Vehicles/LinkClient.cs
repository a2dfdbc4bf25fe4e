using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;
using Grpc.Core;
using Replanner.Api.Client;
using Replanner.V1;

namespace Replanner.Vehicles;

/// <summary>
/// A vehicle's end of the link. It reconnects by itself, so that no command is missed and no completion is lost.
/// </summary>
internal sealed class LinkClient(ChannelBase channel, string missionId, string vehicleId) : IDaemonLink
{
    // A repeat changes nothing, so the latest completions are simply sent again on every new stream.
    private const int CompletionsKept = 8;
    private const int MaxQueued = 64;

    private readonly Channel<Command> _commands = Channel.CreateBounded<Command>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest }
    );
    private readonly Queue<LinkRequest> _completions = [];
    private Channel<LinkRequest> _outbox = Channel.CreateUnbounded<LinkRequest>();
    private readonly ConcurrentQueue<string> _notices = [];
    private Command? _last;

    /// <summary>Is told why the link waits for a daemon that is at one of its limits. It waits without end.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>What the vehicle promises in its hello; null for nothing.</summary>
    public double? SampleGapSeconds { get; init; }

    /// <summary>
    /// The newest command that has not been taken, up to the finish. Ends with the daemon's refusal, if it refuses.
    /// </summary>
    public ChannelReader<Command> Commands => _commands.Reader;

    public bool IsConnected { get; private set; }

    public RpcException? Refusal { get; private set; }

    public bool TryTake([NotNullWhen(true)] out Command? command) => Commands.TryRead(out command);

    public bool TryTakeNotice([NotNullWhen(true)] out string? notice) => _notices.TryDequeue(out notice);

    /// <summary>Sends a completion or a loss, now or as soon as there is a link.</summary>
    public void Report(LinkRequest report)
    {
        lock (_completions)
        {
            _completions.Enqueue(report);
            if (_completions.Count > CompletionsKept)
                _completions.Dequeue();
            _outbox.Writer.TryWrite(report);
        }
    }

    /// <summary>Sends a sample if it can go at once; a late one is of no use.</summary>
    public bool Report(Sample sample) =>
        IsConnected && _outbox.Reader.Count < MaxQueued && _outbox.Writer.TryWrite(new LinkRequest { Sample = sample });

    /// <summary>Keeps the link up until the mission ends. Faults come out of <see cref="Commands"/>.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            var backoff = new Backoff(Note);
            while (!await TryStreamAsync(backoff, cancellation))
                await backoff.WaitAsync(cancellation);
            _commands.Writer.Complete();
        }
        catch (Exception fault) when (fault is RpcException or OperationCanceledException)
        {
            Refusal = cancellation.IsCancellationRequested ? null : fault as RpcException;
            _commands.Writer.Complete(fault);
        }
    }

    /// <summary>Runs one stream. True once the mission has finished; false if the stream broke first.</summary>
    private async Task<bool> TryStreamAsync(Backoff backoff, CancellationToken cancellation)
    {
        var outbox = OpenOutbox();
        using var call = channel.Link(missionId, cancellation);
        _ = SendAsync(outbox.Reader, call.RequestStream);
        try
        {
            await foreach (var response in call.ResponseStream.ReadAllAsync(cancellation))
            {
                IsConnected = true;
                foreach (var notice in response.Notices.Where(_ => _notices.Count < MaxQueued))
                    _notices.Enqueue(notice);
                if (!IsNew(response.Command))
                    continue;

                backoff.Reset();
                _last = response.Command;
                _commands.Writer.TryWrite(response.Command);
                if (response.Command.Finish is not null)
                    return true;
            }
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.ResourceExhausted)
        {
            backoff.NoteBusy(refusal);
        }
        catch (RpcException fault) when (Backoff.IsPassing(fault)) { }
        finally
        {
            IsConnected = false;
            outbox.Writer.Complete();
        }
        return false;
    }

    /// <summary>Replaces the outbox by one that begins with the greeting and the latest completions.</summary>
    private Channel<LinkRequest> OpenOutbox()
    {
        var outbox = Channel.CreateUnbounded<LinkRequest>();
        var hello = new Hello { MissionId = missionId, VehicleId = vehicleId };
        if (SampleGapSeconds is { } gap)
            hello.SampleGapSeconds = gap;
        outbox.Writer.TryWrite(new LinkRequest { Hello = hello });
        lock (_completions)
        {
            foreach (var report in _completions)
                outbox.Writer.TryWrite(report);
            _outbox = outbox;
        }
        return outbox;
    }

    /// <summary>Whether it is a later command, or the same one with another way home.</summary>
    private bool IsNew(Command command)
    {
        if (_last is null || command.Id > _last.Id)
            return true;
        return command.Id == _last.Id && !command.WayHome.Equals(_last.WayHome);
    }

    private static async Task SendAsync(ChannelReader<LinkRequest> outbox, IClientStreamWriter<LinkRequest> stream)
    {
        try
        {
            await foreach (var report in outbox.ReadAllAsync())
                await stream.WriteAsync(report);
        }
        catch (Exception fault)
            when (fault is RpcException or InvalidOperationException or IOException or OperationCanceledException)
        {
            // The reading side learns why the stream ended.
        }
    }
}

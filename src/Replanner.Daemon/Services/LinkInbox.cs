using System.Diagnostics;
using System.Threading.Channels;
using Grpc.Core;
using Replanner.Daemon.Hosting;
using Replanner.V1;

namespace Replanner.Daemon.Services;

/// <summary>
/// All that wakes a link, in order: its vehicle's reports, and its mission's changes. Reports are read as they come,
/// so that a completion's wait is counted even while the sample before it is being worked on.
/// </summary>
internal sealed class LinkInbox : IAsyncDisposable
{
    // Some seconds of samples. Beyond that the stream's flow control holds the vehicle back.
    private const int MostWaiting = 64;

    // A link that is waiting carries on in the thread that brings the item, which saves a hand-over for each sample.
    private readonly Channel<Item> _items = Channel.CreateBounded<Item>(
        new BoundedChannelOptions(MostWaiting) { SingleReader = true, AllowSynchronousContinuations = true }
    );
    private readonly CancellationTokenSource _closing;
    private readonly Task _reading;

    /// <param name="reports">The stream, after its hello.</param>
    /// <param name="received">Is shown each report as it comes.</param>
    /// <param name="changed">The mission's signal.</param>
    /// <param name="ending">Ends the call.</param>
    public LinkInbox(
        IAsyncStreamReader<LinkRequest> reports,
        Action<LinkRequest, CancellationToken> received,
        Signal changed,
        CancellationToken ending
    )
    {
        _closing = CancellationTokenSource.CreateLinkedTokenSource(ending);
        Closing = _closing.Token;
        _reading = ReadAsync(reports, received);
        _ = FollowAsync(changed);
    }

    /// <summary>Ends with the stream, and with its fault if it has one.</summary>
    public ChannelReader<Item> Items => _items.Reader;

    public CancellationToken Closing { get; }

    /// <summary>Ends the items with a refusal once the task has completed.</summary>
    public async Task RefuseAfterAsync(Task task, StatusCode code, string message)
    {
        await task;
        _items.Writer.TryComplete(Refusal.Of(code, message));
    }

    /// <summary>The server reuses a finished call's buffers, so no read may outlive it.</summary>
    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _reading;
        _closing.Dispose();
    }

    private async Task ReadAsync(
        IAsyncStreamReader<LinkRequest> reports,
        Action<LinkRequest, CancellationToken> received
    )
    {
        try
        {
            while (await reports.MoveNext(Closing))
            {
                var item = new Item(reports.Current, Stopwatch.GetTimestamp());
                received(reports.Current, Closing);
                await _items.Writer.WriteAsync(item, Closing);
            }
            _items.Writer.TryComplete();
        }
        catch (Exception fault)
        {
            _items.Writer.TryComplete(fault);
        }
    }

    private async Task FollowAsync(Signal changed)
    {
        try
        {
            while (true)
            {
                // The link looks at its mission after every item, so any that is waiting will do.
                var next = changed.Next;
                if (Items.Count == 0)
                    _items.Writer.TryWrite(new Item(Report: null, ReceivedAt: 0));
                await next.WaitAsync(Closing);
            }
        }
        catch (Exception fault)
        {
            _items.Writer.TryComplete(fault);
        }
    }

    /// <param name="Report">Null if it is only that the mission has changed.</param>
    /// <param name="ReceivedAt">A <see cref="Stopwatch"/> timestamp.</param>
    public readonly record struct Item(LinkRequest? Report, long ReceivedAt);
}

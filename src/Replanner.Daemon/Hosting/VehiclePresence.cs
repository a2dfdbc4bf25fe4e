using Replanner.Daemon.Telemetry;
using Replanner.V1;

namespace Replanner.Daemon.Hosting;

/// <summary>What is shown of a vehicle from its link alone. It is not journalled, and no command rests on it.</summary>
internal sealed class VehiclePresence
{
    private const int NoticesKept = 4;

    private readonly Lock _lock = new();
    private TaskCompletionSource? _link;
    private double? _energy;
    private GeoPoint? _position;
    private Sample? _latest;
    private string[] _notices = [];

    // For each kind of input, how many in a row have failed.
    private Dictionary<Type, int>? _failures;

    /// <summary>The latest of the mission's commands that any of its links has written. No stand-in is one.</summary>
    public WrittenCommand? LastWritten { get; set; }

    /// <summary>Held while a report is applied, so that none from a replaced link follows its successor's.</summary>
    public SemaphoreSlim Reporting { get; } = new(1);

    /// <summary>Makes a stream the vehicle's one link. The result completes when a newer one takes its place.</summary>
    public TaskCompletionSource Connect()
    {
        var link = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Interlocked.Exchange(ref _link, link)?.SetResult();
        return link;
    }

    public void Disconnect(TaskCompletionSource link) => Interlocked.CompareExchange(ref _link, null, link);

    /// <summary>Keeps a sample's wind and note, which are only shown.</summary>
    public void Record(Sample sample)
    {
        lock (_lock)
            _latest = sample;
    }

    public void Believe(BelievedSample sample)
    {
        lock (_lock)
        {
            _energy = sample.Reading.Energy ?? _energy;
            if (sample.Reading.Position is not null)
                _position = sample.Message.Position;
        }
    }

    /// <summary>Keeps words to send with the vehicle's next command.</summary>
    public void Notify(string notice)
    {
        lock (_lock)
            _notices = [.. _notices.TakeLast(NoticesKept - 1), notice];
    }

    public string[] TakeNotices()
    {
        lock (_lock)
            return Interlocked.Exchange(ref _notices, []);
    }

    /// <summary>A completion has brought a newer energy.</summary>
    public void ForgetEnergy()
    {
        lock (_lock)
            _energy = null;
    }

    /// <summary>How many of this kind have now failed in a row.</summary>
    public int CountFailure(Type kind)
    {
        lock (_lock)
        {
            _failures ??= [];
            _failures[kind] = _failures.GetValueOrDefault(kind) + 1;
            return _failures[kind];
        }
    }

    public void ForgetFailures(Type kind)
    {
        lock (_lock)
            _failures?.Remove(kind);
    }

    public void Describe(VehicleStatus status)
    {
        lock (_lock)
        {
            status.Connected = _link is not null;

            // In flight the executive may have reckoned less than a gauge that has stopped last showed.
            var isReckoned = status.HasLossProbability && status.Command.GoTo is not null && status.Energy < _energy;
            if (!isReckoned)
                status.Energy = _energy ?? status.Energy;
            status.Position = _position;
            status.Wind = _latest?.Wind;
            status.Note = _link is null ? "" : _latest?.Note ?? "";
        }
    }
}

/// <summary>A command, and the revision of its mission in which its way home is open.</summary>
internal sealed record WrittenCommand(Command Command, ulong Revision);

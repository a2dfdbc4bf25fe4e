using Replanner.V1;

namespace Replanner.Daemon.Hosting;

/// <summary>What is known of a vehicle from its link alone. It is not journalled; a command that rests on it stores what it needs.</summary>
internal sealed class VehiclePresence(TimeProvider time)
{
    private const int NoticesKept = 4;

    private readonly Lock _lock = new();
    private TaskCompletionSource? _link;
    private long _lastHeard = time.GetTimestamp();
    private double? _energy;
    private GeoPoint? _position;
    private Sample? _latest;
    private string[] _notices = [];

    public Planning.GeoPosition? Position => _position is { } point ? new(point.LatitudeDeg, point.LongitudeDeg) : null;

    public TimeSpan Silence => time.GetElapsedTime(Volatile.Read(ref _lastHeard));

    /// <summary>Makes a stream the vehicle's one link. The result completes when a newer one takes its place.</summary>
    public TaskCompletionSource Connect()
    {
        var link = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Interlocked.Exchange(ref _link, link)?.SetResult();
        return link;
    }

    public void Disconnect(TaskCompletionSource link) => Interlocked.CompareExchange(ref _link, null, link);

    public void Hear() => Volatile.Write(ref _lastHeard, time.GetTimestamp());

    public void Record(Sample sample)
    {
        lock (_lock)
        {
            (_energy, _position, _latest) = (
                sample.HasEnergy ? sample.Energy : _energy,
                sample.Position ?? _position,
                sample
            );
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

    public void Describe(VehicleStatus status)
    {
        lock (_lock)
        {
            (status.Connected, status.Energy, status.Position) = (
                _link is not null,
                _energy ?? status.Energy,
                _position
            );
            (status.Wind, status.Note) = (_latest?.Wind, _link is null ? "" : _latest?.Note ?? "");
        }
    }
}

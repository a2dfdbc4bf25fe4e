using Replanner.Daemon.Storage;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// A mission's time, in seconds from its start. The wall clock is read once, when the mission is created or loaded;
/// from then on only a monotonic clock counts, so a receiver that sets the system's time moves nothing in flight.
/// </summary>
/// <param name="time">Both clocks.</param>
/// <param name="start">The moment that the mission counts from; null for now.</param>
/// <param name="reached">The time that the mission has already reached, below which it never falls.</param>
internal sealed class MissionClock(TimeProvider time, DateTimeOffset? start, double reached)
{
    private readonly long _loadedAt = time.GetTimestamp();
    private readonly double _atLoad = Math.Max(reached, (time.GetUtcNow() - start)?.TotalSeconds ?? 0);

    public double Now => _atLoad + time.GetElapsedTime(_loadedAt).TotalSeconds;

    public static MissionClock Of(MissionRecord record, TimeProvider time)
    {
        var start = record.Definition.Spec.Assignment?.StartTime ?? record.Summary.CreateTime;
        return new MissionClock(time, start?.ToDateTimeOffset(), record.State.Now);
    }
}

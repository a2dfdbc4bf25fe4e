namespace Replanner.Daemon.Hosting;

/// <summary>
/// Memory may run out through another mission's fault, and come free again. So work that lacks it is tried a few times
/// at once, and a mission that is isolated all the same is retried after pauses that grow.
/// </summary>
internal sealed class MemoryRetries(TimeProvider time)
{
    private const int MostTries = 3;

    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(10);

    // A pause outlasts the isolation, so that it also grows for a mission that loads and soon fails again.
    private static readonly TimeSpan Remembered = 2 * LongestPause;

    private readonly Dictionary<long, Pause> _pauses = [];

    /// <param name="work">Must have changed nothing if it fails.</param>
    /// <param name="stopping">The daemon's.</param>
    public static async ValueTask<T> TryAsync<T>(Func<ValueTask<T>> work, CancellationToken stopping)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await work();
            }
            catch (OutOfMemoryException) when (tries < MostTries)
            {
                await Task.Delay(BetweenTries, stopping);
            }
        }
    }

    /// <summary>The missions that are to be retried now. Their next pauses begin.</summary>
    public List<MissionHost> TakeDue(IEnumerable<MissionHost> missions)
    {
        foreach (var (key, pause) in _pauses)
        {
            if (time.GetElapsedTime(pause.Start) > Remembered)
                _pauses.Remove(key);
        }

        var due = new List<MissionHost>();
        foreach (var host in missions.Where(host => host.Fault is { IsForMemory: true }))
        {
            if (!_pauses.TryGetValue(host.Key, out var pause))
            {
                _pauses[host.Key] = new Pause(time.GetTimestamp(), FirstPause);
            }
            else if (time.GetElapsedTime(pause.Start) >= pause.Length)
            {
                var doubled = 2 * pause.Length;
                _pauses[host.Key] = new Pause(time.GetTimestamp(), doubled < LongestPause ? doubled : LongestPause);
                due.Add(host);
            }
        }
        return due;
    }

    private readonly record struct Pause(long Start, TimeSpan Length);
}

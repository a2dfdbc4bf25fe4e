namespace Replanner.Daemon.Hosting;

/// <summary>
/// Keeps the collector's pauses short while a large mission is being built. A pause lasts as long as it takes to move
/// what has survived, and nearly all of such a mission does, so it is collected in smaller portions than usual.
/// </summary>
internal sealed class CollectionPacer
{
    private const long PortionBytes = 4 << 20;

    // An ordinary collection finds less than this alive, even under a fleet of a thousand.
    private const long ManySurvivorsBytes = 3 << 20;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(2);

    private readonly object _waking = new();
    private int _builders;
    private int _collections;
    private long _allocatedBefore;

    private CollectionPacer() => new Thread(Pace) { IsBackground = true, Name = "pacer" }.UnsafeStart();

    public static CollectionPacer Shared { get; } = new();

    /// <summary>Collections are paced for as long as any such work runs.</summary>
    public T During<T>(Func<T> work)
    {
        CountBuilders(1);
        try
        {
            return work();
        }
        finally
        {
            CountBuilders(-1);
        }
    }

    private void CountBuilders(int change)
    {
        lock (_waking)
        {
            _builders += change;
            Monitor.Pulse(_waking);
        }
    }

    private void Pace()
    {
        while (true)
        {
            lock (_waking)
            {
                while (_builders == 0)
                    Monitor.Wait(_waking);
            }

            Thread.Sleep(BetweenLooks);
            try
            {
                CollectIfDue();
            }
            catch (OutOfMemoryException)
            {
                // The runtime is collecting all that it can already.
            }
        }
    }

    private void CollectIfDue()
    {
        var allocated = GC.GetTotalAllocatedBytes();
        if (GC.CollectionCount(0) != _collections)
        {
            _collections = GC.CollectionCount(0);
            _allocatedBefore = allocated;
        }

        var hasPortion = allocated - _allocatedBefore > PortionBytes;
        if (hasPortion && GC.GetGCMemoryInfo(GCKind.Ephemeral).PromotedBytes > ManySurvivorsBytes)
            GC.Collect(generation: 1);
    }
}

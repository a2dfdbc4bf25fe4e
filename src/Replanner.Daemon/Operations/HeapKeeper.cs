using System.Runtime;

namespace Replanner.Daemon.Operations;

/// <summary>
/// Keeps the memory of a long run level. Whatever state outlives two young collections dies old, and left to itself the
/// runtime lets that garbage grow as large as all the missions before it looks for it.
/// </summary>
internal sealed class HeapKeeper(TimeProvider time)
{
    private const long LeastGrowthBytes = 4 << 20;
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(45);

    private long _collectedAt = time.GetTimestamp();

    /// <summary>Full collections then run beside the missions, and stop them all only when memory is short.</summary>
    public static void AvoidLongPauses() => GCSettings.LatencyMode = GCLatencyMode.SustainedLowLatency;

    /// <summary>Starts a collection in the background, if one is worth it.</summary>
    public void Tend()
    {
        if (time.GetElapsedTime(_collectedAt) < LeastInterval)
            return;
        var background = GC.GetGCMemoryInfo(GCKind.Background);
        var blocking = GC.GetGCMemoryInfo(GCKind.FullBlocking);
        var lastFull = background.Index > blocking.Index ? background : blocking;
        if (OldBytes(GC.GetGCMemoryInfo()) - OldBytes(lastFull) < LeastGrowthBytes)
            return;
        _collectedAt = time.GetTimestamp();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
    }

    /// <summary>The oldest generation and the large objects, which only a full collection frees.</summary>
    private static long OldBytes(GCMemoryInfo collection)
    {
        var bytes = 0L;
        foreach (var generation in collection.GenerationInfo[GC.MaxGeneration..])
            bytes += generation.SizeAfterBytes - generation.FragmentationAfterBytes;
        return bytes;
    }
}

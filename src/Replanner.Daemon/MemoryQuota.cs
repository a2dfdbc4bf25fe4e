using Replanner.Planning;

namespace Replanner.Daemon;

/// <summary>The memory that missions and their searches may take together, by their estimates.</summary>
internal sealed class MemoryQuota(Limits limits)
{
    private const long BytesPerMegabyte = 1_000_000;

    private readonly long _limit = limits.TotalSize * Limits.BytesPerSize;
    private readonly Quota _bytes = new(
        limits.TotalSize * Limits.BytesPerSize,
        "the unfinished missions together would be larger than the daemon's limit (--max-total-size)"
    );

    /// <summary>Refuses as bad input what could never fit, and as exhausted what may fit later.</summary>
    /// <param name="bytes">What the mission takes.</param>
    /// <param name="field">Where the request has the mission.</param>
    /// <param name="held">The part of that which it has already.</param>
    public Quota.Share Take(long bytes, string field, long held = 0)
    {
        if (bytes > _limit)
        {
            throw new InvalidInputException(
                field,
                $"the mission's size would be {bytes / Limits.BytesPerSize}, about {bytes / BytesPerMegabyte} MB, "
                    + $"which is above this daemon's limit, {limits.TotalSize} (--max-total-size)"
            );
        }

        return _bytes.Take(bytes - held);
    }

    /// <summary>For what was accepted earlier, or what a vehicle in the air needs.</summary>
    public Quota.Share TakeRegardless(long bytes) => _bytes.Take(bytes, regardless: true);

    /// <summary>Null if so much is not left.</summary>
    public Quota.Share? TryTake(long bytes) => _bytes.TryTake(bytes);

    /// <summary>
    /// A stored mission was accepted once, so it is held to the memory that is really free, and not to the limit.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">It would not fit.</exception>
    public static void RequireFree(long bytes)
    {
        if (bytes <= FreeBytes())
            return;

        // Garbage counts as used until it is collected.
        GC.Collect();
        var free = FreeBytes();
        if (bytes > free)
        {
            throw new InsufficientMemoryException(
                $"it needs about {bytes / BytesPerMegabyte} MB of memory, and {free / BytesPerMegabyte} MB are free"
            );
        }
    }

    private static long FreeBytes() => Limits.HeapBytes - GC.GetTotalMemory(forceFullCollection: false);
}

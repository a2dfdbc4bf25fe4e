using System.Diagnostics.CodeAnalysis;
using System.Reactive.Disposables;
using Replanner.Api.Demand;

namespace Replanner.Daemon;

/// <summary>The memory that missions and their searches may take together, by their estimates.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore holds nothing to release.")]
internal sealed class MemoryQuota(Limits limits)
{
    private const long BytesPerMegabyte = 1_000_000;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(100);

    private readonly SemaphoreSlim _overdraft = new(1);
    private readonly long _limit = limits.TotalSize * Limits.BytesPerSize;
    private readonly Quota _bytes = new(
        limits.TotalSize * Limits.BytesPerSize,
        "the unfinished missions together would be larger than the daemon's limit (--max-total-size)"
    );

    /// <summary>Refuses for good what could never fit, and for now what may fit later.</summary>
    /// <param name="bytes">What the mission takes.</param>
    /// <param name="field">Where the request has the mission.</param>
    /// <param name="held">The part of that which it has already.</param>
    public Quota.Share Take(long bytes, string field, long held = 0)
    {
        if (bytes > _limit)
        {
            throw Refusal.NeverFits(
                $"{field}: the mission's size would be {bytes / Limits.BytesPerSize}, "
                    + $"about {bytes / BytesPerMegabyte} MB, "
                    + $"which is above this daemon's limit, {limits.TotalSize} (--max-total-size)"
            );
        }

        return _bytes.Take(bytes - held);
    }

    /// <summary>One that no daemon could take gets no share: its reader refuses it at once, and says why.</summary>
    public Quota.Share TakeForNew(MissionSize size) =>
        size.Bytes + size.CeilingBytes > MissionDemand.MostBytes ? TakeRegardless(0) : Take(size.Bytes, "spec");

    /// <summary>For a request that is being received. Whether it can ever fit is not yet known.</summary>
    public Quota.Share TakeForRequest(long bytes) => _bytes.Take(Math.Min(bytes, _limit / 2));

    /// <summary>For what was accepted earlier, or what a vehicle in the air needs.</summary>
    public Quota.Share TakeRegardless(long bytes) => _bytes.Take(bytes, regardless: true);

    /// <summary>Null if so much is not left.</summary>
    public Quota.Share? TryTake(long bytes) => _bytes.TryTake(bytes);

    /// <summary>
    /// Room for a search to grow in. Few grow as far as they might, so one at a time may run even if there is none.
    /// </summary>
    public async ValueTask<IDisposable> TakeGrowthAsync(MissionSize size, bool mayWait, CancellationToken cancellation)
    {
        if (!mayWait || size.CeilingBytes == 0)
            return TakeRegardless(size.CeilingBytes);
        while (true)
        {
            if (TryTake(size.CeilingBytes) is { } share)
                return share;
            if (await _overdraft.WaitAsync(BetweenLooks, cancellation))
                return new CompositeDisposable(TakeRegardless(size.CeilingBytes), Disposable.Create(ReleaseOverdraft));
        }

        void ReleaseOverdraft() => _overdraft.Release();
    }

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

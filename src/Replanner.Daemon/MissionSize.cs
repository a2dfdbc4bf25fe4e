using Replanner.Api.Demand;
using Replanner.V1;

namespace Replanner.Daemon;

/// <summary>What a mission takes of the daemon, known before it is read.</summary>
/// <param name="Bytes">Its estimated peak memory, with one search, less <see cref="CeilingBytes"/>.</param>
/// <param name="IsLarge">Whether even a step of it may be slow, so that none is taken on the thread pool.</param>
internal readonly record struct MissionSize(long Bytes, bool IsLarge)
{
    // A few hundred nodes.
    private const int LargeSpecBytes = 16 << 10;
    private const double LargeSetUpSeconds = 0.01;

    /// <summary>What a search may grow by at worst. Few do, so it is counted only while one runs.</summary>
    public long CeilingBytes { get; init; }

    public static MissionSize Of(MissionSpec? spec)
    {
        var demand = MissionDemand.Of(spec);
        var isLarge = demand.SetUpSeconds > LargeSetUpSeconds || spec?.CalculateSize() > LargeSpecBytes;
        return new MissionSize(demand.Bytes - demand.CeilingBytes, isLarge) { CeilingBytes = demand.CeilingBytes };
    }
}

using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Daemon;

/// <summary>What one daemon takes on. Each is checked before any work is done for the request.</summary>
internal sealed record Limits
{
    /// <summary>The unit of <see cref="TotalSize"/>.</summary>
    public const long BytesPerSize = 50;

    // The rest of the heap is for links, messages, and the garbage between two collections.
    private const double MissionsShareOfHeap = 0.7;

    /// <summary>What the runtime may use of this machine or container.</summary>
    public static long HeapBytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public int MessageBytes { get; init; } = 128 << 20;

    /// <summary>Those that are not finished.</summary>
    public int Missions { get; init; } = 10_000;

    /// <summary>The sum of the sizes of the unfinished missions and of the searches that run beside them.</summary>
    public long TotalSize { get; init; } = (long)(MissionsShareOfHeap * HeapBytes / BytesPerSize);

    /// <summary>Links and watches together.</summary>
    public int Streams { get; init; } = 30_000;

    /// <summary>
    /// On one link, on average; five seconds' worth may come at once. New completions are not counted.
    /// </summary>
    public int ReportsPerSecond { get; init; } = 200;

    public double PlanningSeconds { get; init; } = 600;

    public long? JournalBytes { get; init; }

    public void CheckPlanningTime(MissionSpec? spec)
    {
        if (spec?.TimeLimitSeconds > PlanningSeconds && double.IsFinite(spec.TimeLimitSeconds))
        {
            throw new InvalidInputException(
                "timeLimitSeconds",
                $"{spec.TimeLimitSeconds} is above this daemon's limit, {PlanningSeconds} (--max-planning-seconds)"
            );
        }
    }
}

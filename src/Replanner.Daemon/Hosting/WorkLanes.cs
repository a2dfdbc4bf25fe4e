using Replanner.V1;

namespace Replanner.Daemon.Hosting;

/// <summary>Where all work that may be slow is done, so that the thread pool is always free for a report.</summary>
internal sealed class WorkLanes
{
    private const int ManyThreads = 64;

    // Reading takes several times the memory that the mission keeps.
    private const int FewThreads = 4;

    private static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Long = TimeSpan.FromMilliseconds(700);

    /// <summary>The steps, commands and statuses of large missions.</summary>
    public WorkLane Steps { get; } = new("step", Brief, ManyThreads);

    /// <summary>Loading a stored mission, whose vehicles may be waiting in the air.</summary>
    public WorkLane Loads { get; } = new("load", Brief, FewThreads);

    /// <summary>Preparing a change, which may be a zone in a vehicle's way.</summary>
    public WorkLane Changes { get; } = new("change", Brief, FewThreads);

    /// <summary>Short searches: all that a vehicle in the air waits for, and the replans of small missions.</summary>
    public WorkLane Replans { get; } = new("replan", Brief, ManyThreads);

    /// <summary>Parsing a large request. Its call then goes on to use the thread pool, so the priority stays.</summary>
    public WorkLane Parsing { get; } = new("parse", Brief, mostThreads: 1) { Pacer = CollectionPacer.Shared };

    /// <summary>Reading a new mission.</summary>
    public WorkLane Reading { get; } =
        new("read", Brief, FewThreads) { Priority = LowPriority.Shared, Pacer = CollectionPacer.Shared };

    /// <summary>The searches on the ground of missions that are large, or that have time to spend.</summary>
    public WorkLane HeavyPlans { get; } =
        new("heavy plan", Long, ManyThreads) { Priority = LowPriority.Shared, Pacer = CollectionPacer.Shared };

    /// <summary>Other first plans, and the console's drafts, whose trial flights use the thread pool.</summary>
    public WorkLane FirstPlans { get; } = new("first plan", Long, ManyThreads);

    /// <summary>The lane for a first plan, or any other that may be long.</summary>
    public WorkLane ForLongPlan(MissionSpec? spec, MissionSize size) => IsHeavy(spec, size) ? HeavyPlans : FirstPlans;

    public static bool IsHeavy(MissionSpec? spec, MissionSize size) =>
        size.IsLarge || spec?.HasTimeLimitSeconds == true;
}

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

    /// <summary>Reading a new mission.</summary>
    public WorkLane Reading { get; } = new("read", Brief, FewThreads) { Priority = LowPriority.Shared };

    /// <summary>First plans and the other searches that are long and can wait.</summary>
    public WorkLane LongPlans { get; } = new("plan", Long, ManyThreads) { Priority = LowPriority.Shared };

    /// <summary>The console's drafts. Their trial flights use the thread pool, so they keep their priority.</summary>
    public WorkLane Drafts { get; } = new("draft", Long, FewThreads);
}

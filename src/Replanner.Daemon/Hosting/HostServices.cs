using System.Reactive.Concurrency;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
using Replanner.Daemon.Telemetry;

namespace Replanner.Daemon.Hosting;

/// <summary>What all of a daemon's missions share.</summary>
internal sealed class HostServices(
    DaemonOptions options,
    Journal journal,
    DaemonMetrics metrics,
    ILoggerFactory logs,
    IHostApplicationLifetime lifetime
)
{
    private const int MostPlanCalls = 32;

    public DaemonOptions Options => options;

    public Journal Journal => journal;

    public DaemonMetrics Metrics => metrics;

    public ILogger Logger { get; } = logs.CreateLogger("replanner");

    public CancellationToken Stopping => lifetime.ApplicationStopping;

    public IScheduler Scheduler { get; } = new MonotonicScheduler(options.Time);

    /// <summary>For vehicles that are waiting in the air.</summary>
    public PlanningLane Replans { get; } = new(patience: TimeSpan.FromMilliseconds(20));

    /// <summary>For first plans, which are long and can wait.</summary>
    public PlanningLane FirstPlans { get; } = new(patience: TimeSpan.FromMilliseconds(700));

    public Quota Missions { get; } =
        new(
            options.Limits.Missions,
            $"the daemon has its limit of {options.Limits.Missions} unfinished missions (--max-missions)"
        );

    public Quota Size { get; } =
        new(
            options.Limits.TotalSize,
            "the unfinished missions together would be larger than the daemon's limit (--max-total-size)"
        );

    public Quota Streams { get; } =
        new(
            options.Limits.Streams,
            $"the daemon has its limit of {options.Limits.Streams} open streams (--max-streams)"
        );

    public Quota PlanCalls { get; } = new(MostPlanCalls, $"{MostPlanCalls} PlanMission calls are under way already");
}

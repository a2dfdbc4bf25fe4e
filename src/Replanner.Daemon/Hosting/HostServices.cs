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
    DaemonHealth health,
    ILoggerFactory logs,
    IHostApplicationLifetime lifetime
)
{
    private const int MostPlanCalls = 32;

    public DaemonOptions Options => options;

    public Journal Journal => journal;

    public DaemonMetrics Metrics => metrics;

    public DaemonHealth Health => health;

    public ILogger Logger { get; } = logs.CreateLogger("replanner");

    public CancellationToken Stopping => lifetime.ApplicationStopping;

    public IScheduler Scheduler { get; } = new MonotonicScheduler(options.Time);

    public WorkLanes Lanes { get; } = new();

    public Quota Missions { get; } =
        new(
            options.Limits.Missions,
            $"the daemon has its limit of {options.Limits.Missions} unfinished missions (--max-missions)"
        );

    public MemoryQuota Memory { get; } = new(options.Limits);

    public Quota Streams { get; } =
        new(
            options.Limits.Streams,
            $"the daemon has its limit of {options.Limits.Streams} open streams (--max-streams)"
        );

    public Quota PlanCalls { get; } = new(MostPlanCalls, $"{MostPlanCalls} PlanMission calls are under way already");
}

using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Does what no request asks for: loads missions in flight, retries those that lacked memory, ages old ones out,
/// watches the journal. The chores run side by side, and the rounds by which the daemon is known to be alive touch
/// nothing that a mission can hold.
/// </summary>
internal sealed class Caretaker(MissionRegistry missions, HostServices services) : BackgroundService
{
    private const int RoundsPerStaleness = 4;
    private const double LongestPauseSeconds = 1;
    private static readonly TimeSpan LongestRound = TimeSpan.FromSeconds(15);

    // A mission that takes longer to load is left to it, and the next is begun.
    private static readonly TimeSpan LoadPatience = TimeSpan.FromMilliseconds(100);

    private readonly HeapKeeper _heap = new(services.Options.Time);
    private readonly MemoryRetries _retries = new(services.Options.Time);
    private string? _loggedFault;
    private long _roundAt = services.Options.Time.GetTimestamp();

    /// <summary>Its rounds need the thread pool and the journal, so they stop if either does.</summary>
    public bool IsOnTime => services.Options.Time.GetElapsedTime(Volatile.Read(ref _roundAt)) < LongestRound;

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(
            WatchOverAsync("its rounds", RepeatAsync(MakeRoundAsync, stoppingToken)),
            WatchOverAsync("ageing missions out", RepeatAsync(AgeAsync, stoppingToken)),
            WatchOverAsync("retrying missions", RepeatAsync(RetryAsync, stoppingToken)),
            WatchOverAsync("resuming its missions", ResumeAsync(stoppingToken))
        );

    private async Task WatchOverAsync(string chore, Task running)
    {
        try
        {
            await running;
        }
        catch (OperationCanceledException)
        {
            // The daemon is stopping.
        }
        catch (Exception fault)
        {
            services.Health.Fail($"a fault has ended {chore}", fault);
        }
    }

    private PeriodicTimer StartTimer()
    {
        var options = services.Options;
        var pauseSeconds = Math.Min(LongestPauseSeconds, options.StaleAfter.TotalSeconds / RoundsPerStaleness);
        return new PeriodicTimer(TimeSpan.FromSeconds(pauseSeconds), options.Time);
    }

    private async Task RepeatAsync(Func<Task> chore, CancellationToken stopping)
    {
        using var timer = StartTimer();
        while (await timer.WaitForNextTickAsync(stopping))
            await TryAsync(chore);
    }

    private Task MakeRoundAsync()
    {
        services.Metrics.Observe(missions.All);
        services.Journal.Recheck();
        LogJournalHealth();
        _heap.Tend();
        Volatile.Write(ref _roundAt, services.Options.Time.GetTimestamp());
        return Task.CompletedTask;
    }

    private async Task AgeAsync()
    {
        foreach (var host in missions.All.Where(HasExpired))
            await TryAsync(() => missions.DeleteAsync(host, force: false));
    }

    private async Task RetryAsync()
    {
        foreach (var host in _retries.TakeDue(missions.All))
            await TryAsync(host.RetryForMemoryAsync);
    }

    private async Task ResumeAsync(CancellationToken stopping)
    {
        // The first moments after a start belong to the vehicles that are waiting.
        using (var timer = StartTimer())
            await timer.WaitForNextTickAsync(stopping);
        var checking = services.Journal.IsChecked
            ? Task.CompletedTask
            : Task.Factory.StartNew(CheckJournal, stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        // Vehicles that were under way are watched for silence, though they may never come back to ask for theirs.
        foreach (var host in missions.All.Where(host => host.IsUnderWay))
        {
            stopping.ThrowIfCancellationRequested();
            await TryAsync(async () => await host.RecordAsync())
                .WaitAsync(LoadPatience, stopping)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        foreach (var key in missions.Orphans)
            await services.Journal.SweepAsync(key);
        await checking.WaitAsync(stopping);
        await services.Lanes.Reading.RunAsync(FenceWarmUp.RunOnce, stopping);
    }

    private bool HasExpired(MissionHost host) =>
        host.IsFinished
        && services.Options.Time.GetUtcNow() - host.Summary.FinishTime.ToDateTimeOffset()
            > services.Options.KeepFinished;

    private static async Task TryAsync(Func<Task> chore)
    {
        try
        {
            await chore();
        }
        catch (Exception fault) when (fault is JournalException or RpcException or OutOfMemoryException)
        {
            // The journal's faults and an isolated mission are logged elsewhere, and memory comes free once the
            // mission that took it has failed. The next round tries again.
        }
    }

    private void CheckJournal()
    {
        try
        {
            services.Journal.Reader.CheckStructure();
        }
        catch (JournalException fault)
        {
            if (fault.IsDamage)
                services.Journal.MarkDamaged(fault);
        }
    }

    private void LogJournalHealth()
    {
        var fault = services.Journal.Fault?.Message;
        if (fault is not null && fault != _loggedFault)
            services.Logger.JournalFailed(fault);
        else if (fault is null && _loggedFault is not null)
            services.Logger.JournalRecovered();
        _loggedFault = fault;
    }
}

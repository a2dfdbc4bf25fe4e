using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;

namespace Replanner.Daemon.Hosting;

/// <summary>Does what no request asks for: loads missions in flight, ages old ones out, watches the journal.</summary>
internal sealed class Caretaker(MissionRegistry missions, HostServices services) : BackgroundService
{
    private const int RoundsPerStaleness = 4;
    private const double LongestPauseSeconds = 1;
    private static readonly TimeSpan LongestRound = TimeSpan.FromSeconds(15);

    private string? _loggedFault;
    private long _busyAt = services.Options.Time.GetTimestamp();

    /// <summary>Its rounds need the thread pool and the journal, so they stop if either does.</summary>
    public bool IsOnTime => services.Options.Time.GetElapsedTime(Volatile.Read(ref _busyAt)) < LongestRound;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var options = services.Options;
        var pauseSeconds = Math.Min(LongestPauseSeconds, options.StaleAfter.TotalSeconds / RoundsPerStaleness);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(pauseSeconds), options.Time);

        // The first moments after a start belong to the vehicles that are waiting.
        await timer.WaitForNextTickAsync(stoppingToken);
        if (!services.Journal.IsChecked)
        {
            _ = Task.Factory.StartNew(
                CheckJournal,
                stoppingToken,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        // Vehicles that were under way are watched for silence, though they may never come back to ask for theirs.
        foreach (var host in missions.All.Where(host => host.IsUnderWay))
            await TryAsync(() => Task.FromResult(stoppingToken.IsCancellationRequested ? null : host.Record));
        do
        {
            var expired = missions.All.Where(HasExpired);
            await Task.WhenAll(expired.Select(host => TryAsync(() => missions.DeleteAsync(host, force: false))));
            services.Metrics.Observe(missions.All);
            services.Journal.Recheck();
            LogJournalHealth();
            Volatile.Write(ref _busyAt, options.Time.GetTimestamp());
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private bool HasExpired(MissionHost host) =>
        host.IsFinished
        && services.Options.Time.GetUtcNow() - host.Summary.FinishTime.ToDateTimeOffset()
            > services.Options.KeepFinished;

    private async Task TryAsync(Func<Task> chore)
    {
        try
        {
            await chore();
            Volatile.Write(ref _busyAt, services.Options.Time.GetTimestamp());
        }
        catch (JournalException fault) when (fault.IsDamage)
        {
            services.Logger.JournalFailed(fault.Message);
        }
        catch (Exception fault) when (fault is JournalException or RpcException)
        {
            // The disk is full, which is logged below, or the mission has just been deleted. The next round retries.
        }
    }

    private void CheckJournal()
    {
        try
        {
            services.Journal.Reader.CheckStructure();
        }
        catch (JournalException fault) when (fault.IsDamage)
        {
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

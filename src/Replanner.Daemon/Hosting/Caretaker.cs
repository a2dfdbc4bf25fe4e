using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>Does what no request asks for: notices silent vehicles, ages missions out, and watches the journal's health.</summary>
internal sealed class Caretaker(MissionRegistry missions, HostServices services) : BackgroundService
{
    private static readonly TimeSpan LongestRound = TimeSpan.FromSeconds(15);

    private string? _loggedFault;
    private long _busyAt = services.Options.Time.GetTimestamp();

    /// <summary>Its rounds need the thread pool and the journal, so they stop if either does.</summary>
    public bool IsOnTime => services.Options.Time.GetElapsedTime(Volatile.Read(ref _busyAt)) < LongestRound;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var options = services.Options;
        using var timer = new PeriodicTimer(
            TimeSpan.FromSeconds(Math.Min(1, options.StaleAfter.TotalSeconds / 4)),
            options.Time
        );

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

        // Vehicles that were under way are watched for silence, though they may never come back to have their missions loaded.
        foreach (
            var host in missions.All.Where(host =>
                host.Summary.Phase is V1.MissionPhase.Running or V1.MissionPhase.Cancelling
            )
        )
        {
            await TryAsync(() => Task.FromResult(stoppingToken.IsCancellationRequested ? null : host.Record));
        }

        do
        {
            await Task.WhenAll(missions.All.SelectMany(Chores).Select(TryAsync));
            services.Metrics.Observe(missions.All);
            services.Journal.Recheck();
            LogJournalHealth();
            Volatile.Write(ref _busyAt, options.Time.GetTimestamp());
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private IEnumerable<Func<Task>> Chores(MissionHost host)
    {
        if (
            host.IsFinished
            && services.Options.Time.GetUtcNow() - host.Summary.FinishTime.ToDateTimeOffset()
                > services.Options.KeepFinished
        )
        {
            yield return () => missions.DeleteAsync(host, force: false);
        }

        foreach (var (index, vehicle) in (host.RecordIfLoaded?.State.Vehicles ?? []).Index())
        {
            if (
                vehicle is { Joined: true, IsStale: false, IsDone: false }
                && host.PresenceOf(index).Silence > services.Options.StaleAfter
            )
            {
                yield return () => host.ApplyAsync(new MissionInput.Silence(index, IsStale: true));
            }
        }
    }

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
            // The disk is full, which is logged below, or the mission has just been deleted. The next round tries again.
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

using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;

namespace Replanner.Daemon.Telemetry;

/// <summary>
/// One vehicle's clock: it beats whether or not the vehicle reports, and says when it has gone stale.
/// </summary>
internal sealed class SilenceWatch : IDisposable
{
    private const int BeatsPerStaleness = 4;
    private static readonly TimeSpan LongestBeat = TimeSpan.FromSeconds(1);

    // An old link and a new one may both report for a moment.
    private readonly Subject<Unit> _reports = new();
    private readonly Lock _hearing = new();
    private readonly IDisposable _subscription;

    /// <param name="scheduler">Its time must not step back.</param>
    /// <param name="staleAfter">How long a silence makes the vehicle stale, counted at first from now.</param>
    /// <param name="beat">Is told on every beat whether the vehicle is stale.</param>
    public SilenceWatch(IScheduler scheduler, TimeSpan staleAfter, Action<bool> beat)
    {
        var period = TimeSpan.FromTicks(Math.Min(LongestBeat.Ticks, staleAfter.Ticks / BeatsPerStaleness));
        var heardAt = Observable.Return(scheduler.Now).Concat(_reports.Select(_ => scheduler.Now));
        _subscription = Observable
            .Interval(period, scheduler)
            .WithLatestFrom(heardAt, (_, last) => scheduler.Now - last > staleAfter)
            .Subscribe(beat);
    }

    public void Hear()
    {
        lock (_hearing)
            _reports.OnNext(Unit.Default);
    }

    /// <summary>Reports may still come in afterwards, and are ignored.</summary>
    public void Dispose()
    {
        _subscription.Dispose();
        lock (_hearing)
            _reports.OnCompleted();
    }
}

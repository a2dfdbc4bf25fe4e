using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace Replanner.Daemon.Telemetry;

/// <summary>Runs streams on the daemon's timers, with a time that setting the system's clock does not move.</summary>
internal sealed class MonotonicScheduler(TimeProvider time) : IScheduler, ISchedulerPeriodic, IServiceProvider
{
    private readonly long _start = time.GetTimestamp();

    public DateTimeOffset Now => DateTimeOffset.UnixEpoch + time.GetElapsedTime(_start);

    public IDisposable Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) =>
        Schedule(state, TimeSpan.Zero, action);

    public IDisposable Schedule<TState>(
        TState state,
        DateTimeOffset dueTime,
        Func<IScheduler, TState, IDisposable> action
    ) => Schedule(state, dueTime - Now, action);

    public IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        var work = new SingleAssignmentDisposable();
        var timer = StartTimer(
            () => work.Disposable = action(this, state),
            Scheduler.Normalize(dueTime),
            Timeout.InfiniteTimeSpan
        );
        return StableCompositeDisposable.Create(timer, work);
    }

    public IDisposable SchedulePeriodic<TState>(TState state, TimeSpan period, Func<TState, TState> action)
    {
        // Timers may overlap on a busy machine, and a stream's values must not.
        var turn = new Lock();
        void Beat()
        {
            lock (turn)
                state = action(state);
        }

        return StartTimer(Beat, period, period);
    }

    /// <summary>How the library finds out that this scheduler has periodic timers of its own.</summary>
    public object? GetService(Type serviceType) => serviceType == typeof(ISchedulerPeriodic) ? this : null;

    /// <summary>A timer outlives the call that starts it, so it must not keep that call's context.</summary>
    private ITimer StartTimer(Action callback, TimeSpan dueTime, TimeSpan period)
    {
        using var suppression = ExecutionContext.SuppressFlow();
        return time.CreateTimer(_ => callback(), null, dueTime, period);
    }
}

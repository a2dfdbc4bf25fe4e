using System.Diagnostics.CodeAnalysis;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Runs searches on threads of their own, as many at a time as there are cores. One that outlasts the lane's patience
/// goes on, but gives its place to the next, so that a few heavy searches cannot keep the others waiting.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphores' wait handles are never used, so they hold nothing to release."
)]
internal sealed class PlanningLane(TimeSpan patience)
{
    private const int MostThreads = 64;
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim _places = new(Environment.ProcessorCount);
    private readonly SemaphoreSlim _threads = new(MostThreads);
    private readonly Queue<Action> _handedOver = [];
    private int _idle;

    public async Task<T> RunAsync<T>(Func<T> search, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        await _places.WaitAsync(cancellation);
        try
        {
            await _threads.WaitAsync(cancellation);
            HandOver(() =>
            {
                try
                {
                    result.SetResult(search());
                }
                catch (Exception fault)
                {
                    result.SetException(fault);
                }
                _threads.Release();
            });
            await ((Task)result.Task)
                .WaitAsync(patience, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            _places.Release();
        }
        return await result.Task;
    }

    // Threads are kept for a while, since each holds the searches' buffers.
    private void HandOver(Action work)
    {
        lock (_handedOver)
        {
            _handedOver.Enqueue(work);
            if (_idle >= _handedOver.Count)
                Monitor.Pulse(_handedOver);
            else
                new Thread(Work) { IsBackground = true, Name = "planner" }.UnsafeStart();
        }
    }

    private void Work()
    {
        while (TakeNext() is { } work)
            work();
    }

    /// <summary>Null if no work came within the idle life; the thread then ends.</summary>
    private Action? TakeNext()
    {
        lock (_handedOver)
        {
            _idle++;
            while (_handedOver.Count == 0)
            {
                var wasWoken = Monitor.Wait(_handedOver, IdleLife);
                if (!wasWoken)
                    break;
            }
            _idle--;
            return _handedOver.TryDequeue(out var work) ? work : null;
        }
    }
}

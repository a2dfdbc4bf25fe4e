using System.Diagnostics.CodeAnalysis;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Runs work on threads of its own, as many pieces at a time as there are cores. One that outlasts the lane's patience
/// goes on, but gives its place to the next, so that a few heavy ones cannot keep the others waiting.
/// </summary>
/// <param name="name">Of its threads.</param>
/// <param name="patience">How long a piece of work keeps its place.</param>
/// <param name="mostThreads">How many pieces may run at once, with a place or without.</param>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphores' wait handles are never used, so they hold nothing to release."
)]
internal sealed class WorkLane(string name, TimeSpan patience, int mostThreads)
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim _places = new(Environment.ProcessorCount);
    private readonly SemaphoreSlim _threads = new(mostThreads);
    private readonly Queue<Action> _handedOver = [];
    private int _idle;

    /// <summary>Set if its threads are to give way to all others.</summary>
    public LowPriority? Priority { get; init; }

    /// <summary>Set if its work may build much that lasts, and can afford to be slowed a little.</summary>
    public CollectionPacer? Pacer { get; init; }

    public async Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        await _places.WaitAsync(cancellation);
        try
        {
            await _threads.WaitAsync(cancellation);
            HandOver(() => Run(work, result));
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

    private void Run<T>(Func<T> work, TaskCompletionSource<T> result)
    {
        T? value = default;
        Exception? failure = null;
        try
        {
            value = Pacer is null ? work() : Pacer.During(work);
        }
        catch (Exception fault)
        {
            failure = fault;
        }

        if (Priority is null)
            Finish();
        else
            Priority.RunAtNormal(Finish);

        void Finish()
        {
            _threads.Release();
            if (failure is null)
                result.SetResult(value!);
            else
                result.SetException(failure);
        }
    }

    // Threads are kept for a while, since each holds the searches' buffers.
    private void HandOver(Action work)
    {
        lock (_handedOver)
        {
            if (_idle > _handedOver.Count)
                Monitor.Pulse(_handedOver);
            else
                StartThread();
            _handedOver.Enqueue(work);
        }
    }

    private void StartThread()
    {
        try
        {
            new Thread(Work) { IsBackground = true, Name = name }.UnsafeStart();
        }
        catch
        {
            _threads.Release();
            throw;
        }
    }

    private void Work()
    {
        if (Priority is not null)
            LowPriority.LowerThisThread();
        while (TryRunNext()) { }
    }

    /// <summary>A method of its own, so that an idle thread keeps no hold on its last mission.</summary>
    private bool TryRunNext()
    {
        var work = TakeNext();
        work?.Invoke();
        return work is not null;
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

using Microsoft.Data.Sqlite;

namespace Replanner.Daemon.Storage;

/// <summary>Gives the one writer its work. Writes that arrive while a commit is under way share the next one.</summary>
internal sealed class CommitQueue : IDisposable
{
    private readonly JournalWriter _writer;
    private readonly string _path;
    private readonly Checkpointer _checkpointer;
    private readonly Lock _writing = new();
    private readonly List<Waiter> _waiting = [];
    private bool _isCommitting;
    private bool _isClosed;

    public CommitQueue(JournalWriter writer, string path)
    {
        _writer = writer;
        _path = path;
        _checkpointer = new Checkpointer(path, _writing);
    }

    /// <summary>Raised if the writer fails through no fault of the disk, and cannot be trusted again.</summary>
    public event Action<Exception>? Broken;

    /// <summary>Why the journal cannot be written, while it cannot.</summary>
    public JournalException? Fault { get; set; }

    /// <summary>Completes once what it writes is on the disk.</summary>
    public Task CommitAsync(Action<JournalWriter> write)
    {
        var waiter = new Waiter(write, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        lock (_waiting)
        {
            _waiting.Add(waiter);
            if (_isCommitting)
                return waiter.Done.Task;
            _isCommitting = true;
        }

        // The first to come commits on its own thread, which saves two hand-overs when the daemon is quiet.
        CommitWaiting();
        return waiter.Done.Task;
    }

    /// <summary>Clears the fault if there is room again. It waits for the writer, and so hangs if that has.</summary>
    public void Recheck()
    {
        lock (_writing)
        {
            if (Fault is { IsDamage: false } && TryWrite(_writer.Probe) is null)
                Fault = null;
        }
    }

    public void Dispose()
    {
        _checkpointer.Dispose();
        lock (_writing)
        {
            _isClosed = true;
            _writer.Dispose();
        }
    }

    private void CommitWaiting()
    {
        try
        {
            Waiter[] group;
            lock (_waiting)
            {
                group = [.. _waiting];
                _waiting.Clear();
            }
            Commit(group);
        }
        catch (OutOfMemoryException)
        {
            // The group could not be formed, so its members are still waiting for the next try.
        }

        lock (_waiting)
        {
            _isCommitting = _waiting.Count > 0;
            if (_isCommitting)
                ThreadPool.UnsafeQueueUserWorkItem(queue => queue.CommitWaiting(), this, preferLocal: false);
        }
    }

    private void Commit(Waiter[] group)
    {
        var groupFault = TryCommit(group);

        // If the group fails, each is tried alone: one entry that does not fit must not fail the others.
        var triesAlone = groupFault is not null && group.Length > 1;
        foreach (var waiter in group)
        {
            var fault = triesAlone ? TryCommit([waiter]) : groupFault;
            if (fault is null)
                waiter.Done.SetResult();
            else
                waiter.Done.SetException(fault);
        }
    }

    private Exception? TryCommit(Waiter[] group)
    {
        try
        {
            return TryWrite(() => _writer.Commit(group.Select(waiter => waiter.Write)));
        }
        catch (OutOfMemoryException fault)
        {
            return fault;
        }
    }

    private JournalException? TryWrite(Action write)
    {
        lock (_writing)
        {
            if (_isClosed || Fault is { IsDamage: true })
                return Fault ?? new JournalException("the daemon is shutting down");
            try
            {
                write();
                _checkpointer.Count(_writer.TakePagesWritten());
                return null;
            }
            catch (JournalException refusal)
            {
                // The writer has refused one entry, and the file is as sound as it was.
                return refusal;
            }
            catch (SqliteException fault)
            {
                Fault = JournalException.From(_path, fault);
                return Fault;
            }
            catch (Exception fault) when (fault is not OutOfMemoryException)
            {
                _isClosed = true;
                Fault = new JournalException("the journal's writer has died", isDamage: false, fault);
                Broken?.Invoke(fault);
                return Fault;
            }
        }
    }

    private sealed record Waiter(Action<JournalWriter> Write, TaskCompletionSource Done);
}

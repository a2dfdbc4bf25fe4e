using Microsoft.Data.Sqlite;

namespace Replanner.Daemon.Storage;

/// <summary>
/// A data folder, held by one daemon. Entries that arrive while a commit is under way share the next one.
/// </summary>
internal sealed class Journal : IDisposable
{
    // A larger file is checked after the start, so that vehicles need not wait for it.
    private const long CheckedAtOnceBytes = 32 << 20;

    private readonly FileStream _claim;
    private readonly JournalWriter _writer;
    private readonly Lock _writing = new();
    private readonly List<Waiter> _waiting = [];
    private bool _isCommitting;
    private bool _isClosed;

    private Journal(FileStream claim, JournalReader reader, JournalWriter writer, bool isChecked)
    {
        _claim = claim;
        Reader = reader;
        _writer = writer;
        IsChecked = isChecked;
    }

    public JournalReader Reader { get; }

    public bool IsChecked { get; }

    /// <summary>Why the journal cannot be written, while it cannot.</summary>
    public JournalException? Fault { get; private set; }

    public static Journal Open(string folder, long? mostBytes = null)
    {
        var claim = Claim(folder);
        var path = Path.Combine(folder, Schema.FileName);
        var reader = new JournalReader(path);
        try
        {
            // Looked at read-only first, so that a file which is refused is not changed.
            var length = File.Exists(path) ? new FileInfo(path).Length : 0;
            var isSmall = length < CheckedAtOnceBytes;
            var awaitsRollback = File.Exists(path + "-journal");
            if (length > 0 && !awaitsRollback)
            {
                var version = reader.CheckVersion();
                if (version > 0 && isSmall)
                    reader.CheckStructure();
            }

            return new Journal(claim, reader, new JournalWriter(path, mostBytes), isChecked: isSmall);
        }
        catch (Exception fault)
        {
            reader.Dispose();
            claim.Dispose();
            if (fault is SqliteException sqlite)
                throw JournalException.From(path, sqlite);
            throw;
        }
    }

    /// <summary>Completes once the entry is on the disk.</summary>
    public Task CommitAsync(JournalEntry entry)
    {
        var waiter = new Waiter(entry, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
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

    /// <summary>Nothing more is written to a file that is known to be damaged.</summary>
    public void MarkDamaged(JournalException damage) => Fault = damage;

    /// <summary>Clears the fault if there is room again.</summary>
    public void Recheck()
    {
        if (Fault is { IsDamage: false } && TryWrite(_writer.Probe) is null)
            Fault = null;
    }

    public void Dispose()
    {
        lock (_writing)
        {
            _isClosed = true;
            Reader.Dispose();
            _writer.Dispose();
            _claim.Dispose();
        }
    }

    /// <summary>Creates the folder if need be, and locks it for as long as the returned file is open.</summary>
    private static FileStream Claim(string folder)
    {
        var path = Path.Combine(folder, "daemon.lock");
        try
        {
            const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
            if (OperatingSystem.IsWindows())
                Directory.CreateDirectory(folder);
            else
                Directory.CreateDirectory(folder, OwnerOnly);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new JournalException(
                fault.Message.Contains("another process", StringComparison.Ordinal)
                    ? $"another daemon is using {folder}; stop it, or choose another --data-dir"
                    : $"cannot use {folder} as the data folder: {fault.Message}"
            );
        }
    }

    private void CommitWaiting()
    {
        Waiter[] group;
        lock (_waiting)
        {
            group = [.. _waiting];
            _waiting.Clear();
        }

        var groupFault = TryWrite(() => _writer.Commit(group.Select(waiter => waiter.Entry)));

        // If the group fails, each is tried alone: one entry that does not fit must not fail the others.
        var triesAlone = groupFault is not null && group.Length > 1;
        foreach (var waiter in group)
        {
            var fault = triesAlone ? TryWrite(() => _writer.Commit([waiter.Entry])) : groupFault;
            if (fault is null)
                waiter.Done.SetResult();
            else
                waiter.Done.SetException(fault);
        }

        lock (_waiting)
        {
            _isCommitting = _waiting.Count > 0;
            if (_isCommitting)
                ThreadPool.UnsafeQueueUserWorkItem(journal => journal.CommitWaiting(), this, preferLocal: false);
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
                return null;
            }
            catch (SqliteException fault)
            {
                var failure = JournalException.From(Reader.Path, fault);
                Fault = failure;
                return failure;
            }
        }
    }

    private sealed record Waiter(JournalEntry Entry, TaskCompletionSource Done);
}

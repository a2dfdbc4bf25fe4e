using Microsoft.Data.Sqlite;

namespace Replanner.Daemon.Storage;

/// <summary>
/// Copies the write-ahead log into the journal's file, on a connection of its own. Left to SQLite, the commit that
/// fills the log would do that, and every mission would wait for it.
/// </summary>
/// <param name="path">The journal's.</param>
/// <param name="writing">The lock under which it is written.</param>
internal sealed class Checkpointer(string path, Lock writing) : IDisposable
{
    private const int PagesPerCheckpoint = 1000;
    private const int PageBytes = 4096;
    private const string Checkpoint = "PRAGMA wal_checkpoint(PASSIVE)";

    private readonly Lock _running = new();
    private SqliteConnection? _connection;
    private bool _isClosed;

    // Both are guarded by the writer's lock. A run that was killed may have left a long log.
    private long _pages = File.Exists(path + "-wal") ? new FileInfo(path + "-wal").Length / PageBytes : 0;
    private bool _isDue;

    /// <summary>To be called after each commit, under the writer's lock.</summary>
    public void Count(int pagesWritten)
    {
        _pages += pagesWritten;
        if (pagesWritten == 0 || _pages < PagesPerCheckpoint || _isDue)
            return;
        ThreadPool.UnsafeQueueUserWorkItem(checkpointer => checkpointer.Run(), this, preferLocal: false);
        _isDue = true;
    }

    /// <summary>Waits for a checkpoint that is under way, so the writer's lock must not be held.</summary>
    public void Dispose()
    {
        lock (_running)
        {
            _isClosed = true;
            _connection?.Dispose();
        }
    }

    private void Run()
    {
        lock (_running)
        {
            if (_isClosed)
                return;
            TryCheckpoint();

            // The log starts afresh only if all of it has been copied, so the writer must wait for the last few pages.
            lock (writing)
            {
                TryCheckpoint();
                _pages = 0;
                _isDue = false;
            }
        }
    }

    private void TryCheckpoint()
    {
        try
        {
            _connection ??= Schema.Connect(path, SqliteOpenMode.ReadWrite);
            _connection.Run($"PRAGMA synchronous = FULL; {Checkpoint}");
        }
        catch (Exception fault) when (fault is SqliteException or OutOfMemoryException)
        {
            // The log still holds everything. A disk that is full or broken shows in the commits.
        }
    }
}

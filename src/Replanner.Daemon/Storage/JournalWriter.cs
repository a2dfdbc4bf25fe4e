using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Replanner.Daemon.Storage;

/// <summary>What one step adds to the journal; with no parts, the mission is deleted.</summary>
internal sealed record JournalEntry(
    long Mission,
    List<(Part Part, byte[] Body)> Parts,
    List<(ulong Sequence, byte[] Body)> Events
)
{
    public static JournalEntry Deleting(long mission) => new(mission, [], []);
}

/// <summary>The one connection that writes. Its caller sees to it that only one thread uses it at a time.</summary>
internal sealed class JournalWriter : IDisposable
{
    private const string PutRecord = "INSERT OR REPLACE INTO records VALUES (?1, ?2, ?3)";

    // After a checkpoint the write-ahead log is cut back to this size.
    private const int WalSizeLimitBytes = 16 << 20;
    private const int BusyTimeoutMs = 5000;

    // A probe writes a record of this size under a key that no mission has, and deletes it.
    private const long ProbeMission = -1;
    private const int ProbeBytes = 64 << 10;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, sqlite3_stmt> _prepared = [];

    public JournalWriter(string path, long? mostBytes)
    {
        _connection = Schema.Connect(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            _connection.Run("PRAGMA journal_mode = WAL");
            _connection.Run("PRAGMA synchronous = FULL");
            _connection.Run($"PRAGMA journal_size_limit = {WalSizeLimitBytes}");
            _connection.Run($"PRAGMA busy_timeout = {BusyTimeoutMs}");
            Schema.Upgrade(_connection, path);
            if (mostBytes is { } most)
            {
                var pageBytes = (long)_connection.Run("PRAGMA page_size")!;
                _connection.Run($"PRAGMA max_page_count = {Math.Max(1, most / pageBytes)}");
            }
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    /// <summary>All of the entries are on the disk when this returns, and none if it throws.</summary>
    public void Commit(IEnumerable<JournalEntry> entries)
    {
        try
        {
            Run("BEGIN IMMEDIATE");
            foreach (var entry in entries)
                Write(entry);
            Run("COMMIT");
        }
        catch (SqliteException) when (raw.sqlite3_get_autocommit(_connection.Handle) == 0)
        {
            // Only while the transaction is still open: some faults end it themselves.
            Run("ROLLBACK");
            throw;
        }
    }

    /// <summary>Throws unless there is room for ordinary work again.</summary>
    public void Probe()
    {
        Commit([new JournalEntry(ProbeMission, [(Part.Progress, new byte[ProbeBytes])], [])]);
        Commit([JournalEntry.Deleting(ProbeMission)]);
    }

    public void Dispose()
    {
        foreach (var statement in _prepared.Values)
            statement.Dispose();
        _connection.Dispose();
    }

    // A commit that reported failure may yet have reached the disk, so its rows must give way to the next attempt's.
    private void Write(JournalEntry entry)
    {
        if (entry.Parts.Count == 0)
        {
            Run("DELETE FROM specs WHERE mission = ?1", entry.Mission);
            Run("DELETE FROM records WHERE mission = ?1", entry.Mission);
        }
        foreach (var (part, body) in entry.Parts)
        {
            if (part == Part.Spec)
                Run("INSERT OR REPLACE INTO specs VALUES (?1, ?3)", entry.Mission, 0, body);
            else
                Run(PutRecord, entry.Mission, Schema.SlotOf(part), body);
        }
        foreach (var (sequence, body) in entry.Events)
            Run(PutRecord, entry.Mission, (long)sequence, body);
    }

    // Straight to SQLite's own calls: the ADO.NET layer would double the time that a step spends here before the disk.
    private void Run(string sql, long mission = 0, long slot = 0, byte[]? body = null)
    {
        var statement = Prepared(sql);
        try
        {
            // A statement takes no parameters, or the mission, or the mission, slot and body.
            var parameters = raw.sqlite3_bind_parameter_count(statement);
            if (parameters > 0)
                Check(raw.sqlite3_bind_int64(statement, 1, mission));
            if (parameters > 1)
            {
                Check(raw.sqlite3_bind_int64(statement, 2, slot));
                Check(raw.sqlite3_bind_blob(statement, 3, body));
            }
            Check(raw.sqlite3_step(statement));
        }
        finally
        {
            raw.sqlite3_reset(statement);
            raw.sqlite3_clear_bindings(statement);
        }
    }

    private sqlite3_stmt Prepared(string sql)
    {
        if (!_prepared.TryGetValue(sql, out var statement))
        {
            Check(raw.sqlite3_prepare_v2(_connection.Handle, sql, out statement));
            _prepared[sql] = statement;
        }
        return statement;
    }

    private void Check(int resultCode) => SqliteException.ThrowExceptionForRC(resultCode, _connection.Handle);
}

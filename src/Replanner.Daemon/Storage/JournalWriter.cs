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

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, sqlite3_stmt> _prepared = [];

    public JournalWriter(string path, long? mostBytes)
    {
        _connection = Schema.Connect(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            _connection.Run("PRAGMA journal_mode = WAL");
            _connection.Run("PRAGMA synchronous = FULL");
            _connection.Run("PRAGMA journal_size_limit = 16777216");
            _connection.Run("PRAGMA busy_timeout = 5000");
            Schema.Upgrade(_connection, path);
            if (mostBytes is { } most)
            {
                _connection.Run(
                    $"PRAGMA max_page_count = {Math.Max(1, most / (long)_connection.Run("PRAGMA page_size")!)}"
                );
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
            // Some faults end the transaction themselves.
            Run("ROLLBACK");
            throw;
        }
    }

    /// <summary>Throws unless there is room for ordinary work again.</summary>
    public void Probe()
    {
        Commit([new JournalEntry(-1, [(Part.Progress, new byte[64 << 10])], [])]);
        Commit([JournalEntry.Deleting(-1)]);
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
        if (!_prepared.TryGetValue(sql, out var statement))
        {
            SqliteException.ThrowExceptionForRC(
                raw.sqlite3_prepare_v2(_connection.Handle, sql, out statement),
                _connection.Handle
            );
            _prepared[sql] = statement;
        }
        try
        {
            var parameters = raw.sqlite3_bind_parameter_count(statement);
            var result = parameters > 0 ? raw.sqlite3_bind_int64(statement, 1, mission) : 0;
            result |=
                parameters > 1
                    ? raw.sqlite3_bind_int64(statement, 2, slot) | raw.sqlite3_bind_blob(statement, 3, body)
                    : 0;
            SqliteException.ThrowExceptionForRC(result == 0 ? raw.sqlite3_step(statement) : result, _connection.Handle);
        }
        finally
        {
            raw.sqlite3_reset(statement);
            raw.sqlite3_clear_bindings(statement);
        }
    }
}

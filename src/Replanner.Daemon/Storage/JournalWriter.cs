using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Replanner.Daemon.Storage;

/// <summary>The one connection that writes. Its caller sees to it that only one thread uses it at a time.</summary>
internal sealed class JournalWriter : IDisposable
{
    // In every statement ?1 is the mission, ?2 the slot, ?3 the blob's number and ?4 the body.
    private const string PutRecord = "INSERT OR REPLACE INTO records VALUES (?1, ?2, coalesce(?4, ?3))";
    private const string PutSpec = "INSERT OR REPLACE INTO specs VALUES (?1, coalesce(?4, ?3))";
    private const string AddPiece = "INSERT INTO pieces VALUES (?1, ?2, ?3, ?4)";

    // Each of these deletes at most what takes a millisecond or two.
    private const string SweepRecords = """
        DELETE FROM records WHERE mission = ?1 AND ?1 NOT IN (SELECT mission FROM specs)
        AND slot IN (SELECT slot FROM records WHERE mission = ?1 LIMIT 500)
        """;
    private const string SweepPieces = """
        DELETE FROM pieces WHERE ?1 NOT IN (SELECT mission FROM specs)
        AND rowid IN (SELECT rowid FROM pieces WHERE mission = ?1 LIMIT 8)
        """;
    private const string SweepRecordBlobs = """
        DELETE FROM pieces WHERE rowid IN (SELECT rowid FROM pieces WHERE mission = ?1 AND slot = ?2 AND blob <= ?3
        AND blob IS NOT (SELECT body FROM records WHERE mission = ?1 AND slot = ?2) LIMIT 8)
        """;
    private const string SweepSpecBlobs = """
        DELETE FROM pieces WHERE rowid IN (SELECT rowid FROM pieces WHERE mission = ?1 AND slot = ?2 AND blob <= ?3
        AND blob IS NOT (SELECT body FROM specs WHERE mission = ?1) LIMIT 8)
        """;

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
            _connection.Run("PRAGMA wal_autocheckpoint = 0");
            _connection.Run($"PRAGMA journal_size_limit = {WalSizeLimitBytes}");
            _connection.Run($"PRAGMA busy_timeout = {BusyTimeoutMs}");
            Schema.Upgrade(_connection, path);
            LastBlobAtStart = (long)_connection.Run("SELECT coalesce(max(blob), 0) FROM pieces")!;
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

    public long LastBlobAtStart { get; }

    /// <summary>All of the writes are on the disk when this returns, and none if it throws.</summary>
    public void Commit(IEnumerable<Action<JournalWriter>> writes)
    {
        try
        {
            Run("BEGIN IMMEDIATE");
            foreach (var write in writes)
                write(this);
            Run("COMMIT");
        }
        catch
        {
            // Some faults end the transaction themselves.
            if (raw.sqlite3_get_autocommit(_connection.Handle) == 0)
                Run("ROLLBACK");
            throw;
        }
    }

    /// <summary>A commit that reported failure may have reached the disk, so any row may be there.</summary>
    public void Put(JournalEntry entry)
    {
        foreach (var row in entry.Rows)
        {
            if (row.Body is null && CountPieces(entry.Mission, row) != row.Pieces)
                throw new JournalException("a large record was not written whole; nothing was saved");
            Run(IsSpec(row) ? PutSpec : PutRecord, entry.Mission, row, row.Body);
        }
    }

    public void PutPiece(long mission, JournalRow staged, ReadOnlySpan<byte> piece) =>
        Run(AddPiece, mission, staged, piece);

    /// <summary>A mission exists for as long as it has a spec.</summary>
    public void Delete(long mission) => Run("DELETE FROM specs WHERE mission = ?1", mission);

    /// <summary>Deletes a few rows of a mission that has no spec. False if there were none.</summary>
    public bool SweepSome(long mission) => Run(SweepRecords, mission) + Run(SweepPieces, mission) > 0;

    /// <summary>Deletes a few pieces of a slot's unused blobs, up to this row's. False if there were none.</summary>
    public bool SweepSome(long mission, JournalRow last) =>
        Run(IsSpec(last) ? SweepSpecBlobs : SweepRecordBlobs, mission, last) > 0;

    /// <summary>How many pages have gone to the write-ahead log since this was last asked.</summary>
    public int TakePagesWritten()
    {
        _ = raw.sqlite3_db_status(
            _connection.Handle,
            raw.SQLITE_DBSTATUS_CACHE_WRITE,
            out var pages,
            out _,
            resetFlg: 1
        );
        return pages;
    }

    /// <summary>Throws unless there is room for ordinary work again.</summary>
    public void Probe()
    {
        var probe = new JournalEntry(ProbeMission, [new JournalRow(Slot: 0, new byte[ProbeBytes])]);
        Commit([writer => writer.Put(probe)]);
        Commit([writer => writer.SweepSome(ProbeMission)]);
    }

    public void Dispose()
    {
        foreach (var statement in _prepared.Values)
            statement.Dispose();
        _connection.Dispose();
    }

    private static bool IsSpec(JournalRow row) => row.Slot == Schema.SlotOf(Part.Spec);

    private long CountPieces(long mission, JournalRow row)
    {
        var sql = $"SELECT count(*) FROM pieces WHERE mission = {mission} AND slot = {row.Slot} AND blob = {row.Blob}";
        return (long)_connection.Run(sql)!;
    }

    // Straight to SQLite's own calls: the ADO.NET layer would double the time that a step spends here before the disk.
    private int Run(string sql, long mission = 0, JournalRow row = default, ReadOnlySpan<byte> body = default)
    {
        var statement = Prepared(sql);
        try
        {
            ReadOnlySpan<long> numbers = [mission, row.Slot, row.Blob];
            var parameters = raw.sqlite3_bind_parameter_count(statement);
            for (var i = 0; i < Math.Min(parameters, numbers.Length); i++)
                Check(raw.sqlite3_bind_int64(statement, i + 1, numbers[i]));
            if (!body.IsEmpty)
                Check(raw.sqlite3_bind_blob(statement, numbers.Length + 1, body));
            Check(raw.sqlite3_step(statement));
            return raw.sqlite3_changes(_connection.Handle);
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

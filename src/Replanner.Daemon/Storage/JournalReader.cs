using System.Collections.Concurrent;
using Google.Protobuf;
using Microsoft.Data.Sqlite;
using Replanner.V1;

namespace Replanner.Daemon.Storage;

/// <summary>Reads a journal, from any thread and beside a running daemon. It never writes.</summary>
internal sealed class JournalReader(string path) : IDisposable
{
    private const int BatchEvents = 256;
    private const int BatchBytes = 256 << 10;
    private const int ConnectionsKept = 4;

    private readonly ConcurrentQueue<SqliteConnection> _idle = [];

    public string Path => path;

    /// <summary>Refuses a file that is not a journal, or is a newer one.</summary>
    public int CheckVersion() => Use(connection => Schema.VersionOf(connection, path));

    /// <summary>Reads every page, which takes about a second for a few hundred megabytes.</summary>
    public void CheckStructure()
    {
        var verdict = Use(connection => (string)connection.Run("PRAGMA quick_check(1)")!);
        if (verdict != "ok")
            throw JournalException.Damaged(path, verdict.Split('\n')[^1]);
    }

    /// <summary>Every mission, oldest first.</summary>
    public List<StoredMission> ReadSummaries()
    {
        var slot = Schema.SlotOf(Part.Progress);
        var sql = $"""
            SELECT mission, {slot}, (SELECT body FROM records WHERE mission = specs.mission AND slot = {slot})
            FROM specs ORDER BY 1
            """;
        return Query(sql, SummaryOf);
    }

    /// <summary>In order, the keys that have rows but no spec: a creation or a deletion was cut short.</summary>
    public List<long> ReadOrphans()
    {
        // It leaps from key to key, and so does not read the events.
        const string Sql = """
            WITH RECURSIVE keys(mission) AS (
                SELECT min(mission) FROM records UNION ALL
                SELECT (SELECT min(mission) FROM records WHERE mission > keys.mission) FROM keys WHERE mission NOTNULL
            )
            SELECT mission FROM keys WHERE mission NOTNULL UNION SELECT mission FROM pieces
            EXCEPT SELECT mission FROM specs ORDER BY 1
            """;
        return Query(Sql, (_, row) => row.GetInt64(0));
    }

    public MissionSpec ReadSpec(long mission)
    {
        var sql = $"SELECT mission, {Schema.SlotOf(Part.Spec)}, body FROM specs WHERE mission = {mission}";
        var found = Query(sql, (connection, row) => Open(connection, row, MissionSpec.Parser));
        return found.Count == 1 ? found[0] : throw Lost(Part.Spec);
    }

    /// <summary>The merger of a part's first rows.</summary>
    public T Read<T>(long mission, Part part, MessageParser<T> parser, int rows = 1)
        where T : class, IMessage<T>
    {
        var first = Schema.SlotOf(part);
        var sql = $"""
            SELECT mission, slot, body FROM records WHERE mission = {mission}
            AND slot BETWEEN {first} AND {Schema.SlotOf(part, rows - 1)}
            AND (slot - {first}) % {Schema.SlotsPerIndex} = 0 ORDER BY slot
            """;
        var found = Query(sql, (connection, row) => Open(connection, row, parser));
        if (found.Count != rows)
            throw Lost(part);
        foreach (var further in found.Skip(1))
            found[0].MergeFrom(further);
        return found[0];
    }

    /// <summary>The first few of the events in a range; at least one, and with no gap.</summary>
    public List<Event> ReadEvents(long mission, ulong first, ulong last)
    {
        var sql = $"""
            SELECT mission, slot, body FROM records WHERE mission = {mission} AND slot BETWEEN {first} AND {last}
            ORDER BY slot LIMIT {BatchEvents}
            """;
        var bytes = 0;
        var events = Query(sql, (connection, row) => Open(connection, row, Event.Parser), FillsBatch);
        var isUnbroken = events.Count > 0 && events[^1].Sequence - first + 1 == (ulong)events.Count;
        if (!isUnbroken)
            throw JournalException.Damaged(path, $"events from {first} on are missing");
        return events;

        bool FillsBatch(Event read)
        {
            bytes += read.CalculateSize();
            return bytes > BatchBytes;
        }
    }

    public void Dispose()
    {
        while (_idle.TryDequeue(out var connection))
            connection.Dispose();
    }

    /// <summary>On the connection of the row that names it, which still sees the journal as that row did.</summary>
    private static byte[] ReadBlob(SqliteConnection connection, long mission, long slot, long blob)
    {
        var pieces = $"FROM pieces WHERE mission = {mission} AND slot = {slot} AND blob = {blob}";
        var body = new byte[(long)connection.Run($"SELECT coalesce(sum(length(body)), 0) {pieces}")!];
        using var whole = new MemoryStream(body);
        using var command = new SqliteCommand($"SELECT body {pieces} ORDER BY rowid", connection);
        using var rows = command.ExecuteReader();
        while (rows.Read())
            whole.Write(rows.GetFieldValue<byte[]>(0));
        return body;
    }

    private JournalException Lost(Part part) => JournalException.Damaged(path, $"a mission has lost its {part}");

    /// <param name="connection">The row's.</param>
    /// <param name="row">A mission, a slot, and a body or a blob's number.</param>
    /// <param name="parser">For the body.</param>
    private T Open<T>(SqliteConnection connection, SqliteDataReader row, MessageParser<T> parser)
        where T : class, IMessage<T>
    {
        var stored = row.GetValue(2);
        var body = stored is long blob
            ? ReadBlob(connection, row.GetInt64(0), row.GetInt64(1), blob)
            : stored as byte[];
        return Sealed.Read(body, parser)
            ?? throw JournalException.Damaged(path, "a record does not match its checksum");
    }

    private StoredMission SummaryOf(SqliteConnection connection, SqliteDataReader row)
    {
        var key = row.GetInt64(0);
        try
        {
            var progress = Open(connection, row, StoredProgress.Parser);
            return new StoredMission(key, MissionSummary.Parser.ParseFrom(progress.Summary));
        }
        catch (JournalException damage)
        {
            return new StoredMission(key, new MissionSummary { Id = IdOfDamaged(key), Fault = damage.Damage }, damage);
        }
    }

    /// <summary>If its spec is damaged too, it gets a name by which it can be deleted.</summary>
    private string IdOfDamaged(long key)
    {
        try
        {
            return ReadSpec(key).Id;
        }
        catch (JournalException)
        {
            return $"damaged-{key}";
        }
    }

    /// <summary>Reads all rows, or up to and including the first that is enough.</summary>
    private List<T> Query<T>(
        string sql,
        Func<SqliteConnection, SqliteDataReader, T> read,
        Func<T, bool>? isEnough = null
    ) =>
        Use(connection =>
        {
            using var command = new SqliteCommand(sql, connection);
            using var rows = command.ExecuteReader();
            var found = new List<T>();
            while (rows.Read())
            {
                var item = read(connection, rows);
                found.Add(item);
                if (isEnough is not null && isEnough(item))
                    break;
            }
            return found;
        });

    private T Use<T>(Func<SqliteConnection, T> read)
    {
        SqliteConnection? connection = null;
        try
        {
            if (!_idle.TryDequeue(out connection))
                connection = Schema.Connect(path, SqliteOpenMode.ReadOnly);
            return read(connection);
        }
        catch (SqliteException fault)
        {
            throw JournalException.From(path, fault);
        }
        finally
        {
            if (connection is not null && _idle.Count < ConnectionsKept)
                _idle.Enqueue(connection);
            else
                connection?.Dispose();
        }
    }
}

/// <summary>A mission in the journal's list. One whose summary is damaged has little more than its id.</summary>
internal sealed record StoredMission(long Key, MissionSummary Summary, JournalException? Damage = null);

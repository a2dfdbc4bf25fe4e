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

    /// <summary>Every mission's key and summary, oldest first.</summary>
    public List<(long Key, MissionSummary Summary)> ReadSummaries()
    {
        var sql = $"""
            SELECT mission,
                (SELECT body FROM records WHERE mission = specs.mission AND slot = {Schema.SlotOf(Part.Progress)})
            FROM specs ORDER BY 1
            """;
        return Query(sql, row =>
        {
            var progress = Open(row, 1, StoredProgress.Parser);
            return (row.GetInt64(0), MissionSummary.Parser.ParseFrom(progress.Summary));
        });
    }

    public T Read<T>(long mission, Part part, MessageParser<T> parser)
        where T : class, IMessage<T>
    {
        var sql =
            part == Part.Spec
                ? $"SELECT body FROM specs WHERE mission = {mission}"
                : $"SELECT body FROM records WHERE mission = {mission} AND slot = {Schema.SlotOf(part)}";
        var found = Query(sql, row => Open(row, 0, parser));
        if (found.Count != 1)
            throw JournalException.Damaged(path, $"a mission has lost its {part}");
        return found[0];
    }

    /// <summary>The first few of the events in a range; at least one, and with no gap.</summary>
    public List<Event> ReadEvents(long mission, ulong first, ulong last)
    {
        var sql = $"""
            SELECT body FROM records WHERE mission = {mission} AND slot BETWEEN {first} AND {last}
            ORDER BY slot LIMIT {BatchEvents}
            """;
        var bytes = 0;
        var events = Query(sql, row => Open(row, 0, Event.Parser), FillsBatch);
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

    private T Open<T>(SqliteDataReader row, int column, MessageParser<T> parser)
        where T : class, IMessage<T> =>
        Sealed.Read(row.GetValue(column) as byte[], parser)
        ?? throw JournalException.Damaged(path, "a record does not match its checksum");

    /// <summary>Reads all rows, or up to and including the first that is enough.</summary>
    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, Func<T, bool>? isEnough = null) =>
        Use(connection =>
        {
            using var command = new SqliteCommand(sql, connection);
            using var rows = command.ExecuteReader();
            var found = new List<T>();
            while (rows.Read())
            {
                var item = read(rows);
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

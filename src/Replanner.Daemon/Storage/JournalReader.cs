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
        if (Use(connection => (string)connection.Run("PRAGMA quick_check(1)")!) is not "ok" and var fault)
            throw JournalException.Damaged(path, fault.Split('\n')[^1]);
    }

    /// <summary>Every mission's key and summary, oldest first.</summary>
    public List<(long Key, MissionSummary Summary)> ReadSummaries() =>
        Query(
            $"SELECT mission, (SELECT body FROM records WHERE mission = specs.mission AND slot = {Schema.SlotOf(Part.Progress)}) FROM specs ORDER BY 1",
            row => (row.GetInt64(0), MissionSummary.Parser.ParseFrom(Open(row, 1, StoredProgress.Parser).Summary))
        );

    public T Read<T>(long mission, Part part, MessageParser<T> parser)
        where T : class, IMessage<T> =>
        Query(
            part == Part.Spec
                ? $"SELECT body FROM specs WHERE mission = {mission}"
                : $"SELECT body FROM records WHERE mission = {mission} AND slot = {Schema.SlotOf(part)}",
            row => Open(row, 0, parser)
        )
            is [var found]
            ? found
            : throw JournalException.Damaged(path, $"a mission has lost its {part}");

    /// <summary>The first few of the events in a range; at least one, and with no gap.</summary>
    public List<Event> ReadEvents(long mission, ulong first, ulong last)
    {
        var bytes = 0;
        var events = Query(
            $"SELECT body FROM records WHERE mission = {mission} AND slot BETWEEN {first} AND {last} ORDER BY slot LIMIT {BatchEvents}",
            row => Open(row, 0, Event.Parser),
            isEnough: read => (bytes += read.CalculateSize()) > BatchBytes
        );
        return events.Count > 0 && events[^1].Sequence - first + 1 == (ulong)events.Count
            ? events
            : throw JournalException.Damaged(path, $"events from {first} on are missing");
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

    private List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, Func<T, bool>? isEnough = null) =>
        Use(connection =>
        {
            using var command = new SqliteCommand(sql, connection);
            using var rows = command.ExecuteReader();
            var found = new List<T>();
            while (!(found.Count > 0 && isEnough?.Invoke(found[^1]) == true) && rows.Read())
                found.Add(read(rows));
            return found;
        });

    private T Use<T>(Func<SqliteConnection, T> read)
    {
        SqliteConnection? connection = null;
        try
        {
            return read(
                _idle.TryDequeue(out connection)
                    ? connection
                    : connection = Schema.Connect(path, SqliteOpenMode.ReadOnly)
            );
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

using Microsoft.Data.Sqlite;

namespace Replanner.Daemon.Storage;

/// <summary>
/// The parts of a mission's snapshot. A part is the merger of its rows, and a step rewrites only the rows it changed.
/// </summary>
internal enum Part
{
    /// <summary>A row for the mission, and then one for each vehicle.</summary>
    Progress = 0,

    /// <summary>A row for each vehicle.</summary>
    Routes = 1,

    /// <summary>A row for all else, and then one for each run of a patrol's visits.</summary>
    Targets = 2,
    History = 3,
    Spec = 4,
}

/// <summary>The journal's tables, and how a file of an older format is brought up to date.</summary>
internal static class Schema
{
    public const string FileName = "journal.db";

    /// <summary>How far apart the rows of one part are.</summary>
    public const int SlotsPerIndex = 8;

    // "RPLN"
    private const int ApplicationId = 0x52504C4E;

    private const long FirstPartSlot = 1L << 40;
    private const int CommandTimeoutSeconds = 5;

    // Entry n takes format n to n + 1. Released entries never change, and each new one comes with a fixture of the
    // format before it.
    private static readonly string[] Migrations =
    [
        // Specs have a table of their own, since SQLite reads all of a large neighbouring row to compare keys in a
        // table without row ids.
        "CREATE TABLE specs (mission INTEGER PRIMARY KEY, body BLOB NOT NULL);\n"
            + "CREATE TABLE records (mission INTEGER NOT NULL, slot INTEGER NOT NULL, body BLOB NOT NULL, "
            + "PRIMARY KEY (mission, slot)) WITHOUT ROWID;",
        // Each mission's records are upgraded as it is loaded: see Format1.
        // A row's body may now be a number instead: that of a blob, whose pieces are here in order.
        "CREATE TABLE pieces (mission INTEGER NOT NULL, slot INTEGER NOT NULL, blob INTEGER NOT NULL, "
            + "body BLOB NOT NULL);\n"
            + "CREATE INDEX pieces_of_rows ON pieces (mission, slot, blob);",
    ];

    public static int Version => Migrations.Length;

    /// <summary>
    /// An event's slot is its sequence number, and the parts come after all events. A step then mostly writes one page.
    /// </summary>
    public static long SlotOf(Part part, int index = 0) => FirstPartSlot + (long)SlotsPerIndex * index + (int)part;

    public static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
                DefaultTimeout = CommandTimeoutSeconds,
            }.ToString()
        );
        connection.Open();
        return connection;
    }

    public static object? Run(this SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    /// <summary>The file's format, 0 if it is new; refuses one that this build must not touch.</summary>
    public static int VersionOf(SqliteConnection connection, string path)
    {
        var owner = (long)connection.Run("PRAGMA application_id")!;
        var version = (long)connection.Run("PRAGMA user_version")!;
        if (version < 0 || (owner != ApplicationId && !IsEmpty(connection)))
            throw new JournalException($"{path} is a database, but not a Replanner journal; it has been left as it is");
        if (version > Version)
        {
            throw new JournalException(
                $"the journal {path} has format {version}, from a newer Replanner; this one knows up to {Version}. "
                    + "It has been left as it is"
            );
        }

        return (int)version;
    }

    /// <summary>Each migration is one transaction, so a crash leaves one format or the next.</summary>
    public static void Upgrade(SqliteConnection connection, string path)
    {
        for (var version = VersionOf(connection, path); version < Version; version++)
        {
            connection.Run(
                $"""
                BEGIN IMMEDIATE;
                {Migrations[version]}
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {version + 1};
                COMMIT;
                """
            );
        }
    }

    private static bool IsEmpty(SqliteConnection connection) =>
        (long)connection.Run("SELECT count(*) FROM sqlite_schema")! == 0;
}

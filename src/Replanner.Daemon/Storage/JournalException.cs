using Microsoft.Data.Sqlite;

namespace Replanner.Daemon.Storage;

/// <summary>The journal cannot be opened, read or written. The message is fit for an operator.</summary>
internal sealed class JournalException(string message, bool isDamage = false, Exception? cause = null)
    : IOException(message, cause)
{
    // SQLite's result codes.
    private const int Corrupt = 11;
    private const int Full = 13;
    private const int NotADatabase = 26;

    public bool IsDamage => isDamage;

    /// <summary>The damage in a few words, for one that concerns a single mission.</summary>
    public string? Damage { get; private init; }

    public static JournalException Damaged(string path, string detail, Exception? cause = null) =>
        new(
            $"the journal {path} is damaged ({detail}); it has been left as it is. "
                + "Restore a copy, or move the folder away to start afresh",
            isDamage: true,
            cause
        )
        {
            Damage = $"the journal is damaged ({detail})",
        };

    public static JournalException From(string path, SqliteException fault) =>
        fault.SqliteErrorCode switch
        {
            Corrupt or NotADatabase => Damaged(path, fault.Message.TrimEnd('.'), fault),
            Full => new(
                $"the disk is full, or the journal {path} has reached its size limit; nothing was saved",
                isDamage: false,
                fault
            ),
            _ => new(
                $"the journal {path} cannot be used: {fault.Message.TrimEnd('.')}. Is its disk full or read-only?",
                isDamage: false,
                fault
            ),
        };
}

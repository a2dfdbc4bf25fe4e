using Microsoft.Data.Sqlite;

namespace Replanner.Daemon.Storage;

/// <summary>
/// A data folder, held by one daemon. No commit is large, so that none holds up another mission's for long: a large row
/// is first written as a blob, piece by piece, and what is no longer needed is swept away a little at a time.
/// </summary>
internal sealed class Journal : IDisposable
{
    // A larger file is checked after the start, so that vehicles need not wait for it.
    private const long CheckedAtOnceBytes = 32 << 20;

    // SQLite reads all of a large row to compare keys with it, so that would slow down the writing of its neighbours.
    private const int LargestRowBytes = 16 << 10;
    private const int PieceBytes = 256 << 10;

    private readonly FileStream _claim;
    private readonly CommitQueue _commits;
    private readonly StagedBlobs _staged;

    private Journal(FileStream claim, JournalReader reader, JournalWriter writer, bool isChecked)
    {
        _claim = claim;
        Reader = reader;
        _commits = new CommitQueue(writer, reader.Path);
        _staged = new StagedBlobs(writer.LastBlobAtStart);
        IsChecked = isChecked;
    }

    /// <inheritdoc cref="CommitQueue.Broken"/>
    public event Action<Exception>? Broken
    {
        add => _commits.Broken += value;
        remove => _commits.Broken -= value;
    }

    public JournalReader Reader { get; }

    public bool IsChecked { get; }

    /// <inheritdoc cref="CommitQueue.Fault"/>
    public JournalException? Fault => _commits.Fault;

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
    public Task CommitAsync(JournalEntry entry) =>
        entry.Rows.TrueForAll(IsSmall) ? _commits.CommitAsync(writer => writer.Put(entry)) : CommitLargeAsync(entry);

    /// <summary>
    /// Writes a large row's body ahead, and gives the row that stands for it. Nothing has changed until that is
    /// committed. The blob is kept until that row is committed or swept.
    /// </summary>
    public async Task<JournalRow> StageAsync(long mission, JournalRow row)
    {
        if (row.Body is not { Length: > LargestRowBytes } body)
            return row;

        var pieces = (body.Length + PieceBytes - 1) / PieceBytes;
        var staged = new JournalRow(row.Slot, Body: null, _staged.Begin(mission, row.Slot), pieces);
        try
        {
            for (var offset = 0; offset < body.Length; offset += PieceBytes)
            {
                var piece = body.AsMemory(offset, Math.Min(PieceBytes, body.Length - offset));
                await _commits.CommitAsync(writer => writer.PutPiece(mission, staged, piece.Span));
            }
            return staged;
        }
        catch
        {
            await SweepAsync(mission, staged);
            throw;
        }
    }

    /// <summary>Completes once the mission is gone for good. Its rows are then to be swept.</summary>
    public Task DeleteAsync(long mission) => _commits.CommitAsync(writer => writer.Delete(mission));

    /// <summary>Frees the space of a mission that has been deleted, or was never created.</summary>
    public Task SweepAsync(long mission)
    {
        _staged.Abandon(mission);
        return SweepAsync(writer => writer.SweepSome(mission));
    }

    /// <summary>
    /// For a staged row that has been committed or never will be. Frees its slot's blobs that were replaced or
    /// abandoned, and neither the one in use nor any that a commit may yet name.
    /// </summary>
    public Task SweepAsync(long mission, JournalRow staged)
    {
        if (staged.Body is not null)
            return Task.CompletedTask;
        var lastSettled = staged with { Blob = _staged.Settle(mission, staged) };
        return SweepAsync(writer => writer.SweepSome(mission, lastSettled));
    }

    /// <summary>Nothing more is written to a file that is known to be damaged.</summary>
    public void MarkDamaged(JournalException damage) => _commits.Fault = damage;

    /// <inheritdoc cref="CommitQueue.Recheck"/>
    public void Recheck() => _commits.Recheck();

    public void Dispose()
    {
        Reader.Dispose();
        _commits.Dispose();
        _claim.Dispose();
    }

    private static bool IsSmall(JournalRow row) => row.Body is { Length: <= LargestRowBytes };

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

    private async Task CommitLargeAsync(JournalEntry entry)
    {
        var staged = new JournalEntry(entry.Mission, []);
        try
        {
            foreach (var row in entry.Rows)
                staged.Rows.Add(await StageAsync(entry.Mission, row));
            await _commits.CommitAsync(writer => writer.Put(staged));
        }
        finally
        {
            _ = Task.Run(SweepReplacedAsync);
        }

        async Task SweepReplacedAsync()
        {
            foreach (var row in staged.Rows)
                await SweepAsync(entry.Mission, row);
        }
    }

    /// <param name="sweepSome">False once nothing is left.</param>
    private async Task SweepAsync(Func<JournalWriter, bool> sweepSome)
    {
        try
        {
            var hasSwept = true;
            while (hasSwept)
                await _commits.CommitAsync(SweepOnce);

            void SweepOnce(JournalWriter writer) => hasSwept = sweepSome(writer);
        }
        catch (JournalException)
        {
            // The rest goes with the slot's next blob, with its mission, or after the next start.
        }
    }
}

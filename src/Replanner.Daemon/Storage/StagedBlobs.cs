namespace Replanner.Daemon.Storage;

/// <summary>
/// Numbers the blobs, and knows those that a commit may yet name. They are committed in any order: a change stages
/// its spec out of turn, and a step may rewrite the old spec meanwhile.
/// </summary>
/// <param name="lastBlob">The highest number in the journal.</param>
internal sealed class StagedBlobs(long lastBlob)
{
    private readonly List<(long Mission, long Slot, long Blob)> _awaited = [];
    private long _lastBlob = lastBlob;

    /// <summary>The number for a new blob, which no sweep touches until it is settled.</summary>
    public long Begin(long mission, long slot)
    {
        lock (_awaited)
        {
            _lastBlob++;
            _awaited.Add((mission, slot, _lastBlob));
            return _lastBlob;
        }
    }

    /// <summary>A blob has been committed or abandoned.</summary>
    /// <returns>The number up to which all of its slot's blobs are settled.</returns>
    public long Settle(long mission, JournalRow staged)
    {
        lock (_awaited)
        {
            _awaited.Remove((mission, staged.Slot, staged.Blob));
            var oldest = _awaited.FindIndex(other => other.Mission == mission && other.Slot == staged.Slot);
            return oldest < 0 ? _lastBlob : _awaited[oldest].Blob - 1;
        }
    }

    /// <summary>Nothing more will be committed for a mission.</summary>
    public void Abandon(long mission)
    {
        lock (_awaited)
            _awaited.RemoveAll(staged => staged.Mission == mission);
    }
}

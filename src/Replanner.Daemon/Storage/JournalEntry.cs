using Google.Protobuf;

namespace Replanner.Daemon.Storage;

/// <summary>What one step writes to the journal, all or nothing.</summary>
internal sealed record JournalEntry(long Mission, List<JournalRow> Rows);

/// <summary>One event, or one row of a part.</summary>
/// <param name="Slot">Its place among its mission's rows.</param>
/// <param name="Body">The sealed message; null once that is on the disk as a blob.</param>
/// <param name="Blob">That blob's number.</param>
/// <param name="Pieces">How many pieces that blob has.</param>
internal readonly record struct JournalRow(long Slot, byte[]? Body, long Blob = 0, int Pieces = 0)
{
    public static JournalRow Of(Part part, IMessage message, int index = 0) =>
        new(Schema.SlotOf(part, index), Sealed.Write(message));

    public static JournalRow Of(V1.Event happened) => new((long)happened.Sequence, Sealed.Write(happened));
}

using Replanner.Formats.Import.Tables;

namespace Replanner.Formats.Import;

/// <summary>A table with named columns: a list of places and zones, or a mission of Litchi or INAV.</summary>
internal static class CsvReader
{
    public static bool TryRead(SourceFile file, MissionDraft draft)
    {
        if (Open(file) is not { } table)
            return false;

        if (Translate(table, draft) is { } items)
            MavItemReader.AddTo(draft, file, items);
        else
            new PlaceRows(table, draft).AddAll();
        table.Notes.WriteTo(draft.Notes);
        return true;
    }

    /// <summary>Null if none of the first lines is a header that has a position.</summary>
    public static CsvTable? Open(SourceFile file)
    {
        var header = CsvHeader.Find(
            file,
            Vocabulary.Patrol,
            PositionReader.HasDegrees,
            PositionReader.HasXAndY,
            PositionReader.HasPositionColumn
        );
        return header is null ? null : new CsvTable(file, header);
    }

    /// <summary>Null if the table is no ground station's mission.</summary>
    public static IEnumerable<MavItem>? Translate(CsvTable table, MissionDraft draft)
    {
        if (LitchiMission.Recognises(table))
            return new LitchiMission(table, draft).Items();
        return InavActions.FindColumn(table) is { } actions ? new InavMission(table, actions, draft).Items() : null;
    }
}

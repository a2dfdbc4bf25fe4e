using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>MAVProxy's and Mission Planner's old fence and rally files, which have no header.</summary>
internal static class LegacyReader
{
    // A return point, three corners, and the first corner again.
    private const int MinFenceRows = 5;

    // Four words mean something; the fifth is the rest of the line.
    private const int MostWords = 5;

    private static readonly char[] Separators = [' ', '\t', ';', '"'];

    public static bool TryRead(SourceFile file, MissionDraft draft)
    {
        var all = file.DataLines.Select(line => RowOf(file, line));
        var titles = all.Take(SourceFile.MaxTitleLines).TakeWhile(row => row.IsTitle).Count();
        var rows = new List<Row>();
        foreach (var row in all.Skip(titles))
        {
            if (row.IsTitle)
                return false;
            draft.Count(row.Where);
            rows.Add(row);
        }

        if (rows.Count > 0 && rows.All(row => row.IsRallyPoint))
        {
            foreach (var row in rows)
            {
                var point = MissionDraft.Point(
                    row.Where,
                    row.Number(1),
                    row.Number(2),
                    row.Number(3),
                    AltitudeFrame.Home
                );
                draft.AddRallyPoint(row.Where, point);
            }

            return true;
        }
        if (!IsFence(rows))
            return false;

        var corners = rows[1..^1].Select(row => MissionDraft.Point(row.Where, row.Number(0), row.Number(1)));
        draft.Zones.Add(new Zone { Polygon = { corners } });
        draft.Notes.Add($"{file.Name}: read as a fence; not carried over: its return point");
        return true;
    }

    private static Row RowOf(SourceFile file, SourceLine line) =>
        new(
            file.At(line.Number),
            file.RequireShort(line).Text.Split(Separators, MostWords, StringSplitOptions.RemoveEmptyEntries)
        );

    /// <summary>
    /// A return point, and then a polygon that ends where it began. Any other list of pairs could as well be waypoints.
    /// </summary>
    private static bool IsFence(List<Row> rows) =>
        rows.Count >= MinFenceRows
        && rows.All(row => row.IsPair && row.HasNumber)
        && rows[1].Words.SequenceEqual(rows[^1].Words);

    private sealed record Row(string Where, string[] Words)
    {
        public bool IsPair => Words.Length == 2;

        /// <summary>RALLY, latitude, longitude, altitude, and perhaps more.</summary>
        public bool IsRallyPoint => Words.Length >= 4 && Words[0].Equals("RALLY", StringComparison.OrdinalIgnoreCase);

        public bool HasNumber => Words.Any(word => word is ['-' or (>= '0' and <= '9'), ..]);

        public bool IsTitle => !HasNumber || !(IsPair || IsRallyPoint);

        public double Number(int index) => Numbers.Parse(Words[index], Where);
    }
}

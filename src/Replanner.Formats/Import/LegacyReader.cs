using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>MAVProxy's and Mission Planner's old fence and rally files, which have no header.</summary>
internal static class LegacyReader
{
    public static bool TryRead(SourceFile file, Drawing drawing)
    {
        var rows = file
            .Lines.Where(line => !line.Text.StartsWith('#'))
            .Select(line =>
                (
                    Where: file.At(line.Number),
                    Words: line.Text.Split([' ', '\t', ';', '"'], StringSplitOptions.RemoveEmptyEntries)
                )
            )
            .SkipWhile(row => !row.Words.Any(IsNumber) || (row.Words.Length != 2 && !IsRally(row.Words)))
            .ToList();
        if (rows.Count > 0 && rows.All(row => IsRally(row.Words)))
        {
            foreach (var (where, words) in rows)
            {
                drawing.AddRallyPoint(
                    Drawing.Point(
                        where,
                        Numbers.Parse(words[1], where),
                        Numbers.Parse(words[2], where),
                        Numbers.Parse(words[3], where),
                        AltitudeFrame.Home
                    )
                );
            }

            return true;
        }

        // A return point, and then a polygon that ends where it began. Any other list of pairs could as well be waypoints.
        if (
            rows.Count < 5
            || !rows.All(row => row.Words.Length == 2 && row.Words.Any(IsNumber))
            || !rows[1].Words.SequenceEqual(rows[^1].Words)
        )
        {
            return false;
        }

        drawing.Zones.Add(
            new Zone
            {
                Polygon =
                {
                    rows[1..^1]
                        .Select(row =>
                            Drawing.Point(
                                row.Where,
                                Numbers.Parse(row.Words[0], row.Where),
                                Numbers.Parse(row.Words[1], row.Where)
                            )
                        ),
                },
            }
        );
        drawing.Notes.Add($"{file.Name}: read as a fence; not carried over: its return point");
        return true;
    }

    private static bool IsRally(string[] words) =>
        words.Length >= 4 && words[0].Equals("RALLY", StringComparison.OrdinalIgnoreCase);

    private static bool IsNumber(string word) => word is ['-' or (>= '0' and <= '9'), ..];
}

using NetTopologySuite.Geometries;

namespace Replanner.Formats.Import.Zones;

/// <summary>
/// Mission Planner's .poly: a latitude and a longitude on each line. It is drawn for surveys as often as for fences,
/// so only a flag can say what it is.
/// </summary>
internal static class PolygonFileReader
{
    private const int FewestCorners = 3;

    private static readonly char[] Spaces = [' ', '\t', ';', '"', '\u00A0'];

    public static bool TryRead(SourceFile file, MissionDraft draft)
    {
        var titles = file
            .DataLines.Take(SourceFile.MaxTitleLines)
            .TakeWhile(line => PairOf(file, line) is null)
            .Count();
        var corners = new List<Coordinate>();
        foreach (var line in file.DataLines.Skip(titles))
        {
            if (PairOf(file, line) is not var (latitude, longitude))
                return false;
            var where = file.At(line.Number);
            draft.Areas.RequireRoom(where, corners.Count);
            if (draft.Stated is null && !(Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180))
                return false;
            corners.Add(Rings.CoordinateOf(MissionDraft.Point(where, latitude, longitude)));
        }
        if (corners.Count < FewestCorners)
            return false;

        var part = AreaPart.Polygon(file.Name, corners.ToArray());
        if (draft.Stated is { } stated)
        {
            draft.Areas.Add(new Area(file.Name, Name: "", stated, [part]));
            return true;
        }
        if (!IsFromMissionPlanner(file))
            return false;
        throw file.Fault(
            $"is a Mission Planner polygon of {part.CornerCount} corners, and does not say what it is for; "
                + $"give it with {ImportOptions.FenceFlag} to stay in it, or with {ImportOptions.NoFlyFlag} to stay out"
        );
    }

    private static bool IsFromMissionPlanner(SourceFile file) =>
        file.Name.EndsWith(".poly", StringComparison.OrdinalIgnoreCase)
        || file.Lines.Take(SourceFile.MaxTitleLines)
            .Any(line => line.Beginning.Contains("#saved by", StringComparison.OrdinalIgnoreCase));

    /// <summary>A comma parts the two only where nothing else does; otherwise it is a decimal comma.</summary>
    private static (double Latitude, double Longitude)? PairOf(SourceFile file, SourceLine line)
    {
        var words = file.RequireShort(line).Text.Split(Spaces, StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 1)
            words = words[0].Split(',');
        return
            words is [var first, var second]
            && Numbers.TryParse(first.TrimEnd(','), out var latitude)
            && Numbers.TryParse(second, out var longitude)
            ? (latitude, longitude)
            : null;
    }
}

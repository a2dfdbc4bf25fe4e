using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Replanner.Api;
using Replanner.Formats.Import.Zones;

namespace Replanner.Formats.Import.Maps;

/// <summary>
/// Ground stations and GPS programs draw a route twice: as named points, and as a line through them. The names then
/// say which points are home, the take-off and the landing.
/// </summary>
internal static partial class DrawnRoute
{
    // About a decimetre, as the point and the line may be written with different digits.
    private const double CellsPerDegree = 1e6;
    private const double SameHeightMetres = 1;
    private const int FewestShared = 2;

    /// <summary>The places in the line's order, if a line goes through the points; otherwise as they are.</summary>
    public static List<MapPlace> WithEachPlaceOnce(
        List<MapPlace> places,
        bool isPlanPicture,
        string file,
        MissionDraft draft
    )
    {
        var pointsAt = new Dictionary<(long, long), Queue<MapPlace>>();
        foreach (var point in places.Where(place => !place.IsVertex))
        {
            pointsAt.TryAdd(CellOf(point.Point), []);
            pointsAt[CellOf(point.Point)].Enqueue(point);
        }
        var onLine = places.Where(place => place.IsVertex).Select(vertex => CellOf(vertex.Point)).ToHashSet();
        if (onLine.Count(pointsAt.ContainsKey) < FewestShared)
            return places;

        var merged = new List<MapPlace>();
        foreach (var place in places)
        {
            var cell = CellOf(place.Point);
            if (place.IsVertex && pointsAt.TryGetValue(cell, out var points))
            {
                AddPointsAt(place, points, merged);
            }
            else if (!isPlanPicture && (place.IsVertex || !onLine.Contains(cell)))
            {
                merged.Add(place);
            }
            else if (!place.IsVertex && !onLine.Contains(cell))
            {
                draft.NoteOneOfMany(
                    "points",
                    $"{place.Where}: not carried over: {Fields.Quote(place.Label.Id)}, which is not flown to"
                );
            }
        }

        // Points may share a place, as home and the take-off do, that the line passes only once.
        merged.AddRange(pointsAt.Where(entry => onLine.Contains(entry.Key)).SelectMany(entry => entry.Value));
        draft.Notes.Add($"{file}: a line goes through its points, so each is read once");
        if (isPlanPicture)
            draft.Notes.Add($"{file}: is a picture of a plan, without its commands; import the .plan to keep them");
        return ReadNames(merged, isPlanPicture, draft);
    }

    [GeneratedRegex(@"^(?:(?:wp|waypoint) ?)?(?<number>\d+)? ?(?<rest>.*)$")]
    private static partial Regex ItemName();

    private static (long, long) CellOf(Coordinate point) =>
        ((long)Math.Round(point.X * CellsPerDegree), (long)Math.Round(point.Y * CellsPerDegree));

    /// <summary>The next point that is there stands for the vertex, and takes its height if it has none.</summary>
    private static void AddPointsAt(MapPlace vertex, Queue<MapPlace> points, List<MapPlace> merged)
    {
        if (points.TryDequeue(out var point))
        {
            var lacksHeight = !point.HasZ && point.Altitude is null && point.IsTarget;
            merged.Add(lacksHeight ? point with { Point = vertex.Point, Heights = vertex.Heights } : point);
            return;
        }

        // A line that climbs at a target means both heights.
        if (merged is [.., { IsTarget: true, HasZ: true } last] && CellOf(last.Point) == CellOf(vertex.Point))
        {
            var climbs = vertex.HasZ && Math.Abs(vertex.Point.Z - last.Point.Z) > SameHeightMetres;
            if (climbs && KindOf(last, isNumberedFromHome: true) == ItemKind.Waypoint)
                merged.Add(vertex);
        }
    }

    private static ItemKind KindOf(MapPlace place, bool isNumberedFromHome)
    {
        if (place.IsVertex || place.Label.IsPlace)
            return ItemKind.Waypoint;
        var name = ItemName().Match(ZoneWords.WordsOf(place.Label.Id));
        return name.Groups["rest"].Value.Replace(" ", "") switch
        {
            "" when name.Groups["number"].Value == "0" && isNumberedFromHome => ItemKind.Home,
            "h" or "home" or "homeposition" or "plannedhome" or "launch" => ItemKind.Home,
            "takeoff" or "vtoltakeoff" => ItemKind.TakeOff,
            "land" or "landing" or "vtolland" or "vtoltransitionandland" => ItemKind.Landing,
            _ => ItemKind.Waypoint,
        };
    }

    private static List<MapPlace> ReadNames(List<MapPlace> places, bool isPlanPicture, MissionDraft draft)
    {
        // Other programs count from 0 too, but their first point is in the air like the rest.
        var startsOnGround = places is [var first, var second, ..] && first.Point.Z < second.Point.Z - SameHeightMetres;
        var kept = new List<MapPlace>();
        foreach (var place in places)
        {
            var kind = KindOf(place, isPlanPicture || startsOnGround);
            if (kind == ItemKind.Home)
            {
                kept.Add(place with { Label = new Label("home", name: null) });
                continue;
            }
            if (kind == ItemKind.Waypoint)
            {
                var isNumber = int.TryParse(place.Label.Id, out var number) && isPlanPicture;
                kept.Add(isNumber ? place with { Label = new Label(role: null, $"wp{number}") } : place);
                if (place.IsTarget)
                    draft.Landing = null;
                continue;
            }

            var ground = Rings.PointOf(place.Point);
            draft.Ground ??= ground;
            if (kind == ItemKind.Landing)
                draft.Landing = ground;
            var what = kind == ItemKind.Landing ? "a landing" : "a take-off";
            draft.NoteOneOfMany("ends", $"{place.Where}: {Fields.Quote(place.Label.Id)} is {what}, and no target");
        }
        return kept;
    }

    private enum ItemKind
    {
        Waypoint,
        Home,
        TakeOff,
        Landing,
    }
}

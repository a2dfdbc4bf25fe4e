using System.Text.RegularExpressions;
using System.Xml.Linq;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>KML: points and the vertices of lines become places; polygons and points with a radius, zones.</summary>
internal static partial class KmlReader
{
    public static void Read(XElement root, SourceFile file, MissionDraft draft)
    {
        foreach (var other in root.All("NetworkLink").Concat(root.All("Track")).Concat(root.All("Model")))
            draft.Notes.Add($"{file.At(other)}: not carried over: a {other.Name.LocalName}");
        foreach (var placemark in root.All("Placemark"))
            ReadPlacemark(placemark, file, draft);
    }

    private static void ReadPlacemark(XElement placemark, SourceFile file, MissionDraft draft)
    {
        string? Data(string key) =>
            placemark.All("Data").FirstOrDefault(data => data.Attribute("name")?.Value == key)?.Child("value");

        var where = file.At(placemark);
        var role = Data("role");
        var name = placemark.Child("name");
        if (placemark.All("innerBoundaryIs").Any())
        {
            throw new InvalidInputException(
                where,
                "a polygon must be one ring; draw a hole as a no-fly zone of its own"
            );
        }

        if (role == Export.MapWriter.RouteRole)
            return;

        foreach (var shape in placemark.Descendants().Where(element => element.Child("coordinates") is not null))
        {
            var points = ReadPoints(shape, file.At(shape), FrameOf(shape, Data("altitudeFrame")));
            if (shape.Is("LinearRing"))
            {
                draft.AddArea(where, role ?? name, new Zone { Polygon = { points } });
            }
            else if (Numbers.Optional(Data("radius"), where) is { } radius)
            {
                draft.AddArea(where, role ?? name, new Zone { Centre = points.FirstOrDefault(), RadiusM = radius });
            }
            else
            {
                // A line's name is not that of its vertices.
                var pointName = shape.Is("Point") ? name : null;
                foreach (var point in points)
                    draft.AddPlace(file, where, role, pointName, point, Numbers.Optional(Data("reward"), where));
            }
        }
    }

    /// <summary>KML has no mode for "above home", so our own files state that frame as data.</summary>
    private static AltitudeFrame FrameOf(XElement shape, string? stated)
    {
        if (stated == nameof(AltitudeFrame.Home))
            return AltitudeFrame.Home;
        return shape.Child("altitudeMode") switch
        {
            "absolute" => AltitudeFrame.SeaLevel,
            "relativeToGround" => AltitudeFrame.Terrain,
            _ => AltitudeFrame.Unspecified,
        };
    }

    private static List<GeoPoint> ReadPoints(XElement shape, string where, AltitudeFrame frame)
    {
        var text = SpacedComma().Replace(shape.Child("coordinates")!, ",");
        var tuples = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return [.. tuples.Select(tuple => ReadPoint(tuple, where, frame))];
    }

    private static GeoPoint ReadPoint(string tuple, string where, AltitudeFrame frame)
    {
        var parts = tuple.Split(',');
        if (parts.Length is not (2 or 3))
        {
            throw new InvalidInputException(
                where,
                $"{Api.Fields.Quote(tuple)} is not longitude,latitude or longitude,latitude,altitude"
            );
        }

        var latitude = Numbers.Parse(parts[1], where);
        var longitude = Numbers.Parse(parts[0], where);

        // KML ignores the altitudes of what is clamped to the ground, as it is by default; so do we.
        var altitude = frame == AltitudeFrame.Unspecified ? null : Numbers.Optional(parts.ElementAtOrDefault(2), where);
        return MissionDraft.Point(where, latitude, longitude, altitude, frame);
    }

    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedComma();
}

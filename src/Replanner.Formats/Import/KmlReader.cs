using System.Buffers;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>KML: points and the vertices of lines become places; polygons and points with a radius, zones.</summary>
internal sealed class KmlReader(XmlTree xml, SourceFile file, MissionDraft draft)
{
    private static readonly SearchValues<char> Spaces = SearchValues.Create(" \t\r\n\u00A0\u2009\u202F\u3000");

    public void Read()
    {
        foreach (var other in xml.Outermost(XmlTree.Root, IsUnused))
            draft.NoteOneOfMany(xml.NameOf(other), $"{xml.At(other)}: not carried over: a {xml.NameOf(other)}");
        foreach (var placemark in xml.Outermost(XmlTree.Root, "Placemark"))
            ReadPlacemark(placemark);
    }

    /// <summary>White space separates the tuples, unless it is beside a comma.</summary>
    private static IEnumerable<string> Tuples(string text)
    {
        var start = SkipSpaces(text, 0);
        var at = start;
        while (at < text.Length)
        {
            var length = text.AsSpan(at).IndexOfAny(Spaces);
            var end = length < 0 ? text.Length : at + length;
            at = SkipSpaces(text, end);
            if (at < text.Length && (text[at] == ',' || text[end - 1] == ','))
                continue;
            yield return text[start..end];
            start = at;
        }
    }

    private static int SkipSpaces(string text, int from) =>
        text.AsSpan(from).IndexOfAnyExcept(Spaces) is var count and >= 0 ? from + count : text.Length;

    private static GeoPoint ReadPoint(string tuple, string where, AltitudeFrame frame)
    {
        if (tuple.AsSpan().Count(',') is not (1 or 2))
        {
            throw new InvalidInputException(
                where,
                $"{Api.Fields.Quote(tuple)} is not longitude,latitude or longitude,latitude,altitude"
            );
        }

        var parts = tuple.Split(',');
        var latitude = Numbers.Parse(parts[1], where);
        var longitude = Numbers.Parse(parts[0], where);

        // KML ignores the altitudes of what is clamped to the ground, as it is by default; so do we.
        var altitude = frame == AltitudeFrame.Unspecified ? null : Numbers.Optional(parts.ElementAtOrDefault(2), where);
        return MissionDraft.Point(where, latitude, longitude, altitude, frame);
    }

    private bool IsUnused(int element) =>
        xml.Is(element, "NetworkLink") || xml.Is(element, "Track") || xml.Is(element, "Model");

    private void ReadPlacemark(int placemark)
    {
        var where = xml.At(placemark);
        draft.Count(where);
        if (xml.Outermost(placemark, "innerBoundaryIs").Any())
        {
            throw new InvalidInputException(
                where,
                "a polygon must be one ring; draw a hole as a no-fly zone of its own"
            );
        }

        var data = DataOf(placemark);
        var role = data.GetValueOrDefault("role");
        if (role == Export.MapWriter.RouteRole)
            return;

        var label = new Label(role, xml.ChildText(placemark, "name"));

        // A line's name is not that of its vertices.
        var vertexLabel = new Label(role, name: null);
        var radius = new Lazy<double?>(() => Numbers.Optional(data.GetValueOrDefault("radius"), where));
        var reward = new Lazy<double?>(() => Numbers.Optional(data.GetValueOrDefault("reward"), where));
        foreach (var shape in xml.Outermost(placemark, element => xml.Child(element, "coordinates") is not null))
        {
            var points = ReadPoints(shape, FrameOf(shape, data.GetValueOrDefault("altitudeFrame")));
            if (xml.Is(shape, "LinearRing"))
            {
                draft.AddArea(where, label, points);
            }
            else if (radius.Value is { } metres)
            {
                draft.AddCircle(where, label.IsExclusion(where), points.FirstOrDefault(), metres);
            }
            else
            {
                foreach (var point in points)
                    draft.AddPlace(file, where, xml.Is(shape, "Point") ? label : vertexLabel, point, reward.Value);
            }
        }
    }

    /// <summary>The first value under each of the names that mean something to us.</summary>
    private Dictionary<string, string?> DataOf(int placemark)
    {
        var values = new Dictionary<string, string?>();
        foreach (var data in xml.Outermost(placemark, "Data"))
        {
            if (xml.Attribute(data, "name") is ("role" or "radius" or "reward" or "altitudeFrame") and var name)
                values.TryAdd(name, xml.ChildText(data, "value"));
        }
        return values;
    }

    /// <summary>KML has no mode for "above home", so our own files state that frame as data.</summary>
    private AltitudeFrame FrameOf(int shape, string? stated)
    {
        if (stated == nameof(AltitudeFrame.Home))
            return AltitudeFrame.Home;
        return xml.ChildText(shape, "altitudeMode") switch
        {
            "absolute" => AltitudeFrame.SeaLevel,
            "relativeToGround" => AltitudeFrame.Terrain,
            _ => AltitudeFrame.Unspecified,
        };
    }

    private IEnumerable<GeoPoint> ReadPoints(int shape, AltitudeFrame frame)
    {
        var where = xml.At(shape);
        return Tuples(xml.ChildText(shape, "coordinates")!).Select(tuple => ReadPoint(tuple, where, frame));
    }
}

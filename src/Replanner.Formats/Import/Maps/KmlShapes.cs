using System.Buffers;
using NetTopologySuite.Geometries;
using Replanner.Planning;

namespace Replanner.Formats.Import.Maps;

/// <summary>The points, lines, tracks and polygons of KML's placemarks.</summary>
internal sealed class KmlShapes(XmlTree xml)
{
    private static readonly SearchValues<char> Spaces = SearchValues.Create(" \t\r\n\u00A0\u2009\u202F\u3000");

    private readonly PositionReader _positions = new(CoordinateSystem.Wgs84);

    /// <summary>Over land the sea floor is the ground. Null for what is no mode.</summary>
    public static HeightMode? ModeOf(string? mode) =>
        mode?.ToLowerInvariant() switch
        {
            "absolute" => HeightMode.AboveSea,
            "relativetoground" or "relativetoseafloor" => HeightMode.AboveGround,
            "clamptoground" or "clampedtoground" or "clamptoseafloor" => HeightMode.Clamped,
            _ => null,
        };

    public List<MapShape> Of(int placemark)
    {
        // Tracks that are joined may state their mode once, and some programs put it on the placemark.
        var holder = xml.Child(placemark, "MultiTrack") ?? xml.Child(placemark, "MultiGeometry") ?? placemark;
        var shared = ModeOf(xml.ChildText(holder, "altitudeMode")) ?? HeightMode.Clamped;
        return
        [
            .. xml.Outermost(placemark, IsShape)
                .Select(shape => Read(shape) with { Heights = ModeOf(xml.ChildText(shape, "altitudeMode")) ?? shared }),
        ];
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

    private bool IsShape(int element) =>
        xml.Is(element, "Polygon") || xml.Is(element, "Track") || xml.Child(element, "coordinates") is not null;

    private MapShape Read(int shape)
    {
        var where = xml.At(shape);
        if (xml.Is(shape, "Track"))
        {
            // A track leaves a position empty where only its other readings are known.
            var texts = xml.Outermost(shape, "coord").Select(xml.Text).Where(text => text.Length > 0);
            return MapShape.Line(where, [.. texts.Select(text => ReadPoint(string.Join(',', Tuples(text)), where))]);
        }
        if (xml.Is(shape, "Polygon"))
            return new MapShape(where, ShapeKind.Polygon, ReadRings(shape, where));

        var points = ReadPoints(xml.Child(shape, "coordinates")!.Value, where);
        if (xml.Is(shape, "LinearRing"))
            return new MapShape(where, ShapeKind.Polygon, [points]);
        return xml.Is(shape, "Point") && points is [var point]
            ? MapShape.Point(where, point)
            : MapShape.Line(where, points);
    }

    private List<Coordinate[]> ReadRings(int polygon, string where)
    {
        var rings = xml.Children(polygon)
            .OrderBy(boundary => xml.Is(boundary, "innerBoundaryIs"))
            .SelectMany(boundary =>
                xml.Is(boundary, "coordinates") ? [boundary] : xml.Outermost(boundary, "coordinates")
            )
            .Select(ring => ReadPoints(ring, where))
            .ToList();
        return rings.Count > 0 ? rings : throw new InvalidInputException(where, "an area needs at least three corners");
    }

    private Coordinate[] ReadPoints(int coordinates, string where) =>
        [.. Tuples(xml.Text(coordinates)).Select(tuple => ReadPoint(tuple, where))];

    private Coordinate ReadPoint(string tuple, string where)
    {
        if (tuple.AsSpan().Count(',') is not (1 or 2))
        {
            throw new InvalidInputException(
                where,
                $"{Api.Fields.Quote(tuple)} is not longitude,latitude or longitude,latitude,altitude"
            );
        }

        var parts = tuple.Split(',');
        var altitude = Numbers.Optional(parts.ElementAtOrDefault(2), where) ?? double.NaN;
        return _positions.Read(Numbers.Parse(parts[0], where), Numbers.Parse(parts[1], where), altitude, () => where);
    }
}

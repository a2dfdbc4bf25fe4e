using System.Text.Json;
using NetTopologySuite.Geometries;
using Replanner.Formats.Import.Zones;
using Replanner.Formats.Json;

namespace Replanner.Formats.Import.Maps;

/// <summary>GeoJSON's geometries, with the circles and layers that ED-318 adds to them.</summary>
internal static class GeoJsonShapes
{
    /// <summary>Adds none for what is no geometry.</summary>
    public static void Add(JsonValue geometry, PositionReader positions, List<MapShape> shapes)
    {
        var coordinates = geometry["coordinates"];
        MapShape PointOf(JsonValue point) => MapShape.Point(point.Where, ReadPoint(point, positions));
        MapShape LineOf(JsonValue line) => MapShape.Line(line.Where, ReadLine(line, positions));
        MapShape PolygonOf(JsonValue rings) =>
            rings.Count > 0
                ? new MapShape(rings.Where, ShapeKind.Polygon, ReadLines(rings, positions))
                : throw rings.Fault("an area needs at least three corners");

        var type = geometry["type"].Text?.ToLowerInvariant();
        var own = type switch
        {
            "point" or "circle" => [PointOf(coordinates)],
            "multipoint" => coordinates.Items.Select(PointOf),
            "linestring" => [LineOf(coordinates)],
            "multilinestring" => coordinates.Items.Select(LineOf),
            "polygon" => [PolygonOf(coordinates)],
            "multipolygon" => coordinates.Items.Select(PolygonOf),
            _ => [],
        };

        // ED-318's radius is in metres, whatever the unit of its layer.
        var radius = geometry.Has("extent") ? geometry["extent"]["radius"] : geometry["radius"];
        double? metres = radius.IsAbsent ? null : radius.Number;
        var layer = geometry["layer"];
        var limits = VerticalLimits.Of(
            Limit(layer["lower"], layer["uom"], layer["lowerReference"]),
            Limit(layer["upper"], layer["uom"], layer["upperReference"])
        );
        foreach (var shape in own)
        {
            if (shapes.Count == AreaList.MostParts)
                throw geometry.Fault($"has more than {AreaList.MostParts} parts, which is the limit");
            shapes.Add(shape with { RadiusMetres = metres, Limits = limits });
        }
        if (type != "geometrycollection")
            return;
        foreach (var part in geometry["geometries"].Items)
            Add(part, positions, shapes);
    }

    /// <summary>Like "120 m AGL"; null if there is no height.</summary>
    public static string? Limit(JsonValue height, JsonValue unit, JsonValue reference)
    {
        if (height.IsAbsent)
            return null;
        var number = height.Text ?? height.Element.GetRawText();
        return $"{number} {unit.Text?.ToLowerInvariant() ?? "m"} {reference.Text}".Trim();
    }

    public static Coordinate[][] ReadLines(JsonValue lines, PositionReader positions) =>
        [.. lines.Items.Select(line => ReadLine(line, positions))];

    public static Coordinate ReadPoint(JsonValue point, PositionReader positions)
    {
        if (point.Count < 2)
            throw point.Fault("must be a longitude and a latitude");

        // A country's file has a million numbers, so a path is put together only for one that is not plain.
        double Part(int index)
        {
            var part = point.Element[index];
            var isPlain = part.ValueKind == JsonValueKind.Number && double.IsFinite(part.GetDouble());
            return isPlain ? part.GetDouble() : point.Items.ElementAt(index).Number;
        }
        var hasZ = point.Count > 2 && point.Element[2].ValueKind != JsonValueKind.Null;
        return positions.Read(Part(0), Part(1), hasZ ? Part(2) : double.NaN, () => point.Where);
    }

    private static Coordinate[] ReadLine(JsonValue line, PositionReader positions) =>
        [.. line.Items.Select(point => ReadPoint(point, positions))];
}

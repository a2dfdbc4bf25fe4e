using Replanner.Formats.Json;
using Replanner.V1;

namespace Replanner.Formats.Import;

internal static class GeoJsonReader
{
    public static bool Recognises(JsonValue root) =>
        root.Has("features") || root.Has("geometry") || root.Has("coordinates") || root.Has("geometries");

    public static IReadOnlyList<JsonValue> Features(JsonValue root)
    {
        if (
            root["crs"]["properties"]["name"].Text is { } system
            && !system.Contains("CRS84")
            && !system.Contains("4326")
        )
        {
            throw root["crs"].Fault($"{system} is not longitude and latitude; export it as WGS 84");
        }

        return root.Has("features") ? root["features"].Items : [root];
    }

    public static void Read(JsonValue root, Drawing drawing)
    {
        foreach (var feature in Features(root))
            ReadGeometry(feature.Has("geometry") ? feature["geometry"] : feature, feature["properties"], drawing);
    }

    private static void ReadGeometry(JsonValue geometry, JsonValue properties, Drawing drawing)
    {
        var (role, name, coordinates) = (
            properties["role"].Text,
            properties["name"].Text ?? properties["id"].Text,
            geometry["coordinates"]
        );
        var frame =
            Enum.TryParse<AltitudeFrame>(properties["altitudeFrame"].Text, out var stated) && Enum.IsDefined(stated)
                ? stated
                : AltitudeFrame.SeaLevel;
        GeoPoint Point(JsonValue point) =>
            point.Items is [var longitude, var latitude, ..] parts
                ? Drawing.Point(
                    point.Where,
                    latitude.Number,
                    longitude.Number,
                    parts.Count > 2 ? parts[2].Number : null,
                    frame
                )
                : throw point.Fault("must be a longitude and a latitude");
        void AddPoints(IEnumerable<JsonValue> points)
        {
            foreach (var point in points)
            {
                drawing.AddPlace(
                    geometry.File,
                    point.Where,
                    role,
                    name,
                    Point(point),
                    properties.Has("reward") ? properties["reward"].Number : null
                );
            }
        }

        switch (geometry["type"].Text?.ToLowerInvariant())
        {
            case var _ when role == Export.MapWriter.RouteRole:
                break;
            case "point" when properties.Has("radius"):
                drawing.AddArea(
                    geometry.Where,
                    role ?? name,
                    new Zone { Centre = Point(coordinates), RadiusM = properties["radius"].Number }
                );
                break;
            case "point":
                AddPoints([coordinates]);
                break;
            case "multipoint" or "linestring":
                AddPoints(coordinates.Items);
                break;
            case "multilinestring":
                AddPoints(coordinates.Items.SelectMany(line => line.Items));
                break;
            case ("polygon" or "multipolygon") and var type:
                foreach (var polygon in type == "polygon" ? [coordinates] : coordinates.Items)
                {
                    var ring = polygon.Items is [var outer]
                        ? outer
                        : throw polygon.Fault("must be one ring; draw a hole as a no-fly zone of its own");
                    drawing.AddArea(polygon.Where, role ?? name, new Zone { Polygon = { ring.Items.Select(Point) } });
                }
                break;
            case "geometrycollection":
                foreach (var part in geometry["geometries"].Items)
                    ReadGeometry(part, properties, drawing);
                break;
            default:
                drawing.Notes.Add($"{geometry.Where}: not carried over: it has no geometry");
                break;
        }
    }
}

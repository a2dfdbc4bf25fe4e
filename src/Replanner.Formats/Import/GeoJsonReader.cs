using Replanner.Formats.Json;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// GeoJSON: points and the vertices of lines become places; polygons and points with a radius, zones.
/// </summary>
internal static class GeoJsonReader
{
    public static bool Recognises(JsonValue root) =>
        root.Has("features") || root.Has("geometry") || root.Has("coordinates") || root.Has("geometries");

    public static IReadOnlyList<JsonValue> Features(JsonValue root)
    {
        if (root["crs"]["properties"]["name"].Text is { } system && !IsWgs84(system))
            throw root["crs"].Fault($"{system} is not longitude and latitude; export it as WGS 84");

        return root.Has("features") ? root["features"].Items : [root];
    }

    public static void Read(JsonValue root, MissionDraft draft)
    {
        foreach (var feature in Features(root))
            ReadGeometry(feature.Has("geometry") ? feature["geometry"] : feature, feature["properties"], draft);
    }

    private static bool IsWgs84(string system) => system.Contains("CRS84") || system.Contains("4326");

    private static void ReadGeometry(JsonValue geometry, JsonValue properties, MissionDraft draft)
    {
        var feature = new Feature(properties, draft);
        if (feature.Role == Export.MapWriter.RouteRole)
            return;

        var coordinates = geometry["coordinates"];
        switch (geometry["type"].Text?.ToLowerInvariant())
        {
            case "point" when properties.Has("radius"):
                feature.AddCircle(geometry.Where, coordinates);
                break;
            case "point":
                feature.AddPoints([coordinates]);
                break;
            case "multipoint" or "linestring":
                feature.AddPoints(coordinates.Items);
                break;
            case "multilinestring":
                feature.AddPoints(coordinates.Items.SelectMany(line => line.Items));
                break;
            case "polygon":
                feature.AddPolygon(coordinates);
                break;
            case "multipolygon":
                foreach (var polygon in coordinates.Items)
                    feature.AddPolygon(polygon);
                break;
            case "geometrycollection":
                foreach (var part in geometry["geometries"].Items)
                    ReadGeometry(part, properties, draft);
                break;
            default:
                draft.Notes.Add($"{geometry.Where}: not carried over: it has no geometry");
                break;
        }
    }

    /// <summary>Adds shapes as one feature's properties describe them.</summary>
    private sealed class Feature(JsonValue properties, MissionDraft draft)
    {
        private readonly string? _name = properties["name"].Text ?? properties["id"].Text;
        private readonly AltitudeFrame _frame = FrameOf(properties["altitudeFrame"].Text);

        public string? Role { get; } = properties["role"].Text;

        public void AddPoints(IEnumerable<JsonValue> points)
        {
            foreach (var point in points)
            {
                var place = ReadPoint(point);
                double? reward = properties.Has("reward") ? properties["reward"].Number : null;
                draft.AddPlace(point.File, point.Where, Role, _name, place, reward);
            }
        }

        public void AddCircle(string where, JsonValue centre)
        {
            var zone = new Zone { Centre = ReadPoint(centre), RadiusM = properties["radius"].Number };
            draft.AddArea(where, Role ?? _name, zone);
        }

        public void AddPolygon(JsonValue polygon)
        {
            if (polygon.Items is not [var ring])
                throw polygon.Fault("must be one ring; draw a hole as a no-fly zone of its own");
            draft.AddArea(polygon.Where, Role ?? _name, new Zone { Polygon = { ring.Items.Select(ReadPoint) } });
        }

        private static AltitudeFrame FrameOf(string? stated) =>
            Enum.TryParse<AltitudeFrame>(stated, out var frame) && Enum.IsDefined(frame)
                ? frame
                : AltitudeFrame.SeaLevel;

        private GeoPoint ReadPoint(JsonValue point)
        {
            var parts = point.Items;
            if (parts is not [var longitude, var latitude, ..])
                throw point.Fault("must be a longitude and a latitude");
            return MissionDraft.Point(
                point.Where,
                latitude.Number,
                longitude.Number,
                parts.Count > 2 ? parts[2].Number : null,
                _frame
            );
        }
    }
}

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

    public static IEnumerable<JsonValue> Features(JsonValue root)
    {
        if (root["crs"]["properties"]["name"].Text is { } system && !IsWgs84(system))
            throw root["crs"].Fault($"{Api.Fields.Shorten(system)} is not longitude and latitude; export it as WGS 84");

        return root.Has("features") ? root["features"].Items : [root];
    }

    public static void Read(JsonValue root, MissionDraft draft)
    {
        foreach (var feature in Features(root))
        {
            var geometry = feature.Has("geometry") ? feature["geometry"] : feature;
            ReadGeometry(geometry, new Feature(feature["properties"], draft), draft);
        }
    }

    private static bool IsWgs84(string system) => system.Contains("CRS84") || system.Contains("4326");

    private static void ReadGeometry(JsonValue geometry, Feature feature, MissionDraft draft)
    {
        var where = geometry.Where;
        draft.Count(where);
        if (feature.Role == Export.MapWriter.RouteRole)
            return;

        var coordinates = geometry["coordinates"];
        switch (geometry["type"].Text?.ToLowerInvariant())
        {
            case "point" when feature.HasRadius:
                feature.AddCircle(where, coordinates);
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
                    ReadGeometry(part, feature, draft);
                break;
            default:
                draft.NoteOneOfMany("geometry", $"{where}: not carried over: it has no geometry");
                break;
        }
    }

    /// <summary>
    /// Adds shapes as one feature's properties describe them. Each is looked up once, since a feature may have very
    /// many properties and very many points.
    /// </summary>
    private sealed class Feature(JsonValue properties, MissionDraft draft)
    {
        private readonly Label _label = new(properties["role"].Text, properties["name"].Text ?? properties["id"].Text);
        private readonly AltitudeFrame _frame = FrameOf(properties["altitudeFrame"].Text);
        private readonly Lazy<double> _radius = new(() => properties["radius"].Number);
        private readonly Lazy<double?> _reward = new(() =>
            properties.Has("reward") ? properties["reward"].Number : null
        );

        public string? Role { get; } = properties["role"].Text;

        public bool HasRadius { get; } = properties.Has("radius");

        public void AddPoints(IEnumerable<JsonValue> points)
        {
            foreach (var point in points)
                draft.AddPlace(point.File, point.Where, _label, ReadPoint(point), _reward.Value);
        }

        public void AddCircle(string where, JsonValue centre) =>
            draft.AddCircle(where, _label.IsExclusion(where), ReadPoint(centre), _radius.Value);

        public void AddPolygon(JsonValue polygon)
        {
            if (polygon.Count != 1)
                throw polygon.Fault("must be one ring; draw a hole as a no-fly zone of its own");
            draft.AddArea(polygon.Where, _label, polygon.Items.First().Items.Select(ReadPoint));
        }

        private static AltitudeFrame FrameOf(string? stated) =>
            Enum.TryParse<AltitudeFrame>(stated, out var frame) && Enum.IsDefined(frame)
                ? frame
                : AltitudeFrame.SeaLevel;

        private GeoPoint ReadPoint(JsonValue point)
        {
            var parts = point.First(3);
            if (parts is not [var longitude, var latitude, ..])
                throw point.Fault("must be a longitude and a latitude");
            return MissionDraft.Point(
                point.Where,
                latitude.Number,
                longitude.Number,
                parts.Length > 2 ? parts[2].Number : null,
                _frame
            );
        }
    }
}

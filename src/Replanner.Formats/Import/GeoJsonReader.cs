using System.Text.Json;
using Replanner.Formats.Import.Maps;
using Replanner.Formats.Import.Zones;
using Replanner.Formats.Json;

namespace Replanner.Formats.Import;

/// <summary>GeoJSON, and the ED-318 geozones that are written in it.</summary>
internal static class GeoJsonReader
{
    public static bool Recognises(JsonValue root) =>
        root.Has("features") || root.Has("geometry") || root.Has("coordinates") || root.Has("geometries");

    /// <summary>For a reader that takes the coordinates as they stand.</summary>
    public static IEnumerable<JsonValue> Features(JsonValue root) =>
        SystemOf(root).UtmZone is null
            ? FeaturesOf(root)
            : throw root["crs"].Fault("sites must be in longitude and latitude; export them as WGS 84");

    public static void Read(JsonValue root, MissionDraft draft)
    {
        var system = SystemOf(root);
        if (system.Note is { } note)
            draft.Notes.Add($"{root.File.Name}: {note}");

        var map = new MapImport(root.File, draft);
        var positions = new PositionReader(system);
        var group = GroupOf(root);
        foreach (var feature in FeaturesOf(root))
        {
            var geometry = GeometryOf(feature);
            var shapes = new List<MapShape>();
            GeoJsonShapes.Add(geometry, positions, shapes);
            if (shapes.Count > 0)
            {
                map.Add(new MapFeature(feature.Where, PropertiesOf(feature, map.Unused), shapes) { Group = group });
                continue;
            }

            draft.Count(geometry.Where);
            if (geometry["type"].IsAbsent && geometry.Element.ValueKind != JsonValueKind.Array)
                draft.NoteOneOfMany("geometry", $"{geometry.Where}: not carried over: it has no geometry");
            else
                draft.RefuseUnlessAccepted(geometry.Where, "an empty or unknown geometry", "draw it again");
        }
        map.Finish();
    }

    /// <summary>Whether the file forbids flying at some of its features, and so is no plain list of sites.</summary>
    public static bool HasNoFly(JsonValue root)
    {
        var group = GroupOf(root);
        return FeaturesOf(root)
            .Any(feature =>
            {
                var properties = PropertiesOf(feature, new UnusedNames());
                var label = new Label(properties.Role, properties.Name)
                {
                    ByProperty = properties.Clue,
                    ByGroup = group,
                };
                return label.AsForbiddenPlace() is not null || GeometryOf(feature).Has("extent");
            });
    }

    private static IEnumerable<JsonValue> FeaturesOf(JsonValue root) =>
        root.Has("features") ? root["features"].Items : [root];

    private static JsonValue GeometryOf(JsonValue feature) =>
        feature.Has("geometry") || feature["type"].Text == "Feature" ? feature["geometry"] : feature;

    private static ZoneClue GroupOf(JsonValue root) => ZoneClue.OfGroup("layer", root["name"].Text) ?? default;

    private static CoordinateSystem SystemOf(JsonValue root)
    {
        var crs = root["crs"];
        var name = crs.Text ?? crs["properties"]["name"].Text ?? TextOf(crs["properties"]["code"]);
        return name is null ? CoordinateSystem.Wgs84 : CoordinateSystem.OfCode(name, crs.Where, root.File.Name);
    }

    private static MapProperties PropertiesOf(JsonValue feature, UnusedNames unused)
    {
        var properties = new MapProperties(feature["properties"].Where, unused);
        foreach (var (name, value) in feature["properties"].Members)
        {
            properties.Add(name, TextOf(value), isNumber: value.Element.ValueKind == JsonValueKind.Number);
            if (value.Element.ValueKind != JsonValueKind.Object)
                continue;
            foreach (var (innerName, inner) in value.Members)
                properties.Add(ZoneClue.OfProperty(innerName, TextOf(inner) ?? ""));
        }

        var geometry = GeometryOf(feature);
        if (geometry["layer"].Has("upperReference") && !properties.Clue.SaysNoFly)
            properties.Add(new ZoneClue(ZoneWord.Obstacle, "being a geozone"));
        return properties;
    }

    /// <summary>Of a list, that of its first item: ED-318 gives a name once for each language.</summary>
    private static string? TextOf(JsonValue value) =>
        value.Element.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => null,
            JsonValueKind.String => value.Text,
            JsonValueKind.Array => value.First(1) is [var first] ? TextOf(first) : null,
            JsonValueKind.Object => value["text"].Text ?? "{...}",
            _ => value.Element.GetRawText(),
        };
}

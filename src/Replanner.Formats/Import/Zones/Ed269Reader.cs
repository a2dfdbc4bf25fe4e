using System.Text.Json;
using Replanner.Api;
using Replanner.Formats.Import.Maps;
using Replanner.Formats.Json;

namespace Replanner.Formats.Import.Zones;

/// <summary>EUROCAE ED-269 geozones. They look like GeoJSON, but each zone's geometry is a list of volumes.</summary>
internal static class Ed269Reader
{
    private static readonly string[] ListNames = ["features", "UASZoneList", "uasZoneList", "UASZoneVersion", "zones"];
    private static readonly HashSet<string> Used = ["identifier", "name", "restriction", "geometry"];

    public static bool Recognises(JsonValue root) => ZonesOf(root).Any(zone => VolumesOf(zone).Any(IsVolume));

    public static void Read(JsonValue root, MissionDraft draft)
    {
        var unused = new UnusedNames();
        var positions = new PositionReader(CoordinateSystem.Wgs84);
        foreach (var zone in ZonesOf(root))
        {
            var reading = ReadingOf(zone, draft.Stated);
            var parts = VolumesOf(zone).SelectMany(volume => PartsOf(volume, positions)).ToList();
            if (parts.Count == 0 && reading.Role != AreaRole.Unrestricted)
                throw zone["geometry"].Fault("must list at least one volume");
            var name = Label.IdOf(zone["name"].Text ?? zone["identifier"].Text);
            draft.Areas.Add(new Area(zone.Where, name, reading, parts));
            foreach (var (member, _) in zone.Members.Where(member => !Used.Contains(member.Name)))
                unused.Add(member);
        }
        unused.AddNoteTo(draft, root.File.Name);
    }

    private static bool IsVolume(JsonValue volume) => volume.Has("horizontalProjection");

    /// <summary>Authorities publish them in a list under one of several names, in a bare list, or one by one.</summary>
    private static IEnumerable<JsonValue> ZonesOf(JsonValue root) =>
        ListOf(Array.Find(ListNames, root.Has) is { } name ? root[name] : root);

    private static IEnumerable<JsonValue> VolumesOf(JsonValue zone) => ListOf(zone["geometry"]);

    private static IEnumerable<JsonValue> ListOf(JsonValue value) =>
        value.IsAbsent || value.Element.ValueKind == JsonValueKind.Array ? value.Items : [value];

    /// <summary>Whether an authorisation has been given, or a condition is met, cannot be known here.</summary>
    private static AreaReading ReadingOf(JsonValue zone, AreaReading? stated)
    {
        var restriction = zone["restriction"].Text;
        var clue = ZoneClue.OfProperty("restriction", restriction ?? "");
        var source = restriction is null ? "being a geozone" : $"restriction {Fields.Quote(restriction)}";
        if (clue.Word == ZoneWord.Unrestricted)
            return stated is { Role: AreaRole.Fence } ? stated : new AreaReading(AreaRole.Unrestricted, source);
        return new AreaReading(AreaRole.NoFly, source);
    }

    private static IEnumerable<AreaPart> PartsOf(JsonValue volume, PositionReader positions)
    {
        var unit = volume["uomDimensions"];
        var limits = VerticalLimits.Of(
            GeoJsonShapes.Limit(volume["lowerLimit"], unit, volume["lowerVerticalReference"]),
            GeoJsonShapes.Limit(volume["upperLimit"], unit, volume["upperVerticalReference"])
        );
        var shape = volume["horizontalProjection"];
        AreaPart PolygonOf(JsonValue rings) => AreaPart.Polygon(rings.Where, GeoJsonShapes.ReadLines(rings, positions));
        var parts = shape["type"].Text?.ToLowerInvariant() switch
        {
            "polygon" => [PolygonOf(shape["coordinates"])],
            "multipolygon" => shape["coordinates"].Items.Select(PolygonOf),
            "circle" => [CircleOf(shape, unit, positions)],
            _ => throw shape["type"].Fault("must be Polygon or Circle"),
        };
        return parts.Select(part => part with { Limits = limits });
    }

    /// <summary>The radius is in the unit of the heights.</summary>
    private static AreaPart CircleOf(JsonValue shape, JsonValue unit, PositionReader positions)
    {
        var metresPerUnit = Lengths.MetresPer(unit.Text ?? "m") ?? throw unit.Fault("must be M or FT");
        var centre = GeoJsonShapes.ReadPoint(shape["center"], positions);
        return AreaPart.Circle(shape.Where, centre, shape["radius"].Number * metresPerUnit);
    }
}

using System.Text.Json.Nodes;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>One sortie as a file for a ground station.</summary>
internal static class GroundStationWriter
{
    public static string Wpl(Sortie sortie) =>
        string.Concat(
            sortie
                .Items()
                .Select(item =>
                    Invariant(
                        $"{item.Number}\t0\t{item.Frame}\t{item.Command}\t{string.Join('\t', item.Parameters.Select(value => Invariant($"{(double.IsNaN(value) ? 0 : value)}")))}\t1\n"
                    )
                )
                .Prepend(
                    Invariant(
                        $"QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t{sortie.From.Geo.LatitudeDeg}\t{sortie.From.Geo.LongitudeDeg}\t{GroundOf(sortie)}\t1\n"
                    )
                )
        );

    public static string Plan(Sortie sortie, Patrol patrol)
    {
        var zones = (patrol.Fence?.Zones ?? []).ToLookup(zone => zone.Centre is null);
        var items = sortie
            .Items()
            .Select(item => new JsonObject
            {
                ["type"] = "SimpleItem",
                ["autoContinue"] = true,
                ["doJumpId"] = item.Number,
                ["command"] = item.Command,
                ["frame"] = item.Frame,
                ["params"] = JsonText.List(
                    item.Parameters.Select(value => double.IsNaN(value) ? null : (JsonNode)value)
                ),
            });
        return JsonText.Of(
            new JsonObject
            {
                ["fileType"] = "Plan",
                ["version"] = 1,
                ["groundStation"] = "Replanner",
                ["mission"] = new JsonObject
                {
                    ["version"] = 2,
                    ["firmwareType"] = 0,
                    ["vehicleType"] = 2,
                    ["plannedHomePosition"] = Point(sortie.From.Geo, GroundOf(sortie)),
                    ["items"] = JsonText.List(items),
                },
                ["geoFence"] = new JsonObject
                {
                    ["version"] = 2,
                    ["polygons"] = JsonText.List(
                        zones[true]
                            .Select(zone =>
                                Zone(zone, "polygon", JsonText.List(zone.Polygon.Select(corner => Point(corner))))
                            )
                    ),
                    ["circles"] = JsonText.List(
                        zones[false]
                            .Select(zone =>
                                Zone(
                                    zone,
                                    "circle",
                                    new JsonObject { ["center"] = Point(zone.Centre), ["radius"] = zone.RadiusM }
                                )
                            )
                    ),
                },
                ["rallyPoints"] = new JsonObject
                {
                    ["version"] = 2,
                    ["points"] = JsonText.List(
                        patrol.Nodes.Where(node => node.Landing).Select(node => Point(node.Geo, node.Geo.AltitudeM))
                    ),
                },
            }
        );
    }

    private static double GroundOf(Sortie sortie) =>
        sortie.From.Geo.AltitudeFrame == AltitudeFrame.SeaLevel ? sortie.From.Geo.AltitudeM : 0;

    private static JsonObject Zone(Zone zone, string shape, JsonNode value) =>
        new()
        {
            ["version"] = 1,
            ["inclusion"] = !zone.Exclusion,
            [shape] = value,
        };

    private static JsonArray Point(GeoPoint point, params double[] altitude) =>
        JsonText.Numbers([point.LatitudeDeg, point.LongitudeDeg, .. altitude]);
}

internal static class JsonText
{
    public static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonArray Numbers(IEnumerable<double> values) => List(values.Select(value => (JsonNode)value));

    public static string Of(JsonNode root) => root.ToJsonString(new() { WriteIndented = true }) + "\n";
}

using System.Text;
using System.Text.Json.Nodes;
using Replanner.Formats.Import;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>One sortie as a file for a ground station.</summary>
internal static class GroundStationWriter
{
    // MAV_AUTOPILOT_GENERIC and MAV_TYPE_QUADROTOR.
    private const int GenericFirmware = 0;
    private const int Quadrotor = 2;

    /// <summary>Mission Planner's text format, in which item 0 is home.</summary>
    public static string Wpl(ExportedFlight flight)
    {
        var start = flight.From.Geo;
        double[] place = [0, 0, 0, 0, start.LatitudeDeg, start.LongitudeDeg, GroundOf(flight)];
        var home = new MavItem("", Number: 0, MavCommand.Waypoint, MavFrame.Global, place);

        var text = new StringBuilder("QGC WPL 110\n");
        text.Append(WplLine(home, isCurrent: true));
        foreach (var item in flight.Items())
            text.Append(WplLine(item, isCurrent: false));
        return text.ToString();
    }

    /// <summary>QGroundControl's .plan file, with the fence and the rally points.</summary>
    public static string Plan(ExportedFlight flight, Patrol patrol)
    {
        var rallyPoints = patrol.Nodes.Where(node => node.Landing).Select(node => Point(node.Geo, node.Geo.AltitudeM));
        return JsonText.Of(
            new JsonObject
            {
                ["fileType"] = "Plan",
                ["version"] = 1,
                ["groundStation"] = "Replanner",
                ["mission"] = PlanMission(flight),
                ["geoFence"] = PlanFence(patrol.Fence?.Zones ?? []),
                ["rallyPoints"] = new JsonObject { ["version"] = 2, ["points"] = JsonText.List(rallyPoints) },
            }
        );
    }

    private static string WplLine(MavItem item, bool isCurrent)
    {
        const int AutoContinue = 1;
        var current = isCurrent ? 1 : 0;
        var parameters = string.Join(
            '\t',
            item.Parameters.Select(value => Invariant($"{(double.IsNaN(value) ? 0 : value)}"))
        );
        return Invariant($"{item.Number}\t{current}\t{item.Frame}\t{item.Command}\t{parameters}\t{AutoContinue}\n");
    }

    private static JsonObject PlanMission(ExportedFlight flight) =>
        new()
        {
            ["version"] = 2,
            ["firmwareType"] = GenericFirmware,
            ["vehicleType"] = Quadrotor,
            ["plannedHomePosition"] = Point(flight.From.Geo, GroundOf(flight)),
            ["items"] = JsonText.List(flight.Items().Select(PlanItem)),
        };

    private static JsonObject PlanItem(MavItem item) =>
        new()
        {
            ["type"] = "SimpleItem",
            ["autoContinue"] = true,
            ["doJumpId"] = item.Number,
            ["command"] = item.Command,
            ["frame"] = item.Frame,
            ["params"] = JsonText.List(item.Parameters.Select(value => double.IsNaN(value) ? null : (JsonNode)value)),
        };

    private static JsonObject PlanFence(IEnumerable<Zone> zones) =>
        new()
        {
            ["version"] = 2,
            ["polygons"] = JsonText.List(zones.Where(zone => zone.Centre is null).Select(PlanZone)),
            ["circles"] = JsonText.List(zones.Where(zone => zone.Centre is not null).Select(PlanZone)),
        };

    private static JsonObject PlanZone(Zone zone)
    {
        var json = new JsonObject { ["version"] = 1, ["inclusion"] = !zone.Exclusion };
        if (zone.Centre is null)
            json["polygon"] = JsonText.List(zone.Polygon.Select(corner => Point(corner)));
        else
            json["circle"] = new JsonObject { ["center"] = Point(zone.Centre), ["radius"] = zone.RadiusM };
        return json;
    }

    /// <summary>The take-off site's height above the sea, or 0 if the mission does not give it.</summary>
    private static double GroundOf(ExportedFlight flight) =>
        flight.From.Geo.AltitudeFrame == AltitudeFrame.SeaLevel ? flight.From.Geo.AltitudeM : 0;

    private static JsonArray Point(GeoPoint point, params double[] altitude) =>
        JsonText.Numbers([point.LatitudeDeg, point.LongitudeDeg, .. altitude]);
}

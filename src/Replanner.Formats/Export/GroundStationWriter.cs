using System.Text;
using System.Text.Json.Nodes;
using Replanner.Formats.Import;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>One sortie as a file for a ground station.</summary>
internal static class GroundStationWriter
{
    // QGroundControl's own numbers for what an altitude is measured from. Without one, it takes the terrain for the
    // sea.
    private static readonly Dictionary<int, int> AltitudeModes = new()
    {
        [MavFrame.GlobalRelativeAlt] = 1,
        [MavFrame.Global] = 2,
        [MavFrame.GlobalTerrainAlt] = 4,
    };

    /// <summary>Mission Planner's text format, in which item 0 is home.</summary>
    public static string Wpl(ExportedFlight flight, Patrol patrol, ExportOptions options)
    {
        var start = flight.From.Geo;
        double[] place = [0, 0, 0, 0, start.LatitudeDeg, start.LongitudeDeg, flight.Ground ?? 0];
        var home = new MavItem("", Number: 0, MavCommand.Waypoint, MavFrame.Global, place);

        // Few but ArduPilot's users fly this format.
        var firmware = FirmwareOf(flight, options);
        var dialect = new Dialect(firmware, options) { TurnsByCommand = firmware != MavFirmware.Px4 };
        var text = new StringBuilder("QGC WPL 110\n");
        foreach (var item in new MissionItems(flight, patrol, dialect, options).Build().Prepend(home))
            text.Append(WplLine(item, firmware));
        return text.ToString();
    }

    /// <summary>QGroundControl's .plan file, with the fence and the rally points.</summary>
    public static string Plan(ExportedFlight flight, Patrol patrol, ExportOptions options)
    {
        if (patrol.Fence is { InclusionUnion: true } fence && fence.Zones.Count(zone => !zone.Exclusion) > 1)
        {
            options.Note(
                "the fence is a union of its parts, which a .plan cannot say; an autopilot that wants the aircraft "
                    + "within all of them will see a breach (on ArduPilot, see FENCE_OPTIONS)"
            );
        }
        var rallyPoints = patrol
            .Nodes.Where(node => node.Landing)
            .Select(node => RallyPoint(node, flight, patrol, options));
        return JsonText.Of(
            new JsonObject
            {
                ["fileType"] = "Plan",
                ["version"] = 1,
                ["groundStation"] = "Replanner",
                ["mission"] = PlanMission(flight, patrol, options),
                ["geoFence"] = PlanFence(patrol.Fence?.Zones ?? []),
                ["rallyPoints"] = new JsonObject { ["version"] = 2, ["points"] = JsonText.List(rallyPoints) },
            }
        );
    }

    private static int FirmwareOf(ExportedFlight flight, ExportOptions options) =>
        options.Firmware ?? (int)(flight.Vehicle.Airframe?.FirmwareType ?? MavFirmware.Generic);

    /// <summary>PX4 takes a heading of 0 for north, and ArduPilot's tools know no other way to leave it out.</summary>
    private static string WplLine(MavItem item, int firmware)
    {
        const int AutoContinue = 1;
        var current = item.Number == 0 ? 1 : 0;
        var unset = firmware == MavFirmware.Px4 ? double.NaN : 0;
        var parameters = string.Join(
            '\t',
            item.Parameters.Select(value => Invariant($"{(double.IsNaN(value) ? unset : value)}"))
        );
        return Invariant($"{item.Number}\t{current}\t{item.Frame}\t{item.Command}\t{parameters}\t{AutoContinue}\n");
    }

    private static JsonObject PlanMission(ExportedFlight flight, Patrol patrol, ExportOptions options)
    {
        var dialect = new Dialect(FirmwareOf(flight, options), options);
        return new()
        {
            ["version"] = 2,
            ["firmwareType"] = dialect.Firmware,
            ["vehicleType"] = flight.Vehicle.Airframe is { HasVehicleType: true } airframe
                ? (int)airframe.VehicleType
                : VehicleType.Quadrotor,
            ["plannedHomePosition"] = Point(flight.From.Geo, flight.Ground ?? 0),
            ["items"] = JsonText.List(new MissionItems(flight, patrol, dialect, options).Build().Select(PlanItem)),
        };
    }

    private static JsonObject PlanItem(MavItem item)
    {
        var json = new JsonObject
        {
            ["type"] = "SimpleItem",
            ["autoContinue"] = true,
            ["doJumpId"] = item.Number,
            ["command"] = item.Command,
            ["frame"] = item.Frame,
            ["params"] = JsonText.List(item.Parameters.Select(value => double.IsNaN(value) ? null : (JsonNode)value)),
        };
        if (AltitudeModes.TryGetValue(item.Frame, out var mode))
        {
            json["AltitudeMode"] = mode;
            json["Altitude"] = item.Altitude;
            json["AMSLAltAboveTerrain"] = null;
        }
        return json;
    }

    /// <summary>The format has no frame for it, and QGroundControl uploads its altitude as above home.</summary>
    private static JsonArray RallyPoint(Node node, ExportedFlight flight, Patrol patrol, ExportOptions options)
    {
        var place = node.Geo;
        if (place.AltitudeFrame == AltitudeFrame.Terrain)
        {
            options.Note(
                $"a rally point's altitude is above home in this format; that of {node.Id} was above the terrain"
            );
        }

        if (place.AltitudeFrame == AltitudeFrame.SeaLevel && flight.Ground is { } ground)
            return Point(place, Math.Round(place.AltitudeM - ground, 6));
        if (place.HasAltitudeM && place.AltitudeFrame != AltitudeFrame.SeaLevel)
            return Point(place, place.AltitudeM);

        // An autopilot flies to it at that altitude, so 0 will not do.
        var level = flight.TakeOffLevel(patrol.Transit);
        var metres = level.AltitudeFrame == AltitudeFrame.SeaLevel ? level.AltitudeM - flight.Ground : level.AltitudeM;
        if (place.HasAltitudeM)
        {
            options.Note(
                $"rally point {node.Id} gets the take-off's height, as home's altitude above the sea is not known"
            );
        }

        return Point(place, metres ?? ExportedFlight.DefaultTakeOffMetres);
    }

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

    private static JsonArray Point(GeoPoint point, params double[] altitude) =>
        JsonText.Numbers([point.LatitudeDeg, point.LongitudeDeg, .. altitude]);
}

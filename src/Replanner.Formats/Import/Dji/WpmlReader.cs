using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Dji;

/// <summary>
/// DJI's WPML, of Pilot 2, FlightHub and Fly. An archive has the route as it is flown (waylines.wpml) and as it is
/// edited (template.kml). The second is read alone only if the first is missing.
/// </summary>
internal static class WpmlReader
{
    public const string WaylinesEntry = "waylines.wpml";
    private const string TemplateEntry = "template.kml";

    public static string[] Wanted { get; } =
    [
        "missionConfig",
        "templateType",
        "executeHeightMode",
        "autoFlightSpeed",
        "waylineCoordinateSysParam",
        "globalHeight",
        "gimbalPitchMode",
        "globalWaypointHeadingParam",
        "globalWaypointTurnMode",
        "startActionGroup",
        "actionGroup",
        "coordinates",
        "index",
        "executeHeight",
        "height",
        "ellipsoidHeight",
        "useGlobalHeight",
        "useGlobalSpeed",
        "useGlobalHeadingParam",
        "useGlobalTurnParam",
        "waypointSpeed",
        "waypointHeadingParam",
        "waypointTurnParam",
        "gimbalPitchAngle",
    ];

    public static bool Recognises(XmlTree xml) =>
        xml.Outermost(XmlTree.Root, element =>
                xml.NameOf(element) is "missionConfig" or "executeHeight" or "waylineCoordinateSysParam"
            )
            .Any();

    public static void Read(XmlTree xml, MissionDraft draft) => Read(xml, xml, draft);

    public static void Read(Archive archive, FileImporter importer)
    {
        XmlTree Parse(string path) => importer.ParseEntry(archive, path);

        var routes = archive.PathsEnding(WaylinesEntry);
        if (routes.Count > 1)
            throw new InvalidInputException(archive.Name, "holds several DJI routes; import each by itself");
        var route = Parse(routes[0]);
        Read(route, archive.PathsEnding(TemplateEntry) is [var template, ..] ? Parse(template) : route, importer.Draft);
    }

    private static void Read(XmlTree route, XmlTree template, MissionDraft draft)
    {
        var root = DjiElement.RootOf(route);
        var templateRoot = route == template ? root : DjiElement.RootOf(template);
        var flight = new DjiFlight(draft, root);
        var configuration = root.All("missionConfig").FirstOrDefault();
        var heights = new WpmlHeights(templateRoot, flight);
        draft.Ground ??= heights.TakeOffPlace;
        draft.Flight.Dji ??= ReadAircraft(configuration);
        if (configuration?.Number("takeOffSecurityHeight") is > 0 and var height)
        {
            var level = MissionDraft.Point(configuration.Where, 0, 0, height, AltitudeFrame.Home);
            flight.Add(flight.Make.At(MavCommand.Takeoff, level));
        }

        foreach (var folder in root.All("Folder"))
        {
            if (folder.TextOf("templateType") is { } type and not "waypoint")
            {
                throw route.File.Fault(
                    $"is DJI's outline of a survey ({Api.Fields.Shorten(type)}), without its lines; "
                        + "save it in DJI Pilot 2, and import the whole .kmz"
                );
            }
            new WpmlWayline(folder, heights, flight).Read(configuration);
        }
        flight.Finish(configuration?.TextOf("finishAction"));
    }

    private static Airframe? ReadAircraft(DjiElement? configuration)
    {
        if (configuration?["droneInfo"] is not { } drone || Code(drone, "droneEnumValue") is not { } model)
            return null;
        var airframe = new Airframe { DjiDrone = model, DjiDroneVariant = Code(drone, "droneSubEnumValue") ?? 0 };
        if (Code(configuration["payloadInfo"], "payloadEnumValue") is { } payload)
            airframe.DjiPayload = payload;
        return airframe;
    }

    private static uint? Code(DjiElement? parent, string name) =>
        parent?.Number(name) is >= 0 and <= uint.MaxValue and var code ? (uint)code : null;
}

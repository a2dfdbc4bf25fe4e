using System.IO.Compression;
using System.Xml.Linq;
using Replanner.Planning;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>One sortie as DJI's WPML: an archive with the route to edit, and the same route to fly.</summary>
internal sealed class WpmlWriter(ExportedFlight flight, Patrol patrol, ExportOptions options, bool isForFly)
{
    // The Mavic 3 Enterprise with its camera, and the number that DJI Fly writes for its aircraft.
    private const uint PilotDrone = 77;
    private const uint PilotPayload = 66;
    private const uint FlyDrone = 68;

    private const double MostSpeedMps = 15;
    private const double LeastTakeOffMetres = 1.2;
    private const string StopAtPoint = "toPointAndStopWithDiscontinuityCurvature";

    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    // An archive needs a date for each entry, and with a fixed one the same plan gives the same bytes.
    private static readonly DateTimeOffset Written = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly WpmlRoute _route = new(flight, patrol, options);
    private readonly XNamespace _wpml = isForFly ? "http://www.uav.com/wpmz/1.0.2" : "http://www.dji.com/wpmz/1.0.2";
    private int _groups;

    public byte[] Write()
    {
        Check();
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(archive, "wpmz/template.kml", isForFly ? null : Template());
            Add(archive, "wpmz/waylines.wpml", Waylines());
        }
        return bytes.ToArray();
    }

    private XElement Tag(string name, params object?[] content) => new(_wpml + name, content);

    private XElement Heading(string name, WpmlPoint? point)
    {
        var mode = point switch
        {
            { LooksAt: not null } => "towardPOI",
            { Heading: not null } => "fixed",
            _ => "followWayline",
        };
        var place = point?.LooksAt ?? new GeoPoint();
        return Tag(
            name,
            Tag("waypointHeadingMode", mode),
            Tag("waypointHeadingAngle", point?.Heading ?? 0),
            Tag("waypointPoiPoint", Invariant($"{place.LatitudeDeg},{place.LongitudeDeg},{place.AltitudeM}")),
            Tag("waypointHeadingPathMode", "followBadArc")
        );
    }

    private void Check()
    {
        var fastest = _route.Points.Max(point => point.Speed);
        if (Math.Max(fastest, _route.CruiseSpeed) > MostSpeedMps)
        {
            throw new InvalidInputException(
                "--cruise-speed",
                $"a DJI route is flown at no more than {MostSpeedMps} m/s"
            );
        }

        if (isForFly && _route.FollowsTerrain)
            throw new InvalidInputException("export", "DJI Fly takes no altitudes above the terrain");
        if (isForFly && _route.Intervals.Count > 0)
        {
            options.RefuseUnlessAccepted(
                "DJI Fly takes no photos at an interval from a route, only from the camera's own timer"
            );
        }

        if (!isForFly && flight.Vehicle.Airframe is not { HasDjiDrone: true })
            options.Note("the routes are for a Mavic 3 Enterprise; choose your own aircraft when you open them");
        if (_route.FollowsTerrain)
            options.Note("the routes follow the surface by the aircraft's own sensors, which only some models do");
        options.Note(
            "each route returns home if the link is lost; check that, and the height of the return, in the app"
        );
        if (patrol.Fence?.Zones.Count > 0)
            options.Note("a DJI route has no fence; it goes round the zones, but the aircraft's own return does not");
    }

    private void Add(ZipArchive archive, string name, XElement? folder)
    {
        var entry = archive.CreateEntry(name);
        entry.LastWriteTime = Written;
        using var stream = entry.Open();
        using var writer = System.Xml.XmlWriter.Create(
            stream,
            new() { Indent = true, Encoding = new System.Text.UTF8Encoding(false) }
        );
        var root = new XElement(
            Kml + "kml",
            new XAttribute(XNamespace.Xmlns + "wpml", _wpml),
            new XElement(Kml + "Document", Configuration(), folder)
        );
        root.Save(writer);
    }

    private XElement Configuration()
    {
        var airframe = flight.Vehicle.Airframe ?? new Airframe();
        var usualDrone = isForFly ? FlyDrone : PilotDrone;
        var payload = Tag(
            "payloadInfo",
            Tag("payloadEnumValue", airframe.HasDjiPayload ? airframe.DjiPayload : PilotPayload),
            Tag("payloadPositionIndex", 0)
        );
        var takeOff = Math.Max(LeastTakeOffMetres, _route.TakeOffHeight);
        return Tag(
            "missionConfig",
            Tag("flyToWaylineMode", "safely"),
            Tag("finishAction", _route.ReturnsHome ? "goHome" : "autoLand"),
            Tag("exitOnRCLost", "executeLostAction"),
            Tag("executeRCLostAction", "goBack"),
            Tag("takeOffSecurityHeight", takeOff),
            Tag("globalTransitionalSpeed", _route.CruiseSpeed),
            isForFly ? null : Tag("globalRTHHeight", Math.Max(takeOff, _route.Points.Max(point => point.Height))),
            Tag(
                "droneInfo",
                Tag("droneEnumValue", airframe.HasDjiDrone ? airframe.DjiDrone : usualDrone),
                Tag("droneSubEnumValue", airframe.DjiDroneVariant)
            ),
            isForFly ? null : payload
        );
    }

    private XElement Template() =>
        new(
            Kml + "Folder",
            Tag("templateType", "waypoint"),
            Tag("templateId", 0),
            Tag(
                "waylineCoordinateSysParam",
                Tag("coordinateMode", "WGS84"),
                Tag("heightMode", _route.FollowsTerrain ? "realTimeFollowSurface" : "relativeToStartPoint")
            ),
            Tag("autoFlightSpeed", _route.CruiseSpeed),
            Tag("globalHeight", _route.Points[0].Height),
            Tag("gimbalPitchMode", "manual"),
            Heading("globalWaypointHeadingParam", point: null),
            Tag("globalWaypointTurnMode", StopAtPoint),
            Tag("globalUseStraightLine", 1),
            Placemarks(point =>
                [
                    Tag("ellipsoidHeight", point.Height),
                    Tag("height", point.Height),
                    Tag("useGlobalHeight", 0),
                    Tag("useGlobalSpeed", 0),
                    Tag("useGlobalHeadingParam", 0),
                    Tag("useGlobalTurnParam", 0),
                ]
            )
        );

    private XElement Waylines() =>
        new(
            Kml + "Folder",
            Tag("templateId", 0),
            Tag("executeHeightMode", _route.FollowsTerrain ? "realTimeFollowSurface" : "relativeToStartPoint"),
            Tag("waylineId", 0),
            Tag("autoFlightSpeed", _route.CruiseSpeed),
            Placemarks(point => [Tag("executeHeight", point.Height)])
        );

    private List<XElement> Placemarks(Func<WpmlPoint, XElement[]> heightOf)
    {
        _groups = 0;
        var intervals = _route.Intervals.Where(_ => !isForFly).ToLookup(interval => interval.First);
        XElement Placemark(WpmlPoint point, int index) =>
            new(
                Kml + "Placemark",
                new XElement(
                    Kml + "Point",
                    new XElement(
                        Kml + "coordinates",
                        Invariant($"{point.Place.LongitudeDeg},{point.Place.LatitudeDeg}")
                    )
                ),
                Tag("index", index),
                heightOf(point),
                Tag("waypointSpeed", point.Speed),
                Heading("waypointHeadingParam", point),
                Tag("waypointTurnParam", Tag("waypointTurnMode", StopAtPoint), Tag("waypointTurnDampingDist", 0)),
                Tag("useStraightLine", 1),
                point.Actions.Count == 0
                    ? null
                    : Group(index, index, [Tag("actionTriggerType", "reachPoint")], point.Actions),
                intervals[index].Select(IntervalGroup).ToList()
            );
        return [.. _route.Points.Select(Placemark)];
    }

    private XElement IntervalGroup(WpmlInterval interval) =>
        Group(
            interval.First,
            interval.Last,
            [Tag("actionTriggerType", interval.Trigger), Tag("actionTriggerParam", interval.Every)],
            [WpmlRoute.Photo]
        );

    private XElement Group(int first, int last, XElement[] trigger, List<WpmlAction> actions) =>
        Tag(
            "actionGroup",
            Tag("actionGroupId", _groups++),
            Tag("actionGroupStartIndex", first),
            Tag("actionGroupEndIndex", last),
            Tag("actionGroupMode", "sequence"),
            Tag("actionTrigger", [.. trigger]),
            actions.Select(
                (action, index) =>
                    Tag(
                        "action",
                        Tag("actionId", index),
                        Tag("actionActuatorFunc", action.Function),
                        Tag(
                            "actionActuatorFuncParam",
                            action.Parameters.Select(parameter => Tag(parameter.Name, parameter.Value))
                        )
                    )
            )
        );
}

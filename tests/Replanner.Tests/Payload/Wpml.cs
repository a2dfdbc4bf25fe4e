using System.Text;
using Replanner.Tests.Support;
using static System.FormattableString;

namespace Replanner.Tests.Payload;

/// <summary>Writes small routes of DJI's, round the home of <see cref="Spot"/>.</summary>
internal static class Wpml
{
    public const string AboveTakeOff = "relativeToStartPoint";

    public static string Tag(string name, object content) => Invariant($"<wpml:{name}>{content}</wpml:{name}>");

    public static string Position(double east, double north)
    {
        var spot = new Spot(east, north, 0);
        return Invariant($"{spot.Longitude},{spot.Latitude}");
    }

    public static string Placemark(int index, double east, double north, params string[] more) =>
        $"<Placemark><Point><coordinates>\n{Position(east, north)}\n</coordinates></Point>"
        + $"{Tag("index", index)}{string.Concat(more)}</Placemark>";

    public static string Height(double metres) => Tag("executeHeight", metres);

    public static string Heading(string mode, string more = "") =>
        Tag("waypointHeadingParam", Tag("waypointHeadingMode", mode) + more);

    public static string Action(string function, params string[] parameters) =>
        Tag("action", Tag("actionActuatorFunc", function) + Tag("actionActuatorFuncParam", string.Concat(parameters)));

    public static string Group(int first, int last, string trigger, double every, params string[] actions) =>
        Tag(
            "actionGroup",
            Tag("actionGroupStartIndex", first)
                + Tag("actionGroupEndIndex", last)
                + Tag(
                    "actionTrigger",
                    Tag("actionTriggerType", trigger) + (every > 0 ? Tag("actionTriggerParam", every) : "")
                )
                + string.Concat(actions)
        );

    public static string At(int index, params string[] actions) => Group(index, index, "reachPoint", 0, actions);

    public static string Document(string configuration, params string[] folder) =>
        "<kml xmlns='http://www.opengis.net/kml/2.2' xmlns:wpml='http://www.dji.com/wpmz/1.0.6'><Document>"
        + $"{Tag("missionConfig", configuration)}<Folder>{string.Join('\n', folder)}</Folder></Document></kml>";

    public static string Waylines(string mode, params string[] placemarks) =>
        Document(Tag("takeOffSecurityHeight", 25), [Tag("executeHeightMode", mode), .. placemarks]);

    /// <summary>It names home as its reference take-off point, so many metres above the ellipsoid.</summary>
    public static string Template(string system = "", string rest = "", double? takeOff = 340) =>
        Document(
            takeOff is null ? "" : Tag("takeOffRefPoint", Invariant($"0,{Spot.HomeLongitude},{takeOff}")),
            Tag("waylineCoordinateSysParam", system),
            rest
        );

    public static byte[] Kmz(string waylines, string? template = null) =>
        Maps.Zip(
            ("wpmz/template.kml", Encoding.UTF8.GetBytes(template ?? Template())),
            ("wpmz/waylines.wpml", Encoding.UTF8.GetBytes(waylines))
        );
}

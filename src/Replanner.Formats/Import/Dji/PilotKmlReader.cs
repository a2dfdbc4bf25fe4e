using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Dji;

/// <summary>
/// The KML of the first DJI Pilot: a placemark for each waypoint, and one whose line joins them and whose data hold
/// for all. Its "relativeToGround" means above the take-off.
/// </summary>
internal sealed class PilotKmlReader(DjiFlight flight, DjiElement? common)
{
    private const string Data = "ExtendedData";
    private const string OwnSetting = "UsePointSetting";
    private const double MillisecondsPerSecond = 1000;

    public static string[] Wanted { get; } = [Data, "coordinates", "altitudeMode", "param", "accuracy"];

    /// <summary>Other KML wraps each of its data in an element of KML's own.</summary>
    public static bool Recognises(XmlTree xml) =>
        xml.Outermost(XmlTree.Root, Data)
            .SelectMany(xml.Children)
            .Any(datum => xml.NameOf(datum) is "gimbalPitch" or "actions" or "useWaylineAltitude");

    public static void Read(XmlTree xml, MissionDraft draft)
    {
        var root = DjiElement.RootOf(xml);
        var flight = new DjiFlight(draft, root);
        var placemarks = root.All("Placemark").ToList();
        var wayline = placemarks.Find(placemark => placemark["LineString"] is not null);
        wayline?["LineString"]!.PassOver();
        var reader = new PilotKmlReader(flight, wayline?[Data]);
        foreach (var placemark in placemarks.Where(placemark => placemark != wayline))
            reader.Visit(placemark);
        flight.Finish(wayline?[Data]?.TextOf("actionOnFinish"));
    }

    private void Visit(DjiElement placemark)
    {
        var data = placemark[Data];
        var ownSpeed = data?.Number("speed");
        var commonSpeed = common?.Number("autoFlightSpeed");
        var speed = data?.Flag("useWaylineSpeed") == true ? commonSpeed ?? ownSpeed : ownSpeed ?? commonSpeed;
        if (flight.Make.Number == 0)
            flight.SetSpeed(speed);

        var hasHeading = data?.Flag("useWaylineHeadingMode") == false || IsOwn("headingMode");
        flight.AddWaypoint(placemark.Where, PointOf(placemark), hasHeading ? data?.Number("heading") : null);
        if (IsOwn("gimbalPitchMode") && data?.Number("gimbalPitch") is { } pitch)
            flight.Add(flight.Make.GimbalPitch(pitch));
        foreach (var action in data?.All("actions") ?? [])
            Do(action);
        flight.FreeHeading();
        flight.SetSpeed(speed);
    }

    private bool IsOwn(string mode) => common?.TextOf(mode) is null or OwnSetting;

    private GeoPoint PointOf(DjiElement placemark)
    {
        var point = placemark["Point"];
        var position = point?["coordinates"]?.Coordinates()
            ?? throw new InvalidInputException(placemark.Where, "in a route of DJI Pilot, this is no waypoint");
        double? ownHeight = position.Length > 2 ? position[2] : null;
        var usesCommon = placemark[Data]?.Flag("useWaylineAltitude") == true;
        var height = usesCommon ? common?.Number("altitude") ?? ownHeight : ownHeight;
        var frame = point.TextOf("altitudeMode") == "absolute" ? AltitudeFrame.SeaLevel : AltitudeFrame.Home;
        return MissionDraft.Point(placemark.Where, position[1], position[0], height, frame);
    }

    private void Do(DjiElement action)
    {
        // The accuracy is the number of decimals in a parameter that is written as a whole number.
        var decimals = Require.NonNegative(action.Attribute("accuracy") ?? 0, $"{action.Where}: accuracy");
        var value = (action.Attribute("param") ?? 0) / Math.Pow(10, decimals);
        switch (action.Text)
        {
            case "ShootPhoto":
                flight.Add(flight.Make.Photo());
                break;
            case "Hovering":
                flight.Hover(value / MillisecondsPerSecond);
                break;
            case "GimbalPitch":
                flight.Add(flight.Make.GimbalPitch(value));
                break;
            case "AircraftYaw":
                flight.Face(value);
                break;
            case "StartRecording" or "StopRecording":
                flight.Record(action.Text == "StartRecording");
                break;
            default:
                flight.Note($"not carried over: the action {Fields.Quote(action.Text)}");
                break;
        }
    }
}

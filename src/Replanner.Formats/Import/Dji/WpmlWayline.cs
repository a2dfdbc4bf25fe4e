using Replanner.V1;

namespace Replanner.Formats.Import.Dji;

/// <summary>One wayline of a WPML route. A waypoint's speed and heading mode hold on the way to the next.</summary>
internal sealed class WpmlWayline(DjiElement folder, WpmlHeights heights, DjiFlight flight)
{
    private readonly List<DjiElement> _placemarks = PlacemarksOf(folder);

    // What a template's waypoints have unless they say otherwise.
    private readonly double? _commonSpeed = folder.Number("autoFlightSpeed");
    private readonly DjiElement? _commonHeading = folder["globalWaypointHeadingParam"];
    private readonly string? _commonTurn = folder.TextOf("globalWaypointTurnMode");
    private readonly bool _setsPitch = folder.TextOf("gimbalPitchMode") == "usePointSetting";

    private GeoPoint? _looksAt;

    /// <summary>In the order in which they are flown.</summary>
    public static List<DjiElement> PlacemarksOf(DjiElement folder) =>
        [.. folder.All("Placemark").OrderBy(placemark => placemark.Number("index") ?? 0)];

    public void Read(DjiElement? configuration)
    {
        if (_placemarks.Count == 0)
            return;

        // A survey's speed suits its camera, and would make the way there needlessly slow.
        var actions = new WpmlActions(folder, _placemarks, flight);
        var approachSpeed = actions.HasIntervals ? configuration?.Number("globalTransitionalSpeed") : null;
        flight.SetSpeed(approachSpeed ?? SpeedOf(_placemarks[0]));
        foreach (var (index, point) in heights.PointsOf(folder, _placemarks).Index())
            Visit(index, point, actions);
    }

    private static GeoPoint? PointOfInterestOf(DjiElement heading)
    {
        if (heading["waypointPoiPoint"] is not { } point || point.Coordinates() is var numbers && numbers is [0, 0, ..])
            return null;
        return MissionDraft.Point(
            point.Where,
            numbers[0],
            numbers[1],
            numbers.ElementAtOrDefault(2),
            AltitudeFrame.Home
        );
    }

    private void Visit(int index, GeoPoint point, WpmlActions actions)
    {
        var placemark = _placemarks[index];
        var isLast = index == _placemarks.Count - 1;
        var heading = Choose(placemark, "useGlobalHeadingParam", placemark["waypointHeadingParam"], _commonHeading);
        var mode = heading?.TextOf("waypointHeadingMode");
        var looksAt = mode == "towardPOI" ? PointOfInterestOf(heading!) : null;
        var angle = heading?.Number("waypointHeadingAngle");

        // DJI's apps write an angle of 0 with a fixed heading, and other tools the heading that they mean.
        var ownHeading = mode == "smoothTransition" || (mode == "fixed" && angle != 0) ? angle : null;
        heading?.PassOver();
        NoteWhatDiffers(placemark, mode);

        flight.AddWaypoint(placemark.Where, point, ownHeading);
        if (looksAt is not null)
            LookAt(looksAt);
        if (_setsPitch && placemark.Number("gimbalPitchAngle") is { } pitch)
            flight.Add(flight.Make.GimbalPitch(pitch));
        actions.DoAt(index);

        if (looksAt is null || isLast)
            LookAt(null);
        if (mode is not ("fixed" or "manually"))
            flight.FreeHeading();
        var speed = SpeedOf(placemark);
        if (!isLast)
            flight.SetSpeed(speed);
    }

    private void LookAt(GeoPoint? place)
    {
        if (!Equals(place, _looksAt))
            flight.Add(flight.Make.RegionOfInterest(place));
        _looksAt = place;
    }

    private double? SpeedOf(DjiElement placemark) =>
        Choose(placemark, "useGlobalSpeed", placemark.Number("waypointSpeed"), _commonSpeed);

    private void NoteWhatDiffers(DjiElement placemark, string? headingMode)
    {
        var turn = placemark["waypointTurnParam"];
        var turnMode = Choose(placemark, "useGlobalTurnParam", turn?.TextOf("waypointTurnMode"), _commonTurn);
        turn?.PassOver();
        if (turnMode is not (null or "toPointAndStopWithDiscontinuityCurvature"))
            flight.NoteCurves();
        if (headingMode == "smoothTransition")
            flight.Note("the heading changes at each waypoint, and not gradually between them");
        if (headingMode == "towardPOI")
            flight.Note("a point of interest is a region of interest, which on other autopilots aims the gimbal too");
    }

    private static T Choose<T>(DjiElement placemark, string usesCommon, T own, T common) =>
        placemark.Flag(usesCommon) == true ? common ?? own : own ?? common;
}

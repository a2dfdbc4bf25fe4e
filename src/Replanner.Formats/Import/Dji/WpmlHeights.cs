using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Dji;

/// <summary>
/// Gives a WPML waypoint its place and altitude. DJI flies absolute routes by the WGS 84 ellipsoid, which lies up to
/// 100 m from sea level, so their heights are converted by what the template says.
/// </summary>
internal sealed class WpmlHeights
{
    private readonly DjiFlight _flight;
    private readonly DjiElement? _template;
    private readonly DjiElement? _system;
    private readonly List<DjiElement> _templatePoints;
    private readonly double? _takeOffAboveEllipsoid;
    private bool _hasAccepted;

    public WpmlHeights(DjiElement templateRoot, DjiFlight flight)
    {
        _flight = flight;
        _template = templateRoot.All("Folder").FirstOrDefault();
        _system = _template?["waylineCoordinateSysParam"];
        _templatePoints = _template is null ? [] : WpmlWayline.PlacemarksOf(_template);
        if (templateRoot.All("missionConfig").FirstOrDefault()?["takeOffRefPoint"] is { Text.Length: > 0 } reference)
        {
            // Unlike in KML, the latitude comes first.
            var numbers = reference.Coordinates();
            if (numbers is not [0, 0, ..])
            {
                TakeOffPlace = MissionDraft.Point(reference.Where, numbers[0], numbers[1]);
                _takeOffAboveEllipsoid = numbers.Length > 2 ? numbers[2] : null;
            }
        }
    }

    /// <summary>Where the author expected to take off.</summary>
    public GeoPoint? TakeOffPlace { get; }

    private string? TemplateMode => _system?.TextOf("heightMode");

    /// <param name="folder">The wayline.</param>
    /// <param name="placemarks">All its waypoints, in order.</param>
    public IEnumerable<GeoPoint> PointsOf(DjiElement folder, List<DjiElement> placemarks)
    {
        var mode = folder.TextOf("executeHeightMode") ?? folder["waylineCoordinateSysParam"]?.TextOf("heightMode");
        var convert = mode switch
        {
            null or "relativeToStartPoint" => (height, _) => (height, AltitudeFrame.Home),
            "realTimeFollowSurface" or "aboveGroundLevel" => (height, _) => (height, AltitudeFrame.Terrain),
            "EGM96" => (height, _) => (height, AltitudeFrame.SeaLevel),
            "WGS84" => FromEllipsoid(folder, placemarks.Count),
            _ => throw new InvalidInputException(
                folder.Where,
                $"the height mode {Api.Fields.Quote(mode)} is not known"
            ),
        };
        var common = folder.Number("globalHeight");
        foreach (var (index, placemark) in placemarks.Index())
        {
            var position = placemark["Point"]?["coordinates"]?.Coordinates()
                ?? throw new InvalidInputException(placemark.Where, "this waypoint has no position");
            var altitude = HeightOf(placemark, common) is { } height ? convert?.Invoke(height, index) : null;
            var frame = altitude?.Frame ?? default;
            yield return MissionDraft.Point(placemark.Where, position[1], position[0], altitude?.Metres, frame);
        }
    }

    private static double? HeightOf(DjiElement placemark, double? common)
    {
        var own = placemark.Number("executeHeight") ?? placemark.Number("height");
        return placemark.Flag("useGlobalHeight") == true ? common ?? own : own ?? common;
    }

    /// <summary>Null if the heights have to be left out.</summary>
    private Conversion? FromEllipsoid(DjiElement folder, int count)
    {
        if (_system?.Flag("surfaceFollowModeEnable") == true && _system.Number("surfaceRelativeHeight") is { } above)
        {
            _flight.Note("it follows the terrain, so each waypoint has the template's height above the ground");
            return (_, _) => (above, AltitudeFrame.Terrain);
        }
        if (TemplateMode == "aboveGroundLevel" && _templatePoints.Count == count)
        {
            var common = _template!.Number("globalHeight");
            var heights = _templatePoints.ConvertAll(point => HeightOf(point, common));
            if (!heights.Contains(null))
                return (_, index) => (heights[index]!.Value, AltitudeFrame.Terrain);
        }
        if (SeaAboveEllipsoid() is { } sea)
            return (height, _) => (height - sea, AltitudeFrame.SeaLevel);
        if (_takeOffAboveEllipsoid is { } ground)
        {
            _flight.Note("its heights are taken as above its reference take-off point, so take off from there");
            return (height, _) => (height - ground, AltitudeFrame.Home);
        }

        if (!_hasAccepted)
        {
            _flight.Draft.RefuseUnlessAccepted(
                folder.Where,
                "a height above the WGS 84 ellipsoid that no template relates to the sea or the ground",
                "save the route as a .kmz with heights relative to the take-off point"
            );
        }
        _hasAccepted = true;
        return null;
    }

    /// <summary>Tools that know no geoid write one number for both heights, which tells nothing.</summary>
    private double? SeaAboveEllipsoid()
    {
        if (TemplateMode != "EGM96" || _templatePoints is not [var first, ..])
            return null;
        var difference = first.Number("ellipsoidHeight") - first.Number("height");
        return difference == 0 ? null : difference;
    }

    private delegate (double Metres, AltitudeFrame Frame) Conversion(double height, int index);
}

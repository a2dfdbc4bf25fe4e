using Replanner.Api;
using Replanner.Formats.Import;
using Replanner.Formats.Import.Flights;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>One of DJI's actions, with its parameters in order.</summary>
internal sealed record WpmlAction(string Function, params (string Name, object Value)[] Parameters);

/// <summary>Photos at an interval from one waypoint to a later one.</summary>
internal sealed record WpmlInterval(string Trigger, double Every, int First, int Last);

/// <param name="Place">Where it is.</param>
/// <param name="Height">In the route's mode.</param>
internal sealed record WpmlPoint(GeoPosition Place, double Height)
{
    public List<WpmlAction> Actions { get; } = [];

    /// <summary>On the way to the next, as are the two that follow.</summary>
    public double Speed { get; set; }

    public double? Heading { get; set; }

    public GeoPoint? LooksAt { get; set; }
}

/// <summary>
/// A sortie in DJI's terms, where speed, heading and interval photos belong to the way between waypoints.
/// </summary>
internal sealed class WpmlRoute
{
    private const int MostPhotosInARow = 100;

    private static readonly (string, object) MainGimbal = ("payloadPositionIndex", 0);

    private readonly ExportedFlight _flight;
    private readonly ExportOptions _options;
    private readonly Dictionary<string, WpmlInterval> _running = [];
    private double _speed;
    private GeoPoint? _looksAt;

    public WpmlRoute(ExportedFlight flight, Patrol patrol, ExportOptions options)
    {
        flight.RequireAltitudes();
        _flight = flight;
        _options = options;
        FollowsTerrain =
            flight.Points.Count > 0
            && flight.Points.TrueForAll(point => point.Geo.AltitudeFrame == AltitudeFrame.Terrain);
        TakeOffHeight = HeightOf(flight.TakeOffLevel(patrol.Transit), isAtHome: true);
        CruiseSpeed = flight.Vehicle.EnergyModel is { HasCruiseSpeedMps: true } model
            ? model.CruiseSpeedMps
            : Planning.Patrol.FreeFlight.EnergyModel.DefaultSpeed;
        _speed = CruiseSpeed;

        // A route needs two waypoints, and lands anywhere but at home only below its last.
        List<Waypoint> points = [.. flight.Points];
        var level = points.Count > 0 ? points[^1].Geo : flight.TakeOffLevel(patrol.Transit);
        while (points.Count < 2 || (!ReturnsHome && points.Count == flight.Points.Count))
            points.Add(new Waypoint { Geo = WayWriter.At(PatrolReader.ReadPosition(flight.To.Geo), level) });
        foreach (var (index, point) in points.Index())
            Add(point, index == 0 ? flight.Setup : []);
    }

    public static WpmlAction Photo => new("takePhoto", MainGimbal, ("useGlobalPayloadLensIndex", 1));

    public List<WpmlPoint> Points { get; } = [];

    public List<WpmlInterval> Intervals { get; } = [];

    public bool FollowsTerrain { get; }

    public double TakeOffHeight { get; }

    public double CruiseSpeed { get; }

    public bool ReturnsHome => _flight.From.Id == _flight.To.Id;

    private WpmlPoint Here => Points[^1];

    private double HeightOf(GeoPoint point, bool isAtHome = false) =>
        point.AltitudeFrame switch
        {
            AltitudeFrame.Terrain when !FollowsTerrain && !isAtHome => throw new InvalidInputException(
                "export",
                "a DJI route cannot mix altitudes above the terrain with others"
            ),
            AltitudeFrame.SeaLevel => point.AltitudeM - _flight.Ground
                ?? throw new InvalidInputException(
                    "export",
                    $"DJI's heights are above the take-off, so {_flight.From.Id} needs its altitude above the sea"
                ),
            _ => point.AltitudeM,
        };

    private void Add(Waypoint point, List<NodeAction> setup)
    {
        Points.Add(new WpmlPoint(PatrolReader.ReadPosition(point.Geo), HeightOf(point.Geo)));
        foreach (var action in setup)
            Do(MavItem.Of(action));
        foreach (var (seconds, action) in ExportedFlight.StepsAt(point))
        {
            Hover(seconds);
            if (action is not null)
                Do(MavItem.Of(action));
        }
        Here.Speed = _speed;
        Here.LooksAt = _looksAt;
    }

    private void Hover(double seconds)
    {
        if (seconds > 0)
            Here.Actions.Add(new("hover", ("hoverTime", seconds)));
    }

    private void Do(MavItem item)
    {
        var (channel, effect) = PayloadChannels.Of(item);
        var isOn = effect == Effect.SwitchesOn;
        switch (item.Command)
        {
            case MavCommand.ChangeSpeed when item.Parameters[1] > 0:
                _speed = item.Parameters[1];
                break;
            case MavCommand.TriggerDistance:
                RunInterval("multipleDistance", isOn ? item.Param1 : 0);
                break;
            case MavCommand.ImageStartCapture or MavCommand.ImageStopCapture when effect != Effect.None:
                RunInterval("multipleTiming", isOn ? item.Parameters[1] : 0);
                break;
            case MavCommand.ImageStartCapture or MavCommand.DigicamControl:
                TakePhotos(item);
                break;
            case MavCommand.VideoStartCapture or MavCommand.VideoStopCapture:
                Here.Actions.Add(new(isOn ? "startRecord" : "stopRecord", MainGimbal));
                break;
            case MavCommand.MountControl or MavCommand.GimbalManagerPitchYaw when double.IsFinite(item.Param1):
                Tilt(item.Param1);
                if (Math.Abs(item.Parameters[item.Command == MavCommand.MountControl ? 2 : 1]) > 0)
                    _options.Note("of a gimbal's angles only the pitch is written for DJI");
                break;
            case MavCommand.Yaw when effect == Effect.Sets:
                Here.Heading = Math.IEEERemainder(item.Param1, 360);
                Face(Here.Heading.Value);
                break;
            case MavCommand.SetCameraZoom when item.Param1 == MavCommand.FocalLengthZoom:
                Here.Actions.Add(new("zoom", ("focalLength", item.Parameters[1]), MainGimbal));
                break;
            case var _ when channel == PayloadChannels.RegionOfInterest && (!isOn || item.HasPosition):
                _looksAt = isOn ? item.Position : null;
                break;
            case var _ when effect == Effect.Sets:
                _options.Note($"left out, as a DJI route cannot hold {MavWords.Of(item.Command)}");
                break;
            default:
                _options.RefuseUnlessAccepted($"a DJI route cannot hold {MavWords.Of(item.Command)}");
                break;
        }
    }

    private void RunInterval(string trigger, double every)
    {
        var index = Points.Count - 1;
        if (_running.Remove(trigger, out var ended) && ended.First < index)
            Intervals.Add(ended with { Last = index });
        if (every > 0)
            _running[trigger] = new WpmlInterval(trigger, every, index, index);
    }

    /// <summary>DJI turns the aircraft towards a point of interest, but leaves the gimbal as it is.</summary>
    private void TakePhotos(MavItem item)
    {
        if (_looksAt is { } place)
        {
            var (east, north) = Here.Place.OffsetOf(PatrolReader.ReadPosition(place));
            Face(Math.Round(double.RadiansToDegrees(Math.Atan2(east, north)), 1));
            var rise = HeightOf(place, isAtHome: true) - Here.Height;
            Tilt(Math.Round(double.RadiansToDegrees(Math.Atan2(rise, double.Hypot(east, north))), 1));
        }

        var count = item.Command == MavCommand.ImageStartCapture && item.Parameters[2] > 1 ? item.Parameters[2] : 1;
        for (var photo = 0; photo < Math.Min(count, MostPhotosInARow); photo++)
        {
            if (photo > 0)
                Hover(item.Parameters[1]);
            Here.Actions.Add(Photo);
        }
    }

    private void Face(double heading) =>
        Here.Actions.Add(new("rotateYaw", ("aircraftHeading", heading), ("aircraftPathMode", "clockwise")));

    private void Tilt(double pitch) =>
        Here.Actions.Add(
            new(
                "gimbalRotate",
                ("gimbalHeadingYawBase", "north"),
                ("gimbalRotateMode", "absoluteAngle"),
                ("gimbalPitchRotateEnable", 1),
                ("gimbalPitchRotateAngle", pitch),
                ("gimbalRollRotateEnable", 0),
                ("gimbalRollRotateAngle", 0),
                ("gimbalYawRotateEnable", 0),
                ("gimbalYawRotateAngle", 0),
                ("gimbalRotateTimeEnable", 0),
                ("gimbalRotateTime", 0),
                MainGimbal
            )
        );
}

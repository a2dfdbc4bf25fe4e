using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>Makes the MAVLink items that a waypoint of another ground station's file stands for.</summary>
/// <param name="Where">Its place in the file.</param>
/// <param name="Number">Its number in the mission.</param>
internal readonly record struct MavItemMaker(string Where, int Number)
{
    // Values of parameters, as MAVLink defines them.
    private const double GroundSpeed = 1;
    private const double NoChange = -1;
    private const double DefaultSpeed = -2;
    private const double NoTimeOfDay = -1;
    private const double MountTargetsAngles = 2;
    private const double FullCircleDeg = 360;

    /// <param name="point">Where it is.</param>
    /// <param name="holdSeconds">How long to stay.</param>
    /// <param name="headingDeg">Null to leave it to the autopilot.</param>
    public MavItem Waypoint(GeoPoint point, double holdSeconds, double? headingDeg) =>
        At(MavCommand.Waypoint, point, holdSeconds, headingDeg is { } given ? Compass(given) : double.NaN);

    /// <summary>For a heading that is surely meant. Many tools write 0 for none, so north is written as 360.</summary>
    public MavItem Facing(GeoPoint point, double headingDeg) =>
        At(MavCommand.Waypoint, point, 0, Compass(headingDeg) is > 0 and var heading ? heading : FullCircleDeg);

    /// <summary>An item with a position. One with no altitude has NaN for it.</summary>
    public MavItem At(int command, GeoPoint point, double first = 0, double fourth = double.NaN)
    {
        var frame = MavFrame.Of(point.AltitudeFrame);
        var altitude = point.AltitudeFrame == AltitudeFrame.Unspecified ? double.NaN : point.AltitudeM;
        return new(
            Where,
            Number,
            command,
            frame,
            [first, 0, 0, fourth, point.LatitudeDeg, point.LongitudeDeg, altitude]
        );
    }

    /// <summary>An item with no position. The parameters that are not given are 0.</summary>
    public MavItem Command(int command, params ReadOnlySpan<double> parameters)
    {
        var all = new double[MavItem.ParameterCount];
        parameters.CopyTo(all);
        return new MavItem(Where, Number, command, MavFrame.Mission, all);
    }

    /// <summary>0 returns to the aircraft's own speed.</summary>
    public MavItem Speed(double metresPerSecond) =>
        Command(MavCommand.ChangeSpeed, GroundSpeed, metresPerSecond > 0 ? metresPerSecond : DefaultSpeed, NoChange);

    public MavItem Delay(double seconds) => Command(MavCommand.Delay, seconds, NoTimeOfDay, NoTimeOfDay, NoTimeOfDay);

    public MavItem Yaw(double headingDeg) => Command(MavCommand.Yaw, Compass(headingDeg));

    /// <summary>Ends what <see cref="Yaw"/> began.</summary>
    public MavItem FreeHeading() => Command(MavCommand.Yaw, double.NaN);

    public MavItem Zoom(double millimetres) =>
        Command(MavCommand.SetCameraZoom, MavCommand.FocalLengthZoom, millimetres);

    public MavItem GimbalPitch(double degrees) =>
        Command(MavCommand.MountControl, degrees, 0, 0, 0, 0, 0, MountTargetsAngles);

    /// <summary>Null ends it.</summary>
    public MavItem RegionOfInterest(GeoPoint? point) =>
        point is null ? Command(MavCommand.SetRoiNone) : At(MavCommand.SetRoiLocation, point, fourth: 0);

    public MavItem Photo() => Command(MavCommand.ImageStartCapture, 0, 0, 1);

    /// <summary>0 stops them, as in the next.</summary>
    public MavItem TimedPhotos(double seconds) =>
        seconds > 0 ? Command(MavCommand.ImageStartCapture, 0, seconds, 0) : Command(MavCommand.ImageStopCapture);

    public MavItem SpacedPhotos(double metres) => Command(MavCommand.TriggerDistance, metres);

    public MavItem Video(bool isOn) => Command(isOn ? MavCommand.VideoStartCapture : MavCommand.VideoStopCapture);

    private static double Compass(double degrees) => degrees is >= 0 and < 360 ? degrees : (degrees % 360 + 360) % 360;
}

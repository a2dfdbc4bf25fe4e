using Replanner.Api;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;

namespace Replanner.Vehicles.Bridge;

/// <summary>Turns a mission's altitudes into the autopilot's, whose home moves to wherever it was last armed.</summary>
internal sealed class AltitudeConverter(Telemetry vehicle, BridgeMission mission, BridgeOptions options)
{
    private double? _measuredHomeAboveSea;

    /// <summary>
    /// The mission's home above the sea: as the autopilot measured it there, or else as the mission states it.
    /// </summary>
    private double MissionHomeAboveSea
    {
        get
        {
            if (_measuredHomeAboveSea is { } measured)
                return measured;
            var isStated = mission.Start is { AltitudeFrame: AltitudeFrame.SeaLevel, AltitudeM: not 0 };
            return isStated && vehicle.Home is not null ? mission.Start.AltitudeM : vehicle.HomeAboveSea;
        }
    }

    public void Update()
    {
        if (vehicle.Home is not { } home)
            return;

        // Take-off is seldom exactly where the plan has it, so home counts as the start unless another depot is nearer.
        if (mission.OtherSites.All(site => Metres(home.Place, site) > Metres(home.Place, mission.Start)))
            _measuredHomeAboveSea = home.AboveSea;
    }

    /// <summary>
    /// The altitude at which to fly to a point: metres above the sea, or above the ground in the terrain frame. A
    /// landing site's altitude may be the ground's, so on the way there the vehicle never descends.
    /// </summary>
    public (double Altitude, AltitudeFrame Frame) Of(GeoPoint point, bool isToLand)
    {
        var present = vehicle.IsAirborne ? vehicle.AboveSea : vehicle.HomeAboveSea + options.Altitude;
        var (altitude, frame) = Convert(point, present);
        var keepsHeight = isToLand && (frame == AltitudeFrame.Terrain || altitude < present || !point.HasAltitudeM);
        return keepsHeight ? (present, AltitudeFrame.Home) : (altitude, frame);
    }

    private (double Altitude, AltitudeFrame Frame) Convert(GeoPoint point, double present)
    {
        if (!point.HasAltitudeM || point.AltitudeFrame == AltitudeFrame.Unspecified)
            return (Math.Max(present, MissionHomeAboveSea + options.Altitude), AltitudeFrame.Home);
        if (point.AltitudeFrame == AltitudeFrame.Home)
            return (MissionHomeAboveSea + point.AltitudeM, AltitudeFrame.Home);
        return (point.AltitudeM, point.AltitudeFrame);
    }

    private static double Metres(Planning.GeoPosition from, GeoPoint to) =>
        from.MetresTo(PatrolReader.ReadPosition(to));
}

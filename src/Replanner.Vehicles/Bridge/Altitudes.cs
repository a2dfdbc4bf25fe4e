using Replanner.Api;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;

namespace Replanner.Vehicles.Bridge;

/// <summary>Turns a mission's altitudes into the autopilot's, whose home moves to wherever it was last armed.</summary>
internal sealed class Altitudes(Telemetry vehicle, Briefing briefing, BridgeOptions options)
{
    private double? _startAboveSea;

    /// <summary>The mission's home above the sea: as the autopilot measured it there, or else as the mission states it.</summary>
    private double Zero =>
        _startAboveSea
        ?? (
            vehicle.Home is not null
            && briefing.Start is { AltitudeFrame: AltitudeFrame.SeaLevel, AltitudeM: not 0 } start
                ? start.AltitudeM
                : vehicle.HomeAboveSea
        );

    public void Update()
    {
        // Take-off is seldom exactly where the plan has it, so home counts as the start unless another depot is nearer.
        if (
            vehicle.Home is var (home, aboveSea)
            && briefing.OtherSites.All(site => Metres(home, site) > Metres(home, briefing.Start))
        )
        {
            _startAboveSea = aboveSea;
        }
    }

    /// <summary>Metres above the sea, or above the ground in that frame. A landing site's may be the ground's, so on the way there the vehicle never descends.</summary>
    public (double Altitude, AltitudeFrame Frame) Of(GeoPoint point, bool isToLand)
    {
        var present = vehicle.IsAirborne ? vehicle.AboveSea : vehicle.HomeAboveSea + options.Altitude;
        var (altitude, frame) = point switch
        {
            { HasAltitudeM: false } or { AltitudeFrame: AltitudeFrame.Unspecified } => (
                Math.Max(present, Zero + options.Altitude),
                AltitudeFrame.Home
            ),
            { AltitudeFrame: AltitudeFrame.Home } => (Zero + point.AltitudeM, AltitudeFrame.Home),
            _ => (point.AltitudeM, point.AltitudeFrame),
        };
        var keepsHeight = isToLand && (frame == AltitudeFrame.Terrain || altitude < present || !point.HasAltitudeM);
        return keepsHeight ? (present, AltitudeFrame.Home) : (altitude, frame);
    }

    private static double Metres(Planning.GeoPosition from, GeoPoint to) =>
        from.MetresTo(PatrolReader.ReadPosition(to));
}

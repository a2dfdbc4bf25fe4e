using Replanner.V1;

namespace Replanner.Vehicles.Mavlink.Autopilots;

/// <summary>PX4 takes every altitude as above the sea, whatever frame it is sent. Its failsafes begin in Hold, so its mode does not show them.</summary>
internal sealed class Px4 : Autopilot
{
    private const uint Auto = 4,
        TakingOff = 2,
        Hold = 3,
        Landing = 6;

    public override string Name => "PX4";

    public override uint GoToMode => Auto << 16 | Hold << 24;

    public override uint TakeOffMode => Auto << 16 | TakingOff << 24;

    public override uint LandMode => Auto << 16 | Landing << 24;

    public override Request EnterGoToMode => Request.SetMode(Auto, Hold);

    public override string ModeName(uint mode) =>
        ((mode >> 16) & 0xFF, mode >> 24) switch
        {
            (1, _) => "Manual",
            (2, _) => "Altitude",
            (3, _) => "Position",
            (7, _) => "Stabilized",
            (Auto, TakingOff) => "Takeoff",
            (Auto, Hold) => "Hold",
            (Auto, 4) => "Mission",
            (Auto, 5) => "Return",
            (Auto, Landing) => "Land",
            var (main, sub) => $"{main}.{sub}",
        };

    public override Request TakeOff(double aboveSea, double homeAboveSea) =>
        new(Request.TakeOffCommand, [-1, 0, 0, double.NaN, double.NaN, double.NaN, aboveSea]);

    public override (byte Frame, double Altitude)? Express(double altitude, AltitudeFrame frame, double homeAboveSea) =>
        frame == AltitudeFrame.Terrain ? null : (Request.AboveSea, altitude);
}

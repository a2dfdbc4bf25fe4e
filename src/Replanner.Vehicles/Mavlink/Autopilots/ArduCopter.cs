using Replanner.V1;

namespace Replanner.Vehicles.Mavlink.Autopilots;

/// <summary>ArduCopter heeds an altitude's frame, takes off to a height above home, and does both in GUIDED.</summary>
internal sealed class ArduCopter : Autopilot
{
    private const uint Guided = 4,
        Land = 9;

    public override string Name => "ArduCopter";

    public override uint GoToMode => Guided;

    public override uint TakeOffMode => Guided;

    public override uint LandMode => Land;

    public override Request EnterGoToMode => Request.SetMode(Guided, 0);

    public override string ModeName(uint mode) =>
        mode switch
        {
            0 => "STABILIZE",
            2 => "ALT_HOLD",
            3 => "AUTO",
            Guided => "GUIDED",
            5 => "LOITER",
            6 => "RTL",
            Land => "LAND",
            16 => "POSHOLD",
            17 => "BRAKE",
            _ => $"{mode}",
        };

    public override Request TakeOff(double aboveSea, double homeAboveSea) =>
        new(Request.TakeOffCommand, [0, 0, 0, 0, 0, 0, aboveSea - homeAboveSea]);

    public override (byte Frame, double Altitude)? Express(double altitude, AltitudeFrame frame, double homeAboveSea) =>
        frame switch
        {
            AltitudeFrame.Terrain => (Request.AboveGround, altitude),
            AltitudeFrame.SeaLevel => (Request.AboveSea, altitude),
            _ => (Request.AboveHome, altitude - homeAboveSea),
        };
}

using Replanner.Formats.Import;
using Replanner.V1;

namespace Replanner.Vehicles.Mavlink.Autopilots;

/// <summary>ArduCopter heeds an altitude's frame, takes off to a height above home, and does both in GUIDED.</summary>
internal sealed class ArduCopter : Autopilot
{
    // Flight modes, as a heartbeat's custom mode gives them.
    private const uint Stabilize = 0;
    private const uint AltHold = 2;
    private const uint Auto = 3;
    private const uint Guided = 4;
    private const uint Loiter = 5;
    private const uint Rtl = 6;
    private const uint Land = 9;
    private const uint PosHold = 16;
    private const uint Brake = 17;

    public override string Name => "ArduCopter";

    public override uint GoToMode => Guided;

    public override uint TakeOffMode => Guided;

    public override uint LandMode => Land;

    public override CommandRequest EnterGoToMode => CommandRequest.SetMode(Guided, 0);

    public override string ModeName(uint mode) =>
        mode switch
        {
            Stabilize => "STABILIZE",
            AltHold => "ALT_HOLD",
            Auto => "AUTO",
            Guided => "GUIDED",
            Loiter => "LOITER",
            Rtl => "RTL",
            Land => "LAND",
            PosHold => "POSHOLD",
            Brake => "BRAKE",
            _ => $"{mode}",
        };

    public override CommandRequest TakeOff(double aboveSea, double homeAboveSea) =>
        new(MavCommand.Takeoff, [0, 0, 0, 0, 0, 0, aboveSea - homeAboveSea]);

    public override (byte Frame, double Altitude)? ToMavAltitude(
        double altitude,
        AltitudeFrame frame,
        double homeAboveSea
    ) =>
        frame switch
        {
            AltitudeFrame.Terrain => (MavFrame.GlobalTerrainAlt, altitude),
            AltitudeFrame.SeaLevel => (MavFrame.Global, altitude),
            _ => (MavFrame.GlobalRelativeAlt, altitude - homeAboveSea),
        };
}

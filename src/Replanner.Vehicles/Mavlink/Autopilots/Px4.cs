using Replanner.Formats.Import;
using Replanner.V1;

namespace Replanner.Vehicles.Mavlink.Autopilots;

/// <summary>
/// PX4 takes every altitude as above the sea, whatever frame it is sent. Its failsafes begin in Hold, so its mode does
/// not show them.
/// </summary>
internal sealed class Px4 : Autopilot
{
    // A heartbeat's custom mode has the main mode in its third byte, and the sub-mode in its fourth.
    private const int MainShift = 16;
    private const int SubShift = 24;

    // Main modes.
    private const uint Manual = 1;
    private const uint Altitude = 2;
    private const uint Position = 3;
    private const uint Auto = 4;
    private const uint Stabilized = 7;

    // Sub-modes of Auto.
    private const uint TakingOff = 2;
    private const uint Hold = 3;
    private const uint Mission = 4;
    private const uint Return = 5;
    private const uint Landing = 6;

    public override string Name => "PX4";

    public override uint GoToMode => AutoMode(Hold);

    public override uint TakeOffMode => AutoMode(TakingOff);

    public override uint LandMode => AutoMode(Landing);

    public override CommandRequest EnterGoToMode => CommandRequest.SetMode(Auto, Hold);

    public override string ModeName(uint mode) =>
        ((mode >> MainShift) & 0xFF, mode >> SubShift) switch
        {
            (Manual, _) => "Manual",
            (Altitude, _) => "Altitude",
            (Position, _) => "Position",
            (Stabilized, _) => "Stabilized",
            (Auto, TakingOff) => "Takeoff",
            (Auto, Hold) => "Hold",
            (Auto, Mission) => "Mission",
            (Auto, Return) => "Return",
            (Auto, Landing) => "Land",
            var (main, sub) => $"{main}.{sub}",
        };

    public override CommandRequest TakeOff(double aboveSea, double homeAboveSea) =>
        new(MavCommand.Takeoff, [-1, 0, 0, double.NaN, double.NaN, double.NaN, aboveSea]);

    public override (byte Frame, double Altitude)? ToMavAltitude(
        double altitude,
        AltitudeFrame frame,
        double homeAboveSea
    ) => frame == AltitudeFrame.Terrain ? null : (MavFrame.Global, altitude);

    private static uint AutoMode(uint subMode) => Auto << MainShift | subMode << SubShift;
}

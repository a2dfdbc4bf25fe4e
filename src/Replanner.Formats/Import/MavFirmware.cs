namespace Replanner.Formats.Import;

/// <summary>The MAV_AUTOPILOT numbers by which a mission file names its firmware.</summary>
internal static class MavFirmware
{
    public const int Generic = 0;
    public const int ArduPilot = 3;
    public const int Px4 = 12;
}

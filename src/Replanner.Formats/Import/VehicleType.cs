using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>The MAV_TYPE numbers by which a mission file names its kind of vehicle.</summary>
internal static class VehicleType
{
    public const int FixedWing = 1;
    public const int Quadrotor = 2;
    public const int QuadPlane = 22;

    private const int Coaxial = 3;
    private const int Helicopter = 4;
    private const int Hexarotor = 13;
    private const int Octorotor = 14;
    private const int Tricopter = 15;
    private const int FirstVtol = 19;
    private const int LastVtol = 25;
    private const int Dodecarotor = 29;
    private const int Decarotor = 35;
    private const int GenericMultirotor = 43;

    public static bool IsVtol(int type) => type is >= FirstVtol and <= LastVtol;

    /// <summary>A VTOL cruises on its wings. Of any other kind nothing is said.</summary>
    public static SpeedHeld SpeedHeldBy(int type) =>
        type switch
        {
            FixedWing or (>= FirstVtol and <= LastVtol) => SpeedHeld.Air,
            Quadrotor or Coaxial or Helicopter or Hexarotor or Octorotor or Tricopter => SpeedHeld.Ground,
            Dodecarotor or Decarotor or GenericMultirotor => SpeedHeld.Ground,
            _ => SpeedHeld.Unspecified,
        };
}

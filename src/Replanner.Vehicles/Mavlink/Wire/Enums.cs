namespace Replanner.Vehicles.Mavlink.Wire;

// The values that we use of the specification's enums. They are constants because the messages' fields are plain bytes.

/// <summary>MAV_TYPE: what kind of vehicle or component sends a heartbeat.</summary>
internal static class MavType
{
    public const byte Quadrotor = 2;
    public const byte Coaxial = 3;
    public const byte Helicopter = 4;
    public const byte GroundStation = 6;
    public const byte Hexarotor = 13;
    public const byte Octorotor = 14;
    public const byte Tricopter = 15;
    public const byte OnboardController = 18;
    public const byte Dodecarotor = 29;
    public const byte Decarotor = 35;
    public const byte GenericMultirotor = 43;

    public static bool IsCopter(byte type) =>
        type
            is Quadrotor
                or Coaxial
                or Helicopter
                or Hexarotor
                or Octorotor
                or Tricopter
                or Dodecarotor
                or Decarotor
                or GenericMultirotor;
}

/// <summary>MAV_AUTOPILOT.</summary>
internal static class MavAutopilot
{
    public const byte ArduPilot = 3;

    /// <summary>The sender is no flight controller.</summary>
    public const byte Invalid = 8;
    public const byte Px4 = 12;
}

/// <summary>MAV_STATE.</summary>
internal static class MavState
{
    public const byte Active = 4;
    public const byte Critical = 5;
    public const byte Emergency = 6;
    public const byte FlightTermination = 8;
}

/// <summary>MAV_MODE_FLAG.</summary>
internal static class MavModeFlag
{
    public const byte CustomModeEnabled = 1;
    public const byte SafetyArmed = 128;
}

/// <summary>MAV_LANDED_STATE.</summary>
internal static class MavLandedState
{
    public const byte Undefined = 0;
    public const byte OnGround = 1;
}

/// <summary>MAV_SEVERITY.</summary>
internal static class MavSeverity
{
    public const byte Warning = 4;
    public const byte Info = 6;
}

/// <summary>MAV_MISSION_TYPE: which of the autopilot's lists an item belongs to.</summary>
internal static class MavMissionType
{
    public const byte Mission = 0;
    public const byte Fence = 1;
    public const byte Rally = 2;
}

/// <summary>MAV_MISSION_RESULT.</summary>
internal static class MavMissionResult
{
    public const byte Accepted = 0;
    public const byte Unsupported = 3;
}

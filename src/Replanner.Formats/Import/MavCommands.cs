namespace Replanner.Formats.Import;

/// <summary>The MAV_CMD numbers that mission files hold.</summary>
internal static class MavCommands
{
    public const int Waypoint = 16;
    public const int TriggerDistance = 206;
    public const int RallyPoint = 5100;

    /// <summary>Waypoints, spline waypoints and the four loiters.</summary>
    public static bool IsWaypoint(int command) => command is Waypoint or 17 or 18 or 19 or 31 or 82;

    public static bool IsTakeOffOrLanding(int command) => command is 21 or 22 or 84 or 85;

    public static bool IsFence(int command) => command is >= 5000 and <= 5004;

    /// <summary>Camera, gimbal, servo and relay commands: they mean the same in whatever order the places are visited.</summary>
    public static bool IsAction(int command) =>
        command
            is (>= 181 and <= 184)
                or 195
                or 196
                or 197
                or (>= 200 and <= 206)
                or 214
                or 530
                or 531
                or 1000
                or 1001
                or (>= 2000 and <= 2003)
                or 2500
                or 2501;

    public static string Name(int command) =>
        command switch
        {
            _ when IsWaypoint(command) => "waypoint with no position",
            20 => "return to launch",
            21 or 85 => "landing",
            22 or 84 => "take-off",
            177 => "jump",
            178 => "speed change",
            189 => "start of a landing sequence",
            5000 => "fence's return point",
            _ when IsAction(command) => $"camera or payload command {command} with no waypoint",
            _ => $"command {command}",
        };
}

using static System.FormattableString;

namespace Replanner.Formats.Import.Flights;

/// <summary>What notes call a mission item.</summary>
internal static class MavWords
{
    private const double GroundSpeed = 1;

    // Commands that are not carried over, and whose absence does not change where the aircraft flies.
    private static readonly Dictionary<int, string> Harmless = new()
    {
        [0] = "an empty item",
        [113] = "a rate of climb",
        [188] = "the start of a return path",
        [191] = "a go-around",
        [193] = "a pause",
        [194] = "reversing",
        [207] = "switching the fence on or off",
        [210] = "inverted flight",
        [212] = "autotuning",
        [215] = "a distance to repeat after resuming",
        [217] = "a message to a script",
        [218] = "an auxiliary function",
        [222] = "limits for guided flight",
        [223] = "engine control",
        [600] = "a jump's tag",
    };

    private static readonly Dictionary<int, string> ChangingTheFlight = new()
    {
        [25] = "following a target",
        [30] = "a change of altitude on the same course",
        [34] = "an orbit",
        [35] = "a figure of eight",
        [36] = "an arc",
        [83] = "a wait for an altitude",
        [92] = "handing control to another computer",
        [94] = "lowering a payload to the ground",
        [179] = "a new home position",
        [185] = "terminating the flight",
        [186] = "a change of altitude",
        [192] = "a repositioning",
        [208] = "a parachute command",
        [213] = "a heading and a speed with no waypoint",
        [601] = "a jump to a tag",
        [42702] = "a script",
        [42703] = "holding an attitude",
    };

    /// <summary>Whether leaving an item out would change where the aircraft flies, or what it drops.</summary>
    public static bool ChangesTheFlight(MavItem item) =>
        ChangingTheFlight.ContainsKey(item.Command)
        || (!IsKnown(item.Command) && item.HasPosition && item.Frame != MavFrame.Mission);

    public static string Of(MavItem item) =>
        item.Command switch
        {
            MavCommand.Delay or MavCommand.ConditionDelay when item.Param1 >= 0 => Invariant(
                $"a delay of {item.Param1} s"
            ),
            MavCommand.Delay or MavCommand.ConditionDelay => "a wait for a time of day",
            MavCommand.ChangeSpeed when item.Param1 > GroundSpeed => Invariant(
                $"a rate of climb or descent of {item.Parameters[1]} m/s"
            ),
            MavCommand.ChangeSpeed when item.Parameters[1] > 0 => Invariant($"a speed of {item.Parameters[1]} m/s"),
            MavCommand.ChangeSpeed => "a change of throttle",
            MavCommand.LoiterTurns => Invariant(
                $"circling {item.Param1} times, {Math.Abs(item.Parameters[2])} m from a waypoint"
            ),
            MavCommand.LoiterUnlimited => "circling for ever",
            MavCommand.LoiterToAltitude => "circling to an altitude",
            _ when MavCommand.IsWaypoint(item.Command) => "a waypoint with no position",
            _ => Of(item.Command),
        };

    public static string Of(int command) =>
        NameOf(command)
        ?? Harmless.GetValueOrDefault(command)
        ?? ChangingTheFlight.GetValueOrDefault(command)
        ?? $"a command that is not known, number {command}";

    private static bool IsKnown(int command) => NameOf(command) is not null || Harmless.ContainsKey(command);

    private static string? NameOf(int command) =>
        command switch
        {
            _ when MavCommand.IsWaypoint(command) => "a waypoint",
            MavCommand.ReturnToLaunch => "a return to launch",
            MavCommand.Land or MavCommand.VtolLand => "a landing",
            MavCommand.Takeoff or MavCommand.VtolTakeoff => "a take-off",
            MavCommand.LandStart => "the start of a landing sequence",
            MavCommand.FenceReturnPoint => "the fence's return point",
            MavCommand.RallyPoint => "a rally point with no position",
            MavCommand.Delay or MavCommand.ConditionDelay => "a delay",
            MavCommand.ChangeSpeed => "a speed",
            MavCommand.Gate or MavCommand.ConditionDistance => "a gate that is not between two waypoints",
            MavCommand.Yaw => "a heading",
            MavCommand.SetRelay or MavCommand.RepeatRelay => "a relay command",
            MavCommand.SetServo or MavCommand.RepeatServo => "a servo command",
            MavCommand.SetActuator => "an actuator command",
            MavCommand.Gripper => "a gripper command",
            MavCommand.Winch => "a winch command",
            MavCommand.Sprayer => "a sprayer command",
            MavCommand.SetRoi or MavCommand.NavRoi or MavCommand.SetRoiLocation or MavCommand.SetRoiNone =>
                "a region of interest",
            MavCommand.SetRoiNextWaypointOffset => "looking at the next waypoint",
            MavCommand.MountControl or MavCommand.GimbalManagerPitchYaw => "a gimbal angle",
            MavCommand.MountConfigure or MavCommand.GimbalManagerConfigure => "a gimbal's mode",
            MavCommand.DigicamConfigure => "a camera's exposure",
            MavCommand.SetCameraMode => "a camera's mode",
            MavCommand.SetCameraZoom => "a camera's zoom",
            MavCommand.SetCameraFocus => "a camera's focus",
            MavCommand.SetCameraSource => "a camera's lens",
            MavCommand.DigicamControl or MavCommand.ImageStartCapture or MavCommand.RequestCameraImageCapture =>
                "a photo",
            MavCommand.ImageStopCapture => "the end of timed photos",
            MavCommand.TriggerDistance or MavCommand.ObliqueSurvey => "photos by distance",
            MavCommand.TriggerInterval or MavCommand.TriggerControl => "a camera trigger",
            MavCommand.ControlVideo or MavCommand.VideoStartCapture or MavCommand.VideoStopCapture => "a recording",
            _ => null,
        };
}

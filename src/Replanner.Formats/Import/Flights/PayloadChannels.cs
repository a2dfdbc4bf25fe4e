using Replanner.Api.Payload;
using Replanner.V1;

namespace Replanner.Formats.Import.Flights;

/// <summary>What a command does to a channel.</summary>
internal enum Effect
{
    /// <summary>It is over at once, like a photo.</summary>
    None,

    /// <summary>It lasts, and does no harm in transit.</summary>
    Sets,

    SwitchesOn,
    SwitchesOff,
}

/// <summary>Which MAVLink commands last, on what channel, and what ends them.</summary>
internal static class PayloadChannels
{
    public const string Video = "video";
    public const string RegionOfInterest = "region of interest";
    public const string Gimbal = "gimbal";

    // MAV_ROI_WPNEXT and MAV_ROI_WPINDEX, the modes of the older command that need no position.
    private const double LookAtNextWaypoint = 1;
    private const double LookAtWaypoint = 2;

    // A parameter of MAV_CMD_DO_TRIGGER_CONTROL that is to be ignored.
    private const double Ignored = -1;

    /// <summary>For a payload command that is none of the <see cref="Outputs"/>.</summary>
    public static (string Channel, Effect Effect) Of(MavItem item) =>
        item.Command switch
        {
            MavCommand.TriggerDistance or MavCommand.ObliqueSurvey => Switch("photos by distance", item.Param1),
            MavCommand.TriggerInterval => Switch("trigger interval", item.Param1),
            MavCommand.TriggerControl => Switch("trigger", item.Parameters[2] == 1 ? 0 : item.Param1),
            MavCommand.ImageStartCapture when IsEndless(item) => ("timed photos", Effect.SwitchesOn),
            MavCommand.ImageStopCapture => ("timed photos", Effect.SwitchesOff),
            MavCommand.VideoStartCapture => (Video, Effect.SwitchesOn),
            MavCommand.VideoStopCapture => (Video, Effect.SwitchesOff),
            MavCommand.ControlVideo => Switch(Video, item.Parameters[3]),
            MavCommand.Sprayer => Switch("sprayer", item.Param1),
            MavCommand.SetRoiLocation or MavCommand.SetRoi or MavCommand.NavRoi => RoiOf(item),
            MavCommand.SetRoiNextWaypointOffset => (RegionOfInterest, Effect.SwitchesOn),
            MavCommand.SetRoiNone => (RegionOfInterest, Effect.SwitchesOff),
            MavCommand.MountControl or MavCommand.GimbalManagerPitchYaw => (Gimbal, Effect.Sets),
            MavCommand.MountConfigure => ("gimbal mode", Effect.Sets),
            MavCommand.GimbalManagerConfigure => ("gimbal control", Effect.Sets),
            MavCommand.DigicamConfigure => ("exposure", Effect.Sets),
            MavCommand.SetCameraMode => ("camera mode", Effect.Sets),
            MavCommand.SetCameraZoom => ("zoom", Effect.Sets),
            MavCommand.SetCameraFocus => ("focus", Effect.Sets),
            MavCommand.SetCameraSource => ("lens", Effect.Sets),
            MavCommand.Yaw when double.IsNaN(item.Param1) => (Aiming.HeadingChannel, Effect.SwitchesOff),
            MavCommand.Yaw => (Aiming.HeadingChannel, Effect.Sets),
            _ => ("", Effect.None),
        };

    /// <summary>What ends a command that switches something on, for a file that never does.</summary>
    public static MavItem OffFor(MavItem on) =>
        on.Command switch
        {
            MavCommand.ImageStartCapture => on.As(MavCommand.ImageStopCapture, Finite(on.Param1)),
            MavCommand.VideoStartCapture => on.As(MavCommand.VideoStopCapture, Finite(on.Param1)),
            MavCommand.ControlVideo => on.As(on.Command, on.Param1, on.Parameters[1], on.Parameters[2], 0),
            MavCommand.TriggerControl => on.As(on.Command, 0, Ignored, Ignored),
            MavCommand.ObliqueSurvey => on.As(MavCommand.TriggerDistance, 0),
            MavCommand.SetRoiLocation or MavCommand.SetRoiNextWaypointOffset => on.As(MavCommand.SetRoiNone),
            MavCommand.NavRoi => on.As(MavCommand.SetRoi),
            _ => on.As(on.Command, 0),
        };

    /// <summary>Whether an action may release something, so that it matters at which end of a line it comes.</summary>
    public static bool MayRelease(NodeAction action) => MayRelease((int)action.Command);

    public static bool MayRelease(int command) =>
        command
            is MavCommand.SetServo
                or MavCommand.RepeatServo
                or MavCommand.SetRelay
                or MavCommand.RepeatRelay
                or MavCommand.SetActuator
                or MavCommand.Gripper
                or MavCommand.Winch;

    /// <summary>Below 0, or not set, a parameter leaves things as they are.</summary>
    private static (string, Effect) Switch(string channel, double level) =>
        level switch
        {
            > 0 => (channel, Effect.SwitchesOn),
            0 => (channel, Effect.SwitchesOff),
            _ => ("", Effect.None),
        };

    private static bool IsEndless(MavItem capture) => capture.Parameters[1] > 0 && !(capture.Parameters[2] > 0);

    private static (string, Effect) RoiOf(MavItem item)
    {
        var followsRoute =
            item.Command != MavCommand.SetRoiLocation && item.Param1 is LookAtNextWaypoint or LookAtWaypoint;
        return (RegionOfInterest, item.HasPosition || followsRoute ? Effect.SwitchesOn : Effect.SwitchesOff);
    }

    private static double Finite(double parameter) => double.IsFinite(parameter) ? parameter : 0;
}

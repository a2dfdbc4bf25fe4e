using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>A MAV_RESULT, or the lack of one.</summary>
internal enum CommandResult
{
    TimedOut = -2,
    Pending = -1,
    Accepted = 0,
    TemporarilyRejected = 1,
    Denied = 2,
    Unsupported = 3,
    Failed = 4,
    InProgress = 5,
}

/// <summary>
/// A MAV_CMD on its way. Besides the take-offs these are all that the bridge can send: none disarms, forces, or sets a
/// parameter.
/// </summary>
/// <param name="command">Its number.</param>
/// <param name="parameters">All seven.</param>
/// <param name="frame">Set if it holds a position, which only COMMAND_INT carries exactly.</param>
internal sealed class CommandRequest(ushort command, double[] parameters, byte? frame = null)
{
    private const double DefaultSpeed = -1;
    private const double MicrosecondsPerSecond = 1e6;

    public ushort Command => command;

    public double[] Parameters => parameters;

    public byte? Frame => frame;

    /// <summary>Whether the autopilot would obey it in the pilot's mode too.</summary>
    public bool TakesControl =>
        command is MavCommand.Land or MavCommand.Takeoff or MavCommand.SetMode or MavCommand.ArmDisarm;

    public CommandResult Result { get; set; } = CommandResult.Pending;

    public int Tries { get; set; }

    /// <summary>When it is next sent, unless it has been answered by then.</summary>
    public double DueAt { get; set; }

    public static CommandRequest Arm => new(MavCommand.ArmDisarm, [1, 0, 0, 0, 0, 0, 0]);

    /// <summary>NaN leaves the heading and the position as they are.</summary>
    public static CommandRequest Land =>
        new(MavCommand.Land, [0, 0, 0, double.NaN, double.NaN, double.NaN, double.NaN]);

    public static CommandRequest SetMode(uint main, uint sub) =>
        new(MavCommand.SetMode, [MavModeFlag.CustomModeEnabled, main, sub, 0, 0, 0, 0]);

    public static CommandRequest SetRate(int messageId, double hertz) =>
        new(MavCommand.SetMessageInterval, [messageId, MicrosecondsPerSecond / hertz, 0, 0, 0, 0, 0]);

    /// <summary>
    /// The change-mode flag stays off: with it, a go-to that comes late would take the vehicle from the pilot.
    /// </summary>
    public static CommandRequest Reposition(GeoPosition place, byte frame, double altitude, double? speed = null) =>
        new(
            MavCommand.Reposition,
            [speed ?? DefaultSpeed, 0, 0, double.NaN, place.LatitudeDeg, place.LongitudeDeg, altitude],
            frame
        );

    /// <summary>
    /// Null unless it is a camera or payload command, so that no mission file can disarm the vehicle or change its
    /// mode.
    /// </summary>
    public static CommandRequest? Of(MavItem action)
    {
        if (!MavCommand.IsAction(action.Command))
            return null;
        var frame = action.Frame == MavFrame.Mission ? MavFrame.GlobalRelativeAlt : (byte)action.Frame;
        return new((ushort)action.Command, action.Parameters, MavCommand.LooksAtPlace(action.Command) ? frame : null);
    }
}

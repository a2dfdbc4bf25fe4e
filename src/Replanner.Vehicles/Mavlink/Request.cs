using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Vehicles.Mavlink;

/// <summary>A MAV_RESULT, or the lack of one.</summary>
internal enum Answer
{
    Silence = -2,
    Awaited = -1,
    Accepted = 0,
    TemporarilyRejected = 1,
    Denied = 2,
    Unsupported = 3,
    Failed = 4,
    InProgress = 5,
}

/// <summary>A MAV_CMD on its way. Besides the take-offs these are all that the bridge can send: none disarms, forces, or sets a parameter.</summary>
/// <param name="command">Its number.</param>
/// <param name="parameters">All seven.</param>
/// <param name="frame">Set if it holds a position, which only COMMAND_INT carries exactly.</param>
internal sealed class Request(ushort command, double[] parameters, byte? frame = null)
{
    public const ushort TakeOffCommand = 22,
        SetIntervalCommand = 511;
    public const byte AboveSea = 0,
        AboveHome = 3,
        AboveGround = 10;

    public ushort Command => command;

    public double[] Parameters => parameters;

    public byte? Frame => frame;

    /// <summary>Whether the autopilot would obey it in the pilot's mode too.</summary>
    public bool TakesControl => command is 21 or TakeOffCommand or 176 or 400;

    public Answer Answer { get; set; } = Answer.Awaited;

    public int Tries { get; set; }

    public double DueAt { get; set; }

    public static Request Arm => new(400, [1, 0, 0, 0, 0, 0, 0]);

    public static Request Land => new(21, [0, 0, 0, double.NaN, double.NaN, double.NaN, double.NaN]);

    public static Request SetMode(uint main, uint sub) => new(176, [1, main, sub, 0, 0, 0, 0]);

    public static Request SetRate(int messageId, double hertz) =>
        new(SetIntervalCommand, [messageId, 1e6 / hertz, 0, 0, 0, 0, 0]);

    /// <summary>The change-mode flag stays off: with it, a go-to that comes late would take the vehicle from the pilot.</summary>
    public static Request Reposition(GeoPosition place, byte frame, double altitude) =>
        new(192, [-1, 0, 0, double.NaN, place.LatitudeDeg, place.LongitudeDeg, altitude], frame);

    /// <summary>Null unless it is a camera or payload command, so that no mission file can disarm the vehicle or change its mode.</summary>
    public static Request? Of(NodeAction action) =>
        action.Command > ushort.MaxValue || !MavCommands.IsAction((int)action.Command)
            ? null
            : new(
                (ushort)action.Command,
                [
                    .. Enumerable
                        .Range(1, 7)
                        .Select(number =>
                            action.Parameters.TryGetValue((uint)number, out var value) ? value : double.NaN
                        ),
                ],
                action.Command is 195 or 201 ? AboveHome : null
            );
}

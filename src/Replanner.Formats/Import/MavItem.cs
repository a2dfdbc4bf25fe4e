using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>A MAVLink mission item, whichever file it came from.</summary>
/// <param name="Where">Its place in the file.</param>
/// <param name="Number">Its number, as the ground station shows it.</param>
/// <param name="Command">A MAV_CMD.</param>
/// <param name="Frame">A MAV_FRAME.</param>
/// <param name="Parameters">All seven; NaN where one is not set.</param>
internal sealed record MavItem(string Where, int Number, int Command, int Frame, double[] Parameters)
{
    public const int ParameterCount = 7;

    /// <summary>Its meaning depends on the command: a hold time, a radius, a number of vertices.</summary>
    public double Param1 => Parameters[0];

    public double Latitude => Parameters[4];

    public double Longitude => Parameters[5];

    public double Altitude => Parameters[6];

    /// <summary>False for 0,0, which means "where the vehicle is".</summary>
    public bool HasPosition => double.IsFinite(Latitude + Longitude) && (Latitude, Longitude) != (0, 0);

    /// <summary>What jumps call it, if that is not its number.</summary>
    public int? JumpId { get; init; }

    /// <summary>From a column that someone has added to a ground station's table, as is the next.</summary>
    public string Name { get; init; } = "";

    public double Reward { get; init; } = 1;

    public GeoPoint Position =>
        MissionDraft.Point(Where, Latitude, Longitude, double.IsNaN(Altitude) ? null : Altitude, AltitudeFrame);

    public GeoPoint PositionWithoutAltitude => MissionDraft.Point(Where, Latitude, Longitude);

    /// <summary>Its altitude alone.</summary>
    public GeoPoint Level => MissionDraft.Point(Where, 0, 0, Altitude, AltitudeFrame);

    private AltitudeFrame AltitudeFrame =>
        Frame switch
        {
            MavFrame.Global or MavFrame.GlobalInt => AltitudeFrame.SeaLevel,
            MavFrame.GlobalRelativeAlt or MavFrame.GlobalRelativeAltInt => AltitudeFrame.Home,
            MavFrame.GlobalTerrainAlt or MavFrame.GlobalTerrainAltInt => AltitudeFrame.Terrain,
            MavFrame.Mission => AltitudeFrame.Unspecified,
            _ => throw new InvalidInputException(Where, $"frame {Frame} is not one of latitude and longitude"),
        };

    /// <summary>All seven parameters of an action, with NaN for those that it does not set.</summary>
    public static double[] ParametersOf(NodeAction action)
    {
        var parameters = new double[ParameterCount];
        for (var i = 0; i < ParameterCount; i++)
            parameters[i] = action.Parameters.GetValueOrDefault((uint)i + 1, double.NaN);
        return parameters;
    }

    /// <summary>An action as an item. One with no place is in the frame for that.</summary>
    public static MavItem Of(NodeAction action)
    {
        var item = new MavItem("", 0, (int)action.Command, MavFrame.Mission, ParametersOf(action));
        var hasPlace = action.AltitudeFrame != default || (MavCommand.LooksAtPlace(item.Command) && item.HasPosition);
        return hasPlace ? item with { Frame = MavFrame.Of(action.AltitudeFrame) } : item;
    }

    /// <summary>Another command at the same place in the file. The parameters that are not given are 0.</summary>
    public MavItem As(int command, params double[] parameters) =>
        new(
            Where,
            Number,
            command,
            MavFrame.Mission,
            [.. parameters, .. new double[ParameterCount - parameters.Length]]
        );

    public MavItem At(GeoPoint place) =>
        this with
        {
            Frame = MavFrame.Of(place.AltitudeFrame),
            Parameters =
            [
                .. Parameters[..4],
                place.LatitudeDeg,
                place.LongitudeDeg,
                place.HasAltitudeM ? place.AltitudeM : double.NaN,
            ],
        };

    public NodeAction ToAction(string channel = "")
    {
        var action = new NodeAction { Command = (uint)Command, Channel = channel };
        var isPlace = MavCommand.IsAction(Command)
            ? MavCommand.LooksAtPlace(Command) && HasPosition
            : Frame != MavFrame.Mission;
        if (isPlace)
            action.AltitudeFrame = AltitudeFrame;
        foreach (var (i, value) in Parameters.Index())
        {
            if (!double.IsNaN(value))
                action.Parameters.Add((uint)i + 1, value);
        }
        return action;
    }
}

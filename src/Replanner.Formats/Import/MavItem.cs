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

    /// <summary>Whether it makes the camera take a picture every so many metres.</summary>
    public bool StartsCameraTrigger => Command == MavCommand.TriggerDistance && Param1 > 0;

    public GeoPoint Position =>
        MissionDraft.Point(Where, Latitude, Longitude, double.IsNaN(Altitude) ? null : Altitude, AltitudeFrame);

    public GeoPoint PositionWithoutAltitude => MissionDraft.Point(Where, Latitude, Longitude);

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

    public NodeAction ToAction()
    {
        var action = new NodeAction { Command = (uint)Command };
        foreach (var (i, value) in Parameters.Index())
        {
            if (!double.IsNaN(value))
                action.Parameters.Add((uint)i + 1, value);
        }
        return action;
    }
}

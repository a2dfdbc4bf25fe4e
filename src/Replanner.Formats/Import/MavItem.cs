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
    /// <summary>False for 0,0, which means "where the vehicle is".</summary>
    public bool HasPosition =>
        double.IsFinite(Parameters[4] + Parameters[5]) && (Parameters[4], Parameters[5]) != (0, 0);

    public NodeAction AsAction =>
        new()
        {
            Command = (uint)Command,
            Parameters =
            {
                Parameters
                    .Index()
                    .Where(parameter => !double.IsNaN(parameter.Item))
                    .ToDictionary(parameter => (uint)parameter.Index + 1, parameter => parameter.Item),
            },
        };

    public GeoPoint Position =>
        Drawing.Point(
            Where,
            Parameters[4],
            Parameters[5],
            double.IsNaN(Parameters[6]) ? null : Parameters[6],
            Frame switch
            {
                0 or 5 => AltitudeFrame.SeaLevel,
                3 or 6 => AltitudeFrame.Home,
                10 or 11 => AltitudeFrame.Terrain,
                2 => AltitudeFrame.Unspecified,
                _ => throw new InvalidInputException(Where, $"frame {Frame} is not one of latitude and longitude"),
            }
        );
}

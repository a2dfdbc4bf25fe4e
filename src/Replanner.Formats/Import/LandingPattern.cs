using System.Text.Json;
using Replanner.Formats.Json;

namespace Replanner.Formats.Import;

/// <summary>
/// A plane's or a VTOL's landing pattern in a .plan, as the items that the ground station uploads for it.
/// </summary>
internal static class LandingPattern
{
    private const string ForVtol = "vtolLandingPattern";

    public static bool Recognises(JsonValue item) => item["complexItemType"].Text is "fwLandingPattern" or ForVtol;

    /// <summary>They have no numbers yet.</summary>
    public static IEnumerable<MavItem> ItemsOf(JsonValue pattern)
    {
        bool Says(string key, bool otherwise) =>
            pattern[key].IsAbsent ? otherwise : pattern[key].Element.ValueKind == JsonValueKind.True;

        // The oldest version has a flag for each altitude, and another name for the approach.
        var isRelative = Says("altitudesAreRelative", otherwise: Says("landAltitudeRelative", otherwise: true));
        var frame = isRelative ? MavFrame.GlobalRelativeAlt : MavFrame.Global;
        var approachKey = pattern.Has("loiterCoordinate") ? "loiterCoordinate" : "landingApproachCoordinate";
        var item = new MavItem(
            pattern.Where,
            0,
            MavCommand.LandStart,
            MavFrame.Mission,
            new double[MavItem.ParameterCount]
        );
        MavItem At(string key, int command, params double[] parameters) =>
            pattern[key].First(3) is [var latitude, var longitude, var altitude]
                ? new(
                    pattern.Where,
                    0,
                    command,
                    frame,
                    [.. parameters, latitude.Number, longitude.Number, altitude.Number]
                )
                : throw pattern[key].Fault("must be a latitude, a longitude and an altitude");

        yield return item;
        if (Says("useDoChangeSpeed", otherwise: false))
            yield return item.As(MavCommand.ChangeSpeed, 0, pattern["finalApproachSpeed"].Number, -1);
        if (Says("useLoiterToAlt", otherwise: true))
        {
            var radius = pattern["loiterRadius"].Number * (Says("loiterClockwise", otherwise: true) ? 1 : -1);
            yield return At(approachKey, MavCommand.LoiterToAltitude, 1, radius, 0, 1);
        }
        else
        {
            yield return At(approachKey, MavCommand.Waypoint, 0, 0, 0, double.NaN);
        }
        var landing = pattern["complexItemType"].Text == ForVtol ? MavCommand.VtolLand : MavCommand.Land;
        yield return At("landCoordinate", landing, 0, 0, 0, double.NaN);
    }

    public static int VehicleTypeOf(JsonValue pattern) =>
        pattern["complexItemType"].Text == ForVtol ? VehicleType.QuadPlane : VehicleType.FixedWing;
}

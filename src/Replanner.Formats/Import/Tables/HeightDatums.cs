using System.Text.RegularExpressions;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>The words with which a heading or a cell says what a height is measured from.</summary>
internal static partial class HeightDatums
{
    /// <summary>Takes such words out of a key.</summary>
    /// <returns>
    /// The rest, and the frame: null if there are no such words, and unspecified for the ellipsoid.
    /// </returns>
    public static (string Remainder, AltitudeFrame? Frame) Take(string key)
    {
        var match = Words().Match(key);
        if (!match.Success)
            return (key, null);

        var frame = match.Groups switch
        {
            var groups when groups["terrain"].Success => AltitudeFrame.Terrain,
            var groups when groups["sea"].Success => AltitudeFrame.SeaLevel,
            var groups when groups["home"].Success => AltitudeFrame.Home,
            _ => AltitudeFrame.Unspecified,
        };
        return (key.Remove(match.Index, match.Length), frame);
    }

    [GeneratedRegex(
        "(?<terrain>(above|over|relativeto)(the)?(ground(level)?|terrain|surface)|agl)"
            + "|(?<sea>((above|over|relativeto)(the)?)?((mean)?sealevel|msl)|abovesea|amsl|asl"
            + "|absolute|abs|egm(96|2008))"
            + "|(?<home>(above|over|relativeto|rel)(the)?(home|takeoff|launch|start)(point)?|relative|rel|ato|ahl)"
            + "|(above)?(the)?(ellipsoid(al)?|wgs84)|hae",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Words();
}

using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>Tells the author of coordinates that are not degrees what they probably are, and what to do.</summary>
internal static class MapGrids
{
    private const string Export = "export the table in WGS 84 (EPSG:4326)";
    private const double WebMercatorEdge = 20_037_509;

    public static bool AreDegrees(double x, double y) => Math.Abs(x) <= 180 && Math.Abs(y) <= 90;

    public static InvalidInputException Refusal(string where, double x, double y) =>
        new(where, FormattableString.Invariant($"{x}, {y} is not a longitude and a latitude; {Explain(x, y)}"));

    /// <summary>The ranges are each grid's extent, in metres.</summary>
    private static string Explain(double x, double y) =>
        (x, y) switch
        {
            _ when !AreDegrees(x, y) && AreDegrees(y, x) =>
                "if X is the latitude, head the columns latitude and longitude",
            (> -10_000 and < 10_000, > -10_000 and < 10_000) =>
                "it looks like metres from a local origin, and a place needs its latitude and longitude",
            (> 2_480_000 and < 2_840_000, > 1_070_000 and < 1_300_000) =>
                $"it looks like the Swiss grid LV95 (EPSG:2056); {Export}",
            (> 100_000 and < 900_000, > 0 and < 10_000_000) =>
                $"it looks like UTM{OtherGridAt(x, y)}. For UTM, add a column \"zone\" with a value like 32T or "
                    + $"33 south, or put it in a heading: \"easting (UTM 32N)\". Otherwise {Export}",
            _ when Math.Abs(x) <= WebMercatorEdge && Math.Abs(y) <= WebMercatorEdge =>
                $"it looks like Web Mercator (EPSG:3857) or a national grid; {Export}",
            _ => $"it looks like a map's grid; {Export}",
        };

    private static string OtherGridAt(double x, double y) =>
        (x, y) switch
        {
            (> 480_000 and < 840_000, > 70_000 and < 300_000) => ", the Swiss grid LV03 or the British National Grid",
            (< 700_000, < 1_300_000) => " or the British National Grid (EPSG:27700)",
            _ => " with no zone, or like Web Mercator (EPSG:3857)",
        };
}

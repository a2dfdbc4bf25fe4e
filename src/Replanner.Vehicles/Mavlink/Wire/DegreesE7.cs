namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>MAVLink's integer latitudes and longitudes: degrees times 10^7.</summary>
internal static class DegreesE7
{
    public const int MaxLatitude = 900_000_000;
    public const int MaxLongitude = 1_800_000_000;

    private const double Scale = 1e7;

    public static double ToDegrees(int scaled) => scaled / Scale;

    public static int FromDegrees(double degrees) => double.IsNaN(degrees) ? 0 : (int)Math.Round(degrees * Scale);
}

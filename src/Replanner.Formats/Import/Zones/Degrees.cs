using NetTopologySuite.Geometries;

namespace Replanner.Formats.Import.Zones;

/// <summary>Boxes and longitudes on the plane of degrees, where X may go past 180.</summary>
internal static class Degrees
{
    public const double Turn = 360;

    // The shortest that a degree of latitude gets, so that a widened box is never too small.
    private const double MetresPerDegree = 110_500;

    // A tenth of a millimetre. It hides what adding and taking away a turn does to the last digits.
    private const int Decimals = 9;

    /// <summary>A box that holds everything within a distance of another.</summary>
    public static Envelope Widened(Envelope box, double metres)
    {
        var northward = metres / MetresPerDegree;
        var south = Math.Max(-90, box.MinY - northward);
        var north = Math.Min(90, box.MaxY + northward);
        var narrowing = Math.Cos(double.DegreesToRadians(Math.Max(-south, north)));
        var eastward = Math.Min(Turn, northward / narrowing);
        return new Envelope(box.MinX - eastward, box.MaxX + eastward, south, north);
    }

    /// <summary>The whole turns, in degrees, that bring a longitude nearest to another.</summary>
    public static double TurnsBetween(double longitude, double other) => Turn * Math.Round((other - longitude) / Turn);

    /// <summary>The same longitude from -180 to 180.</summary>
    public static double Wrapped(double longitude) =>
        Math.Abs(longitude) <= Turn / 2 ? longitude : Math.Round(Math.IEEERemainder(longitude, Turn), Decimals);
}

using System.Numerics;

namespace Replanner.Planning;

/// <summary>
/// Universal Transverse Mercator on WGS 84, by Krüger's series to the fourth power of the third flattening. Within a
/// zone and its neighbours that is right to far less than a millimetre.
/// </summary>
internal static class Utm
{
    public const int ZoneCount = 60;

    private const double ZoneWidthDeg = 6;
    private const double FalseEasting = 500_000;
    private const double SouthernFalseNorthing = 10_000_000;
    private const double CentralScale = 0.9996;

    // Some countries stretch one zone over their whole width, so eastings go well beyond the usual 166 to 834 km.
    private const double MostMetresFromMeridian = 1_500_000;

    // The third flattening, and its powers.
    private const double N = Flattening / (2 - Flattening);
    private const double N2 = N * N;
    private const double N3 = N2 * N;
    private const double N4 = N3 * N;

    private const double EquatorRadius = 6_378_137;
    private const double Flattening = 1 / 298.257223563;
    private const double GridMetresPerRadian = CentralScale * EquatorRadius / (1 + N) * (1 + N2 / 4 + N4 / 64);

    private static readonly double Eccentricity = Math.Sqrt(Flattening * (2 - Flattening));

    // Each series holds the factors of sin 2x, sin 4x, sin 6x and sin 8x.
    private static readonly double[] SphereToGrid =
    [
        N / 2 - 2 * N2 / 3 + 5 * N3 / 16 + 41 * N4 / 180,
        13 * N2 / 48 - 3 * N3 / 5 + 557 * N4 / 1440,
        61 * N3 / 240 - 103 * N4 / 140,
        49561 * N4 / 161280,
    ];

    private static readonly double[] GridToSphere =
    [
        N / 2 - 2 * N2 / 3 + 37 * N3 / 96 - N4 / 360,
        N2 / 48 + N3 / 15 - 437 * N4 / 1440,
        17 * N3 / 480 - 37 * N4 / 840,
        4397 * N4 / 161280,
    ];

    private static readonly double[] ConformalToGeodetic =
    [
        2 * N - 2 * N2 / 3 - 2 * N3 + 116 * N4 / 45,
        7 * N2 / 3 - 8 * N3 / 5 - 227 * N4 / 45,
        56 * N3 / 15 - 136 * N4 / 35,
        4279 * N4 / 630,
    ];

    /// <exception cref="InvalidInputException">For a zone, easting or northing that UTM does not have.</exception>
    public static GeoPosition ToPosition(int zone, bool isSouth, double easting, double northing)
    {
        var meridianDeg = CentralMeridianDeg(zone);
        Require.Between(
            easting,
            FalseEasting - MostMetresFromMeridian,
            FalseEasting + MostMetresFromMeridian,
            "easting"
        );
        Require.Between(northing, -SouthernFalseNorthing, 2 * SouthernFalseNorthing, "northing");
        var metresNorth = isSouth ? northing - SouthernFalseNorthing : northing;
        if (Math.Abs(metresNorth) > SouthernFalseNorthing)
            throw new InvalidInputException("northing", $"{northing} is beyond the pole");

        // North is the real part, and east the imaginary one.
        var grid = new Complex(metresNorth, easting - FalseEasting) / GridMetresPerRadian;
        var sphere = grid - Sum(GridToSphere, grid);
        var conformalLatitude = Math.Asin(Math.Sin(sphere.Real) / Math.Cosh(sphere.Imaginary));
        var latitude = conformalLatitude + Sum(ConformalToGeodetic, conformalLatitude).Real;
        var fromMeridian = Math.Atan2(Math.Sinh(sphere.Imaginary), Math.Cos(sphere.Real));
        return new GeoPosition(
            Math.Clamp(double.RadiansToDegrees(latitude), -90, 90),
            Math.IEEERemainder(meridianDeg + double.RadiansToDegrees(fromMeridian), 360)
        );
    }

    /// <summary>A place's coordinates in the given zone, which need not be its own.</summary>
    public static (double Easting, double Northing) FromPosition(int zone, bool isSouth, in GeoPosition position)
    {
        var latitude = double.DegreesToRadians(position.LatitudeDeg);
        var fromMeridian = double.DegreesToRadians(position.LongitudeDeg - CentralMeridianDeg(zone));
        var isometricLatitude =
            Math.Asinh(Math.Tan(latitude)) - Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude));
        var sphere = new Complex(
            Math.Atan2(Math.Sinh(isometricLatitude), Math.Cos(fromMeridian)),
            Math.Atanh(Math.Sin(fromMeridian) / Math.Cosh(isometricLatitude))
        );
        var grid = (sphere + Sum(SphereToGrid, sphere)) * GridMetresPerRadian;
        return (FalseEasting + grid.Imaginary, isSouth ? grid.Real + SouthernFalseNorthing : grid.Real);
    }

    /// <summary>The regular zone of a longitude, without the exceptions for Norway and Svalbard.</summary>
    public static int ZoneOf(double longitudeDeg) =>
        Math.Min(ZoneCount, (int)((longitudeDeg + 180) / ZoneWidthDeg) + 1);

    private static double CentralMeridianDeg(int zone) =>
        (Require.Between(zone, 1, ZoneCount, "zone") - 0.5) * ZoneWidthDeg - 180;

    private static Complex Sum(double[] series, Complex angle)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < series.Length; i++)
            sum += series[i] * Complex.Sin(2 * (i + 1) * angle);
        return sum;
    }
}

using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Load.Large;

/// <summary>A square of ground with its south-west corner at a fixed place, and zones to put on it.</summary>
internal sealed class Estate(double sideMetres, Random random)
{
    // Zones take up about this share of the ground.
    private const double ZoneShare = 0.08;
    private const int CornersPerCircle = 32;
    private const int CornersPerBlock = 4;

    // The share of the side that a comb's tooth reaches across.
    private const double ToothLength = 0.7;

    private static readonly GeoPosition Corner = new(47, 8);

    /// <summary>Shapes of fence, from that with the fewest ways between its corners to that with the longest.</summary>
    public static string[] Shapes { get; } = ["circles", "blocks", "comb"];

    public double SideMetres => sideMetres;

    public static GeoPoint At(double east, double north)
    {
        var position = Corner.At(east, north);
        return new GeoPoint { LatitudeDeg = position.LatitudeDeg, LongitudeDeg = position.LongitudeDeg };
    }

    public GeoPoint Anywhere() => At(sideMetres * random.NextDouble(), sideMetres * random.NextDouble());

    /// <summary>Zones to stay out of, with up to so many corners. They leave the south-west corner free.</summary>
    public IEnumerable<Zone> Zones(string shape, int corners) =>
        shape switch
        {
            "circles" => Scattered(corners / CornersPerCircle, Circle),
            "blocks" => Scattered(corners / CornersPerBlock, Block),
            _ => Comb(corners / CornersPerBlock),
        };

    private static Zone Circle(double east, double north, double radius) =>
        new()
        {
            Exclusion = true,
            Centre = At(east, north),
            RadiusM = radius,
        };

    private static Zone Rectangle(double west, double south, double east, double north) =>
        new() { Exclusion = true, Polygon = { At(west, south), At(east, south), At(east, north), At(west, north) } };

    private Zone Block(double east, double north, double radius)
    {
        var turn = Math.Tau * random.NextDouble();
        var angles = Enumerable.Range(0, CornersPerBlock).Select(corner => turn + Math.Tau * corner / CornersPerBlock);
        var points = angles.Select(angle => At(east + radius * Math.Cos(angle), north + radius * Math.Sin(angle)));
        return new Zone { Exclusion = true, Polygon = { points } };
    }

    /// <summary>One in each of some cells of a grid, so that none overlaps another and every corner counts.</summary>
    private IEnumerable<Zone> Scattered(int count, Func<double, double, double, Zone> zoneAt)
    {
        var across = (int)Math.Ceiling(Math.Sqrt(count + 1));
        var cell = sideMetres / across;
        var radius = cell * Math.Sqrt(ZoneShare / Math.PI);
        double Within(int index) => cell * index + 1.5 * radius + (cell - 3 * radius) * random.NextDouble();
        for (var i = 1; i <= count; i++)
            yield return zoneAt(Within(i % across), Within(i / across), radius);
    }

    /// <summary>Long thin walls that reach in from the north and the south in turn, so that ways wind.</summary>
    private IEnumerable<Zone> Comb(int teeth)
    {
        var pitch = sideMetres / (teeth + 1);
        for (var tooth = 1; tooth <= teeth; tooth++)
        {
            var south = tooth % 2 == 0 ? 0 : (1 - ToothLength) * sideMetres;
            yield return Rectangle(tooth * pitch, south, (tooth + ZoneShare) * pitch, south + ToothLength * sideMetres);
        }
    }
}

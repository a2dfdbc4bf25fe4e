using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>How much of a fence there is to go round, and what finding ways round it takes.</summary>
internal sealed class FenceSize(Fence? fence)
{
    private const int CornersOfCircle = 32;
    private const double MetresPerDegree = 111_200;

    /// <summary>A new mission with more to fly around is refused, and any others are hidden within zones.</summary>
    private const int MostCorners = 1000;

    // The work, in the units of Effort: of each corner, and of the lines between all of them.
    private const double WorkPerCorner = 50;
    private const double WorkPerPairOfCorners = 0.1;
    private const double BytesPerPairOfCorners = 4;

    // One way round the zones looks at each corner, and the more often the more walls stand across it.
    private const double WayWorkPerCorner = 0.01;
    private const double WayWorkPerCornerAndWall = 0.003;

    private readonly Zone[] _zones = [.. fence?.Zones ?? []];

    public bool Exists => _zones.Length > 0;

    public int Corners => (int)Math.Min(MostCorners, _zones.Sum(zone => (long)CornersOf(zone)));

    /// <summary>The fence itself, and so many ways round it.</summary>
    public Need WithWays(double ways)
    {
        var pairs = Math.Pow(Corners, 2);
        var work = WorkPerCorner * Corners + (ways > 0 ? WorkPerPairOfCorners * pairs : 0) + ways * WayWork();
        return new Need("fence", $"the ways round {Corners} corners", BytesPerPairOfCorners * pairs, work);
    }

    /// <summary>About how far all sides run along one axis, if none counts for more than so many metres.</summary>
    public double Extent(bool isEastward, double mostEach)
    {
        double Capped(double metres) => double.IsFinite(metres) ? Math.Min(mostEach, Math.Abs(metres)) : 0;
        double Between(GeoPoint one, GeoPoint other) => Capped(Metres(one, other, isEastward));

        return _zones.Sum(zone =>
            zone.Polygon.Count == 0
                ? 2 * Capped(2 * zone.RadiusM)
                : zone.Polygon.Zip(zone.Polygon.Skip(1).Append(zone.Polygon[0]), Between).Sum()
        );
    }

    /// <summary>Along one axis; 0 for what is no position, as the spec has not been checked yet.</summary>
    private static double Metres(GeoPoint one, GeoPoint other, bool isEastward)
    {
        var shrinking = Math.Cos(double.DegreesToRadians(one.LatitudeDeg));
        var degrees = isEastward
            ? shrinking * Math.IEEERemainder(one.LongitudeDeg - other.LongitudeDeg, 360)
            : one.LatitudeDeg - other.LatitudeDeg;
        return double.IsFinite(degrees) ? MetresPerDegree * degrees : 0;
    }

    /// <summary>The work of one way between two places that are far apart.</summary>
    private double WayWork()
    {
        var points = _zones.SelectMany(zone => zone.Polygon.Append(zone.Centre)).OfType<GeoPoint>().ToList();
        if (points.Count == 0)
            return 0;

        double Span(bool isEastward) =>
            points.Max(point => Metres(points[0], point, isEastward)) - points.Min(point => Metres(points[0], point, isEastward));
        var widestCircle = 2 * _zones.Select(zone => zone.RadiusM).Where(double.IsFinite).Append(1).Max();
        double WallsAcross(bool isEastward) => Extent(isEastward, double.PositiveInfinity) / (Span(isEastward) + widestCircle);
        var walls = Math.Min(Corners, Math.Max(WallsAcross(isEastward: true), WallsAcross(isEastward: false)));
        return Corners * (WayWorkPerCorner + WayWorkPerCornerAndWall * walls);
    }

    private static int CornersOf(Zone zone) => zone.Polygon.Count == 0 ? CornersOfCircle : zone.Polygon.Count;
}

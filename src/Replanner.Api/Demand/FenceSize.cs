using Replanner.V1;
using ZoneOutlines = Replanner.Planning.Patrol.FreeFlight.ZoneOutlines;

namespace Replanner.Api.Demand;

/// <summary>How much of a fence there is to go round, and what finding ways round it takes.</summary>
internal sealed class FenceSize(Fence? fence)
{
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

    // Walls that stand closer than their margins and this many metres must be merged, each with each.
    private const double CrowdedMetres = 0.5;
    private const double WorkPerCrowdedPair = 20;

    private readonly Zone[] _zones = [.. fence?.Zones ?? []];

    public bool Exists => _zones.Length > 0;

    public int Corners => (int)Math.Min(MostCorners, _zones.Sum(zone => (long)CornersOf(zone)));

    /// <summary>The fence itself, and so many ways round it.</summary>
    public Need WithWays(double ways)
    {
        var (walls, metresApart) = WallsAcross();
        var pairs = Math.Pow(Corners, 2);
        var isCrowded = metresApart < 2 * fence?.MarginM + CrowdedMetres;
        var wayWork = Corners * (WayWorkPerCorner + WayWorkPerCornerAndWall * walls);
        var work =
            WorkPerCorner * Corners
            + (isCrowded ? WorkPerCrowdedPair * walls * walls : 0)
            + (ways > 0 ? WorkPerPairOfCorners * pairs : 0)
            + ways * wayWork;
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

    /// <summary>How many walls a line across the fence meets, and how far apart, along the axis with more.</summary>
    private (double Walls, double MetresApart) WallsAcross()
    {
        var points = _zones.SelectMany(zone => zone.Polygon.Append(zone.Centre)).OfType<GeoPoint>().ToList();
        if (points.Count == 0)
            return (0, double.PositiveInfinity);

        double Span(bool isEastward) =>
            points.Max(point => Metres(points[0], point, isEastward))
            - points.Min(point => Metres(points[0], point, isEastward));
        var widestCircle = 2 * _zones.Select(zone => zone.RadiusM).Where(double.IsFinite).Append(1).Max();
        (double Walls, double MetresApart) Running(bool isEastward)
        {
            var walls = Math.Min(
                Corners,
                Extent(isEastward, double.PositiveInfinity) / (Span(isEastward) + widestCircle)
            );
            return (walls, (Span(!isEastward) + widestCircle) / Math.Max(1, walls));
        }
        return new[] { Running(isEastward: true), Running(isEastward: false) }.MaxBy(axis => axis.Walls);
    }

    private static int CornersOf(Zone zone) => zone.Polygon.Count == 0 ? ZoneOutlines.CircleSides : zone.Polygon.Count;
}

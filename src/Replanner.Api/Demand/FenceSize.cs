using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>How much of a fence there is to go round, and what finding ways round it takes.</summary>
internal sealed class FenceSize(Fence? fence)
{
    private const int CornersOfCircle = 32;
    private const double MetresPerDegree = 111_200;

    /// <summary>A new mission with more to fly around is refused, and any others are hidden within zones.</summary>
    private const int MostCorners = 1000;

    // The work, in the units of Effort: of the lines between all corners, and of one way round the zones.
    private const double WorkPerCorner = 50;
    private const double WorkPerPairOfCorners = 0.1;
    private const double WayWorkPerCorner = 0.1;
    private const double BytesPerPairOfCorners = 4;

    private readonly Zone[] _zones = [.. fence?.Zones ?? []];

    public bool Exists => _zones.Length > 0;

    public int Corners => (int)Math.Min(MostCorners, _zones.Sum(zone => (long)CornersOf(zone)));

    /// <summary>The work of one way between two places that are far apart.</summary>
    public double WayWork => WayWorkPerCorner * Corners;

    /// <summary>The fence itself, and so many ways round it.</summary>
    public Need WithWays(double ways)
    {
        var pairs = Math.Pow(Corners, 2);
        var work = WorkPerCorner * Corners + (ways > 0 ? WorkPerPairOfCorners * pairs : 0) + ways * WayWork;
        return new Need("fence", $"the ways round {Corners} corners", BytesPerPairOfCorners * pairs, work);
    }

    /// <summary>About how far all sides run along one axis, if none counts for more than so many metres.</summary>
    public double Extent(bool isEastward, double mostEach)
    {
        double Between(GeoPoint one, GeoPoint other)
        {
            var shrinking = Math.Cos(double.DegreesToRadians(one.LatitudeDeg));
            var degrees = isEastward
                ? shrinking * Math.IEEERemainder(one.LongitudeDeg - other.LongitudeDeg, 360)
                : one.LatitudeDeg - other.LatitudeDeg;
            return Capped(MetresPerDegree * degrees);
        }

        // The spec has not been checked yet.
        double Capped(double metres) => double.IsFinite(metres) ? Math.Min(mostEach, Math.Abs(metres)) : 0;

        return _zones.Sum(zone =>
            zone.Polygon.Count == 0
                ? 2 * Capped(2 * zone.RadiusM)
                : zone.Polygon.Zip(zone.Polygon.Skip(1).Append(zone.Polygon[0]), Between).Sum()
        );
    }

    private static int CornersOf(Zone zone) => zone.Polygon.Count == 0 ? CornersOfCircle : zone.Polygon.Count;
}

using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>A fence's zones as rings on a plane, but for those that lie far from all that it allows.</summary>
internal sealed class ZoneOutlines
{
    public const int CircleSides = 32;

    public ZoneOutlines(Fence fence, GeoPosition origin)
    {
        Included = [.. fence.Zones.Where(zone => !zone.IsExclusion).Select(zone => RingOf(zone, origin))];

        var reach = new Envelope(Included.SelectMany(ring => ring));
        var excluded = fence.Zones.Where(zone => zone.IsExclusion).Select(zone => RingOf(zone, origin));
        Excluded = [.. excluded.Where(ring => Included.Length == 0 || reach.Intersects(new Envelope(ring)))];
    }

    /// <summary>Each ring's last point repeats its first.</summary>
    public Coordinate[][] Included { get; }

    public Coordinate[][] Excluded { get; }

    /// <summary>
    /// The rings' points and the points where they cross, on which the work of joining them into one area depends. It
    /// stops counting once there are more than so many.
    /// </summary>
    public int CountPoints(int most)
    {
        Coordinate[][] rings = [.. Included, .. Excluded];
        var points = rings.Sum(ring => ring.Length - 1);
        return points > most ? points : points + new Walls(rings).CountCrossings(most - points);
    }

    private static Coordinate[] RingOf(Zone zone, GeoPosition origin)
    {
        var points = zone
            .Points.Select(point => origin.OffsetOf(WithOneDateLine(point)))
            .Select(offset => new Coordinate(offset.East, offset.North))
            .ToList();
        if (zone.Radius > 0)
        {
            // The polygon lies around a circle to stay out of, and within one to stay in.
            var radius = zone.IsExclusion ? zone.Radius / Math.Cos(Math.PI / CircleSides) : zone.Radius;
            points = RegularPolygon(points[0], radius);
        }
        return [.. points, points[0]];
    }

    /// <summary>Rounding sets 180 and -180 a hair apart, which would be a wall between zones that meet there.</summary>
    private static GeoPosition WithOneDateLine(GeoPosition point) =>
        point.LongitudeDeg == -180 ? new GeoPosition(point.LatitudeDeg, 180) : point;

    private static List<Coordinate> RegularPolygon(Coordinate centre, double radius)
    {
        var points = new List<Coordinate>(CircleSides);
        for (var i = 0; i < CircleSides; i++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * i / CircleSides);
            points.Add(new Coordinate(centre.X + radius * cos, centre.Y + radius * sin));
        }
        return points;
    }
}

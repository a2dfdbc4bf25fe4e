using NetTopologySuite.Geometries;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Zones;

/// <summary>Outlines as lists of longitudes (X) and latitudes (Y).</summary>
internal static class Rings
{
    private const int PointsOfTriangle = 4;

    // A line is closed if its ends are this near, or nearer than this share of its length: it was drawn by hand.
    private const double ClosingMetres = 1;
    private const double ClosingShare = 0.05;

    public static Coordinate CoordinateOf(GeoPoint point) => new(point.LongitudeDeg, point.LatitudeDeg);

    public static Coordinate CoordinateOf(GeoPosition place) => new(place.LongitudeDeg, place.LatitudeDeg);

    public static GeoPosition PositionOf(Coordinate point) => new(point.Y, Degrees.Wrapped(point.X));

    public static GeoPoint PointOf(Coordinate point) =>
        new() { LatitudeDeg = point.Y, LongitudeDeg = Degrees.Wrapped(point.X) };

    /// <summary>A ring that ends where it began, and crosses longitude 180 without a jump.</summary>
    public static Coordinate[] Closed(Coordinate[] points)
    {
        var ring = new List<Coordinate>(points.Length + 1);
        var turn = 0.0;
        foreach (var (index, point) in points.Index())
        {
            // A side from -180 to 180 is one of a box around the world.
            if (index > 0 && Math.Abs(point.X - points[index - 1].X) != Degrees.Turn)
                turn += Degrees.TurnsBetween(point.X, points[index - 1].X);
            else if (index > 0 && !IsWorldWide(points[index - 1], point, points[(index + 1) % points.Length]))
                turn += points[index - 1].X - point.X;
            ring.Add(new Coordinate(point.X + turn, point.Y));
        }
        if (ring.Count > 0 && !ring[0].Equals2D(ring[^1]))
            ring.Add(ring[0]);
        return [.. ring];
    }

    public static bool HasThreeCorners(Coordinate[] ring) => ring.Length >= PointsOfTriangle;

    public static bool EnclosesAny(Coordinate[] ring) =>
        HasThreeCorners(ring) && NetTopologySuite.Algorithm.Area.OfRing(ring) > 0;

    /// <summary>Whether a line ends about where it began.</summary>
    public static bool IsLoop(Coordinate[] line)
    {
        if (line.Length < PointsOfTriangle)
            return false;
        var places = Array.ConvertAll(line, PositionOf);
        var length = places.Zip(places.Skip(1), (from, to) => from.MetresTo(to)).Sum();
        return places[0].MetresTo(places[^1]) <= Math.Max(ClosingMetres, ClosingShare * length);
    }

    public static Coordinate[] Moved(Coordinate[] ring, double eastward) =>
        Array.ConvertAll(ring, point => new Coordinate(point.X + eastward, point.Y));

    public static Coordinate[] Near(Coordinate[] ring, double longitude) =>
        Degrees.TurnsBetween(new Envelope(ring).Centre.X, longitude) is not 0 and var turn ? Moved(ring, turn) : ring;

    /// <summary>Rectangles that together hold everything within a distance of a line.</summary>
    public static IEnumerable<AreaPart> Corridor(string where, Coordinate[] line, double metres)
    {
        AreaPart.CheckRadius(where, metres);
        if (line.Length > AreaList.MostParts)
        {
            throw new InvalidInputException(
                where,
                $"a line with a radius may have {AreaList.MostParts} points at most"
            );
        }

        foreach (var (start, end) in line.Zip(line.Skip(1)))
        {
            var from = PositionOf(start);
            var (east, north) = from.OffsetOf(PositionOf(end));
            var length = double.Hypot(east, north);
            var (sin, cos) = Math.SinCos(Math.Atan2(north, east));
            Coordinate Corner(double along, double aside) =>
                CoordinateOf(from.At(along * cos - aside * sin, along * sin + aside * cos));
            var beyond = length + metres;
            Coordinate[] corners =
            [
                Corner(-metres, -metres),
                Corner(beyond, -metres),
                Corner(beyond, metres),
                Corner(-metres, metres),
            ];
            yield return AreaPart.Polygon(where, corners);
        }
    }

    /// <summary>
    /// After a step of a whole turn a box goes on along its meridian; a ring that crosses it does not.
    /// </summary>
    private static bool IsWorldWide(Coordinate from, Coordinate to, Coordinate next) =>
        from.Y == to.Y && next.X == to.X;
}

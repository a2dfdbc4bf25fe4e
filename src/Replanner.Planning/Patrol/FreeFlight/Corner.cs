using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>A corner that sticks into an area, so that a shortest way may turn at it.</summary>
internal readonly struct Corner
{
    // A point this many metres from the line of a corner's side counts as on it, as a vehicle that follows it is.
    private const double GrazingTolerance = 0.2;

    private readonly double _east;
    private readonly double _north;
    private readonly Direction _incoming;
    private readonly Direction _outgoing;

    private Corner(Coordinate point, Direction incoming, Direction outgoing)
    {
        Point = point;
        _east = point.X;
        _north = point.Y;
        _incoming = incoming;
        _outgoing = outgoing;
    }

    public Coordinate Point { get; }

    /// <param name="area">Normalised, so that each ring has the area on its right and the corners turn left.</param>
    public static IEnumerable<Corner> AllOf(Geometry area)
    {
        foreach (var ring in Walls.RingsOf(area))
        {
            for (var i = 0; i < ring.Length - 1; i++)
            {
                var incoming = Direction.Of(i == 0 ? ring[^2] : ring[i - 1], ring[i]);
                var outgoing = Direction.Of(ring[i], ring[i + 1]);
                if (incoming.LeftOf(outgoing.X, outgoing.Y) > 0)
                    yield return new Corner(ring[i], incoming, outgoing);
            }
        }
    }

    /// <summary>Whether a line from a point passes the corner, and does not run into it.</summary>
    public bool IsGrazedFrom(Coordinate point)
    {
        var east = point.X - _east;
        var north = point.Y - _north;
        var first = _incoming.LeftOf(east, north);
        var second = _outgoing.LeftOf(east, north);
        var areBothLeft = first > GrazingTolerance && second > GrazingTolerance;
        var areBothRight = first < -GrazingTolerance && second < -GrazingTolerance;
        return !areBothLeft && !areBothRight;
    }

    public double DistanceTo(Coordinate point)
    {
        var east = point.X - _east;
        var north = point.Y - _north;
        return Math.Sqrt(east * east + north * north);
    }

    private readonly record struct Direction(double X, double Y)
    {
        public static Direction Of(Coordinate from, Coordinate to)
        {
            var length = from.Distance(to);
            return new Direction((to.X - from.X) / length, (to.Y - from.Y) / length);
        }

        /// <summary>How far an offset lies to the left of this direction.</summary>
        public double LeftOf(double x, double y) => X * y - Y * x;
    }
}

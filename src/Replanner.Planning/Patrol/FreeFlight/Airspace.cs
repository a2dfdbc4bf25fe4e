using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Distance;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The shortest ways within a fence. They turn only at the corners that stick into the allowed area.</summary>
internal sealed class Airspace
{
    public const int MostCorners = 1000;

    // Turns are this many metres further in than the margin asks, so that rounding never puts a way on the wrong side.
    private const double Clearance = 0.05;

    // Three nested areas: within the fence, within it by the margin, and further in by the clearance.
    private readonly IndexedPointInAreaLocator _fenced;
    private readonly IndexedPointInAreaLocator _allowed;
    private readonly Geometry _inner;

    private readonly Wall[] _walls;
    private readonly Coordinate[] _corners;

    // For each pair of corners: the length of the shortest way between them, and the next corner on that way.
    private readonly double[][] _between;
    private readonly int[][] _next;

    public Airspace(Fence fence, GeoPosition origin)
    {
        var fenced = AllowedArea.Of(fence, origin);
        var allowed = fenced.Shrunk(fence.Margin);
        _inner = allowed.Shrunk(Clearance).Normalized();
        _fenced = new IndexedPointInAreaLocator(fenced);
        _allowed = new IndexedPointInAreaLocator(allowed);
        _walls = [.. WallsOf(allowed)];
        _corners = [.. ReflexCornersOf(_inner)];
        if (_corners.Length > MostCorners)
        {
            throw new InvalidInputException(
                "patrol.fence",
                $"has {_corners.Length} corners to fly around; at most {MostCorners} can be"
            );
        }

        _between = [.. _corners.Select(Sight)];
        _next = [.. _corners.Select(_ => Enumerable.Range(0, _corners.Length).ToArray())];
        FindWaysBetweenCorners();
    }

    /// <summary>
    /// Connects a point to the corners. A point outside the allowed area goes first to the nearest point inside.
    /// </summary>
    public Access Locate(double east, double north)
    {
        var point = new Coordinate(east, north);
        var isAllowed = _allowed.Locate(point) == Location.Interior;
        var isFenced = _fenced.Locate(point) == Location.Interior;
        var gate = isAllowed ? point : NearestInnerPoint(point);
        var sight = gate is null ? [] : Sight(gate);

        double[] reach = [.. sight];
        var first = Enumerable.Range(0, sight.Length).ToArray();
        for (var seen = 0; seen < sight.Length; seen++)
        {
            if (!double.IsFinite(sight[seen]))
                continue;
            for (var corner = 0; corner < sight.Length; corner++)
            {
                var length = sight[seen] + _between[seen][corner];
                if (length < reach[corner])
                {
                    reach[corner] = length;
                    first[corner] = seen;
                }
            }
        }
        return new Access(gate, isAllowed, isFenced, sight, reach, first);
    }

    /// <summary>The turns between two points, or null if there is no way.</summary>
    public List<Coordinate>? Turns(Access from, Access to)
    {
        if (from.Gate is null || to.Gate is null)
            return null;
        List<Coordinate> turns = from.IsAllowed ? [] : [from.Gate];
        if (!IsClear(from.Gate, to.Gate))
        {
            var last = LastCorner(from, to);
            if (last < 0)
                return null;
            for (var corner = from.First[last]; corner != last; corner = _next[corner][last])
                turns.Add(_corners[corner]);
            turns.Add(_corners[last]);
        }
        if (!to.IsAllowed)
            turns.Add(to.Gate);
        return turns;
    }

    /// <summary>Whether the line between two allowed points touches no wall.</summary>
    public bool IsClear(Coordinate a, Coordinate b)
    {
        var dx = b.X - a.X;
        var dy = b.Y - a.Y;
        foreach (var (x, y, toX, toY) in _walls)
        {
            // Two segments cross if the ends of each lie on different sides of the other.
            var wallStartsLeft = dx * (y - a.Y) - dy * (x - a.X) > 0;
            var wallEndsLeft = dx * (toY - a.Y) - dy * (toX - a.X) > 0;
            if (wallStartsLeft == wallEndsLeft)
                continue;

            var lineStartsLeft = (toX - x) * (a.Y - y) - (toY - y) * (a.X - x) > 0;
            var lineEndsLeft = (toX - x) * (b.Y - y) - (toY - y) * (b.X - x) > 0;
            if (lineStartsLeft != lineEndsLeft)
                return false;
        }
        return true;
    }

    /// <summary>Floyd-Warshall, starting from the straight lines between corners that see each other.</summary>
    private void FindWaysBetweenCorners()
    {
        for (var via = 0; via < _corners.Length; via++)
        {
            var onward = _between[via];
            for (var from = 0; from < _corners.Length; from++)
            {
                var row = _between[from];
                if (!double.IsFinite(row[via]))
                    continue;
                for (var to = 0; to < row.Length; to++)
                {
                    var length = row[via] + onward[to];
                    if (length < row[to])
                    {
                        row[to] = length;
                        _next[from][to] = _next[from][via];
                    }
                }
            }
        }
    }

    /// <summary>The last corner of the shortest way between two points, or -1 if there is no way.</summary>
    private int LastCorner(Access from, Access to)
    {
        var last = -1;
        var shortest = double.PositiveInfinity;
        for (var corner = 0; corner < _corners.Length; corner++)
        {
            var length = from.Reach[corner] + to.Sight[corner];
            if (length < shortest)
            {
                last = corner;
                shortest = length;
            }
        }
        return last;
    }

    private Coordinate? NearestInnerPoint(Coordinate point) =>
        _inner.IsEmpty ? null : DistanceOp.NearestPoints(_inner, GeometryFactory.Floating.CreatePoint(point))[0];

    /// <summary>The straight distance to each corner; infinite where a wall is in the way.</summary>
    private double[] Sight(Coordinate from) =>
        Array.ConvertAll(_corners, corner => IsClear(from, corner) ? from.Distance(corner) : double.PositiveInfinity);

    private static IEnumerable<Wall> WallsOf(Geometry area)
    {
        foreach (var ring in Rings(area))
        {
            for (var i = 1; i < ring.Length; i++)
                yield return new Wall(ring[i - 1].X, ring[i - 1].Y, ring[i].X, ring[i].Y);
        }
    }

    /// <summary>
    /// The corners that stick into an area. A normalised ring has the area on its right, so these are its left turns.
    /// </summary>
    private static IEnumerable<Coordinate> ReflexCornersOf(Geometry normalised)
    {
        foreach (var ring in Rings(normalised))
        {
            // A ring's last point repeats its first.
            for (var i = 0; i < ring.Length - 1; i++)
            {
                var previous = i == 0 ? ring[^2] : ring[i - 1];
                if (TurnsLeft(previous, ring[i], ring[i + 1]))
                    yield return ring[i];
            }
        }
    }

    private static bool TurnsLeft(Coordinate a, Coordinate b, Coordinate c) =>
        (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X) > 0;

    private static IEnumerable<Coordinate[]> Rings(Geometry area) =>
        LinearComponentExtracter.GetLines(area).Select(ring => ring.Coordinates);

    /// <summary>One straight piece of the allowed area's boundary.</summary>
    private readonly record struct Wall(double X, double Y, double ToX, double ToY);

    /// <summary>A point's place in the airspace.</summary>
    /// <param name="Gate">The nearest allowed point; null if there is none at all.</param>
    /// <param name="IsAllowed">Whether that is the point itself.</param>
    /// <param name="IsFenced">Whether it is within the fence, if perhaps within its margin.</param>
    /// <param name="Sight">The distance to each corner that can be seen from the gate.</param>
    /// <param name="Reach">The length of the shortest way to each corner.</param>
    /// <param name="First">That way's first corner.</param>
    public sealed record Access(
        Coordinate? Gate,
        bool IsAllowed,
        bool IsFenced,
        double[] Sight,
        double[] Reach,
        int[] First
    );
}

using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>
/// The corners that stick into an area, and the straight lines between them that a shortest way can use: those that
/// cross no wall and only graze the corners at both ends. A corner's lines are found when they are first needed.
/// </summary>
internal sealed class VisibilityGraph
{
    // A point this many metres from the line of a corner's side counts as on it, as a vehicle that follows it is.
    private const double GrazingTolerance = 0.2;

    private readonly Walls _walls;
    private readonly Corner[] _corners;

    // Threads that race compute the same values.
    private readonly Sightline[]?[] _lines;

    /// <param name="area">Normalised, so that each ring has the area on its right.</param>
    /// <param name="walls">What a line must not cross.</param>
    public VisibilityGraph(Geometry area, Walls walls)
    {
        _walls = walls;
        _corners = [.. ReflexCornersOf(area)];
        _lines = new Sightline[_corners.Length][];
    }

    public int CornerCount => _corners.Length;

    public Coordinate PointOf(int corner) => _corners[corner].Point;

    /// <summary>The corners at which a shortest way from a point may first turn.</summary>
    public Sightline[] SeenFrom(Coordinate point) => SeenFrom(point, ownCorner: null);

    /// <summary>The shortest ways from a point to every corner (Dijkstra).</summary>
    public Tree WaysFrom(Sightline[] seen)
    {
        var tree = new Tree(new double[_corners.Length], new int[_corners.Length]);
        Array.Fill(tree.Length, double.PositiveInfinity);
        Array.Fill(tree.Previous, -1);
        var queue = new PriorityQueue<int, double>();
        foreach (var line in seen)
        {
            tree.Length[line.Corner] = line.Length;
            queue.Enqueue(line.Corner, line.Length);
        }

        while (queue.TryDequeue(out var corner, out var length))
        {
            if (length > tree.Length[corner])
                continue;
            _lines[corner] ??= SeenFrom(_corners[corner].Point, _corners[corner]);
            foreach (var line in _lines[corner]!)
            {
                if (length + line.Length >= tree.Length[line.Corner])
                    continue;
                tree.Length[line.Corner] = length + line.Length;
                tree.Previous[line.Corner] = corner;
                queue.Enqueue(line.Corner, length + line.Length);
            }
        }
        return tree;
    }

    private Sightline[] SeenFrom(Coordinate point, Corner? ownCorner)
    {
        var lines = new List<Sightline>();
        for (var i = 0; i < _corners.Length; i++)
        {
            var corner = _corners[i];
            var grazesBoth = corner.IsGrazedFrom(point) && ownCorner?.IsGrazedFrom(corner.Point) != false;
            if (grazesBoth && !_walls.AreCrossedBy(point, corner.Point))
                lines.Add(new Sightline(i, point.Distance(corner.Point)));
        }
        return [.. lines];
    }

    /// <summary>With the area on a ring's right, the corners that stick into it are the left turns.</summary>
    private static IEnumerable<Corner> ReflexCornersOf(Geometry area)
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

    /// <summary>A straight line to a corner, in metres.</summary>
    public readonly record struct Sightline(int Corner, double Length);

    /// <summary>For each corner: the length of the shortest way to it, and the corner before it or -1.</summary>
    public sealed record Tree(double[] Length, int[] Previous);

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

    private sealed record Corner(Coordinate Point, Direction Incoming, Direction Outgoing)
    {
        /// <summary>Whether a line from a point passes the corner, and does not run into it.</summary>
        public bool IsGrazedFrom(Coordinate point)
        {
            var first = Incoming.LeftOf(point.X - Point.X, point.Y - Point.Y);
            var second = Outgoing.LeftOf(point.X - Point.X, point.Y - Point.Y);
            return Math.Min(first, second) <= GrazingTolerance && Math.Max(first, second) >= -GrazingTolerance;
        }
    }
}

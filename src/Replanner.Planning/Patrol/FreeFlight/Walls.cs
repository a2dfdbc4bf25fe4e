using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The boundary of an area, as straight pieces.</summary>
internal sealed class Walls
{
    public const int None = -1;

    // This share of a wall at either end, where it meets the next, is no part of a crossing.
    private const double JointShare = 1e-3;

    private readonly BoxTree _tree;
    private readonly Wall[] _walls;

    public Walls(Geometry area)
        : this(RingsOf(area)) { }

    public Walls(IEnumerable<Coordinate[]> rings)
    {
        var walls = new List<Wall>();
        foreach (var ring in rings)
        {
            for (var i = 1; i < ring.Length; i++)
                walls.Add(new Wall(ring[i - 1].X, ring[i - 1].Y, ring[i].X, ring[i].Y));
        }
        _tree = new BoxTree([.. walls.Select(wall => wall.Box)]);
        _walls = [.. walls];
    }

    /// <summary>Each ring's last point repeats its first.</summary>
    public static IEnumerable<Coordinate[]> RingsOf(Geometry area) =>
        LinearComponentExtracter.GetLines(area).Select(ring => ring.Coordinates);

    public bool AreCrossedBy(Coordinate a, Coordinate b) => FindCrossed(a, b) != None;

    /// <summary>The number of any one wall that a line crosses, or none.</summary>
    public int FindCrossed(Coordinate a, Coordinate b)
    {
        var wall = None;
        CountCrossed(a, b, enough: 1, ref wall);
        return wall;
    }

    /// <summary>Two segments cross if the ends of each lie on different sides of the other.</summary>
    public bool IsCrossedBy(int wall, Coordinate a, Coordinate b)
    {
        var (x, y, toX, toY) = _walls[wall];
        var dx = b.X - a.X;
        var dy = b.Y - a.Y;
        var wallStartsLeft = dx * (y - a.Y) - dy * (x - a.X) > 0;
        var wallEndsLeft = dx * (toY - a.Y) - dy * (toX - a.X) > 0;
        if (wallStartsLeft == wallEndsLeft)
            return false;

        var lineStartsLeft = (toX - x) * (a.Y - y) - (toY - y) * (a.X - x) > 0;
        var lineEndsLeft = (toX - x) * (b.Y - y) - (toY - y) * (b.X - x) > 0;
        return lineStartsLeft != lineEndsLeft;
    }

    /// <summary>How often the walls cross each other. It stops counting once that is more than so many times.</summary>
    public int CountCrossings(int most)
    {
        // Each crossing is met from both its walls.
        var met = 0;
        var lastCrossed = None;
        foreach (var (x, y, toX, toY) in _walls)
        {
            // A line just beside the wall crosses neither the wall itself nor the next ones.
            var wall = new LineSegment(x, y, toX, toY);
            if (wall.Length == 0)
                continue;
            var aside = wall.Length * JointShare * JointShare;
            var start = wall.PointAlongOffset(JointShare, aside);
            met += CountCrossed(
                start,
                wall.PointAlongOffset(1 - JointShare, aside),
                enough: int.MaxValue,
                ref lastCrossed
            );
            if (met / 2 > most)
                break;
        }
        return met / 2;
    }

    /// <summary>Null if there is no wall.</summary>
    public Coordinate? NearestPointTo(Coordinate point)
    {
        Coordinate? nearest = null;
        var least = double.PositiveInfinity;
        foreach (var (wall, distanceOfBox) in _tree.ByDistanceFrom(point.X, point.Y))
        {
            if (distanceOfBox >= least)
                break;
            var (x, y, toX, toY) = _walls[wall];
            var onWall = new LineSegment(x, y, toX, toY).ClosestPoint(point);
            if (onWall.Distance(point) < least)
            {
                nearest = onWall;
                least = onWall.Distance(point);
            }
        }
        return nearest;
    }

    private int CountCrossed(Coordinate a, Coordinate b, int enough, ref int lastCrossed)
    {
        var halfEast = (b.X - a.X) / 2;
        var halfNorth = (b.Y - a.Y) / 2;
        var middleEast = a.X + halfEast;
        var middleNorth = a.Y + halfNorth;
        var branches = _tree.Branches;
        var count = 0;
        var index = 0;
        while (index < branches.Length && count < enough)
        {
            ref readonly var branch = ref branches[index];
            if (!branch.Box.Meets(middleEast, middleNorth, halfEast, halfNorth))
            {
                index = branch.Next;
                continue;
            }

            foreach (var wall in branch.IsLeaf ? _tree.Items.AsSpan(branch.First..branch.End) : [])
            {
                if (!IsCrossedBy(wall, a, b))
                    continue;
                lastCrossed = wall;
                count++;
            }
            index++;
        }
        return count;
    }

    private readonly record struct Wall(double X, double Y, double ToX, double ToY)
    {
        public Box Box => Box.Around(X, Y).With(Box.Around(ToX, ToY));
    }
}

using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The boundary of an area, as straight pieces.</summary>
internal sealed class Walls
{
    private readonly Wall[] _walls;

    public Walls(Geometry area)
    {
        var walls = new List<Wall>();
        foreach (var ring in RingsOf(area))
        {
            for (var i = 1; i < ring.Length; i++)
                walls.Add(new Wall(ring[i - 1].X, ring[i - 1].Y, ring[i].X, ring[i].Y));
        }
        _walls = [.. walls];
    }

    /// <summary>Each ring's last point repeats its first.</summary>
    public static IEnumerable<Coordinate[]> RingsOf(Geometry area) =>
        LinearComponentExtracter.GetLines(area).Select(ring => ring.Coordinates);

    public bool AreCrossedBy(Coordinate a, Coordinate b)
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
                return true;
        }
        return false;
    }

    private readonly record struct Wall(double X, double Y, double ToX, double ToY);
}

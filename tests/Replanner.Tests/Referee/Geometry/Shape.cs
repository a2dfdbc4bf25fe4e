using Replanner.V1;

namespace Replanner.Tests.Referee;

internal abstract class Shape
{
    /// <summary>Metres to the boundary; negative inside.</summary>
    public abstract double SignedDistance(Point point);

    /// <summary>Where the line through two points meets the boundary: 0 at the first, 1 at the second.</summary>
    public abstract IEnumerable<double> Crossings(Point from, Point to);

    public abstract Zone ToZone(Projection projection);
}

internal sealed class Circle(Point centre, double radiusM) : Shape
{
    public override double SignedDistance(Point point) => point.DistanceTo(centre) - radiusM;

    public override IEnumerable<double> Crossings(Point from, Point to)
    {
        var along = to - from;
        var nearest = (centre - from).Dot(along) / along.Dot(along);
        var miss = centre.DistanceTo(from.Towards(to, nearest));
        if (miss >= radiusM)
            return [];
        var halfChord = Math.Sqrt(radiusM * radiusM - miss * miss) / along.Length;
        return [nearest - halfChord, nearest + halfChord];
    }

    public override Zone ToZone(Projection projection) =>
        new() { Centre = projection.ToGeo(centre), RadiusM = radiusM };

    public override string ToString() => $"circle of {radiusM:F1} m about {centre}";
}

internal sealed class Polygon(params Point[] corners) : Shape
{
    public override double SignedDistance(Point point)
    {
        var distance = double.PositiveInfinity;
        var isInside = false;
        var from = corners[^1];
        foreach (var to in corners)
        {
            distance = Math.Min(distance, point.DistanceToSegment(from, to));
            if (IsDueEastOf(point, from, to))
                isInside = !isInside;
            from = to;
        }
        return isInside ? -distance : distance;
    }

    public override IEnumerable<double> Crossings(Point from, Point to)
    {
        var along = to - from;
        for (var i = 0; i < corners.Length; i++)
        {
            var side = corners[(i + 1) % corners.Length] - corners[i];
            var offset = corners[i] - from;
            var shareOfSide = offset.Cross(along) / along.Cross(side);
            if (shareOfSide is >= 0 and <= 1)
                yield return offset.Cross(side) / along.Cross(side);
        }
    }

    public override Zone ToZone(Projection projection) => new() { Polygon = { corners.Select(projection.ToGeo) } };

    public override string ToString() => $"polygon {string.Join(" ", corners)}";

    /// <summary>Whether a ray due east from the point meets the side.</summary>
    private static bool IsDueEastOf(Point point, Point from, Point to)
    {
        if (from.North > point.North == to.North > point.North)
            return false;
        return from.Towards(to, (point.North - from.North) / (to.North - from.North)).East > point.East;
    }
}

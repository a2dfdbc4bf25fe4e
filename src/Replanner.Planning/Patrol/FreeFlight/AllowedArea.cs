using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>Turns a fence's zones into one area on a plane.</summary>
internal static class AllowedArea
{
    private const int CircleSides = 32;

    // With no inclusion zone the area is all of the plane that the Earth can be drawn on.
    private const double Everywhere = 7e6;

    // For shrinking: segments to a quarter circle, and how many margins a pointed corner may stick out.
    private const int QuadrantSegments = 2;
    private const double MitreLimit = 2;

    public static Geometry Of(Fence fence, GeoPosition origin)
    {
        var area = IncludedArea(fence, origin);
        foreach (var zone in fence.Zones.Where(zone => zone.IsExclusion))
            area = OverlayNGRobust.Overlay(area, ShapeOf(zone, origin), OverlayNG.DIFFERENCE);
        return area;
    }

    /// <summary>
    /// The area less a margin. Corners stay pointed, which keeps more than the margin and gives a detour one turn in
    /// place of an arc.
    /// </summary>
    public static Geometry Shrunk(this Geometry area, double metres) =>
        area.Buffer(-metres, new BufferParameters(QuadrantSegments, EndCapStyle.Round, JoinStyle.Mitre, MitreLimit));

    private static Geometry IncludedArea(Fence fence, GeoPosition origin)
    {
        var shapes = fence.Zones.Where(zone => !zone.IsExclusion).Select(zone => ShapeOf(zone, origin)).ToList();
        if (shapes.Count == 0)
            return GeometryFactory.Floating.ToGeometry(new Envelope(-Everywhere, Everywhere, -Everywhere, Everywhere));

        // Buffer(0) drops the points and lines that are left where zones only touch.
        var operation = fence.IsUnion ? OverlayNG.UNION : OverlayNG.INTERSECTION;
        var area = shapes[0];
        foreach (var shape in shapes.Skip(1))
            area = OverlayNGRobust.Overlay(area, shape, operation).Buffer(0);
        return area;
    }

    private static Geometry ShapeOf(Zone zone, GeoPosition origin)
    {
        var points = zone
            .Points.Select(point => origin.OffsetOf(point))
            .Select(offset => new Coordinate(offset.East, offset.North))
            .ToList();
        if (zone.Radius > 0)
        {
            // The polygon lies around a circle to stay out of, and within one to stay in.
            var radius = zone.IsExclusion ? zone.Radius / Math.Cos(Math.PI / CircleSides) : zone.Radius;
            points = RegularPolygon(points[0], radius);
        }
        return GeometryFixer.Fix(GeometryFactory.Floating.CreatePolygon([.. points, points[0]])).Buffer(0);
    }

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

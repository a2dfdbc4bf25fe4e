using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>Turns a fence's zones into one area on a plane.</summary>
internal static class AllowedArea
{
    // With no inclusion zone the area is all of the plane that the Earth can be drawn on.
    private const double Everywhere = 7e6;

    // For shrinking: segments to a quarter circle, and how many margins a pointed corner may stick out.
    private const int QuadrantSegments = 2;
    private const double MitreLimit = 2;

    public static Geometry Of(Fence fence, GeoPosition origin)
    {
        var outlines = new ZoneOutlines(fence, origin);
        var area = IncludedArea(Array.ConvertAll(outlines.Included, ShapeOf), fence.IsUnion);
        var excluded = Array.ConvertAll(outlines.Excluded, ShapeOf);
        if (excluded.Length == 0)
            return area;
        return OverlayNGRobust.Overlay(area, OverlayNGRobust.Union(excluded), OverlayNG.DIFFERENCE);
    }

    /// <summary>
    /// The area less a margin. Corners stay pointed, which keeps more than the margin and gives a detour one turn in
    /// place of an arc.
    /// </summary>
    public static Geometry Shrunk(this Geometry area, double metres) =>
        area.Buffer(-metres, new BufferParameters(QuadrantSegments, EndCapStyle.Round, JoinStyle.Mitre, MitreLimit));

    private static Geometry IncludedArea(Geometry[] shapes, bool isUnion)
    {
        if (shapes.Length == 0)
            return GeometryFactory.Floating.ToGeometry(new Envelope(-Everywhere, Everywhere, -Everywhere, Everywhere));

        return isUnion ? OverlayNGRobust.Union(shapes) : Intersection(shapes);
    }

    /// <summary>By halves, so that no shape is worked through once for every other.</summary>
    private static Geometry Intersection(ReadOnlySpan<Geometry> shapes)
    {
        if (shapes.Length == 1)
            return shapes[0];

        // Buffer(0) drops the points and lines that are left where zones only touch.
        var first = Intersection(shapes[..(shapes.Length / 2)]);
        var second = Intersection(shapes[(shapes.Length / 2)..]);
        return OverlayNGRobust.Overlay(first, second, OverlayNG.INTERSECTION).Buffer(0);
    }

    /// <summary>A ring may cross itself, or enclose nothing.</summary>
    private static Geometry ShapeOf(Coordinate[] ring)
    {
        var polygon = GeometryFactory.Floating.CreatePolygon(ring);
        return polygon.IsValid ? polygon : GeometryFixer.Fix(polygon).Buffer(0);
    }
}

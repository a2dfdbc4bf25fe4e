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

    public static Geometry Of(Fence fence, GeoPosition origin)
    {
        var shapes = fence.Zones.ToLookup(zone => zone.IsExclusion, zone => ShapeOf(zone, origin));
        var area = shapes[false]
            .DefaultIfEmpty(
                GeometryFactory.Floating.ToGeometry(new Envelope(-Everywhere, Everywhere, -Everywhere, Everywhere))
            )
            .Aggregate(
                (a, b) =>
                    OverlayNGRobust.Overlay(a, b, fence.IsUnion ? OverlayNG.UNION : OverlayNG.INTERSECTION).Buffer(0)
            );
        return shapes[true]
            .Aggregate(area, (rest, shape) => OverlayNGRobust.Overlay(rest, shape, OverlayNG.DIFFERENCE));
    }

    /// <summary>With pointed corners, which keep more than the margin and give a detour one turn in place of an arc.</summary>
    public static Geometry Shrunk(this Geometry area, double metres) =>
        area.Buffer(-metres, new BufferParameters(2, EndCapStyle.Round, JoinStyle.Mitre, 2));

    private static Geometry ShapeOf(Zone zone, GeoPosition origin)
    {
        var points = zone
            .Points.Select(point => origin.OffsetOf(point))
            .Select(offset => new Coordinate(offset.East, offset.North))
            .ToList();
        if (zone.Radius > 0)
        {
            // The polygon lies around a circle to stay out of, and within one to stay in.
            var (centre, radius) = (
                points[0],
                zone.IsExclusion ? zone.Radius / Math.Cos(Math.PI / CircleSides) : zone.Radius
            );
            points =
            [
                .. Enumerable
                    .Range(0, CircleSides)
                    .Select(i => Math.SinCos(Math.Tau * i / CircleSides))
                    .Select(turn => new Coordinate(centre.X + radius * turn.Cos, centre.Y + radius * turn.Sin)),
            ];
        }
        return GeometryFixer.Fix(GeometryFactory.Floating.CreatePolygon([.. points, points[0]])).Buffer(0);
    }
}

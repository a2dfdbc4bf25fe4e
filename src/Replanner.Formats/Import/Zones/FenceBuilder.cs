using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Triangulate.Polygon;
using Replanner.Planning;
using Replanner.V1;
using Walls = Replanner.Planning.Patrol.FreeFlight.Walls;
using ZoneOutlines = Replanner.Planning.Patrol.FreeFlight.ZoneOutlines;

namespace Replanner.Formats.Import.Zones;

/// <summary>Makes a mission's zones, which are single rings and circles, of areas that have holes and parts.</summary>
internal sealed class FenceBuilder
{
    // Joining shapes takes time by their corners and crossings. No mission takes more than so many.
    private const int MostPointsToJoin = 5000;

    private const double FrameMetres = 100;

    private static readonly GeometryFactory Factory = GeometryFactory.Floating;

    private readonly Fence _fence;

    private FenceBuilder(Fence fence) => _fence = fence;

    /// <param name="own">The mission's own fence, which is left as it is.</param>
    /// <param name="areas">To be added to it.</param>
    public static Fence Build(Fence? own, IReadOnlyList<Area> areas)
    {
        var fence = own?.Clone() ?? new Fence();
        var inclusionCount = fence.Zones.Count(zone => !zone.Exclusion) + areas.Count(area => !area.IsNoFly);
        var mayUnite = fence.InclusionUnion || inclusionCount == 1;
        var builder = new FenceBuilder(fence);
        foreach (var area in areas)
        {
            if (area.IsNoFly)
                builder.AddNoFly(area);
            else if (area.Parts is [var only])
                builder.AddInclusion(only);
            else if (mayUnite)
                builder.AddUnion(area);
            else
                builder.AddFramed(area);
        }
        return fence;
    }

    private static Polygon[] PolygonsOf(Geometry shape) =>
        [.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(polygon => !polygon.IsEmpty)];

    /// <summary>All that some parts cover, as one valid shape. A circle becomes a polygon within it.</summary>
    private static Geometry Join(string where, IEnumerable<AreaPart> parts)
    {
        Coordinate[][][] polygons = [.. parts.Select(RingsOf)];
        Coordinate[][] rings = [.. polygons.SelectMany(polygon => polygon)];
        var room = MostPointsToJoin - rings.Sum(ring => ring.Length);
        if (room < 0 || new Walls(rings).CountCrossings(room) > room)
            throw new InvalidInputException(where, $"has more than {MostPointsToJoin} corners and crossings");

        // Each ring is mended alone, as a hole that was cut off at a box shares a side with its outline.
        Geometry Filled(Coordinate[] ring) => GeometryFixer.Fix(Factory.CreatePolygon(ring));
        Geometry ShapeOf(Coordinate[][] polygon) =>
            polygon.Length == 1 ? Filled(polygon[0]) : Less(Filled(polygon[0]), Union(polygon.Skip(1).Select(Filled)));
        return Union(polygons.Select(ShapeOf));
    }

    private static Geometry Union(IEnumerable<Geometry> shapes) =>
        OverlayNGRobust.Union(shapes.ToList()) ?? Factory.CreatePolygon();

    private static Geometry Less(Geometry shape, Geometry other) =>
        OverlayNGRobust.Overlay(shape, other, OverlayNG.DIFFERENCE);

    private static Coordinate[][] RingsOf(AreaPart part)
    {
        if (!part.IsCircle)
            return [part.Shell, .. part.Holes];
        var centre = Rings.PositionOf(part.Shell[0]);
        var corners = new Coordinate[ZoneOutlines.CircleSides];
        for (var i = 0; i < corners.Length; i++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * i / corners.Length);
            corners[i] = Rings.CoordinateOf(centre.At(part.RadiusMetres * cos, part.RadiusMetres * sin));
        }
        return [Rings.Near(Rings.Closed(corners), part.Shell[0].X)];
    }

    private void AddNoFly(Area area)
    {
        foreach (var part in area.Parts)
        {
            if (part.Holes.Length == 0)
                AddOutline(part, isExclusion: true);
            else
                Exclude(Join(area.Where, [part]));
        }
    }

    private void AddInclusion(AreaPart part)
    {
        AddOutline(part, isExclusion: false);
        foreach (var hole in part.Holes)
            AddRing(hole, isExclusion: true);
    }

    /// <summary>Parts that touch become one, as do those that were split at longitude 180.</summary>
    private void AddUnion(Area area)
    {
        var joined = Join(area.Where, area.Parts.Where(part => !part.IsCircle));
        var polygons = PolygonsOf(joined);
        var circles = area.Parts.Where(part => part.IsCircle).ToList();
        if (polygons.Length + circles.Count == 0)
            throw new InvalidInputException(area.Where, "this fence encloses nothing");

        foreach (var polygon in polygons)
            AddRing(polygon.Shell.Coordinates, isExclusion: false);
        foreach (var circle in circles)
            AddOutline(circle, isExclusion: false);

        // A part may be an island in a hole of another.
        var holes = polygons.SelectMany(polygon => polygon.Holes).Select(hole => Factory.CreatePolygon(hole));
        Exclude(Less(Union(holes), joined));
        _fence.InclusionUnion |= polygons.Length + circles.Count > 1;
    }

    /// <summary>
    /// Other zones must be stayed in too, so no union can be asked for. The parts become the holes of a no-fly zone
    /// that fills a box around them.
    /// </summary>
    private void AddFramed(Area area)
    {
        var joined = Join(area.Where, area.Parts);
        if (joined.IsEmpty)
            throw new InvalidInputException(area.Where, "this fence encloses nothing");
        var box = Degrees.Widened(joined.EnvelopeInternal, FrameMetres);
        AddRing(Factory.ToGeometry(box).Coordinates, isExclusion: false);
        Exclude(Less(Factory.ToGeometry(Degrees.Widened(box, FrameMetres)), joined));
    }

    /// <summary>A ring reaches each hole by a cut of no width, through which nothing can fly.</summary>
    private void Exclude(Geometry shape)
    {
        foreach (var polygon in PolygonsOf(shape))
            AddRing(PolygonHoleJoiner.Join(polygon), isExclusion: true);
    }

    private void AddOutline(AreaPart part, bool isExclusion)
    {
        if (!part.IsCircle)
        {
            AddRing(part.Shell, isExclusion);
            return;
        }
        _fence.Zones.Add(
            new Zone
            {
                Exclusion = isExclusion,
                Centre = Rings.PointOf(part.Shell[0]),
                RadiusM = part.RadiusMetres,
            }
        );
    }

    private void AddRing(Coordinate[] ring, bool isExclusion) =>
        _fence.Zones.Add(new Zone { Exclusion = isExclusion, Polygon = { ring.SkipLast(1).Select(Rings.PointOf) } });
}

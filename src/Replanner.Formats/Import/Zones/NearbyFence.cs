using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using Replanner.Api;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.V1;
using Fence = Replanner.V1.Fence;

namespace Replanner.Formats.Import.Zones;

/// <summary>
/// Makes a fence that a mission can take. If the zones within reach are too intricate, it keeps those nearest to the
/// mission, and adds a box to stay in, so that no flight can get to the others.
/// </summary>
internal sealed class NearbyFence(Fence? own, MissionReach reach, List<string> notes)
{
    // A mission takes so many corners however they lie, and never more than the second number.
    private const int SafeCorners = 1000;
    private const int HopelessCorners = 20_000;

    // The box stands this far from the places: as far as can be, found in steps.
    private const double WidestMetres = 200_000;
    private const double NarrowestMetres = 100;
    private const double Step = 0.8;

    // Zones are cut off a little outside the box, so that their new sides do not matter.
    private const double OverhangMetres = 50;

    // A longer side would bow away from its parallel by more than about a metre.
    private const double LongestSideDegrees = 0.1;

    // Zones this near to the start are never refused for their distance.
    private const double SafeMetres = 400_000;

    private InvalidInputException? _fault;

    public Fence Build(List<Area> areas)
    {
        if (TryBuild(areas) is { } whole)
            return whole;

        var inclusions = BoundsOfInclusions(areas);
        if (!inclusions.IsNull)
        {
            var box = Degrees.Widened(inclusions, OverhangMetres);
            var within = CutTo(box, areas);
            if (TryBuild(within) is { } fenced)
            {
                notes.Add(
                    $"left out, as outside the fence: {Wording.Count(areas.Count - within.Count, "no-fly zone")}"
                );
                return fenced;
            }

            // One more zone to stay in would open the airspace, and not close it.
            if (own is { InclusionUnion: true })
                throw _fault!;
        }
        return BuildBoxedIn(areas);
    }

    /// <summary>A fence that lies wholly outside stays as it is: without it, all would be allowed.</summary>
    private static List<Area> CutTo(Envelope box, List<Area> areas)
    {
        var kept = new List<Area>();
        foreach (var area in areas)
        {
            var parts = area.Parts.Select(part => part.Within(box)).OfType<AreaPart>().ToList();
            if (parts.Count > 0)
                kept.Add(area with { Parts = parts });
            else if (!area.IsNoFly)
                kept.Add(area);
        }
        return kept;
    }

    private static Area BoxToStayIn(Envelope box)
    {
        const string Where = "the box around the mission";
        var outline = Densifier.Densify(GeometryFactory.Floating.ToGeometry(box), LongestSideDegrees);
        return new Area(Where, "", new(AreaRole.Fence, Where), [AreaPart.Polygon(Where, outline.Coordinates)]);
    }

    private Fence BuildBoxedIn(List<Area> areas)
    {
        var narrowest = Math.Max(NarrowestMetres, 2 * own?.MarginM ?? 0);
        var metres = Math.Min(reach.Metres, WidestMetres) / Step;
        var near = areas;
        do
        {
            metres = Math.Max(narrowest, metres * Step);
            var box = Degrees.Widened(reach.Places, metres);
            near = CutTo(Degrees.Widened(box, OverhangMetres), near);
            var isWorthTrying = metres == narrowest || near.Sum(area => area.CornerCount) <= SafeCorners;
            if (isWorthTrying && TryBuild([.. near, BoxToStayIn(box)]) is { } fence)
            {
                notes.Add(
                    "the zones within reach are more than a mission can take, so a fence was added "
                        + $"{Wording.Distance(metres)} around the mission's places; "
                        + $"left out, as outside it: {Wording.Count(areas.Count - near.Count, "no-fly zone")}"
                );
                return fence;
            }
        } while (metres > narrowest);

        throw new InvalidInputException(
            _fault!.Field,
            $"{_fault.Cause}, even with only what lies within {Wording.Distance(metres)} of the mission's places"
        );
    }

    private Envelope BoundsOfInclusions(List<Area> areas)
    {
        var bounds = new Envelope();
        foreach (var part in areas.Where(area => !area.IsNoFly).SelectMany(area => area.Parts))
            bounds.ExpandToInclude(part.Bounds);
        foreach (var zone in own?.Zones.Where(zone => !zone.Exclusion) ?? [])
        {
            foreach (var point in zone.Polygon.Append(zone.Centre).OfType<GeoPoint>().Select(Rings.CoordinateOf))
            {
                var near = new Envelope(Rings.Near([point], reach.Start.X));
                bounds.ExpandToInclude(Degrees.Widened(near, zone.RadiusM));
            }
        }
        return bounds;
    }

    /// <summary>Null if a mission would refuse it.</summary>
    private Fence? TryBuild(List<Area> areas)
    {
        try
        {
            var cornerCount = areas.Sum(area => area.CornerCount);
            if (cornerCount > HopelessCorners)
                throw new InvalidInputException("fence", $"its zones have {cornerCount} corners, which is too many");

            var fence = FenceBuilder.Build(own, areas);
            var safe = Degrees.Widened(new Envelope(reach.Start), SafeMetres);
            var isNear = areas.All(area => area.Parts.All(part => safe.Contains(part.Bounds)));
            if (cornerCount > SafeCorners || !isNear)
                RequireWithinLimits(fence);
            return fence;
        }
        catch (InvalidInputException fault)
        {
            _fault = fault.Field == "patrol.fence" ? new InvalidInputException("fence", fault.Cause) : fault;
            return null;
        }
    }

    /// <summary>The limits are the same for every kind of mission.</summary>
    private void RequireWithinLimits(Fence fence)
    {
        var start = Rings.PositionOf(reach.Start);
        var zones = FreeFlightReader.ReadFence(fence, start);
        var spec = new MissionSpec { Patrol = new() { Fence = fence } };
        FenceLimits.CheckPoints(spec);
        FenceLimits.CheckCorners(spec, Airspace.Of(zones, start));
    }
}

using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The shortest ways within a fence. They turn only at the corners that stick into the allowed area.</summary>
internal sealed class Airspace
{
    /// <summary>The region of a point from which no allowed one can be reached.</summary>
    public const int NoRegion = -1;

    // Turns are this many metres further in than the margin asks, so that rounding never puts a way on the wrong side.
    private const double Clearance = 0.05;

    // A hub's tree needs the lines of every corner, whose cost grows with the square of their number.
    private const int MostCornersForTrees = 1500;

    // Three nested areas: within the fence, within it by the margin, and further in by the clearance.
    private readonly IndexedPointInAreaLocator _fenced;
    private readonly Region[] _allowed;
    private readonly Geometry _inner;

    private readonly Walls _fenceWalls;
    private readonly Walls _marginWalls;
    private readonly VisibilityGraph _corners;

    private Airspace(Fence fence, GeoPosition origin)
    {
        var fenced = AllowedArea.Of(fence, origin);
        var allowed = fenced.Shrunk(fence.Margin);
        _inner = allowed.Shrunk(Clearance).Normalized();
        _fenced = new IndexedPointInAreaLocator(fenced);
        _allowed = [.. PolygonExtracter.GetPolygons(allowed).Select(polygon => new Region(polygon))];
        _fenceWalls = new Walls(fenced);
        _marginWalls = new Walls(allowed);
        _corners = new VisibilityGraph(_inner, _marginWalls);
        Margin = fence.Margin;
    }

    public double Margin { get; }

    public int CornerCount => _corners.Corners.Length;

    private Walls InnerWalls => field ??= new Walls(_inner);

    /// <summary>On the plane that touches the Earth at the origin. Null if nothing limits it.</summary>
    public static Airspace? Of(Fence? fence, GeoPosition origin) =>
        fence is { Zones.IsEmpty: false } ? new Airspace(fence, origin) : null;

    /// <summary>Whether a point is within the fence, if perhaps within its margin.</summary>
    public bool IsFenced(Coordinate point) => _fenced.Locate(point) == Location.Interior;

    /// <summary>Whether a point is within the fence by its margin.</summary>
    public bool IsAllowed(Coordinate point) => RegionOf(point) != NoRegion;

    /// <summary>Whether the line between two allowed points keeps the margin.</summary>
    public bool IsClear(Coordinate a, Coordinate b) => !_marginWalls.AreCrossedBy(a, b);

    /// <summary>Whether a line crosses the boundary of a zone itself.</summary>
    public bool CrossesFence(Coordinate a, Coordinate b) => _fenceWalls.AreCrossedBy(a, b);

    /// <summary>A point outside the allowed area goes first to the nearest point inside.</summary>
    public Access Locate(Coordinate point) => new(this, point);

    /// <summary>The turns between two points, or null if there is no way.</summary>
    public IReadOnlyList<Coordinate>? Turns(Access from, Access to)
    {
        if (from.Region == NoRegion || from.Region != to.Region)
            return null;

        var isClear = IsClear(from.Gate!, to.Gate!);
        if (isClear && from.IsAllowed && to.IsAllowed)
            return [];

        var turns = isClear ? [] : TurnsBetweenGates(from, to);
        if (!from.IsAllowed)
            turns?.Insert(0, from.Gate!);
        if (!to.IsAllowed)
            turns?.Add(to.Gate!);
        return turns;
    }

    private List<Coordinate>? TurnsBetweenGates(Access from, Access to)
    {
        var search = WaySearch.OfThread;
        if (from.Ways is { } outward)
            return search.Along(_corners, outward, to.Gate!);
        if (to.Ways is not { } inward)
            return search.Between(_corners, from.Gate!, to.Gate!);

        var turns = search.Along(_corners, inward, from.Gate!);
        turns?.Reverse();
        return turns;
    }

    private int RegionOf(Coordinate point)
    {
        for (var region = 0; region < _allowed.Length; region++)
        {
            if (_allowed[region].Holds(point))
                return region;
        }
        return NoRegion;
    }

    /// <summary>For a point that is not allowed: the nearest that is, and its region.</summary>
    private Entrance EntranceFor(Coordinate point, bool isFenced)
    {
        // In a gap narrower than the margins, the nearest allowed point may lie beyond a zone.
        var gate = InnerWalls.NearestPointTo(point);
        if (gate is null || (isFenced && CrossesFence(point, gate)))
            return new Entrance(null, NoRegion);
        return new Entrance(gate, RegionOf(gate));
    }

    /// <summary>A point's place in the airspace. What is dear to find is found only if it is asked for.</summary>
    public sealed class Access
    {
        private readonly Airspace _airspace;
        private readonly Coordinate _point;
        private readonly int _ownRegion;

        public Access(Airspace airspace, Coordinate point)
        {
            _airspace = airspace;
            _point = point;
            _ownRegion = airspace.RegionOf(point);
        }

        /// <summary>Whether the point keeps the margin.</summary>
        public bool IsAllowed => _ownRegion != NoRegion;

        public bool IsFenced => IsAllowed || _airspace.IsFenced(_point);

        /// <summary>The nearest allowed point; null if there is no way to one.</summary>
        public Coordinate? Gate => IsAllowed ? _point : Entrance.Gate;

        /// <summary>The connected part of the allowed area that the gate is in. No way leads to another.</summary>
        public int Region => IsAllowed ? _ownRegion : Entrance.Region;

        /// <summary>A hub's ways to every corner; null for any other point.</summary>
        public WaySearch.Tree? Ways { get; private set; }

        private Entrance Entrance => field ??= _airspace.EntranceFor(_point, IsFenced);

        /// <summary>
        /// For a point at which many ways will begin or end. It takes a while, and makes each of them quicker to find.
        /// </summary>
        public void MakeHub()
        {
            if (Gate is { } gate && _airspace.CornerCount <= MostCornersForTrees)
                Ways ??= WaySearch.OfThread.From(_airspace._corners, gate);
        }
    }

    private sealed record Entrance(Coordinate? Gate, int Region);

    private sealed class Region(Geometry polygon)
    {
        private readonly Envelope _bounds = polygon.EnvelopeInternal;
        private readonly IndexedPointInAreaLocator _locator = new(polygon);

        public bool Holds(Coordinate point) => _bounds.Contains(point) && _locator.Locate(point) == Location.Interior;
    }
}

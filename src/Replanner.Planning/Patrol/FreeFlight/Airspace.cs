using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The shortest ways within a fence. They turn only at the corners that stick into the allowed area.</summary>
internal sealed class Airspace
{
    // Turns are this many metres further in than the margin asks, so that rounding never puts a way on the wrong side.
    private const double Clearance = 0.05;

    // Three nested areas: within the fence, within it by the margin, and further in by the clearance.
    private readonly IndexedPointInAreaLocator _fenced;
    private readonly IndexedPointInAreaLocator _allowed;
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
        _allowed = new IndexedPointInAreaLocator(allowed);
        _fenceWalls = new Walls(fenced);
        _marginWalls = new Walls(allowed);
        _corners = new VisibilityGraph(_inner, _marginWalls);
        Margin = fence.Margin;
    }

    public double Margin { get; }

    public int CornerCount => _corners.CornerCount;

    /// <summary>On the plane that touches the Earth at the origin. Null if nothing limits it.</summary>
    public static Airspace? Of(Fence? fence, GeoPosition origin) =>
        fence is { Zones.IsEmpty: false } ? new Airspace(fence, origin) : null;

    /// <summary>Whether a point is within the fence, if perhaps within its margin.</summary>
    public bool IsFenced(Coordinate point) => _fenced.Locate(point) == Location.Interior;

    /// <summary>Whether a point is within the fence by its margin.</summary>
    public bool IsAllowed(Coordinate point) => _allowed.Locate(point) == Location.Interior;

    /// <summary>Whether the line between two allowed points keeps the margin.</summary>
    public bool IsClear(Coordinate a, Coordinate b) => !_marginWalls.AreCrossedBy(a, b);

    /// <summary>Whether a line crosses the boundary of a zone itself.</summary>
    public bool CrossesFence(Coordinate a, Coordinate b) => _fenceWalls.AreCrossedBy(a, b);

    /// <summary>A point outside the allowed area goes first to the nearest point inside.</summary>
    public Access Locate(Coordinate point)
    {
        if (IsAllowed(point))
            return new Access(_corners, point, isAllowed: true, isFenced: true);

        var isFenced = IsFenced(point);
        var gate = NearestInnerPoint(point);

        // In a gap narrower than the margins, the nearest allowed point may lie beyond a zone.
        if (isFenced && gate is not null && CrossesFence(point, gate))
            gate = null;
        return new Access(_corners, gate, isAllowed: false, isFenced);
    }

    /// <summary>The turns between two points, or null if there is no way.</summary>
    public List<Coordinate>? Turns(Access from, Access to)
    {
        if (from.Gate is null || to.Gate is null)
            return null;

        List<Coordinate> turns = [];
        if (!IsClear(from.Gate, to.Gate))
        {
            var last = LastCorner(from, to);
            if (last < 0)
                return null;
            for (var corner = last; corner >= 0; corner = from.Ways.Previous[corner])
                turns.Add(_corners.PointOf(corner));
            turns.Reverse();
        }
        if (!from.IsAllowed)
            turns.Insert(0, from.Gate);
        if (!to.IsAllowed)
            turns.Add(to.Gate);
        return turns;
    }

    /// <summary>The last corner of the shortest way between two points, or -1 if there is no way.</summary>
    private static int LastCorner(Access from, Access to)
    {
        var last = -1;
        var shortest = double.PositiveInfinity;
        foreach (var line in to.Seen)
        {
            var length = from.Ways.Length[line.Corner] + line.Length;
            if (length < shortest)
            {
                last = line.Corner;
                shortest = length;
            }
        }
        return last;
    }

    private Coordinate? NearestInnerPoint(Coordinate point) =>
        _inner.IsEmpty ? null : DistanceOp.NearestPoints(_inner, GeometryFactory.Floating.CreatePoint(point))[0];

    /// <summary>
    /// A point's place in the airspace. Its ways round the zones are found only if one is in the way.
    /// </summary>
    public sealed class Access(VisibilityGraph corners, Coordinate? gate, bool isAllowed, bool isFenced)
    {
        /// <summary>The nearest allowed point; null if there is no way to one.</summary>
        public Coordinate? Gate => gate;

        /// <summary>Whether that is the point itself.</summary>
        public bool IsAllowed => isAllowed;

        public bool IsFenced => isFenced;

        public VisibilityGraph.Sightline[] Seen => field ??= corners.SeenFrom(gate!);

        public VisibilityGraph.Tree Ways => field ??= corners.WaysFrom(Seen);
    }
}

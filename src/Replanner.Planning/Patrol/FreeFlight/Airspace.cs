using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Distance;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The shortest ways within a fence. They turn only at the corners that stick into the allowed area.</summary>
internal sealed class Airspace
{
    public const int MostCorners = 1000;

    // Turns are this much further in than the margin asks, so that rounding never puts a way on the wrong side.
    private const double Clearance = 0.05;

    private readonly Geometry _inner;
    private readonly IndexedPointInAreaLocator _fenced;
    private readonly IndexedPointInAreaLocator _allowed;
    private readonly (double X, double Y, double ToX, double ToY)[] _walls;
    private readonly Coordinate[] _corners;
    private readonly double[][] _between;
    private readonly int[][] _next;

    public Airspace(Fence fence, GeoPosition origin)
    {
        var fenced = AllowedArea.Of(fence, origin);
        var allowed = fenced.Shrunk(fence.Margin);
        (_inner, _fenced, _allowed) = (allowed.Shrunk(Clearance).Normalized(), new(fenced), new(allowed));
        _walls = [.. Rings(allowed).SelectMany(ring => ring.Zip(ring.Skip(1), (a, b) => (a.X, a.Y, b.X, b.Y)))];

        // A normalised ring has the area on its right, so a left turn sticks into it.
        _corners =
        [
            .. Rings(_inner)
                .SelectMany(ring =>
                    ring.SkipLast(1).Where((point, i) => Side(ring[i == 0 ? ^2 : i - 1], point, ring[i + 1]) > 0)
                ),
        ];
        if (_corners.Length > MostCorners)
        {
            throw new InvalidInputException(
                "patrol.fence",
                $"has {_corners.Length} corners to fly around; at most {MostCorners} can be"
            );
        }

        _between = [.. _corners.Select(Sight)];
        _next = [.. _corners.Select(_ => Enumerable.Range(0, _corners.Length).ToArray())];
        for (var via = 0; via < _corners.Length; via++)
        {
            for (var from = 0; from < _corners.Length; from++)
            {
                var (row, onward) = (_between[from], _between[via]);
                for (var to = 0; to < row.Length && double.IsFinite(row[via]); to++)
                {
                    if (row[via] + onward[to] < row[to])
                        (row[to], _next[from][to]) = (row[via] + onward[to], _next[from][via]);
                }
            }
        }
    }

    /// <summary>How a point gets about. One that is not in the allowed area goes first to the nearest that is.</summary>
    public Access Locate(double east, double north)
    {
        var point = new Coordinate(east, north);
        var isAllowed = _allowed.Locate(point) == Location.Interior;
        var gate =
            isAllowed ? point
            : _inner.IsEmpty ? null
            : DistanceOp.NearestPoints(_inner, GeometryFactory.Floating.CreatePoint(point))[0];
        var sight = gate is null ? [] : Sight(gate);
        var (reach, first) = ((double[])[.. sight], Enumerable.Range(0, sight.Length).ToArray());
        for (var seen = 0; seen < sight.Length; seen++)
        {
            for (var corner = 0; corner < sight.Length && double.IsFinite(sight[seen]); corner++)
            {
                if (sight[seen] + _between[seen][corner] < reach[corner])
                    (reach[corner], first[corner]) = (sight[seen] + _between[seen][corner], seen);
            }
        }
        return new Access(gate, isAllowed, _fenced.Locate(point) == Location.Interior, sight, reach, first);
    }

    /// <summary>The turns between two points, or null if there is no way.</summary>
    public List<Coordinate>? Turns(Access from, Access to)
    {
        if (from.Gate is null || to.Gate is null)
            return null;
        List<Coordinate> turns = from.IsAllowed ? [] : [from.Gate];
        if (!IsClear(from.Gate, to.Gate))
        {
            var (last, least) = (-1, double.PositiveInfinity);
            for (var corner = 0; corner < _corners.Length; corner++)
            {
                if (from.Reach[corner] + to.Sight[corner] < least)
                    (last, least) = (corner, from.Reach[corner] + to.Sight[corner]);
            }
            if (last < 0)
                return null;
            for (var corner = from.First[last]; corner != last; corner = _next[corner][last])
                turns.Add(_corners[corner]);
            turns.Add(_corners[last]);
        }
        if (!to.IsAllowed)
            turns.Add(to.Gate);
        return turns;
    }

    /// <summary>Whether the line between two allowed points touches no wall.</summary>
    public bool IsClear(Coordinate a, Coordinate b)
    {
        var (dx, dy) = (b.X - a.X, b.Y - a.Y);
        foreach (var (x, y, toX, toY) in _walls)
        {
            if (
                (dx * (y - a.Y) - dy * (x - a.X) > 0) != (dx * (toY - a.Y) - dy * (toX - a.X) > 0)
                && ((toX - x) * (a.Y - y) - (toY - y) * (a.X - x) > 0)
                    != ((toX - x) * (b.Y - y) - (toY - y) * (b.X - x) > 0)
            )
            {
                return false;
            }
        }
        return true;
    }

    private double[] Sight(Coordinate from) =>
        Array.ConvertAll(_corners, corner => IsClear(from, corner) ? from.Distance(corner) : double.PositiveInfinity);

    private static double Side(Coordinate a, Coordinate b, Coordinate c) =>
        (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);

    private static IEnumerable<Coordinate[]> Rings(Geometry area) =>
        LinearComponentExtracter.GetLines(area).Select(ring => ring.Coordinates);

    /// <summary>A point's place in the airspace.</summary>
    /// <param name="Gate">The nearest allowed point; null if there is none at all.</param>
    /// <param name="IsAllowed">Whether that is the point itself.</param>
    /// <param name="IsFenced">Whether it is within the fence, if perhaps within its margin.</param>
    /// <param name="Sight">The distance to each corner that can be seen from the gate.</param>
    /// <param name="Reach">The length of the shortest way to each corner.</param>
    /// <param name="First">That way's first corner.</param>
    public sealed record Access(
        Coordinate? Gate,
        bool IsAllowed,
        bool IsFenced,
        double[] Sight,
        double[] Reach,
        int[] First
    );
}

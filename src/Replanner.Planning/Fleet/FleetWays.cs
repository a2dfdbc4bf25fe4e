using System.Collections.Concurrent;
using NetTopologySuite.Geometries;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Fleet;

/// <summary>
/// The shortest ways round the zones, which are the same for every vehicle. They are those of
/// <see cref="GroundPaths"/>, but what is found from one node is kept, for a planner that asks for many.
/// </summary>
internal sealed class FleetWays(FleetGround ground)
{
    private readonly GroundPaths _paths = new(ground.Ground, EnergyModel.DistanceOnly, ground.Stations);
    private readonly ConcurrentDictionary<int, End> _ends = [];
    private readonly ConcurrentDictionary<Coordinate, WayPoint> _turns = [];

    public static double MetresOf(List<WayPoint> way)
    {
        var metres = 0.0;
        for (var i = 1; i < way.Count; i++)
            metres += way[i - 1].MetresTo(way[i]);
        return metres;
    }

    public bool IsFencedOff(int node) => _paths.IsFencedOff(node);

    /// <summary>A node as the end of many ways. Most begin or end at a station.</summary>
    public End EndAt(int node) => _ends.GetOrAdd(node, static (node, ways) => ways.FindEnd(node), this);

    /// <summary>A point as the end of a few ways. Nothing is kept.</summary>
    public End EndAt(WayPoint point) => new(point, _paths.Airspace?.Locate(point.Coordinate));

    /// <summary>Both ends included; null if there is no way. From within a zone it begins with the way out.</summary>
    public List<WayPoint>? Between(End from, End to)
    {
        var turns = _paths.Airspace is { } airspace ? airspace.Turns(from.Access!, to.Access!) : [];
        if (turns is null)
            return null;

        List<WayPoint> way = [from.Point];
        foreach (var turn in turns)
            way.Add(_turns.GetOrAdd(turn, static (turn, paths) => paths.PointAt(turn), _paths));
        way.Add(to.Point);
        return way;
    }

    /// <summary>Infinite if there is no way.</summary>
    public double Metres(int from, int to)
    {
        if (from == to)
            return 0;
        return Between(EndAt(from), EndAt(to)) is { } way ? MetresOf(way) : double.PositiveInfinity;
    }

    private End FindEnd(int node)
    {
        var point = _paths.PointOf(node);
        var end = EndAt(point);
        if (ground.Stations.Contains(node))
            end.Access?.MakeHub();
        return end;
    }

    /// <summary>Where a way begins or ends. With no fence it has no access.</summary>
    public sealed record End(WayPoint Point, Airspace.Access? Access)
    {
        /// <summary>There is a way between two ends just if they are in one region. With no fence all are.</summary>
        public int Region => Access?.Region ?? 0;
    }
}

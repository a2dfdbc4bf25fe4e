using Replanner.Missions;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>The points of one vehicle's paths, with the altitudes and actions that only the spec holds.</summary>
internal sealed class WayWriter(MissionDefinition definition, TravelModel model)
{
    private Dictionary<string, Leg>? _legByEnd;

    private Patrol? Patrol => definition.Spec.Patrol;

    public static GeoPoint Write(GeoPosition position) =>
        new() { LatitudeDeg = position.LatitudeDeg, LongitudeDeg = position.LongitudeDeg };

    /// <summary>A node, or a point that is none at the altitude of a node.</summary>
    public Waypoint Describe(PathPoint point, int levelNode) =>
        point.Node >= 0
            ? new Waypoint { NodeId = definition.Mission.NodeId(point.Node), Geo = definition.PlaceOf(point.Node) }
            : new Waypoint
            {
                Geo = new GeoPoint(definition.PlaceOf(Math.Max(0, levelNode)))
                {
                    LatitudeDeg = point.Position.LatitudeDeg,
                    LongitudeDeg = point.Position.LongitudeDeg,
                },
            };

    /// <summary>What is done on reaching a node, the end of its leg included.</summary>
    public IEnumerable<NodeAction> ActionsAt(int node) =>
        Patrol is null || node < 0 ? [] : Patrol.Nodes[node].Actions.Concat(EndActionsOf(node));

    public IEnumerable<NodeAction> EndActionsOf(int node) => LegOf(node)?.EndActions ?? [];

    /// <summary>The points between the ends of a hop.</summary>
    public IEnumerable<Waypoint> Via(int from, int to) => model.Between(from, to) is { } path ? Via(path) : [];

    public IEnumerable<Waypoint> Via(FlightPath path) =>
        Via([.. path.Points.Select(point => new PathPoint(point.Position, point.Node))], LevelOf(path.From, path.To));

    public IEnumerable<Waypoint> Via(IReadOnlyList<PathPoint> path, int levelNode)
    {
        var isOnLeg = false;
        for (var i = 1; i < path.Count - 1; i++)
        {
            var waypoint = Describe(path[i], levelNode);
            if (path[i].Node >= 0)
            {
                waypoint.Actions.Add(isOnLeg ? [] : LegOf(path[^1].Node)!.StartActions);
                waypoint.Actions.Add(Patrol!.Nodes[path[i].Node].Actions);
                isOnLeg = true;
            }
            yield return waypoint;
        }
    }

    /// <summary>
    /// The node at whose altitude a path's turns are flown: its first, unless that is on the ground; then the one that
    /// the vehicle was making for, or has come from.
    /// </summary>
    public int LevelOf(int from, int to, int left = -1)
    {
        var first = to < 0 ? to : model.Paths?.TwinOf(to) ?? to;
        return new[] { first, left }.FirstOrDefault(node => node >= 0 && !model.IsLandingSite(node), from);
    }

    private Leg? LegOf(int end)
    {
        if (Patrol is null || end < 0 || (model.Paths?.TwinOf(end) ?? end) == end)
            return null;
        _legByEnd ??= LegsByEnd(Patrol);
        return _legByEnd[Patrol.Nodes[end].Id];
    }

    private static Dictionary<string, Leg> LegsByEnd(Patrol patrol)
    {
        var legs = new Dictionary<string, Leg>();
        foreach (var leg in patrol.Legs)
        {
            legs[leg.NodeIds[0]] = leg;
            legs[leg.NodeIds[^1]] = leg;
        }
        return legs;
    }
}

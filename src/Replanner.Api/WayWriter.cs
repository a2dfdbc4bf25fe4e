using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>The points of hops, with the positions and actions that only the spec holds.</summary>
internal sealed class WayWriter(PatrolGraph graph, V1.Patrol patrol)
{
    public static GeoPoint Write(GeoPosition position) =>
        new() { LatitudeDeg = position.LatitudeDeg, LongitudeDeg = position.LongitudeDeg };

    /// <summary>A node at which a hop ends.</summary>
    public Waypoint Describe(int node, bool withActions) =>
        new()
        {
            NodeId = patrol.Nodes[node].Id,
            Geo = patrol.Nodes[node].Geo,
            Actions = { withActions ? patrol.Nodes[node].Actions.Concat(EndActionsOf(node)) : [] },
        };

    public IEnumerable<NodeAction> EndActionsOf(int node) => LegOf(node)?.EndActions ?? [];

    /// <summary>The points between a hop's ends. A turn is at the altitude of the hop's first node, or of its origin if that is on the ground.</summary>
    public IEnumerable<Waypoint> Via(int from, int to, GeoPosition? origin = null)
    {
        if (
            (
                origin is { } here ? graph.Paths?.From(here, to)
                : from == to ? null
                : graph.Paths?.Between(from, to)
            )
            is not { Count: > 2 } way
        )
        {
            yield break;
        }

        var entry = graph.TwinOf(to);
        var level = patrol.Nodes[graph.IsLandingSite(entry) ? from : entry].Geo;
        foreach (var point in way[1..^1])
        {
            yield return point.Node < 0
                ? new Waypoint
                {
                    Geo = new GeoPoint(level)
                    {
                        LatitudeDeg = point.Position.LatitudeDeg,
                        LongitudeDeg = point.Position.LongitudeDeg,
                    },
                }
                : new Waypoint
                {
                    NodeId = patrol.Nodes[point.Node].Id,
                    Geo = patrol.Nodes[point.Node].Geo,
                    Actions = { point.Node == entry ? LegOf(to)!.StartActions : [], patrol.Nodes[point.Node].Actions },
                };
        }
    }

    private Leg? LegOf(int end) =>
        graph.TwinOf(end) == end ? null : patrol.Legs.First(leg => leg.NodeIds.Contains(patrol.Nodes[end].Id));
}

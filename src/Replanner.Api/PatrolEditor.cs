using Replanner.Planning;
using Replanner.V1;
using Edit = Replanner.V1.Change.EditOneofCase;

namespace Replanner.Api;

/// <summary>The changes that a patrol takes. Nodes and vehicles are only ever added, so each keeps its index.</summary>
internal sealed class PatrolEditor(Patrol patrol)
{
    private readonly Dictionary<string, int> _nodes = patrol
        .Nodes.Index()
        .ToDictionary(node => node.Item.Id, node => node.Index);

    public HashSet<Planning.Patrol.Hop> Opened { get; } = [];

    /// <summary>False for a change of another kind.</summary>
    public bool Apply(Change change)
    {
        switch (change.EditCase)
        {
            case Edit.AddNode:
                Add(change.AddNode);
                break;
            case Edit.SetReward:
                Find(change.SetReward.NodeId, "setReward.nodeId").Reward = Require.Positive(
                    change.SetReward.Reward,
                    "setReward.reward"
                );
                break;
            case Edit.RemoveTarget:
                // A leg is wanted whole or not at all.
                foreach (
                    var id in patrol.Legs.FirstOrDefault(leg => leg.NodeIds.Contains(change.RemoveTarget))?.NodeIds
                        ?? [change.RemoveTarget]
                )
                {
                    Find(id, "removeTarget").Reward = 0;
                }

                break;
            case Edit.CloseEdge:
                patrol.ClosedHops.Add(Directions(change.CloseEdge, "closeEdge").Except(patrol.ClosedHops).ToList());
                break;
            case Edit.OpenEdge:
                Open(Directions(change.OpenEdge, "openEdge"));
                break;
            case Edit.CloseDepot:
                FindDepot(change.CloseDepot, "closeDepot").DepotClosed = true;
                break;
            case Edit.OpenDepot:
                FindDepot(change.OpenDepot, "openDepot").DepotClosed = false;
                break;
            case Edit.AddZone:
                if (!(patrol.Fence ??= new Fence()).Zones.Contains(change.AddZone))
                    patrol.Fence.Zones.Add(change.AddZone);
                break;
            case Edit.AddVehicle:
                patrol.Vehicles.Add(patrol.Vehicles.Contains(change.AddVehicle) ? [] : [change.AddVehicle]);
                break;
            default:
                return false;
        }
        return true;
    }

    private void Add(AddNode added)
    {
        var node = added.Node ?? throw new InvalidInputException("addNode.node", "is required");
        if (!_nodes.TryAdd(node.Id, patrol.Nodes.Count))
        {
            if (!patrol.Nodes[_nodes[node.Id]].Equals(node) || !added.Edges.All(patrol.Edges.Contains))
            {
                throw new InvalidInputException(
                    "addNode.node.id",
                    $"the mission has another node \"{node.Id}\"; to make that a target, set its reward"
                );
            }

            return;
        }
        if (added.Edges.Count > 0 && patrol.Edges.Count == 0)
        {
            throw new InvalidInputException(
                "addNode.edges",
                "this mission is in free flight, which has no edges; give the node's position"
            );
        }

        if (added.Edges.Count == 0 && patrol.Edges.Count > 0)
        {
            throw new InvalidInputException(
                "addNode.edges",
                "at least one is required, as this mission is flown along edges"
            );
        }

        patrol.Nodes.Add(node);
        patrol.Edges.Add(added.Edges);
    }

    private void Open(Hop[] hops)
    {
        foreach (var hop in hops)
        {
            while (patrol.ClosedHops.Remove(hop)) { }
            Opened.Add(new(_nodes[hop.From], _nodes[hop.To]));
        }
    }

    private Hop[] Directions(Hop hop, string field)
    {
        if (Find(hop.From, field + ".from") == Find(hop.To, field + ".to"))
            throw new InvalidInputException(field, "leads from a node to itself");
        var isTwoWay =
            patrol.Edges.Count == 0
            || (
                patrol.Edges.FirstOrDefault(edge =>
                    (edge.From, edge.To) == (hop.From, hop.To)
                    || (edge.BothWays && (edge.To, edge.From) == (hop.From, hop.To))
                ) ?? throw new InvalidInputException(field, $"no edge leads from \"{hop.From}\" to \"{hop.To}\"")
            ).BothWays;
        return isTwoWay ? [hop, new Hop { From = hop.To, To = hop.From }] : [hop];
    }

    private Node FindDepot(string id, string field) =>
        Find(id, field) is { Recharge: not null } depot
            ? depot
            : throw new InvalidInputException(field, $"\"{id}\" is not a depot");

    private Node Find(string id, string field) =>
        _nodes.TryGetValue(id, out var index)
            ? patrol.Nodes[index]
            : throw new InvalidInputException(field, $"there is no node {Fields.Quote(id)}");
}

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

    // The edges by their ends, as far as they have been needed.
    private readonly Dictionary<(string From, string To), Edge> _edges = [];
    private int _edgesIndexed;

    public HashSet<Planning.Patrol.Hop> Opened { get; } = [];

    // One request may hold thousands of changes, so none searches a whole list.
    private HashSet<Hop> ClosedHops => field ??= [.. patrol.ClosedHops];

    private ILookup<string, Leg> LegsByNode =>
        field ??= patrol
            .Legs.SelectMany(leg => leg.NodeIds, (leg, id) => (leg, id))
            .ToLookup(onLeg => onLeg.id, onLeg => onLeg.leg);

    /// <summary>False for a change of another kind.</summary>
    public bool Apply(Change change)
    {
        switch (change.EditCase)
        {
            case Edit.AddNode:
                Add(change.AddNode);
                break;
            case Edit.SetReward:
                var target = Find(change.SetReward.NodeId, "setReward.nodeId");
                target.Reward = Require.Positive(change.SetReward.Reward, "setReward.reward");
                break;
            case Edit.RemoveTarget:
                RemoveTarget(change.RemoveTarget);
                break;
            case Edit.CloseEdge:
                Close(Directions(change.CloseEdge, "closeEdge"));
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
            case Edit.AddVehicle:
                if (!patrol.Vehicles.Contains(change.AddVehicle))
                    patrol.Vehicles.Add(change.AddVehicle);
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
            var isRepeat = patrol.Nodes[_nodes[node.Id]].Equals(node) && added.Edges.All(patrol.Edges.Contains);
            if (!isRepeat)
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

    private void RemoveTarget(string id)
    {
        // A leg is wanted whole or not at all.
        var leg = LegsByNode[id].FirstOrDefault();
        foreach (var nodeId in leg?.NodeIds ?? [id])
            Find(nodeId, "removeTarget").Reward = 0;
    }

    private void Close(Hop[] hops)
    {
        foreach (var hop in hops)
        {
            if (ClosedHops.Add(hop))
                patrol.ClosedHops.Add(hop);
        }
    }

    private void Open(Hop[] hops)
    {
        foreach (var hop in hops)
        {
            // A spec may list a hop more than once.
            var isListed = ClosedHops.Remove(hop);
            while (isListed)
                isListed = patrol.ClosedHops.Remove(hop);
            Opened.Add(new(_nodes[hop.From], _nodes[hop.To]));
        }
    }

    /// <summary>The hop, and its reverse too where one edge serves both.</summary>
    private Hop[] Directions(Hop hop, string field)
    {
        if (Find(hop.From, field + ".from") == Find(hop.To, field + ".to"))
            throw new InvalidInputException(field, "leads from a node to itself");
        var isTwoWay = patrol.Edges.Count == 0 || FindEdge(hop, field).BothWays;
        return isTwoWay ? [hop, new Hop { From = hop.To, To = hop.From }] : [hop];
    }

    private Edge FindEdge(Hop hop, string field)
    {
        for (; _edgesIndexed < patrol.Edges.Count; _edgesIndexed++)
        {
            var edge = patrol.Edges[_edgesIndexed];
            _edges.TryAdd((edge.From, edge.To), edge);
            if (edge.BothWays)
                _edges.TryAdd((edge.To, edge.From), edge);
        }
        return _edges.GetValueOrDefault((hop.From, hop.To))
            ?? throw new InvalidInputException(field, $"no edge leads from \"{hop.From}\" to \"{hop.To}\"");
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

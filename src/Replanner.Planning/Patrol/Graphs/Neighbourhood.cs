namespace Replanner.Planning.Patrol.Graphs;

/// <summary>
/// The hops of a patrol in free flight that are worth a search hop by hop from one node. In a small mission those are
/// all. In a large one, a hop by way of a plain node is no cheaper than the straight one, so they are the hops to the
/// nearest targets and depots: from that node, from the depots, and from the first few targets.
/// </summary>
internal sealed class Neighbourhood
{
    private const int MostNodesForAllHops = 64;
    private const int MostTargetsNearCentre = 128;

    // The hops from a node. Those to plain nodes serve for laps, and for ways round closed hops.
    private const int HopsToTargets = 12;
    private const int HopsToPlainNodes = 3;
    private const int HopsToDepots = 3;
    private const int HopsBetweenDepots = 32;

    // The nodes that have hops of their own, the fewest hops away first.
    private const int MostDepotsLeft = 500;
    private const int MostOthersLeft = 48;

    private readonly FreeFlightGraph _graph;
    private readonly int _centre;
    private readonly NodeSet _targets;

    public Neighbourhood(FreeFlightGraph graph, int centre, NodeSet targets)
    {
        _graph = graph;
        _centre = centre;
        _targets = targets;
        Edges = Priced(HasAllHops ? AllHops() : NearHops());
    }

    public Adjacency Edges { get; }

    private bool HasAllHops => _graph.NodeCount <= MostNodesForAllHops;

    public bool Serves(int centre, NodeSet targets) =>
        HasAllHops || (centre == _centre && ReferenceEquals(targets, _targets));

    private Dictionary<int, int[]> AllHops()
    {
        int[] nodes = [.. Enumerable.Range(0, _graph.NodeCount)];
        return nodes.ToDictionary(node => node, _ => nodes);
    }

    /// <summary>By the node that they leave, the heads of the hops, found breadth first.</summary>
    private Dictionary<int, int[]> NearHops()
    {
        var targets = new NodeIndex(_graph.Ground, NearTargets());
        var hops = new Dictionary<int, int[]>();
        var depotsLeft = 0;
        var othersLeft = 0;
        var queue = new Queue<int>([_centre]);
        while (queue.TryDequeue(out var node))
        {
            var isDepot = _graph.IsDepot(node);
            var hasRoom = isDepot ? depotsLeft < MostDepotsLeft : othersLeft < MostOthersLeft;
            if (hops.ContainsKey(node) || !hasRoom)
                continue;
            depotsLeft += isDepot ? 1 : 0;
            othersLeft += isDepot ? 0 : 1;

            hops[node] = HeadsFrom(node, targets, isDepot || node == _centre ? HopsBetweenDepots : HopsToDepots);
            foreach (var head in hops[node])
                queue.Enqueue(head);
        }
        return hops;
    }

    /// <summary>Those nearest the centre, and nearest each of the depots about it.</summary>
    private IEnumerable<int> NearTargets()
    {
        if (_targets.Count <= MostTargetsNearCentre)
            return _targets.Where(_graph.Paths.MayEndAt);

        IEnumerable<int> Nearest(int node, int count) => _graph.NearestFirst(node).Where(_targets.Contains).Take(count);
        var depots = _graph.Ground.Depots.NearestFirst(_centre).Take(HopsBetweenDepots);
        return Nearest(_centre, MostTargetsNearCentre)
            .Concat(depots.SelectMany(depot => Nearest(depot, HopsToTargets)));
    }

    private int[] HeadsFrom(int node, NodeIndex targets, int depotCount)
    {
        IEnumerable<int> Open(NodeIndex index) =>
            index.NearestFirst(node).Where(head => head != node && !_graph.IsClosed(node, head));

        return
        [
            .. Open(_graph.Ground.Stops)
                .Take(HopsToPlainNodes)
                .Union(Open(_graph.Ground.Depots).Take(depotCount))
                .Union(Open(targets).Take(HopsToTargets)),
        ];
    }

    /// <summary>Those of the hops that can be flown, each node's in the order of their heads.</summary>
    private Adjacency Priced(Dictionary<int, int[]> hops)
    {
        var first = new int[_graph.NodeCount + 1];
        var heads = new List<int>();
        var costs = new List<Distribution>();
        var nextNode = 0;
        foreach (var from in hops.Keys.Order())
        {
            first.AsSpan(nextNode..(from + 1)).Fill(heads.Count);
            nextNode = from + 1;
            foreach (var to in hops[from].Order())
            {
                if (_graph.CostOf(from, to) is not { } cost)
                    continue;
                heads.Add(to);
                costs.Add(cost);
            }
        }
        first.AsSpan(nextNode).Fill(heads.Count);
        return new Adjacency(first, [.. heads], edge => costs[edge]);
    }
}

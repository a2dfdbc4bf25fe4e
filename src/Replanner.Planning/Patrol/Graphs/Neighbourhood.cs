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
        var depots = new Queue<int>([_centre]);
        var others = new Queue<int>();
        void Leave(int node, int depotCount)
        {
            if (hops.ContainsKey(node))
                return;
            hops[node] = HeadsFrom(node, targets, depotCount);
            foreach (var head in hops[node])
                (_graph.IsDepot(head) ? depots : others).Enqueue(head);
        }

        while (hops.Count <= MostDepotsLeft && (depots.Count > 0 || BridgeToFurtherDepot(hops, depots)))
            Leave(depots.Dequeue(), HopsBetweenDepots);

        var most = hops.Count + MostOthersLeft;
        while (hops.Count < most && others.Count > 0)
            Leave(others.Dequeue(), HopsToDepots);
        return hops;
    }

    /// <summary>
    /// Depots in a tight cluster have hops only to each other, so the shortest hop to one that has not been reached is
    /// added. False if there is none.
    /// </summary>
    private bool BridgeToFurtherDepot(Dictionary<int, int[]> hops, Queue<int> queue)
    {
        (double Metres, int From, int To)? shortest = null;
        var unreached = new NodeIndex(_graph.Ground, _graph.Depots.Where(depot => !hops.ContainsKey(depot)));
        foreach (var from in hops.Keys)
        {
            var open = unreached.ByDistanceFrom(from).Where(near => !_graph.IsClosed(from, near.Node));
            foreach (
                var (to, metres) in open.Take(1).Where(near => shortest is null || near.Metres < shortest.Value.Metres)
            )
            {
                shortest = (metres, from, to);
            }
        }
        if (shortest is not { } bridge)
            return false;

        hops[bridge.From] = [.. hops[bridge.From], bridge.To];
        queue.Enqueue(bridge.To);
        return true;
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

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>Shortest paths along edges, all found at once (Dijkstra).</summary>
internal sealed class PathTree : ShortestPaths
{
    private readonly EdgeGraph _graph;
    private readonly double[] _cost;

    // By node: the edge of its path that touches it.
    private readonly int[] _edge;

    private PathTree(EdgeGraph graph)
    {
        _graph = graph;
        _cost = new double[graph.NodeCount];
        _edge = new int[graph.NodeCount];
        Links = new int[graph.NodeCount];
        Array.Fill(_cost, double.PositiveInfinity);
        Array.Fill(Links, NoLink);
    }

    /// <summary>By node.</summary>
    public int[] Links { get; }

    /// <summary>The nodes that have a path, the cheapest first.</summary>
    public List<int> Order { get; } = [];

    private Load[] Loads => field ??= ListLoads();

    public static PathTree From(EdgeGraph graph, IEnumerable<int> roots, Estimate estimate)
    {
        var edges = graph.Edges;
        var tree = new PathTree(graph);
        tree.Grow(edges.FirstEdge, edges.Head, null, edges.Costs(estimate), roots);
        return tree;
    }

    public static PathTree To(EdgeGraph graph, IEnumerable<int> roots, Estimate estimate)
    {
        var incoming = graph.Edges.Incoming;
        var tree = new PathTree(graph);
        tree.Grow(incoming.FirstEdge, incoming.Tail, incoming.Edge, graph.Edges.Costs(estimate), roots);
        return tree;
    }

    public override double CostOf(int node) => _cost[node];

    public override Load LoadOf(int node) => Loads[node];

    public override int LinkOf(int node) => Links[node];

    public override bool IsKnownToEqual(ShortestPaths other) =>
        other is PathTree tree && tree.Order.Count == Order.Count && tree.Links.AsSpan().SequenceEqual(Links);

    private Load[] ListLoads()
    {
        var loads = new Load[_cost.Length];
        Array.Fill(loads, Load.Unreachable);
        foreach (var node in Order)
            loads[node] = Links[node] == NoLink ? default : loads[Links[node]] + _graph.LoadOfEdge(_edge[node]);
        return loads;
    }

    /// <summary>Searches outgoing or incoming edges, given as compressed sparse rows.</summary>
    /// <param name="first">Where each node's entries begin.</param>
    /// <param name="neighbour">The node at each entry's other end.</param>
    /// <param name="edgeAt">Each entry's edge; null if the entries are the edges themselves.</param>
    /// <param name="costs">Each edge's cost.</param>
    /// <param name="roots">The nodes to search from.</param>
    private void Grow(int[] first, int[] neighbour, int[]? edgeAt, double[] costs, IEnumerable<int> roots)
    {
        var queue = new PriorityQueue<int, double>();
        foreach (var root in roots)
        {
            _cost[root] = 0;
            queue.Enqueue(root, 0);
        }

        while (queue.TryDequeue(out var node, out var cost))
        {
            if (cost > _cost[node])
                continue;
            Order.Add(node);
            for (var i = first[node]; i < first[node + 1]; i++)
            {
                var next = neighbour[i];
                var edge = edgeAt is null ? i : edgeAt[i];
                var costToNext = cost + costs[edge];
                if (costToNext < _cost[next])
                {
                    _cost[next] = costToNext;
                    _edge[next] = edge;
                    Links[next] = node;
                    queue.Enqueue(next, costToNext);
                }
            }
        }
    }
}

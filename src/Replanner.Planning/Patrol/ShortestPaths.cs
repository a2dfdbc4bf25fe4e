namespace Replanner.Planning.Patrol;

/// <summary>The cheapest paths from some nodes to all, or from all to some, with no recharging (Dijkstra).</summary>
/// <param name="Cost">Each node's path cost; infinite if it has no path.</param>
/// <param name="Edge">The edge of each node's path that touches that node; -1 at a root.</param>
/// <param name="Link">The node at that edge's other end, one hop nearer the root.</param>
/// <param name="Order">The nodes that have a path, each after its link.</param>
internal sealed record ShortestPaths(double[] Cost, int[] Edge, int[] Link, List<int> Order)
{
    public static ShortestPaths From(PatrolGraph graph, IEnumerable<int> roots, Estimate estimate) =>
        Search(graph.FirstEdge, graph.Head, null, graph.Costs(estimate), roots);

    public static ShortestPaths To(PatrolGraph graph, IEnumerable<int> roots, Estimate estimate) =>
        Search(graph.Incoming.FirstEdge, graph.Incoming.Tail, graph.Incoming.Edge, graph.Costs(estimate), roots);

    /// <summary>The edges from a node to its root. A search from the roots flies them in reverse order.</summary>
    public IEnumerable<int> EdgesToRoot(int node)
    {
        for (; Edge[node] >= 0; node = Link[node])
            yield return Edge[node];
    }

    /// <summary>What each node's path takes.</summary>
    public Load[] Loads(PatrolGraph graph)
    {
        var loads = new Load[Cost.Length];
        Array.Fill(loads, Load.Unreachable);
        foreach (var node in Order)
            loads[node] = Edge[node] < 0 ? default : loads[Link[node]] + graph.LoadOf(Edge[node]);
        return loads;
    }

    public int RootOf(int node)
    {
        while (Edge[node] >= 0)
            node = Link[node];
        return node;
    }

    /// <summary>Searches outgoing or incoming edges, given as compressed sparse rows.</summary>
    /// <param name="first">Where each node's entries begin.</param>
    /// <param name="neighbour">The node at each entry's other end.</param>
    /// <param name="edgeAt">Each entry's edge; null if the entries are the edges themselves.</param>
    /// <param name="costs">Each edge's cost.</param>
    /// <param name="roots">The nodes to search from.</param>
    private static ShortestPaths Search(
        int[] first,
        int[] neighbour,
        int[]? edgeAt,
        double[] costs,
        IEnumerable<int> roots
    )
    {
        var count = first.Length - 1;
        var paths = new ShortestPaths(new double[count], new int[count], new int[count], []);
        Array.Fill(paths.Cost, double.PositiveInfinity);
        Array.Fill(paths.Edge, -1);
        var queue = new PriorityQueue<int, double>();
        foreach (var root in roots)
        {
            paths.Cost[root] = 0;
            queue.Enqueue(root, 0);
        }

        while (queue.TryDequeue(out var node, out var cost))
        {
            if (cost > paths.Cost[node])
                continue;
            paths.Order.Add(node);
            for (var i = first[node]; i < first[node + 1]; i++)
            {
                var next = neighbour[i];
                var edge = edgeAt is null ? i : edgeAt[i];
                var costToNext = cost + costs[edge];
                if (costToNext < paths.Cost[next])
                {
                    paths.Cost[next] = costToNext;
                    paths.Edge[next] = edge;
                    paths.Link[next] = node;
                    queue.Enqueue(next, costToNext);
                }
            }
        }
        return paths;
    }
}

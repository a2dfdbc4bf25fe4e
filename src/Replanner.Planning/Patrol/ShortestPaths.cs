namespace Replanner.Planning.Patrol;

/// <summary>The cheapest paths from some nodes, the roots, to all, or from all to some, with no recharging.</summary>
internal abstract class ShortestPaths
{
    /// <summary>The link of a root, and of a node that has no path.</summary>
    public const int NoLink = -1;

    /// <summary>Infinite if the node has no path.</summary>
    public abstract double CostOf(int node);

    /// <summary>No more than that cost, and quicker to find.</summary>
    public virtual double LeastCostOf(int node) => CostOf(node);

    /// <summary>What the node's path takes.</summary>
    public abstract Load LoadOf(int node);

    /// <summary>The node that is one hop nearer the root.</summary>
    public abstract int LinkOf(int node);

    /// <summary>Whether both have found every path, and the same ones.</summary>
    public virtual bool IsKnownToEqual(ShortestPaths other) => false;

    /// <summary>The nodes after one, up to its root. A path from the roots is flown in reverse order.</summary>
    public IEnumerable<int> NodesToRoot(int node)
    {
        for (var link = LinkOf(node); link != NoLink; link = LinkOf(link))
            yield return link;
    }

    /// <summary>For paths from the roots: the nodes after the root, up to and including one.</summary>
    public IEnumerable<int> NodesFromRoot(int node) => NodesToRoot(node).Prepend(node).Reverse().Skip(1);

    public int RootOf(int node)
    {
        while (LinkOf(node) != NoLink)
            node = LinkOf(node);
        return node;
    }
}

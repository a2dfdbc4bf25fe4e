using System.Collections.Concurrent;

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>
/// Shortest paths in free flight, each found when it is asked for. A node's path is one hop between it and a near
/// root; only where such a hop is closed does it go by way of neighbours.
/// </summary>
internal sealed class DirectPaths : ShortestPaths
{
    // Once a node has a way, no more than so many roots are weighed for it.
    private const int MostRootsWeighed = 32;

    // Each hop of a detour counts for this share of the capacity more, so that nodes at one spot never link in a ring.
    private const double HopPenaltyShare = 1e-9;

    private readonly FreeFlightGraph _graph;
    private readonly NodeIndex? _roots;
    private readonly int[] _extraRoots;
    private readonly bool _leadToRoots;
    private readonly double _shareOfMean;
    private readonly ConcurrentDictionary<int, Path> _paths = new(concurrencyLevel: 1, capacity: 0);

    private DirectPaths(FreeFlightGraph graph, NodeIndex? roots, int[] extraRoots, bool leadToRoots, Estimate estimate)
    {
        _graph = graph;
        _roots = roots;
        _extraRoots = extraRoots;
        _leadToRoots = leadToRoots;
        _shareOfMean = graph.ShareOfMean(estimate);
    }

    public static DirectPaths From(FreeFlightGraph graph, NodeIndex? roots, int[] extraRoots, Estimate estimate) =>
        new(graph, roots, extraRoots, leadToRoots: false, estimate);

    public static DirectPaths To(FreeFlightGraph graph, NodeIndex? roots, int[] extraRoots, Estimate estimate) =>
        new(graph, roots, extraRoots, leadToRoots: true, estimate);

    public override double CostOf(int node)
    {
        var load = LoadOf(node);
        return load.IsReachable ? load.Mean * _shareOfMean : double.PositiveInfinity;
    }

    public override double LeastCostOf(int node)
    {
        var least = double.PositiveInfinity;
        foreach (var extra in _extraRoots)
            least = Math.Min(least, LeastMeanCost(node, extra));
        foreach (var (_, metres) in RootsByDistance(node).Take(1))
            least = Math.Min(least, metres * _graph.Straight.LeastPerMetre);
        return double.IsFinite(least) ? least * _shareOfMean : least;
    }

    public override Load LoadOf(int node) => PathOf(node).Load;

    public override int LinkOf(int node) => PathOf(node).Link;

    private Path PathOf(int node) => _paths.GetOrAdd(node, static (from, paths) => paths.Find(from), this);

    private Path Find(int node)
    {
        if (_extraRoots.Contains(node) || _roots?.Contains(node) == true)
            return new Path(default, NoLink);

        var (direct, closedRoot) = CheapestHop(node);
        return closedRoot is null ? direct : CheapestDetour(node);
    }

    /// <summary>Dijkstra's search from a node, which goes on only from those with a closed hop to a root.</summary>
    private Path CheapestDetour(int start)
    {
        var best = Path.None;
        var settled = new HashSet<int>();
        var queue = new PriorityQueue<(int Node, Path SoFar), double>();
        queue.Enqueue((start, new Path(default, NoLink)), 0);
        while (queue.TryDequeue(out var reached, out var rank) && rank < RankOf(best))
        {
            var (node, soFar) = reached;
            if (!settled.Add(node))
                continue;

            var (last, closedRoot) = CheapestHop(node);
            var whole = soFar.Then(last);
            if (last.Load.IsReachable && RankOf(whole) < RankOf(best))
                best = whole;
            if (closedRoot is not { } root)
                continue;

            bool IsOpen(int other) => !IsClosed(node, other);
            foreach (var next in _graph.NeighboursOf(node, IsOpen).Union(_graph.NeighboursOf(root, IsOpen)))
            {
                var onward = soFar.Then(Hop(node, next));
                if (onward.Load.IsReachable)
                    queue.Enqueue((next, onward), RankOf(onward));
            }
        }
        return best;
    }

    /// <summary>A node's cheapest open hop with a root, and a root that might be cheaper but is closed.</summary>
    private (Path Hop, int? ClosedRoot) CheapestHop(int node)
    {
        var best = Path.None;
        int? closedRoot = null;
        if (!_leadToRoots && !_graph.Paths.MayEndAt(node))
            return (best, closedRoot);

        var weighed = 0;
        foreach (var (root, metres) in RootsByDistance(node))
        {
            var isOutdone = metres * _graph.Straight.LeastPerMetre > best.Load.Mean;
            if (isOutdone || (weighed >= MostRootsWeighed && best.Load.IsReachable))
                break;
            Weigh(root);
            weighed++;
        }
        foreach (var extra in _extraRoots)
            Weigh(extra);
        return (best, closedRoot);

        void Weigh(int root)
        {
            if (LeastMeanCost(node, root) > best.Load.Mean)
                return;
            if (IsClosed(node, root))
                closedRoot ??= root;

            var hop = Hop(node, root);
            if (hop.Load.IsReachable && hop.Load.Mean < best.Load.Mean)
                best = hop;
        }
    }

    /// <summary>A hop from a root comes to a leg's other end.</summary>
    private IEnumerable<(int Node, double Metres)> RootsByDistance(int node) =>
        _roots?.ByDistanceFrom(_leadToRoots ? node : _graph.TwinOf(node)) ?? [];

    private double RankOf(Path path) => path.Load.Mean + path.Load.Hops * HopPenaltyShare * _graph.Capacity;

    private Path Hop(int node, int link) =>
        new(_leadToRoots ? _graph.LoadOf(node, link) : _graph.LoadOf(link, node), link);

    private bool IsClosed(int node, int link) =>
        _leadToRoots ? _graph.IsClosed(node, link) : _graph.IsClosed(link, node);

    private double LeastMeanCost(int node, int link) =>
        _leadToRoots ? _graph.LeastMeanCost(node, link) : _graph.LeastMeanCost(link, node);

    /// <summary>What a path from a node towards a root takes, and the first node after that one.</summary>
    private readonly record struct Path(Load Load, int Link)
    {
        public static Path None => new(Load.Unreachable, NoLink);

        public Path Then(Path next) => new(Load + next.Load, Link == NoLink ? next.Link : Link);
    }
}

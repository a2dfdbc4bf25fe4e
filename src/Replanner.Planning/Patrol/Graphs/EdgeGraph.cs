using System.Collections.Immutable;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>A patrol along the edges that its author states, in flat arrays.</summary>
internal sealed class EdgeGraph(PatrolProblem problem, int vehicle, ImmutableHashSet<Hop> closed, Correction correction)
    : PatrolGraph(problem, vehicle, closed, correction)
{
    /// <summary>Those that are open.</summary>
    public Adjacency Edges => Open.Edges;

    private OpenEdges Open => field ??= ListOpenEdges();

    // By the index among the problem's edges.
    private Load[] StatedLoads =>
        field ??= [.. Problem.Edges.Select(stated => Load.Of(stated.Cost.Times(Correction.Factor)))];

    public override PathTree PathsFrom(int node, Estimate estimate) => PathTree.From(this, [node], estimate);

    public override Distribution? CostOf(int from, int to)
    {
        var edge = Edges.Find(from, to);
        return edge < 0 ? null : CostOfEdge(edge);
    }

    public override Load LoadOf(int from, int to)
    {
        var edge = Edges.Find(from, to);
        return edge < 0 ? Load.Unreachable : LoadOfEdge(edge);
    }

    public Load LoadOfEdge(int edge) => StatedLoads[Open.Stated[edge]];

    public override bool IsTwoWay(int from, int to)
    {
        var edge = Edges.Find(from, to);
        return edge >= 0 && Problem.Edges[Open.Stated[edge]].BothWays;
    }

    public override Adjacency EdgesAround(int node, NodeSet targets) => Edges;

    public override IEnumerable<int> NearestFirst(int node) => PathsFrom(node, Estimate.Mean).Order;

    public override (int[] Nodes, double Cost)? CheapestLap(int node, Estimate estimate)
    {
        var paths = PathsFrom(node, estimate);
        var costs = Edges.Costs(estimate);
        var incoming = Edges.Incoming;
        var cheapest = double.PositiveInfinity;
        var last = -1;
        for (var i = incoming.FirstEdge[node]; i < incoming.FirstEdge[node + 1]; i++)
        {
            var cost = paths.CostOf(incoming.Tail[i]) + costs[incoming.Edge[i]];
            if (cost < cheapest)
            {
                cheapest = cost;
                last = incoming.Tail[i];
            }
        }
        return last < 0 ? null : ([.. paths.NodesFromRoot(last), node], cheapest);
    }

    public override IEnumerable<Distribution> SampleCosts(int count)
    {
        var stride = Math.Max(1, Edges.Head.Length / count);
        return Enumerable.Range(0, Edges.Head.Length / stride).Select(i => CostOfEdge(i * stride));
    }

    protected override ShortestPaths FindPathsTo(Sites sites, int[] pads, Estimate estimate)
    {
        var shared = sites switch
        {
            Sites.Landing => LandingSites,
            Sites.Depots => Depots,
            _ => [],
        };
        return PathTree.To(this, [.. shared.Union(pads.Where(IsLandingSite))], estimate);
    }

    protected override ShortestPaths FindPathsFromDepots(Estimate estimate) => PathTree.From(this, Depots, estimate);

    private Distribution CostOfEdge(int edge) => Problem.Edges[Open.Stated[edge]].Cost.Times(Correction.Factor);

    private OpenEdges ListOpenEdges()
    {
        var first = new int[NodeCount + 1];
        foreach (var (hop, _) in OpenHops())
            first[hop.From + 1]++;
        for (var node = 1; node < first.Length; node++)
            first[node] += first[node - 1];

        var head = new int[first[^1]];
        var statedIndex = new int[first[^1]];
        var next = first[..^1];
        foreach (var (hop, stated) in OpenHops())
        {
            var edge = next[hop.From]++;
            head[edge] = hop.To;
            statedIndex[edge] = stated;
        }
        return new OpenEdges(new Adjacency(first, head, CostOfEdge), statedIndex);
    }

    private IEnumerable<(Hop Hop, int Stated)> OpenHops()
    {
        for (var i = 0; i < Problem.Edges.Length; i++)
        {
            var edge = Problem.Edges[i];
            if (!IsClosed(edge.From, edge.To))
                yield return (new Hop(edge.From, edge.To), i);
            if (edge.BothWays && !IsClosed(edge.To, edge.From))
                yield return (new Hop(edge.To, edge.From), i);
        }
    }

    /// <param name="Edges">The edges.</param>
    /// <param name="Stated">Each one's index among the problem's.</param>
    private sealed record OpenEdges(Adjacency Edges, int[] Stated);
}

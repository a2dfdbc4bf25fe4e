using System.Collections.Immutable;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol;

/// <summary>Directed edges grouped by the node they leave (compressed sparse rows).</summary>
/// <param name="FirstEdge">Where each node's edges begin, and at the end their number.</param>
/// <param name="Head">The node each edge reaches.</param>
/// <param name="MeanCost">Each edge's mean cost.</param>
/// <param name="Declared">Each edge's index among the problem's; empty in free flight.</param>
internal sealed record Adjacency(int[] FirstEdge, int[] Head, double[] MeanCost, int[] Declared)
{
    public static Adjacency OfEdges(PatrolProblem problem, double factor, ImmutableHashSet<Hop> closed)
    {
        var first = new int[problem.Nodes.Length + 1];
        foreach (var (hop, _) in OpenHops(problem, closed))
            first[hop.From + 1]++;
        for (var node = 1; node < first.Length; node++)
            first[node] += first[node - 1];

        var edges = new Adjacency(first, new int[first[^1]], new double[first[^1]], new int[first[^1]]);
        var next = first[..^1];
        foreach (var (hop, declared) in OpenHops(problem, closed))
        {
            var edge = next[hop.From]++;
            edges.Head[edge] = hop.To;
            edges.MeanCost[edge] = problem.Edges[declared].Cost.Mean * factor;
            edges.Declared[edge] = declared;
        }
        return edges;
    }

    /// <summary>Each node's edges are in the order of their heads.</summary>
    public static Adjacency OfFreeFlight(PatrolPaths paths, Correction correction, ImmutableHashSet<Hop> closed)
    {
        var count = paths.Problem.Nodes.Length;
        var first = new int[count + 1];
        var head = new int[count * (count - 1)];
        var costs = new double[count * (count - 1)];
        var edge = 0;
        for (var from = 0; from < count; from++)
        {
            for (var to = 0; to < count; to++)
            {
                var isClosed = !closed.IsEmpty && closed.Contains(new Hop(from, to));
                if (to == from || isClosed)
                    continue;
                if (paths.Cost(from, to, correction.Wind) is not { } cost)
                    continue;

                head[edge] = to;
                costs[edge] = cost * correction.Factor;
                edge++;
            }
            first[from + 1] = edge;
        }
        return edge == head.Length
            ? new Adjacency(first, head, costs, [])
            : new Adjacency(first, head[..edge], costs[..edge], []);
    }

    private static IEnumerable<(Hop Hop, int Declared)> OpenHops(PatrolProblem problem, ImmutableHashSet<Hop> closed)
    {
        for (var i = 0; i < problem.Edges.Length; i++)
        {
            var edge = problem.Edges[i];
            if (!closed.Contains(new Hop(edge.From, edge.To)))
                yield return (new Hop(edge.From, edge.To), i);
            if (edge.BothWays && !closed.Contains(new Hop(edge.To, edge.From)))
                yield return (new Hop(edge.To, edge.From), i);
        }
    }
}

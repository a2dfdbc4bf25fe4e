namespace Replanner.Planning.Patrol;

/// <summary>Directed edges grouped by the node they leave (compressed sparse rows).</summary>
/// <param name="firstEdge">Where each node's edges begin, and at the end their number.</param>
/// <param name="head">The node each edge reaches.</param>
/// <param name="costOf">Each edge's cost.</param>
internal sealed class Adjacency(int[] firstEdge, int[] head, Func<int, Distribution> costOf)
{
    // Filled on first use. Threads that race compute the same values.
    private readonly double[]?[] _costs = new double[PatrolGraph.EstimateCount][];

    /// <summary>The edges leaving node n are those from FirstEdge[n] up to FirstEdge[n + 1].</summary>
    public int[] FirstEdge => firstEdge;

    /// <summary>The node that each edge reaches.</summary>
    public int[] Head => head;

    public int NodeCount => firstEdge.Length - 1;

    public IncomingEdges Incoming => field ??= IncomingEdges.Of(this);

    /// <summary>Each edge's cost.</summary>
    public double[] Costs(Estimate estimate) => _costs[(int)estimate] ??= ListCosts(estimate);

    /// <summary>The edge's index, or -1 if there is none.</summary>
    public int Find(int from, int to) =>
        Array.IndexOf(head, to, firstEdge[from], firstEdge[from + 1] - firstEdge[from]);

    private double[] ListCosts(Estimate estimate)
    {
        var costs = new double[head.Length];
        for (var edge = 0; edge < costs.Length; edge++)
            costs[edge] = costOf(edge).At(estimate);
        return costs;
    }
}

namespace Replanner.Planning.Patrol;

/// <summary>A graph's edges grouped by the node they reach.</summary>
/// <param name="FirstEdge">Where each node's entries begin, and at the end their number.</param>
/// <param name="Tail">The node that each entry leaves.</param>
/// <param name="Edge">Each entry's index in the graph.</param>
internal sealed record IncomingEdges(int[] FirstEdge, int[] Tail, int[] Edge)
{
    public static IncomingEdges Of(Adjacency graph)
    {
        var incoming = new IncomingEdges(
            new int[graph.NodeCount + 1],
            new int[graph.Head.Length],
            new int[graph.Head.Length]
        );
        foreach (var head in graph.Head)
            incoming.FirstEdge[head + 1]++;
        for (var node = 1; node <= graph.NodeCount; node++)
            incoming.FirstEdge[node] += incoming.FirstEdge[node - 1];

        var next = incoming.FirstEdge[..^1];
        for (var tail = 0; tail < graph.NodeCount; tail++)
        {
            for (var edge = graph.FirstEdge[tail]; edge < graph.FirstEdge[tail + 1]; edge++)
            {
                var entry = next[graph.Head[edge]]++;
                incoming.Tail[entry] = tail;
                incoming.Edge[entry] = edge;
            }
        }
        return incoming;
    }
}

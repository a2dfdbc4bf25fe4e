using Replanner.Planning.Patrol;

namespace Replanner.Tests.Planning;

/// <summary>
/// Algorithm 4 as the thesis states it: sweep every edge until nothing changes, and keep whole paths.
/// </summary>
internal static class LiteralAlgorithm4
{
    /// <summary>The most energy on arrival at each node; minus infinity where it cannot be reached.</summary>
    public static double[] Budgets(in Situation situation, Estimate estimate)
    {
        var graph = situation.Graph;
        var edges = situation.Edges;
        var costs = edges.Costs(estimate);
        var gains = graph.Gains(estimate);
        var paths = new int[graph.NodeCount][];
        var budgets = Enumerable.Repeat(double.NegativeInfinity, graph.NodeCount).ToArray();
        paths[situation.Node] = [situation.Node];
        for (var updated = true; updated; )
        {
            updated = false;
            for (var from = 0; from < graph.NodeCount; from++)
            {
                // The start's energy already holds its gain; only a path back to it gains again.
                var departure = Math.Max(
                    Math.Min(budgets[from] + gains[from], graph.Capacity),
                    from == situation.Node ? situation.Energy : double.NegativeInfinity
                );
                for (var edge = edges.FirstEdge[from]; edge < edges.FirstEdge[from + 1]; edge++)
                {
                    var to = edges.Head[edge];
                    var budget = departure - costs[edge];
                    if (budget > 0 && budget > budgets[to])
                    {
                        paths[to] = [.. paths[from], to];
                        budgets[to] = budget;
                        updated = true;
                    }
                }
            }
        }
        return budgets;
    }
}

using Replanner.Planning.Patrol;

namespace Replanner.Planning.Recon;

/// <summary>A recon's crossings by node, made once, so that a network without some of them is quick to make.</summary>
internal sealed class CrossingLists
{
    public CrossingLists(IReadOnlyDictionary<Hop, double> crossings, int nodeCount)
    {
        var into = NewLists<(int Node, double Survival)>(nodeCount);
        foreach (var (hop, survival) in crossings)
            into[hop.To].Add((hop.From, survival));

        // Going through the ends in their order leaves each list sorted.
        var outOf = NewLists<(int Node, double Survival)>(nodeCount);
        for (var to = 0; to < nodeCount; to++)
        {
            foreach (var (from, survival) in into[to])
                outOf[from].Add((to, survival));
        }

        OutOf = Array.ConvertAll(outOf, list => list.ToArray());
        Into = Array.ConvertAll(into, list => list.ConvertAll(crossing => crossing.Node).ToArray());
    }

    /// <summary>By node: where one hop leads, in the nodes' order, and the chance of surviving it.</summary>
    public (int Node, double Survival)[][] OutOf { get; }

    /// <summary>By node: those from which one hop leads there.</summary>
    public int[][] Into { get; }

    private static List<T>[] NewLists<T>(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<T>())];
}

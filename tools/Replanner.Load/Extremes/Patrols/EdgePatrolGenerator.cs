using Replanner.V1;

namespace Replanner.Load.Extremes.Patrols;

/// <summary>Patrols along edges: a grid, one long line, a star, and every pair joined.</summary>
internal sealed class EdgePatrolGenerator : PatrolGenerator
{
    private const int MostNodes = 30_000;
    private const int MostNodesOfClique = 350;

    public override string Name => "patrol-edges";

    protected override (Patrol Patrol, string Description) Layout(Random random)
    {
        var shape = random.Pick("grid", "line", "star", "clique");
        var count = random.Size(2, shape == "clique" ? MostNodesOfClique : MostNodes);
        var patrol = new Patrol { Nodes = { Enumerable.Range(0, count).Select(node => new Node { Id = $"n{node}" }) } };

        // Nodes are shuffled, so that depots, which are the first nodes, lie anywhere.
        int[] nodeAt = [.. Enumerable.Range(0, count)];
        random.Shuffle(nodeAt);
        var meanCost = Capacity / random.Size(3, 100_000);
        var spread = random.Pick(0, 0.5, 0.99);
        foreach (var (from, to) in Pairs(shape, count))
        {
            var cost = Around(meanCost * (0.5 + random.NextDouble()), spread);
            patrol.Edges.Add(
                new Edge
                {
                    From = $"n{nodeAt[from]}",
                    To = $"n{nodeAt[to]}",
                    BothWays = true,
                    Cost = cost,
                }
            );
        }
        return (patrol, $"a {shape} of {count} nodes, {Capacity / meanCost:0} hops to a charge");
    }

    private static IEnumerable<(int From, int To)> Pairs(string shape, int count)
    {
        var width = (int)Math.Ceiling(Math.Sqrt(count));
        for (var node = 1; node < count; node++)
        {
            IEnumerable<int> earlier = shape switch
            {
                "grid" => new[] { node % width > 0 ? node - 1 : -1, node - width }.Where(other => other >= 0),
                "line" => [node - 1],
                "star" => [0],
                _ => Enumerable.Range(0, node),
            };
            foreach (var other in earlier)
                yield return (other, node);
        }
    }
}

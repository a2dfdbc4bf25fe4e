using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Benchmarks;

internal static class Grids
{
    /// <summary>
    /// A four-neighbour grid with mean costs from 30 to 90 and a battery of 1000, started in a corner. Each block of 10 × 10
    /// nodes has one depot and one target, at random places.
    /// </summary>
    public static PatrolProblem Create(int side)
    {
        var random = new SeededRandom(1);
        var nodes = Enumerable.Range(0, side * side).Select(node => new PatrolNode($"{node}")).ToArray();
        for (var y = 0; y + 10 <= side; y += 10)
        {
            for (var x = 0; x + 10 <= side; x += 10)
            {
                var (depot, target) = (
                    (y + random.Next(10)) * side + x + random.Next(10),
                    (y + random.Next(10)) * side + x + random.Next(10)
                );
                nodes[depot] = nodes[depot] with { Recharge = Distribution.Create(500, 750, 1000) };
                nodes[target] = nodes[target] with { Reward = 1 };
            }
        }

        var edges = new List<PatrolEdge>();
        for (var node = 0; node < nodes.Length; node++)
        {
            if (node % side < side - 1)
            {
                edges.Add(
                    new PatrolEdge(
                        node,
                        node + 1,
                        Distribution.Around(30 + 60 * random.NextShare(), 0.5),
                        BothWays: true
                    )
                );
            }

            if (node / side < side - 1)
            {
                edges.Add(
                    new PatrolEdge(
                        node,
                        node + side,
                        Distribution.Around(30 + 60 * random.NextShare(), 0.5),
                        BothWays: true
                    )
                );
            }
        }
        return new PatrolProblem([.. nodes], [.. edges], [new PatrolVehicle("v1", 0, 1000, 1000)], Safety.Expendable);
    }

    public static Situation AtStart(PatrolProblem problem) =>
        new(new PatrolGraph(problem), 0, 1000, NodeSet.TargetsOf(problem).Without(0));
}

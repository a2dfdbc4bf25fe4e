using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Benchmarks;

internal static class Grids
{
    private const int BlockSide = 10;
    private const double Capacity = 1000;

    /// <summary>
    /// A four-neighbour grid with mean costs from 30 to 90 and a battery of 1000, started in a corner. Each block of
    /// 10 × 10 nodes has one depot and one target, at random places.
    /// </summary>
    public static PatrolProblem Create(int side)
    {
        var random = new SeededRandom(1);
        int AnywhereInBlock(int x, int y) => (y + random.Next(BlockSide)) * side + x + random.Next(BlockSide);
        PatrolEdge EdgeBetween(int from, int to) =>
            new(from, to, Distribution.Around(30 + 60 * random.NextShare(), 0.5), BothWays: true);

        var nodes = Enumerable.Range(0, side * side).Select(node => new PatrolNode($"{node}")).ToArray();
        for (var y = 0; y + BlockSide <= side; y += BlockSide)
        {
            for (var x = 0; x + BlockSide <= side; x += BlockSide)
            {
                var depot = AnywhereInBlock(x, y);
                var target = AnywhereInBlock(x, y);
                nodes[depot] = nodes[depot] with { Recharge = Distribution.Create(500, 750, 1000) };
                nodes[target] = nodes[target] with { Reward = 1 };
            }
        }

        var edges = new List<PatrolEdge>();
        for (var node = 0; node < nodes.Length; node++)
        {
            if (node % side < side - 1)
                edges.Add(EdgeBetween(node, node + 1));
            if (node / side < side - 1)
                edges.Add(EdgeBetween(node, node + side));
        }
        var vehicle = new PatrolVehicle("v1", 0, Capacity, Capacity);
        return new PatrolProblem([.. nodes], [.. edges], [vehicle], Safety.Expendable);
    }

    public static Situation AtStart(PatrolProblem problem) =>
        new(PatrolGraph.Of(problem), 0, Capacity, NodeSet.TargetsOf(problem).Without(0));
}

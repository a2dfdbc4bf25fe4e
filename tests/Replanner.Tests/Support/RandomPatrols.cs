using CsCheck;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Tests.Support;

/// <summary>Random directed graphs with whole-number energies, zero costs and depots.</summary>
internal static class RandomPatrols
{
    public static Gen<PatrolProblem> Small { get; } =
        from count in Gen.Int[2, 8]
        from capacity in Gen.Int[8, 24]
        from nodes in Gen.Select(Gen.Int[0, 2], Gen.Int[0, 2], Amount(12)).Array[count]
        from edges in Gen.Select(Gen.Int[0, count - 1], Gen.Int[0, count - 1], Amount(7)).Array[count, 4 * count]
        from energy in Gen.Int[1, capacity]
        select new PatrolProblem(
            [
                .. nodes.Select(
                    (node, i) => new PatrolNode($"n{i}", node.Item1 == 0 ? 1 : 0, node.Item2 == 0 ? node.Item3 : null)
                ),
            ],
            [
                .. edges
                    .Append((0, 1, Distribution.Constant(3)))
                    .Where(edge => edge.Item1 != edge.Item2)
                    .DistinctBy(edge => (edge.Item1, edge.Item2))
                    .Select(edge => new PatrolEdge(edge.Item1, edge.Item2, edge.Item3)),
            ],
            [new PatrolVehicle("v1", 0, capacity, energy)],
            Safety.Expendable
        );

    /// <summary>Larger two-way graphs with wide, skewed costs, landing sites, a reserve, and a battery that is tight.</summary>
    public static Gen<PatrolProblem> Tight { get; } =
        from count in Gen.Int[4, 14]
        from nodes in Gen.Select(Gen.Int[0, 9], Skewed(30, 120)).Array[count]
        from tree in Gen.Select(Gen.Int[0, 100], Skewed(4, 25)).Array[count]
        from extra in Gen.Select(Gen.Int[0, count - 1], Gen.Int[0, count - 1], Skewed(4, 25)).Array[0, count]
        from energy in Gen.Double[40, 100]
        from reserve in Gen.Double[0, 15]
        select new PatrolProblem(
            [
                .. nodes.Select(
                    (node, i) =>
                        new PatrolNode(
                            $"n{i}",
                            node.Item1 is > 0 and < 7 ? node.Item1 : 0,
                            node.Item1 < 2 ? node.Item2 : null,
                            node.Item1 == 9
                        )
                ),
            ],
            [
                .. tree.Select(
                        (edge, i) => new PatrolEdge(Math.Max(0, i - 1 - edge.Item1 % 3), i, edge.Item2, BothWays: true)
                    )
                    .Concat(extra.Select(edge => new PatrolEdge(edge.Item1, edge.Item2, edge.Item3)))
                    .Where(edge => edge.From != edge.To)
                    .DistinctBy(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To))),
            ],
            [new PatrolVehicle("v1", 0, 100, energy)],
            new Safety(0, reserve)
        );

    /// <summary>Checks a property on the same cases in every run.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (var i = 0; i < count; i++)
        {
            var value = cases.Generate(new PCG(1, SeededRandom.Derive(1, i)), null, out _);
            try
            {
                property(value);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"The property fails on case {i}.", failure);
            }
        }
    }

    private static Gen<Distribution> Skewed(double least, double most) =>
        Gen.Select(Gen.Double[least, most], Gen.Int[1, 6], Gen.Int[1, 6], (mean, below, above) =>
            Distribution.Create(mean * (1 - below / 10.0), mean, mean * (1 + above / 10.0))
        );

    private static Gen<Distribution> Amount(int largest) =>
        Gen.Select(Gen.Int[0, largest], Gen.Int[0, 2], (mean, spread) =>
            Distribution.Create(mean - Math.Min(mean, spread), mean, mean + Math.Min(mean, spread))
        );
}

using System.Collections.Immutable;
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
        from nodes in SmallNode().Array[count]
        from edges in AnyEdge(count, Amount(7)).Array[count, 4 * count]
        from energy in Gen.Int[1, capacity]
        select new PatrolProblem(
            Numbered(nodes),
            [
                .. edges
                    .Append(new PatrolEdge(0, 1, Distribution.Constant(3)))
                    .Where(edge => edge.From != edge.To)
                    .DistinctBy(edge => (edge.From, edge.To)),
            ],
            [new PatrolVehicle("v1", 0, capacity, energy)],
            Safety.Expendable
        );

    /// <summary>
    /// Larger two-way graphs with wide, skewed costs, landing sites, a reserve, and a battery that is tight.
    /// </summary>
    public static Gen<PatrolProblem> Tight { get; } =
        from count in Gen.Int[4, 14]
        from nodes in TightNode().Array[count]
        from tree in Gen.Select(Gen.Int[0, 100], Skewed(4, 25), (draw, cost) => (Back: 1 + draw % 3, Cost: cost)).Array[
            count
        ]
        from extra in AnyEdge(count, Skewed(4, 25)).Array[0, count]
        from energy in Gen.Double[40, 100]
        from reserve in Gen.Double[0, 15]
        select new PatrolProblem(
            Numbered(nodes),
            [
                // Each node is joined to one of the three before it, so that the graph is connected.
                .. tree.Select((edge, i) => new PatrolEdge(Math.Max(0, i - edge.Back), i, edge.Cost, BothWays: true))
                    .Concat(extra)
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

    /// <summary>One in three is a target, and one in three a depot.</summary>
    private static Gen<PatrolNode> SmallNode() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 2], Amount(12), (targetDraw, depotDraw, gain) =>
            new PatrolNode("", targetDraw == 0 ? 1 : 0, depotDraw == 0 ? gain : null)
        );

    /// <summary>Of ten roles, 0 and 1 are depots, 1 to 6 are targets of that reward, and 9 is a landing site.</summary>
    private static Gen<PatrolNode> TightNode() =>
        Gen.Select(Gen.Int[0, 9], Skewed(30, 120), (role, gain) =>
            new PatrolNode("", role is > 0 and < 7 ? role : 0, role < 2 ? gain : null, role == 9)
        );

    private static ImmutableArray<PatrolNode> Numbered(PatrolNode[] nodes) =>
        [.. nodes.Select((node, i) => node with { Id = $"n{i}" })];

    private static Gen<PatrolEdge> AnyEdge(int nodes, Gen<Distribution> costs) =>
        Gen.Select(Gen.Int[0, nodes - 1], Gen.Int[0, nodes - 1], costs, (from, to, cost) =>
            new PatrolEdge(from, to, cost)
        );

    private static Gen<Distribution> Skewed(double least, double most) =>
        Gen.Select(Gen.Double[least, most], Gen.Int[1, 6], Gen.Int[1, 6], (mean, below, above) =>
            Distribution.Create(mean * (1 - below / 10.0), mean, mean * (1 + above / 10.0))
        );

    private static Gen<Distribution> Amount(int largest) =>
        Gen.Select(Gen.Int[0, largest], Gen.Int[0, 2], (mean, spread) =>
            Distribution.Create(mean - Math.Min(mean, spread), mean, mean + Math.Min(mean, spread))
        );
}

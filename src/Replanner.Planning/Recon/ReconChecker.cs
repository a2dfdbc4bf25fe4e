using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>Judges a recon plan by the paper's formula, sharing no arithmetic with the planners. The end of a route always transmits.</summary>
internal static class ReconChecker
{
    public static Judgement Check(ReconProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        var (violations, missed) = (new List<string>(), problem.Nodes.Select(_ => 1.0).ToArray());
        foreach (var (id, given) in problem.VehicleIds.Zip(routes))
        {
            if (given.IsEmpty || given[0].Node != problem.Base || given[^1].Node != problem.Base)
                violations.Add($"{id}: does not start and end at the base, {problem.NodeId(problem.Base)}");
            var route =
                given is [.., { Transmit: false } last] && last.Node == problem.Base
                    ? given.Add(last with { Transmit = true })
                    : given;
            double[] chances =
            [
                .. route.Select(
                    (step, i) =>
                        i == 0 ? 1
                        : step.Transmit ? problem.Nodes[step.Node].TransmitSuccess
                        : problem.Crossings.GetValueOrDefault(new(route[i - 1].Node, step.Node))
                ),
            ];
            violations.AddRange(
                route
                    .Index()
                    .Where(step => chances[step.Index] == 0 && !step.Item.Transmit)
                    .Select(step =>
                        $"{id}: no edge leads from {problem.NodeId(route[step.Index - 1].Node)} to {problem.NodeId(step.Item.Node)}"
                    )
            );
            foreach (var (first, step) in route.Index().DistinctBy(step => step.Item.Node))
            {
                var sending = Enumerable.Range(first, route.Length - first).FirstOrDefault(i => route[i].Transmit, -1);
                missed[step.Node] *= sending < 0 ? 1 : 1 - chances.Take(sending + 1).Aggregate((a, b) => a * b);
            }
        }
        return new Judgement(problem.Nodes.Select((node, i) => node.Information * (1 - missed[i])).Sum(), violations);
    }
}

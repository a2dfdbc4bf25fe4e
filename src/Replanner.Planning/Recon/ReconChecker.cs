using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>Judges a recon plan by the paper's formula, sharing no arithmetic with the planners.</summary>
internal static class ReconChecker
{
    public static Judgement Check(ReconProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        var violations = new List<string>();

        // By node: the chance that no vehicle brings its information home.
        var missed = problem.Nodes.Select(_ => 1.0).ToArray();
        foreach (var (id, given) in problem.VehicleIds.Zip(routes))
        {
            var route = WithFinalTransmission(problem, given);
            var chances = ChancesOfSteps(problem, route);
            violations.AddRange(Violations(problem, route, chances).Select(violation => $"{id}: {violation}"));
            foreach (var (firstVisit, step) in route.Index().DistinctBy(step => step.Item.Node))
                missed[step.Node] *= 1 - ChanceOfSending(route, chances, firstVisit);
        }

        var expected = problem.Nodes.Select((node, i) => node.Information * (1 - missed[i])).Sum();
        return new Judgement(expected, violations);
    }

    /// <summary>A route that ends at the base always transmits there, whether it says so or not.</summary>
    private static ImmutableArray<Step> WithFinalTransmission(ReconProblem problem, ImmutableArray<Step> route) =>
        route is [.., { Transmit: false } last] && last.Node == problem.Base
            ? route.Add(last with { Transmit = true })
            : route;

    /// <summary>The chance of surviving each step; 0 for a hop that has no edge.</summary>
    private static double[] ChancesOfSteps(ReconProblem problem, ImmutableArray<Step> route)
    {
        var chances = new double[route.Length];
        foreach (var (i, step) in route.Index())
        {
            if (i == 0)
                chances[i] = 1;
            else if (step.Transmit)
                chances[i] = problem.Nodes[step.Node].TransmitSuccess;
            else
                chances[i] = problem.Crossings.GetValueOrDefault(new(route[i - 1].Node, step.Node));
        }
        return chances;
    }

    private static IEnumerable<string> Violations(ReconProblem problem, ImmutableArray<Step> route, double[] chances)
    {
        if (route.IsEmpty || route[0].Node != problem.Base || route[^1].Node != problem.Base)
            yield return $"does not start and end at the base, {problem.NodeId(problem.Base)}";
        foreach (var violation in problem.Closed.Violations(route, problem.NodeId))
            yield return violation;
        for (var i = 1; i < route.Length; i++)
        {
            if (chances[i] > 0 || route[i].Transmit)
                continue;
            yield return $"no edge leads from {problem.NodeId(route[i - 1].Node)} to {problem.NodeId(route[i].Node)}";
        }
    }

    /// <summary>The chance of surviving from the start through the first transmission at or after a step.</summary>
    private static double ChanceOfSending(ImmutableArray<Step> route, double[] chances, int fromStep)
    {
        var alive = 1.0;
        for (var i = 0; i < route.Length; i++)
        {
            alive *= chances[i];
            if (i >= fromStep && route[i].Transmit)
                return alive;
        }
        return 0;
    }
}

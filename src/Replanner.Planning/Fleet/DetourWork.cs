using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Fleet;

/// <summary>What the ways round zones add to the work of writing a plan, judged from a sample of the hops.</summary>
internal static class DetourWork
{
    private const int HopsSampled = 24;

    /// <summary>On average, in the units of <see cref="Effort"/>. The problem has a fence.</summary>
    public static double PerHop(FleetProblem problem)
    {
        var ground = problem.Ground!;
        var paths = new GroundPaths(ground.Ground, EnergyModel.DistanceOnly, ground.Stations);
        var searchWork = StepAllowance.WorkPerCorner * paths.Airspace!.CornerCount;
        double WorkOf((int From, int To) hop)
        {
            var turns = paths.Between(hop.From, hop.To) is { } way ? way.Count - 2 : 0;
            return turns > 0 ? searchWork + StepAllowance.WorkPerTurn * turns : 0;
        }

        return SampleOfHops(problem).Select(WorkOf).DefaultIfEmpty().Average();
    }

    private static IEnumerable<(int From, int To)> SampleOfHops(FleetProblem problem)
    {
        var count = problem.NodeCount;
        for (var from = 0; from < count; from += 1 + count / HopsSampled)
        {
            var others = Enumerable.Range(from + count / 2, count).Select(node => node % count);
            foreach (var to in others.Where(to => to != from && problem.Joins(from, to)).Take(1))
                yield return (from, to);
        }
    }
}

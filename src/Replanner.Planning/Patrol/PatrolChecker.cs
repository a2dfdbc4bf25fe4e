using Replanner.Planning.Fleet;
using static System.FormattableString;

namespace Replanner.Planning.Patrol;

/// <summary>Judges a patrol's routes at mean costs and gains. Whether they keep the limit on risk is the guard's to judge, in flight.</summary>
internal static class PatrolChecker
{
    public static Judgement Check(PatrolProblem problem, IEnumerable<int[]> routes)
    {
        var (violations, visited) = (new List<string>(), new HashSet<int>());
        foreach (var (index, route) in routes.Index())
        {
            var graph = new PatrolGraph(problem, index);
            var (energy, floor) = (graph.Vehicle.Energy, problem.Safety.IsGuarded ? graph.Reserve : 0);
            void Note(string violation) => violations.Add($"{graph.Vehicle.Id}: {violation}");
            if (route is not [var first, ..] || first != graph.Vehicle.Start)
                Note($"does not begin at its start, {problem.Nodes[graph.Vehicle.Start].Id}");
            visited.Add(graph.Vehicle.Start);
            foreach (var (from, to) in route.Zip(route.Skip(1)))
            {
                var (edge, hop) = (
                    graph.FindEdge(from, to),
                    $"from {problem.Nodes[from].Id} to {problem.Nodes[to].Id}"
                );
                energy =
                    Math.Min(graph.Capacity, energy + (problem.Nodes[from].Recharge?.Mean ?? 0))
                    - (edge < 0 ? 0 : graph.CostOf(edge).Mean);
                if (edge < 0)
                    Note($"there is no open way {hop}");
                else if (energy <= floor)
                    Note(Invariant($"the hop {hop} leaves {energy:0.0}, and must leave more than {floor:0.0}"));
                visited.UnionWith([to, graph.TwinOf(to)]);
            }
            if (problem.Safety.IsGuarded && route.Length > 0 && !graph.IsLandingSite(route[^1]))
                Note($"ends at {problem.Nodes[route[^1]].Id}, which is no landing site");
        }
        return new Judgement(visited.Sum(node => problem.Nodes[node].Reward), violations);
    }
}

using CsCheck;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.Thesis;
using Replanner.Tests.Support;

namespace Replanner.Tests.Planning;

public class ThesisPlannerProperties
{
    [Fact]
    public void Max_budget_arrives_with_the_most_energy_in_the_fewest_hops() =>
        AgreesWithBruteForce(new MaxBudgetPlanner(), walk => (walk.Arrival, -walk.Hops));

    [Fact]
    public void Min_risk_has_the_highest_low_in_the_fewest_hops() =>
        AgreesWithBruteForce(new MinRiskPlanner(), walk => (walk.Lowest, -walk.Hops));

    [Fact]
    public void Min_hops_has_the_fewest_hops_while_energy_is_no_object() =>
        AgreesWithBruteForce(
            new MinHopsPlanner(),
            walk => (0, -walk.Hops),
            RandomPatrols.Small.Select(problem => problem with { Vehicles = [new PatrolVehicle("v1", 0, 70, 70)] })
        );

    [Fact]
    public void Budget_risk_takes_the_safest_of_the_fullest_paths() => RandomPatrols.Small.Check(2000, problem =>
        {
            var situation = problem.AtStart();
            var route = new BudgetRiskPlanner().ChoosePath(situation, RouteMode.Normal, Deadline.None);
            var budgets = LiteralAlgorithm4.Budgets(situation, Estimate.Mean);
            var others = situation
                .Targets.Where(target => budgets[target] > 0)
                .Select(target => BudgetSearch.OfThread.RouteTo(target, situation, RouteMode.Normal));
            Assert.Equal(
                others.Max(other => (double?)other.LowestUpTo(other.Steps.Length - 1)),
                route?.LowestUpTo(route.Steps.Length - 1)
            );
            Assert.True(route is null || route.Steps[^1].Arrival == budgets[route.Steps[^1].Node]);
        });

    [Fact]
    public void The_search_gives_the_budgets_of_the_literal_algorithm() => RandomPatrols.Small.Check(2000, problem =>
        {
            var situation = problem.AtStart();
            BudgetSearch.OfThread.Run(situation, RouteMode.Normal);
            Assert.Equal(
                LiteralAlgorithm4.Budgets(situation, Estimate.Mean),
                problem.Nodes.Select((_, node) => BudgetSearch.OfThread.Budget(node))
            );
        });

    private static void AgreesWithBruteForce(
        ThesisPlanner planner,
        Func<Walk, (double, int)> score,
        Gen<PatrolProblem>? problems = null
    )
    {
        var routes = 0;
        (problems ?? RandomPatrols.Small).Check(2000, problem =>
        {
            foreach (var mode in new[] { RouteMode.Normal, RouteMode.Optimistic })
            {
                var situation = problem.AtStart();
                var walks = EveryWalk(problem, mode).Where(walk => situation.Targets.Contains(walk.Node)).ToList();
                var route = planner.ChoosePath(situation, mode, Deadline.None);
                Assert.Equal(walks.Count > 0, route is not null);
                if (route is null)
                    continue;
                var flown = Follow(route, problem, mode);
                Assert.True(situation.Targets.Contains(flown.Node) && flown.Lowest > 0);
                Assert.Equal(flown.Arrival, route.Steps[^1].Arrival);
                Assert.Equal(walks.Max(score), score(flown));
                routes++;
            }
        });
        Assert.True(routes > 1000, $"only {routes} cases had a route");
    }

    /// <summary>Every state that any walk can be in, each with its fewest hops.</summary>
    private static IEnumerable<Walk> EveryWalk(PatrolProblem problem, RouteMode mode)
    {
        var seen = new HashSet<Walk>();
        var queue = new Queue<Walk>([Begin(problem)]);
        while (queue.TryDequeue(out var walk))
        {
            foreach (var edge in problem.Edges.Where(edge => edge.From == walk.Node))
            {
                var next = Extend(walk, edge, problem, mode);
                if (next.Arrival > 0 && seen.Add(next with { Hops = 0 }))
                {
                    queue.Enqueue(next);
                    yield return next;
                }
            }
        }
    }

    private static Walk Follow(Route route, PatrolProblem problem, RouteMode mode)
    {
        var walk = Begin(problem);
        foreach (var step in route.Steps.Skip(1))
        {
            var edge = problem.Edges.Single(edge => edge.From == walk.Node && edge.To == step.Node);
            walk = Extend(walk, edge, problem, mode);
        }
        return walk;
    }

    private static Walk Begin(PatrolProblem problem) =>
        new(0, problem.Vehicles[0].Energy, problem.Vehicles[0].Energy, problem.Vehicles[0].Energy, 0);

    private static Walk Extend(Walk walk, PatrolEdge edge, PatrolProblem problem, RouteMode mode)
    {
        var gain = problem.Nodes[edge.To].Recharge.GetValueOrDefault();
        var arrival = walk.Departure - (mode == RouteMode.Normal ? edge.Cost.Mean : edge.Cost.Min);
        var departure = Math.Min(
            problem.Vehicles[0].Capacity,
            arrival + (mode == RouteMode.Normal ? gain.Mean : gain.Max)
        );
        return new Walk(edge.To, arrival, departure, Math.Min(walk.Lowest, arrival), walk.Hops + 1);
    }

    private sealed record Walk(int Node, double Arrival, double Departure, double Lowest, int Hops);
}

using System.Collections.Immutable;
using Replanner.Api;
using Replanner.Formats.Export;
using Replanner.Planning;
using Replanner.Planning.Search;
using Replanner.Study;
using Replanner.Tests.Support;
using Replanner.V1;
using Step = Replanner.Planning.Fleet.Step;

namespace Replanner.Tests.Planning;

public class SearchTests
{
    private static MissionSpec Tiny =>
        Specs.Parse(
            """
            {"search": {"width": 3, "height": 2, "probabilities": [0.5, 0.1, 0.2, 0.05, 0.1, 0.05],
              "horizon": 5, "alpha": 0.8, "vehicles": [{"id": "v1"}, {"id": "v2"}]}}
            """
        );

    [Fact]
    public void Exact_agrees_with_trying_every_plan()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var spec = RandomSearch(seed, side: 3, horizon: 5);
            var problem = (SearchProblem)spec.Read().Problem!;
            var plan = spec.Planned("exact");
            var best = EveryPlan(problem)
                .Select(problem.Check)
                .Where(judged => judged.Violations.Count == 0)
                .Max(judged => judged.Objective);
            Assert.Equal(PlanQuality.Optimal, plan.Quality);
            Assert.Equal(best, plan.Objective, 1e-9);
        }
    }

    [Fact]
    public void The_proof_finds_the_optimum_by_itself_from_the_empty_plan()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var spec = RandomSearch(seed, side: 4, horizon: 7);
            var problem = (SearchProblem)spec.Read().Problem!;
            var instance = new SearchInstance(problem, problem.AtStart(0), problem.AllowanceFor(Deadline.None));
            var proof = new SearchBranchAndBound(instance, instance.Start());
            Assert.Equal(spec.Planned("auto").Objective, proof.Run(new Effort(double.MaxValue, Deadline.None)), 1e-9);
        }
    }

    [Theory]
    [InlineData("glpsol")]
    [InlineData("cbc")]
    public void Exact_agrees_with_a_solver_on_the_exported_program(string solver)
    {
        Repository.NeedProgram(solver);
        foreach (var spec in Enumerable.Range(0, 12).Select(seed => RandomSearch(seed, side: 5, horizon: 7)))
        {
            Assert.Equal(
                Solver.Optimum(solver, PlanFiles.Program(spec.Read()), 60)!.Value,
                spec.Planned("exact").Objective,
                1e-6
            );
        }
    }

    [Fact]
    public void Every_planner_keeps_the_rules_and_none_beats_the_bound()
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var spec = RandomSearch(
                seed,
                side: (uint)(1 + seed % 8),
                horizon: (uint)(1 + seed * 7 % 19),
                vehicles: 1 + seed % 4
            );
            spec.Search.Vns = new() { Neighbourhoods = 10 };
            var auto = spec.Planned("auto", 0.2);
            Assert.All((string[])["vns", "dijkstra"], planner =>
                Assert.True(spec.Planned(planner).Objective <= auto.Bound + 1e-9)
            );
            Assert.All(auto.Routes, route => Assert.Equal(spec.Search.Horizon, (uint)route.Steps.Count));
        }
    }

    [Fact]
    public void Too_large_for_a_proof_it_gives_its_best_plan_and_a_bound_when_the_time_is_up()
    {
        foreach (var (side, horizon) in new[] { (15u, 60u), (200u, 500u) })
        {
            var definition = RandomSearch(2, side, horizon, vehicles: 3).Read("exact");
            var clockReadings = 0;
            var deadline = new Deadline(() => ++clockReadings / 500.0, isBudget: true);
            var planned = definition.Problem!.Plan("exact", definition.Problem.AtStart(0), deadline);
            var plan = ItineraryWriter.Write(planned, definition);
            Assert.Equal(PlanQuality.Feasible, plan.Quality);
            Assert.InRange(plan.Objective, 1e-6, plan.Bound - 1e-9);
            Assert.Empty(definition.Check(plan).Violations);
        }
    }

    [Theory]
    [InlineData("0,0 1,0 2,0 1,1 0,0", "0,0", null)]
    [InlineData("1,0 0,0", "0,0", "v1: does not start and end at its station")]
    [InlineData("0,0 2,0 1,0 0,0", "0,0", "v1: jumps from 0,0 to 2,0")]
    [InlineData("0,0 1,0 1,0 0,0", "0,0", "v1: waits at 1,0")]
    [InlineData("0,0 0,0 0,0 0,0 0,0 0,0", "0,0", "v1: has 6 time points")]
    [InlineData("0,0 1,0 0,0", "0,0 1,0 0,0", "v2: is in 1,0 at time 1, and so is v1")]
    [InlineData("0,0 9,9 0,0", "0,0", "there is no node \"9,9\"")]
    [InlineData("0,0 1,0 0,0", "0,0", "its objective is given as 0.26, and is 0.06")]
    public void The_checker_names_each_violation(string one, string other, string? violation)
    {
        var found = Tiny.Read().Check(Specs.PlanOf(0.8 * 0.4 - 0.2 * 3 / 10, one, other)).Violations;
        Assert.True(
            violation is null ? found.Count == 0 : found[0].StartsWith(violation, StringComparison.Ordinal),
            string.Join('\n', found)
        );
    }

    [Theory]
    [InlineData("""{"probabilities": [2]}""", "search.probabilities: has 7 values")]
    [InlineData("""{"alpha": 1.5}""", "search.alpha: 1.5 is above 1")]
    [InlineData("""{"vehicles": [{"id": "v3", "station": "3,0"}]}""", "search.vehicles[2].station: \"3,0\" is no cell")]
    [InlineData("""{"vehicles": [{"id": "v1"}]}""", "search.vehicles[2].id: \"v1\" is also the id")]
    [InlineData("""{"width": 4000000000}""", "search.width")]
    [InlineData("""{"ground": {"cellSizeM": 30}}""", "search.ground.origin.latitudeDeg: is required")]
    public void Bad_input_names_its_field(string more, string message)
    {
        var spec = Tiny;
        spec.Search.MergeFrom(Search.Parser.ParseJson(more));
        Assert.StartsWith(message, spec.Refusal());
    }

    /// <summary>Every combination of one round trip for each vehicle, whether or not they keep apart.</summary>
    private static List<ImmutableArray<ImmutableArray<Step>>> EveryPlan(SearchProblem problem)
    {
        List<ImmutableArray<ImmutableArray<Step>>> plans = [ImmutableArray<ImmutableArray<Step>>.Empty];
        foreach (var vehicle in problem.Vehicles)
        {
            var routes = EveryRoundTrip(problem, [new Step(vehicle.Station)]).ToList();
            plans = [.. plans.SelectMany(plan => routes.Select(plan.Add))];
        }
        return plans;
    }

    private static IEnumerable<ImmutableArray<Step>> EveryRoundTrip(SearchProblem problem, ImmutableArray<Step> begun)
    {
        var station = begun[0].Node;
        var at = begun[^1].Node;
        if (begun.Length == problem.Horizon)
            return at == station ? [begun] : [];

        var width = problem.Grid.Width;
        bool IsNear(int cell) => Math.Abs(cell % width - at % width) <= 1 && Math.Abs(cell / width - at / width) <= 1;
        return Enumerable
            .Range(0, problem.NodeCount)
            .Where(next => IsNear(next) && (next != at || next == station))
            .SelectMany(next => EveryRoundTrip(problem, begun.Add(new Step(next))));
    }

    private static MissionSpec RandomSearch(int seed, uint side, uint horizon, int? vehicles = null)
    {
        var random = new Random(seed);
        string Station()
        {
            if (random.Next(3) == 0)
                return $"{random.Next((int)side)},{random.Next((int)side)}";
            return seed % 3 == 0 && side > 1 ? "1,1" : "0,0";
        }

        return new MissionSpec
        {
            Search = new Search
            {
                Width = side,
                Height = side,
                Probabilities =
                {
                    Enumerable.Range(0, (int)(side * side)).Select(_ => Math.Pow(random.NextDouble(), 3) / side),
                },
                Horizon = horizon,
                Alpha = random.Next(3) == 0 ? 1 : 0.6 + 0.4 * random.NextDouble(),
                Strict = seed % 2 == 0,
                Vehicles =
                {
                    Enumerable
                        .Range(1, vehicles ?? 1 + seed / 2 % 2)
                        .Select(i => new SearchVehicle { Id = $"v{i}", Station = Station() }),
                },
            },
        };
    }
}

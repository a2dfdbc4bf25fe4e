using Replanner.Api;
using Replanner.Formats.Export;
using Replanner.Planning;
using Replanner.Study;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Planning;

public class SearchTests
{
    private static MissionSpec Tiny =>
        Specs.Parse(
            """
            {"search": {"width": 3, "height": 2, "probabilities": [0.5, 0.1, 0.2, 0.05, 0.1, 0.05], "horizon": 5, "alpha": 0.8, "vehicles": [{"id": "v1"}, {"id": "v2"}]}}
            """
        );

    [Fact]
    public void Exact_agrees_with_trying_every_plan()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var spec = RandomSearch(seed, side: 3, horizon: 5);
            var (definition, plan) = (spec.Read(), spec.Planned("exact"));
            var choices = spec
                .Search.Vehicles.Select(vehicle => Routes([vehicle.Station], (int)spec.Search.Horizon).ToList())
                .ToList();
            var best = choices
                .Aggregate(
                    (IEnumerable<string[]>)
                        [
                            [],
                        ],
                    (plans, routes) => plans.SelectMany(some => routes.Select(route => (string[])[.. some, route]))
                )
                .Select(routes =>
                    definition.Problem!.Check([
                        .. routes
                            .Select(route =>
                                route
                                    .Split(' ')
                                    .Select(id => new Replanner.Planning.Fleet.Step(definition.FindNode(id)))
                                    .ToArray()
                            )
                            .Select(System.Collections.Immutable.ImmutableArray.Create),
                    ])
                )
                .Where(judged => judged.Violations.Count == 0)
                .Max(judged => judged.Objective);
            Assert.Equal(PlanQuality.Optimal, plan.Quality);
            Assert.Equal(best, plan.Objective, 1e-9);
        }

        static IEnumerable<string> Routes(string[] sofar, int horizon) =>
            sofar.Length == horizon
                ? sofar[0] == sofar[^1]
                    ? [string.Join(' ', sofar)]
                    : []
                : Enumerable
                    .Range(0, 9)
                    .Select(cell => $"{cell % 3},{cell / 3}")
                    .Where(next =>
                        Math.Abs(next[0] - sofar[^1][0]) <= 1
                        && Math.Abs(next[2] - sofar[^1][2]) <= 1
                        && (next != sofar[^1] || next == sofar[0])
                    )
                    .SelectMany(next => Routes([.. sofar, next], horizon));
    }

    [Fact]
    public void The_proof_finds_the_optimum_by_itself_from_the_empty_plan()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var spec = RandomSearch(seed, side: 4, horizon: 7);
            var problem = (Replanner.Planning.Search.SearchProblem)spec.Read().Problem!;
            var instance = new Replanner.Planning.Search.SearchInstance(problem, problem.AtStart(0));
            Assert.Equal(
                spec.Planned("auto").Objective,
                new Replanner.Planning.Search.SearchBranchAndBound(instance, instance.Start()).Run(
                    new Effort(double.MaxValue, Deadline.None)
                ),
                1e-9
            );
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
            var (definition, looks) = (RandomSearch(2, side, horizon, vehicles: 3).Read("exact"), 0);
            var plan = ItineraryWriter.Write(
                definition.Problem!.Plan(
                    "exact",
                    definition.Problem.AtStart(0),
                    new Deadline(() => ++looks / 500.0, isBudget: true)
                ),
                definition.Mission
            );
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
    public void Bad_input_names_its_instance(string more, string message)
    {
        var spec = Tiny;
        spec.Search.MergeFrom(Search.Parser.ParseJson(more));
        Assert.StartsWith(message, spec.Refusal());
    }

    private static MissionSpec RandomSearch(int seed, uint side, uint horizon, int? vehicles = null)
    {
        var random = new Random(seed);
        string Station() =>
            random.Next(3) == 0 ? $"{random.Next((int)side)},{random.Next((int)side)}"
            : seed % 3 == 0 && side > 1 ? "1,1"
            : "0,0";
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

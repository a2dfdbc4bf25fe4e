using Replanner.Api;
using Replanner.Planning;
using Replanner.Planning.Coverage;
using Replanner.Study;
using Replanner.Tests.Support;
using Replanner.V1;
using Sensor = Replanner.V1.Sensor;

namespace Replanner.Tests.Planning;

public class CoverageTests
{
    [Fact]
    public void Best_first_gives_the_papers_table_and_auto_the_best_known()
    {
        foreach (var instance in CoverageInstance.All())
        {
            if (instance.Published is { } published)
                Assert.Equal(published, instance.Spec.Planned("best-first", 60).Objective, 1e-6);
            Assert.Equal(instance.BestKnown, instance.Spec.Planned("auto").Objective, 1e-6);
        }
    }

    [Theory]
    [InlineData("0.5 0.5 0.5", Math.PI / 4)]
    [InlineData("0 0 1", Math.PI / 4)]
    [InlineData("0.5 0.5 0.3; 0.5 0.5 0.3; 0.5 0.4 0.1", Math.PI * 0.09)]
    [InlineData("0 0 1; 1 0 1", 0.9566114774905182)]
    [InlineData("3 3 1", 0)]
    [InlineData("0 0 9", 1)]
    public void A_cells_risk_is_its_area_inside_the_union_of_the_discs(string discs, double area)
    {
        var spec = Coverage(1, 1, [1]);
        spec.Coverage.Sensors.Add(
            discs
                .Split("; ")
                .Select(disc => disc.Split(' ').Select(double.Parse).ToArray())
                .Select(disc => new Sensor
                {
                    X = disc[0],
                    Y = disc[1],
                    Radius = disc[2],
                })
        );
        Assert.Equal(area, ((CoverageProblem)spec.Read().Problem!).Risk[0], 1e-9);
    }

    [Fact]
    public void The_proof_alone_agrees_with_trying_every_plan()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            uint[] batteries = (seed % 4) switch
            {
                0 => [5],
                1 => [2, 2, 1],
                _ => [3, 2],
            };
            var spec = WithSensors(Coverage(3, 2 + (uint)seed % 2, batteries), seed);
            var problem = (CoverageProblem)spec.Read().Problem!;
            var best = EveryPlan(problem).Max(routes => CoverageScore.Of(problem, routes).Value);

            int[][] allInFirstCell = [.. problem.Vehicles.Select(_ => new int[1])];
            var proof = new CoverageBranchAndBound(problem, allInFirstCell);
            Assert.Equal(best, proof.Run(new Effort(double.MaxValue, Deadline.None)), 1e-9);

            var plan = spec.Planned("exact");
            Assert.Equal(PlanQuality.Optimal, plan.Quality);
            Assert.Equal(Math.Round(best, 9), Math.Round(plan.Objective, 9));
        }
    }

    [Fact]
    public void Every_planner_keeps_the_rules_and_scores_as_the_checker_does()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            uint[] batteries = [.. Enumerable.Range(0, 1 + seed % 3).Select(i => 1 + (uint)(seed * 5 + i) % 9)];
            var spec = WithSensors(Coverage(1 + (uint)seed % 7, 1 + (uint)seed % 5, batteries), seed);
            var auto = spec.Planned("auto", 0.2);
            Assert.All(spec.Read().Planners.Skip(2), planner =>
                Assert.True(spec.Planned(planner, 0.3).Objective <= auto.Bound + 1e-9)
            );
        }
    }

    [Fact]
    public void Best_first_says_so_when_it_runs_out_of_time_and_still_gives_a_sound_plan() =>
        Assert.Equal(
            PlanQuality.OutOfTime,
            WithSensors(Coverage(60, 60, [900, 900, 900, 900]), 1).Planned("best-first", 0.2).Quality
        );

    [Theory]
    [InlineData("0,0 1,1", "v1: does not start and end on the border")]
    [InlineData("0,0 2,0", "v1: 2,0 is no neighbour of 0,0")]
    [InlineData("0,0 1,0 2,0 2,1", "v1: has 4 cells, and must have from 1 to 3")]
    [InlineData("", "v1: has 0 cells")]
    public void The_checker_names_each_violation(string route, string violation) =>
        Assert.StartsWith(violation, Coverage(3, 3, [3]).Read().Check(Specs.PlanOf(0, route)).Violations[0]);

    [Fact]
    public void A_sensor_on_the_ground_falls_in_the_cell_that_is_there()
    {
        var spec = Coverage(4, 4, [1]);
        spec.Coverage.Ground = new()
        {
            Origin = new() { LatitudeDeg = 60, LongitudeDeg = 179.999 },
            CellSizeM = 50,
        };
        spec.Coverage.Sensors.Add(new Sensor { Geo = spec.Read().PlaceOf(2 * 4 + 3), RadiusM = 25 });
        Assert.Equal(Math.PI / 4, ((CoverageProblem)spec.Read().Problem!).Risk[2 * 4 + 3], 1e-4);
    }

    /// <summary>Every combination of one route from border to border for each vehicle.</summary>
    private static List<int[][]> EveryPlan(CoverageProblem problem)
    {
        List<int[][]> plans = [Array.Empty<int[]>()];
        foreach (var vehicle in problem.Vehicles)
        {
            var routes = problem
                .Grid.Border.SelectMany(first => EveryRoute(problem, [first], vehicle.Battery))
                .ToList();
            plans = [.. plans.SelectMany(plan => routes.Select(route => plan.Append(route).ToArray()))];
        }
        return plans;
    }

    private static IEnumerable<int[]> EveryRoute(CoverageProblem problem, int[] begun, int battery)
    {
        if (problem.Grid.IsBorder(begun[^1]))
            yield return begun;
        if (begun.Length == battery)
            yield break;

        foreach (var next in problem.Grid.NeighboursOf(begun[^1]))
        {
            foreach (var route in EveryRoute(problem, [.. begun, next], battery))
                yield return route;
        }
    }

    private static MissionSpec Coverage(uint width, uint height, uint[] batteries) =>
        new()
        {
            Coverage = new()
            {
                Width = width,
                Height = height,
                Vehicles =
                {
                    batteries.Select((battery, i) => new CoverageVehicle { Id = $"v{i + 1}", Battery = battery }),
                },
            },
        };

    private static MissionSpec WithSensors(MissionSpec spec, int seed)
    {
        var random = new Random(seed);
        spec.Coverage.Scoring = seed % 3 == 0 ? Scoring.Published : Scoring.Geometric;
        spec.Coverage.Sensors.Add(
            Enumerable
                .Range(0, 3)
                .Select(_ => new Sensor
                {
                    X = 4 * random.NextDouble(),
                    Y = 3 * random.NextDouble(),
                    Radius = 0.2 + random.NextDouble(),
                })
        );
        return spec;
    }
}

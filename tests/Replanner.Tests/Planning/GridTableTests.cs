using Replanner.Api;
using Replanner.Planning;
using Replanner.Planning.Coverage;
using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;
using Replanner.Planning.Patrol;
using Replanner.Tests.Support;

namespace Replanner.Tests.Planning;

/// <summary>The quick ways to a grid's tables, against the plain ones.</summary>
public class GridTableTests
{
    [Theory]
    [InlineData(1, 9)]
    [InlineData(2, 2)]
    [InlineData(7, 5)]
    public void A_cells_neighbours_are_the_cells_that_it_joins(int width, int height)
    {
        var cells = Enumerable.Range(0, width * height).ToList();
        var closed = ClosedNodes.Of([.. cells.Select(cell => cell % 5 == 3 ? Closure.FencedOff : Closure.None)]);
        var grid = new Grid(width, height).Without([new Hop(0, 1), new Hop(0, cells[^1])], closed);
        foreach (var from in cells.Append(grid.Outside))
            Assert.Equal(cells.Where(to => grid.Joins(from, to)), grid.NeighboursOf(from));
    }

    [Theory]
    [InlineData("2,1", 12)]
    [InlineData("0,0", 0)]
    [InlineData("02,1", -1)]
    [InlineData("2, 1", -1)]
    [InlineData("+2,1", -1)]
    [InlineData("10,0", -1)]
    [InlineData("2,", -1)]
    [InlineData("2,1,0", -1)]
    public void Only_a_cells_own_id_finds_it(string id, int cell) => Assert.Equal(cell, new Grid(10, 3).Find(id));

    [Fact]
    public void The_largest_values_are_those_that_sorting_gives()
    {
        var random = new Random(1);
        for (var count = 0; count < 60; count++)
        {
            double[] values = [.. Enumerable.Range(0, 50).Select(_ => random.Next(12))];
            Assert.Equal(values.OrderDescending().Take(count).Sum(), Largest.Sum(values, count));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_cells_risk_is_what_the_checker_measures(bool scoresAsPublished)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            // Whole and half numbers make the discs touch each other and the cells' sides.
            var random = new Random(seed);
            double Draw(double most) => seed % 2 == 0 ? most * random.NextDouble() : random.Next((int)(2 * most)) / 2.0;
            var sensors = Enumerable
                .Range(0, 1 + seed)
                .Select(_ => new Sensor(Draw(9) - 1, Draw(7) - 1, 0.5 + Draw(2)));
            var far = new Sensor(-9999, 3, Radius: 9999.4);
            var problem = new CoverageProblem(
                new Grid(7, 5),
                [far, .. sensors],
                [new Surveyor("v1", 1)],
                scoresAsPublished
            );
            for (var cell = 0; cell < problem.NodeCount; cell++)
            {
                Assert.Equal(
                    problem
                        .Check([
                            [new Step(cell)],
                        ])
                        .Objective,
                    CoverageScore
                        .Of(
                            problem,
                            [
                                [cell],
                            ]
                        )
                        .Value,
                    1e-4
                );
            }
        }
    }

    [Theory]
    [InlineData(90, 70)]
    [InlineData(40, 150)]
    public void The_cells_that_are_closed_in_runs_are_those_that_are_closed_one_by_one(uint width, uint height)
    {
        var spec = LargeSpecs.Search(side: 10, vehicles: 1, horizon: 10);
        var search = spec.Search;
        search.Width = width;
        search.Height = height;
        search.Ground = new()
        {
            Origin = new() { LatitudeDeg = 0, LongitudeDeg = 0 },
            CellSizeM = 10,
        };
        search.Vehicles[0].Capacity = 1.5;
        search.Vehicles[0].EnergyModel = new() { WhPerKm = 1 };
        var centre = new V1.GeoPoint { LatitudeDeg = -0.002, LongitudeDeg = 0.002 };
        search.Fence = new()
        {
            Zones =
            {
                new V1.Zone
                {
                    Exclusion = true,
                    Centre = centre,
                    RadiusM = 130,
                },
            },
        };

        var problem = spec.Read().Problem!;
        var ways = new FleetWays(problem.Ground!);
        var battery = new Battery(problem.Ground!.Aircraft[0], problem.Ground);
        var station = ways.EndAt(problem.StartOf(0)!.Value);
        bool IsClosed(int cell) =>
            ways.IsFencedOff(cell) || battery.SpareMetres(ways.Between(station, ways.EndAt(cell))!) < 0;

        var cells = Enumerable.Range(0, problem.NodeCount).ToList();
        Assert.Equal(cells.Where(IsClosed), cells.Where(problem.Closed.Contains));
        Assert.Equal(3, cells.DistinctBy(problem.Closed.ReasonFor).Count());
    }

    [Fact]
    public void The_border_cells_that_are_weighed_from_a_place_include_the_nearest()
    {
        var spec = LargeSpecs.Coverage(side: 300, vehicles: 1, battery: 10);
        spec.Coverage.Ground = new()
        {
            Origin = new() { LatitudeDeg = 47, LongitudeDeg = 8 },
            CellSizeM = 10,
        };
        var problem = spec.Read().Problem!;
        var ground = problem.Ground!.Ground;
        foreach (var (id, nearest) in new[] { ("123,20", "123,0"), ("280,171", "299,171"), ("77,290", "77,299") })
        {
            var weighed = problem.OpenEndsAround(ground.PointOf(problem.FindNode(id)).Position).ToList();
            Assert.Contains(problem.FindNode(nearest), weighed);
            Assert.True(weighed.Count < problem.OpenEnds.Count / 3 && weighed.TrueForAll(problem.OpenEnds.Contains));
        }
    }

    [Fact]
    public void A_huge_horizon_is_not_filled_with_waiting()
    {
        var definition = LargeSpecs.Search(side: 10, vehicles: 100, horizon: 100_000).Read();
        var problem = definition.Problem!;
        var plan = ItineraryWriter.Write(problem.Plan("auto", problem.AtStart(1), new Deadline(() => 1)), definition);
        Assert.Empty(definition.Check(plan).Violations);
        Assert.InRange(plan.Routes.Sum(route => route.Steps.Count), 150, 1000);
    }
}

using Replanner.Api;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Planning;

/// <summary>What the planners of all four kinds give when the time is up before they begin.</summary>
public class LateStartTests
{
    private static Deadline Passed => new(() => 1, isBudget: true) { Seconds = 0.01 };

    [Theory]
    [InlineData("auto", false)]
    [InlineData("exact", true)]
    [InlineData("vns", false)]
    [InlineData("dijkstra", true)]
    public void A_search_still_flies_the_likely_cells(string planner, bool isStrict)
    {
        var spec = LargeSpecs.Search(side: 60, vehicles: 3, horizon: 400);
        spec.Search.Strict = isStrict;
        Assert.InRange(PlanLate(spec, planner).Objective, 0.5, 1);
    }

    [Fact]
    public void Vehicles_that_share_a_station_never_meet()
    {
        for (ulong seed = 0; seed < 10; seed++)
        {
            var spec = LargeSpecs.Search(side: 30, vehicles: 12, horizon: 60);
            spec.Seed = seed;
            var plan = PlanLate(spec, "auto");
            Assert.True(plan.Routes.Count(route => route.Steps.DistinctBy(step => step.NodeId).Count() > 20) >= 4);
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("vns")]
    [InlineData("dijkstra")]
    public void A_searchs_repair_is_no_worse_than_the_earlier_routes(string planner)
    {
        var problem = LargeSpecs.Search(side: 12, vehicles: 2, horizon: 20).Read().Problem!;
        var first = problem.Plan("auto", problem.AtStart(1), Deadline.None);
        var underWay = new FleetSituation([.. first.Routes.Select(route => new Track(route, 2, 2))], [], 1)
        {
            IsFirst = false,
        };
        Assert.True(problem.Plan(planner, underWay, Passed).Objective >= first.Objective - 1e-12);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("best-first")]
    [InlineData("local-beam")]
    public void A_coverage_still_uses_its_batteries(string planner) =>
        Assert.Equal(
            600.0 / 1600,
            PlanLate(LargeSpecs.Coverage(side: 40, vehicles: 2, battery: 300), planner).Figures["covered"],
            1e-9
        );

    [Theory]
    [InlineData("auto")]
    [InlineData("genetic")]
    public void A_recon_on_a_long_line_gathers_everything_in_a_plan_that_can_be_written(string planner)
    {
        var plan = PlanLate(LargeSpecs.ReconLine(nodes: 400, vehicles: 40), planner);
        Assert.Equal(399, plan.Objective, 1e-9);
        Assert.InRange(plan.Routes.Sum(route => route.Steps.Count), 2 * 399, 25_000);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    public void An_assignment_still_watches_every_site(double sensorRadius)
    {
        var spec = LargeSpecs.Assignment(sites: 1500, vehicles: 30);
        spec.Assignment.SensorRadiusM = sensorRadius;
        var plan = PlanLate(spec, "auto");
        Assert.Empty(plan.LeftOut);
        Assert.InRange(plan.Bound, 0, plan.Objective);
    }

    private static Plan PlanLate(MissionSpec spec, string planner)
    {
        var definition = spec.Read(planner);
        var problem = definition.Problem!;
        var plan = ItineraryWriter.Write(problem.Plan(planner, problem.AtStart(spec.Seed), Passed), definition);
        Assert.Empty(definition.Check(plan).Violations);
        return plan;
    }
}

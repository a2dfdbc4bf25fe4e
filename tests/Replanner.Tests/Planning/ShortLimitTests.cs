using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Planning;

/// <summary>What a short time limit may cost a fleet's plan, and what the plan must then say.</summary>
public class ShortLimitTests
{
    private const int Sites = 600;

    private readonly Field _field = new();

    [Fact]
    public void Sites_get_a_sortie_from_a_far_base_when_there_is_no_time_for_the_cheapest()
    {
        var problem = BehindAWall().Read().Problem!;
        var looks = 0;

        // It passes a fifth of the time at once, and never gets much further.
        var deadline = new Deadline(() => looks++ < 4 ? 0 : 0.5) { Seconds = 1 };
        var plan = problem.Plan("greedy", problem.AtStart(1), deadline);

        Assert.Empty(plan.LeftOut);
    }

    [Fact]
    public void A_plan_that_left_sites_untried_has_no_bound()
    {
        var spec = BehindAWall();
        spec.Assignment.Sites.Add(new Site { Id = "near", Geo = _field.At(-300, 0) });
        var problem = spec.Read().Problem!;

        var plan = problem.Plan("auto", problem.AtStart(1), new Deadline(() => 1) { Seconds = 0.01 });

        Assert.InRange(plan.LeftOut.Length, 1, Sites);
        Assert.Equal(Quality.OutOfTime, plan.Quality);
        Assert.Null(plan.Bound);
    }

    [Fact]
    public void Zones_that_no_hop_comes_near_take_nothing_from_a_recons_steps()
    {
        var spec = LargeSpecs.ReconLine(nodes: 20, vehicles: 2);
        foreach (var (i, node) in spec.Recon.Nodes.Index())
            node.Geo = _field.At(100 * i, 0);
        int StepsWith(Zone[] zones)
        {
            spec.Recon.Fence = new Fence { Zones = { zones } };
            return spec.Read().Problem!.AllowanceFor(new Deadline(() => 0) { Seconds = 1 }).Steps;
        }
        Zone[] Blocks(int count, double south) =>
            [.. Enumerable.Range(0, count).Select(i => _field.NoFly(100 * i + 40, south, 100 * i + 60, south + 50))];

        Assert.Equal(StepsWith(Blocks(1, south: 500)), StepsWith(Blocks(200, south: 500)));
        Assert.True(StepsWith(Blocks(200, south: -25)) < StepsWith(Blocks(200, south: 500)));
    }

    [Fact]
    public void A_short_route_is_not_cut_for_the_sake_of_long_ones()
    {
        var allowance = new StepAllowance(workPerStep: 40, seconds: 0);

        Assert.Equal([495, 10, 495], allowance.Divide([20_000, 10, 30_000]));
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(90_000, true)]
    public void A_plan_says_when_its_routes_were_cut(uint battery, bool isCut)
    {
        var spec = LargeSpecs.Coverage(side: 300, vehicles: 1, battery);
        var problem = spec.Read().Problem!;
        var deadline = new Deadline(() => 1, isBudget: true) { Seconds = 0.001 };

        var plan = problem.AllowanceFor(deadline).NotedIn(problem.Plan("auto", problem.AtStart(1), deadline));

        Assert.Equal(isCut, plan.Figures.Any(figure => figure is ("stepsAllowed", _)));
    }

    /// <summary>Six bases are near the sites but cut off by a long wall. The last is farther, and in range.</summary>
    private MissionSpec BehindAWall()
    {
        var assignment = new Assignment { Fence = new Fence { Zones = { _field.NoFly(-20, -9000, 0, 9000) } } };
        for (var i = 0; i < 7; i++)
        {
            assignment.Bases.Add(new Base { Id = $"b{i}", Geo = i < 6 ? _field.At(-100, 20 * i) : _field.At(1500, 0) });
            assignment.Vehicles.Add(
                new AssignmentVehicle
                {
                    Id = $"v{i}",
                    Base = $"b{i}",
                    RangeKm = 12,
                }
            );
        }
        assignment.Sites.Add(
            Enumerable
                .Range(0, Sites)
                .Select(i => new Site { Id = $"s{i}", Geo = _field.At(300 + 4 * (i % 25), 4 * (i / 25)) })
        );
        return new MissionSpec { Assignment = assignment };
    }
}

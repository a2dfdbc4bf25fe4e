using Replanner.Api;
using Replanner.Api.Demand;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Api;

public class MissionDemandTests
{
    [Fact]
    public void A_new_mission_that_needs_too_much_memory_is_refused_with_what_drives_it()
    {
        var option = new SortieOption { Id = "o", SiteIds = { Enumerable.Repeat("s", 10_000) } };
        var assignment = new Assignment
        {
            Sites = { new Site { Id = "s" } },
            Options = { Enumerable.Repeat(option, 2000) },
        };
        var refusal = Assert.Throws<InvalidInputException>(() =>
            MissionDefinition.Read(new MissionSpec { Assignment = assignment })
        );
        Assert.Equal("assignment.options", refusal.Field);
        Assert.EndsWith("for options that name 20000000 sites; at most 800 MB are possible", refusal.Cause);
    }

    [Fact]
    public void A_time_limit_that_cannot_cover_the_set_up_refuses_a_new_mission_but_not_a_stored_one()
    {
        var spec = LargeSpecs.Assignment(sites: 3000, vehicles: 1000);
        spec.TimeLimitSeconds = 0.01;
        Assert.Equal(
            "timeLimitSeconds: 0.01 is too short to set the mission up, mostly because of 3000 sites; give at least 1",
            spec.Refusal()
        );
        Assert.NotNull(MissionDefinition.Reread(spec).Problem);
        spec.TimeLimitSeconds = 1;
        Assert.NotNull(spec.Read().Problem);
    }

    [Fact]
    public void The_horizon_and_the_planner_count_as_well_as_the_grid()
    {
        static long Bytes(MissionSpec spec) => MissionDemand.Of(spec).Bytes;
        Assert.True(Bytes(LargeSpecs.Search(10, 100, 100_000)) > 100 * Bytes(LargeSpecs.Search(10, 100, 20)));

        var coverage = LargeSpecs.Coverage(10, 2, 100);
        var bestFirst = MissionDemand.Of(new MissionSpec(coverage) { Planner = "best-first" });
        Assert.True(bestFirst.Bytes > 100 * Bytes(coverage));
        Assert.InRange(bestFirst.Bytes - bestFirst.CeilingBytes, 1, Bytes(coverage));
    }

    [Fact]
    public void A_grid_beyond_its_readers_limit_is_refused_for_that() =>
        Assert.StartsWith("search.width: the grid has 100000000 cells", LargeSpecs.Search(10_000, 1, 10).Refusal());
}

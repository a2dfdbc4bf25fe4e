using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Tests.Support;

namespace Replanner.Tests.Planning;

public class ThesisPlannerTests
{
    private const string Cycle = "s>a:2 a>b:1 b>c:1 c>a:5 b+9 a>t:4 t*";

    [Theory]
    // The cycle ends with 4 whatever it began with, so it pays with 3 and not with 6.
    [InlineData("max-budget", "s>a:2 a>b:1 b>c:1 c>a:5 b+9 a>t:3.5 t*", 5, "s a b c a t")]
    [InlineData("max-budget", Cycle, 8, "s a t")]
    // The cheaper way wastes its gain on a battery that is nearly full.
    [InlineData("max-budget", "s>cheap:1 cheap>t:4 s>dear:5 dear>t:1 cheap+6 dear+6 t*", 9, "s dear t")]
    [InlineData("max-budget", "s>a:1 a>t:1 s>u:2 t* u*", 10, "s u")]
    [InlineData("max-budget", "s+4 s-a:1 s>t:7 t*", 4, "s a s a s a s t")]
    [InlineData("max-budget", "s-a:0 a-b:0 b-s:0 b>t:0 t*", 5, "s b t")]
    [InlineData("max-budget", "s>t:10 t*", 10, "none")]
    [InlineData("max-budget", "s>d:8 d>t:1 d+9 s>t:4 t*", 10, "s d t")]
    [InlineData("min-risk", "s>d:8 d>t:1 d+9 s>t:4 t*", 10, "s t")]
    [InlineData("min-risk", "s>a:1 a>b:1 b>t:1 s>t:4 t*", 10, "s a b t")]
    [InlineData("min-risk", "s-a:0 a-b:0 b-s:0 b>t:0 t*", 5, "s b t")]
    [InlineData("min-hops", "s>a:1 a>b:1 b>t:1 s>t:4 t*", 10, "s t")]
    [InlineData("min-hops", "s>a:1 a>t:1 s>t:11 t*", 10, "s a t")]
    [InlineData("min-hops", "s+4 s-a:1 s>t:7 t*", 4, "none")]
    [InlineData("max-budget", "s>d:8 d>t:1 d+9 s>u:4 t* u*", 10, "s d t")]
    [InlineData("budget-risk", "s>d:8 d>t:1 d+9 s>u:4 t* u*", 10, "s u")]
    [InlineData("ant-colony", "s-a:2 s-b:1 a-d:2 d+9 d-c:4 c>e:4 a* b* c* e*", 10, "s b s a d c e")]
    public void Chooses_the_route_that_its_rule_prefers(string planner, string graph, double energy, string expected)
    {
        var situation = Patrols.Spec(graph, capacity: 10, energy).AtStart();
        Assert.Equal(expected, PatrolPlanners.Named(planner).Plan(situation, Deadline.None).Names(situation));
    }

    [Theory]
    [InlineData("max-budget")]
    [InlineData("min-risk")]
    [InlineData("min-hops")]
    public void Hopes_for_the_least_costs_only_when_the_means_fail(string planner)
    {
        Route Plan(double energy) =>
            PatrolPlanners.Named(planner).Plan(Patrols.Spec("s>t:6/10/14 t*", 20, energy).AtStart(), Deadline.None)!;
        Assert.Equal((RouteMode.Normal, 1), (Plan(11).Mode, Plan(11).Steps[1].Arrival));
        Assert.Equal((RouteMode.Optimistic, 4), (Plan(10).Mode, Plan(10).Steps[1].Arrival));
    }

    [Theory]
    [InlineData("max-budget")]
    [InlineData("min-risk")]
    [InlineData("min-hops")]
    public void A_barely_beneficial_cycle_is_not_flown_without_end(string planner)
    {
        Route? Plan(string last) =>
            PatrolPlanners
                .Named(planner)
                .Plan(Patrols.Spec($"s-d:1 d+2.000000001 s>t:{last} t*", 1000, 10).AtStart(), Deadline.None);
        Assert.InRange(Plan("5")!.Steps.Length, 2, 25);
        Assert.Null(Plan("900"));
    }

    [Fact]
    public void More_ants_find_more_and_a_seed_repeats_their_search()
    {
        var problem = Study.StudyMission.Load()[^2].Problem;
        int Found(int generations, ulong seed)
        {
            var situation = (problem with { Tuning = new(null, generations) }).AtStart() with { Seed = seed };
            return PatrolPlanners
                .Named("ant-colony")
                .Plan(situation, Deadline.None)!
                .Steps.Select(step => step.Node)
                .Distinct()
                .Count(situation.Targets.Contains);
        }
        Assert.Equal(Found(200, 1), Found(200, 1));
        Assert.True(Found(200, 1) > Found(1, 1));
    }

    [Fact]
    public void A_warm_replan_allocates_only_its_route()
    {
        var planner = PatrolPlanners.Named("max-budget");
        var situation = Study.StudyMission.Load()[0].Problem.AtStart();
        planner.Plan(situation, Deadline.None);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var route = planner.Plan(situation, Deadline.None)!;
        Assert.InRange(
            GC.GetAllocatedBytesForCurrentThread() - before,
            1,
            64 + route.Steps.Length * System.Runtime.CompilerServices.Unsafe.SizeOf<RouteStep>()
        );
    }

    [Fact]
    public void The_reserve_is_not_planned_with()
    {
        var situation = Patrols.Spec("s>t:80 t*", reserve: 20).AtStart();
        Assert.All(PatrolPlanners.All, planner => Assert.Null(planner.Plan(situation, Deadline.None)));
    }
}

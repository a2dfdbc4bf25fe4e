using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Study;
using Replanner.Tests.Support;

namespace Replanner.Tests.Planning;

/// <summary>What lookahead makes of targets that only a lucky flight reaches, along edges.</summary>
public class LuckTests
{
    private static readonly StudyMission[] Missions = StudyMission.Random(80, seed: 7);

    [Fact]
    public void Turning_back_to_a_depot_that_is_cut_off_counts_as_giving_up_the_rest()
    {
        var (lookahead, maxBudget) = Coverages("a9-v5-r64", limit: 0.01, runs: 60);
        Assert.True(lookahead > maxBudget, $"{lookahead} against {maxBudget}");
    }

    [Fact]
    public void A_trip_that_succeeds_once_in_a_hundred_is_tried_where_charges_are_cheap() =>
        Assert.True(Coverages("a18-v5-r67", limit: 0.01, runs: 6).Lookahead > 0.7);

    [Fact]
    public void With_no_risk_allowed_a_flight_still_uses_luck()
    {
        var (lookahead, maxBudget) = Coverages("a15-v10-r6", limit: 0, runs: 20);
        Assert.True(lookahead > maxBudget, $"{lookahead} against {maxBudget}");
    }

    [Fact]
    public void With_no_risk_allowed_a_plan_holds_at_worst_costs()
    {
        var situation = Patrols.Spec("s+100 s-a:5/15/25 a-b:5/15/25 b-t:2/3/4 t*", planner: "", loss: 0).AtStart();
        var planner = PatrolPlanners.Named("");
        Assert.Equal("s a b t b a s", planner.Plan(situation, Deadline.None).Names(situation));
        Assert.Null(planner.Plan(situation with { MustHoldAtMeans = true }, Deadline.None));
    }

    [Fact]
    public void With_no_risk_allowed_it_does_not_set_out_where_no_luck_can_help()
    {
        var situation = Patrols.Spec("s+100 s-a:13/26/39 a-t:13/26/39 t*", planner: "", loss: 0).AtStart();
        Assert.Null(PatrolPlanners.Named("").Plan(situation, Deadline.None));
    }

    [Fact]
    public void In_the_authors_order_a_target_that_is_just_out_of_reach_does_not_spoil_the_others()
    {
        for (var far = 38; far <= 50; far++)
        {
            var spec = Patrols.Spec(
                $"s+100 s-a:10 s-t:{far - 10}/{far}/{far + 10} s-b:10 a* t* b*",
                planner: "",
                loss: 0.001
            );
            spec.Patrol.KeepOrder = true;
            Assert.True(Replanner.Api.MissionPlanner.Plan(spec).Objective >= 2, $"at {far}");
        }
    }

    private static (double Lookahead, double MaxBudget) Coverages(string name, double limit, int runs)
    {
        var experiment = new Experiment([Missions.Single(mission => mission.Name == name)], runs)
        {
            Safety = new Safety(limit),
        };
        var results = experiment.Run([new("lookahead"), new("max-budget")], TextWriter.Null);
        if (limit == 0)
            Assert.DoesNotContain(results[0].Flights, flight => flight.Lost);
        return (results[..1].Summary().Coverage.Mean, results[1..].Summary().Coverage.Mean);
    }
}

using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Tests.Support;

namespace Replanner.Tests.Missions;

public class FlightTests
{
    public static TheoryData<string> Planners => [.. PatrolPlanners.All.Select(planner => planner.Name)];

    [Theory]
    [MemberData(nameof(Planners))]
    public void Every_flight_ends_and_its_command_ids_only_grow(string planner) =>
        RandomPatrols.Small.Check(100, problem =>
        {
            var mission = PatrolMission.Of(problem.WithFewAnts(), PatrolPlanners.Named(planner));
            const int MostTurns = 20_000;
            var battery = new SimulatedBattery(mission.Vehicles[0].Graph, new SeededWorld(3));
            var turns = Flight.Turns(mission, battery).Take(MostTurns).ToList();
            Assert.NotEqual(Outcome.None, turns[^1].State.Outcome);

            var commands = turns.SelectMany(turn => turn.Events).OfType<MissionEvent.Commanded>();
            var ids = commands.Select(issued => issued.Command.Id).ToList();
            Assert.Equal(ids.Distinct().Order(), ids);
        });

    [Fact]
    public void A_depot_that_gives_less_than_its_model_is_not_circled_for_ever()
    {
        var mission = MissionDefinition.Read(Patrols.Spec("s+10/50/90 s-a:5 s>t:70 t*", energy: 30)).Patrol;
        var battery = new SimulatedBattery(mission.Vehicles[0].Graph, new FixedWorld(Estimate.Worst));
        var turns = Flight.Turns(mission, battery).Take(1000);
        var finished = Assert.IsType<MissionEvent.Finished>(turns.Last().Events[^1]);
        Assert.Contains("recharges in a row", Assert.Single(finished.LeftOut).Reason);
    }

    [Fact]
    public void A_plan_holds_no_route_that_fails_at_mean_costs()
    {
        var mission = MissionDefinition.Read(Patrols.Spec("s>t:50 t>u:40/60/80 t* u*")).Patrol;
        var plan = PatrolPlan.For(mission, Deadline.None);
        Assert.Equal([100, 50], plan.Routes[0].Select(step => step.Arrival));
        Assert.Equal(2, Assert.Single(plan.LeftOut).Node);
    }

    [Fact]
    public void A_plan_says_when_the_deadline_cut_it_short()
    {
        var mission = MissionDefinition.Read(Patrols.Spec("s>t:5 t>u:5 t* u*")).Patrol;
        var plan = PatrolPlan.For(mission, new Deadline(() => 1));
        Assert.Equal(1, plan.Reward);
        Assert.True(plan.OutOfTime);
    }
}

using MathNet.Numerics.Distributions;
using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Guard;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning.Patrol;
using Replanner.Tests.Support;

namespace Replanner.Tests.Missions;

public class GuardTests
{
    public static TheoryData<string> Planners => FlightTests.Planners;

    [Theory]
    [MemberData(nameof(Planners))]
    public void At_zero_risk_no_vehicle_is_lost_even_in_the_worst_case(string planner)
    {
        var reward = 0.0;
        RandomPatrols.Tight.Check(120, problem =>
        {
            var mission = PatrolMission.Of(problem.WithFewAnts(), PatrolPlanners.Named(planner));
            foreach (var world in new IWorld[] { new FixedWorld(Estimate.Worst), new SeededWorld(1) })
            {
                var flight = FlightRecord.Fly(mission, world);
                Assert.False(flight.Lost);
                reward += flight.Reward;
            }
        });

        // Staying on the ground would lose no vehicle either.
        Assert.True(reward > 1200, $"reward {reward}");
    }

    [Theory]
    [MemberData(nameof(Planners))]
    public void Losses_on_random_graphs_keep_to_the_limit(string planner)
    {
        const double Limit = 0.05;
        const int Runs = 150;
        const double Confidence = 0.9999;
        RandomPatrols.Tight.Check(25, problem =>
        {
            var safety = problem.Safety with { MaxLossProbability = Limit };
            var limited = problem.WithFewAnts() with { Safety = safety };
            var mission = PatrolMission.Of(limited, PatrolPlanners.Named(planner));
            var lost = new Batch(mission, run => new SeededWorld((ulong)run)).Fly(Runs).Count(flight => flight.Lost);
            Assert.True(Binomial.CDF(Limit, Runs, lost - 1) < Confidence, $"{lost} of {Runs} were lost");
        });
    }

    [Fact]
    public void The_limit_holds_for_the_whole_mission_and_not_for_each_sortie()
    {
        // Each of twenty sorties is lost about 3 times in 100.
        var spokes = string.Join(' ', Enumerable.Range(0, 20).Select(i => $"s-t{i}:22/44/66 t{i}* t{i}-far:90"));
        const int Runs = 3000;
        var mission = MissionDefinition.Read(Patrols.Spec($"s+100 {spokes}", capacity: 114, loss: 0.1)).Patrol;
        var flights = new Batch(mission, run => new SeededWorld((ulong)run)).Fly(Runs);
        Assert.InRange(flights.Count(flight => flight.Lost) / (double)Runs, 0.05, 0.115);
        Assert.InRange(flights.Average(flight => flight.Reward), 2, 4);
    }

    [Theory]
    [InlineData(68)]
    [InlineData(78)]
    [InlineData(88)]
    public void The_risk_of_a_hop_is_a_tight_upper_bound(double energy)
    {
        const int Runs = 40_000;
        const double Reserve = 4;
        var spec = Patrols.Spec("s>a:10/15/30 a>b:5/20/35 b>c:10/12/25 c>l:15 l_", reserve: Reserve, loss: 0.5);
        var graph = spec.AtStart().Graph;
        double CostOfWholeWay(int run) =>
            graph.Problem.Edges.Sum(edge =>
                new SeededWorld((ulong)run).Draw(edge.Cost, new Hop(edge.From, edge.To), 0)
            );

        var lost = Enumerable.Range(0, Runs).Count(run => CostOfWholeWay(run) >= energy - Reserve) / (double)Runs;
        var verdict = new SafetyGuard(new PatrolTravel(graph)).Judge(0, 1, new Budget(energy, 0.5, Belief.Certain));
        Assert.InRange(verdict.Risk, 0.93 * lost, 1.2 * lost);
    }

    [Theory]
    [InlineData(60, "steady")]
    [InlineData(45, "gusty")]
    [InlineData(12, "wild")]
    public void The_way_home_is_the_likeliest_for_the_energy_left(double energy, string site)
    {
        var graph = Patrols
            .Spec("s>a:1 a>steady:50 a>gusty:25/45/65 a>wild:5/55/105 steady_ gusty_ wild_", loss: 0.01)
            .AtStart()
            .Graph;
        var way = new SafetyGuard(new PatrolTravel(graph)).Risks.LikeliestWay(1, energy)!;
        Assert.Equal(site, graph.Problem.Nodes[way.Site].Id);
    }

    [Fact]
    public void Status_shows_the_chance_of_loss_the_landing_site_and_the_targets_left_out()
    {
        var mission = MissionDefinition.Read(Patrols.Spec("s>t:30/50/70 t>l:35 l_ t* s-far:60 far*", loss: 0.2)).Patrol;
        var asked = MissionLoop.Step(MissionState.Of(mission), new MissionInput.Start());
        var plan = asked.PlanRequests[0].Solve(Replanner.Planning.Deadline.None);
        var status = StatusWriter.Write(MissionLoop.Step(asked.State, plan).State);

        var vehicle = status.Vehicles[0];
        Assert.Equal(0.046, vehicle.LossProbability, tolerance: 0.003);
        Assert.Equal(0.2, vehicle.LossProbability + vehicle.RiskLeft, tolerance: 1e-12);
        Assert.Equal("l", vehicle.LandingNodeId);
        Assert.Equal("far", Assert.Single(status.LeftOut).NodeId);
    }
}

using CsCheck;
using Replanner.Api;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Study;
using Replanner.Tests.Support;

namespace Replanner.Tests.Planning;

public class LookaheadTests
{
    private static readonly IPatrolPlanner Planner = PatrolPlanners.Named("");

    [Theory]
    [InlineData("s-a:10 s-b:10 a-b:10 s-c:45 a* b* c*3", 100, "s c s")]
    [InlineData("s+100 s>a:30 a>s:30 s>b:30 b>s:30 a>b:30 a* b*", 100, "s a b s")]
    [InlineData("s-d:60 d+100 d>e:90 e+100 e-t:40 t*", 100, "s d e t e")]
    [InlineData("s+40 s-a:5 s>t:80 t>l:5 l_ t*", 30, "s a s a s t l")]
    [InlineData("s+10.01 s-a:5 s-t:20 t*", 50, "s t s")]
    [InlineData("s-a:10 a>t:10 t*", 100, "none")]
    public void Plans_the_whole_tour_with_its_recharges(string graph, double energy, string expected)
    {
        var situation = Patrols.Spec(graph, energy: energy, loss: 0.001).AtStart();
        Assert.Equal(expected, Planner.Plan(situation, Deadline.None).Names(situation));
    }

    [Fact]
    public void With_constant_costs_it_finds_the_optimum_of_small_random_graphs()
    {
        var cases = 0;
        var optimal = 0;
        RandomPatrols
            .Small.Select(WithConstantCosts)
            .Check(150, problem =>
            {
                var flight = FlightRecord.Fly(PatrolMission.Of(problem, Planner), new FixedWorld(Estimate.Mean));
                var best = BestReward(problem);
                Assert.True(!flight.Lost && flight.Reward <= best);
                cases++;
                if (flight.Reward == best)
                    optimal++;
            });
        Assert.True(optimal >= cases - 2, $"{optimal} of {cases}");
    }

    [Fact]
    public void It_beats_max_budget_on_missions_that_it_has_not_seen()
    {
        var missions = StudyMission.Random(8, seed: 11);
        var results = new Experiment(missions, 16).Run([new("lookahead"), new("max-budget")], TextWriter.Null);
        Assert.True(results[..8].Summary().Coverage.Mean > results[8..].Summary().Coverage.Mean);
        double Hops(Result[] some) => some.Where(result => result.Mission.Autonomy == 18).Summary().Hops.Mean;
        Assert.True(Hops(results[..8]) < 0.7 * Hops(results[8..]));
    }

    [Fact]
    public void A_trip_that_needs_luck_is_tried_again_only_while_that_is_worth_its_price()
    {
        FlightSummary Fly(double price)
        {
            var spec = Patrols.Spec("s+100 s-a:5/10/15 a-b:5/10/15 b-t:13/26/39 t*", planner: "", loss: 0.1);
            spec.Patrol.Tuning = new() { ChargePrice = price };
            return FlightSummary.Of(
                new Batch(MissionDefinition.Read(spec).Patrol, run => new SeededWorld((ulong)run)).Fly(100)
            );
        }
        Assert.True(Fly(0.005) is { Coverage.Mean: > 0.9, Recharges.Mean: > 0.5 }, Fly(0.005).ToString());
        Assert.Equal(0, Fly(2).Hops.Mean);
    }

    [Fact]
    public void A_seed_repeats_a_search_and_a_passed_deadline_still_gives_a_route()
    {
        Situation Fresh() => StudyMission.Load()[26].Problem.AtStart();
        Assert.Equal(
            Planner.Plan(Fresh(), Deadline.None).Names(Fresh()),
            Planner.Plan(Fresh(), Deadline.None).Names(Fresh())
        );
        var hurried = Planner.Plan(Fresh() with { MustHoldAtMeans = true }, new Deadline(() => 1))!;
        Assert.Contains(hurried.Steps, step => Fresh().Targets.Contains(step.Node));
        Assert.All(hurried.Steps, step => Assert.True(step.Arrival > 0));
    }

    [Fact]
    public void A_mission_with_more_depots_than_one_search_holds_is_flown_whole()
    {
        var chain = string.Join(' ', Enumerable.Range(0, 200).Select(i => $"d{i}+100 d{i}-d{i + 1}:20/30/40"));
        var flight = FlightRecord.Fly(
            MissionDefinition.Read(Patrols.Spec($"{chain} d3* d200*", planner: "", loss: 0.001)).Patrol,
            new SeededWorld(1)
        );
        Assert.Equal((1, false), (flight.Coverage, flight.Lost));
    }

    private static PatrolProblem WithConstantCosts(PatrolProblem problem) =>
        problem with
        {
            Nodes =
            [
                .. problem.Nodes.Select(node =>
                    node with
                    {
                        Recharge = node.Recharge is { } gain ? Distribution.Constant(gain.Mean) : null,
                    }
                ),
            ],
            Edges = [.. problem.Edges.Select(edge => edge with { Cost = Distribution.Constant(edge.Cost.Mean) })],
            Safety = new Safety(0.001),
        };

    /// <summary>The most reward of any walk that ends at a landing site.</summary>
    private static double BestReward(PatrolProblem problem)
    {
        double After(int node, double energy) =>
            Math.Min(problem.Vehicles[0].Capacity, energy + (problem.Nodes[node].Recharge?.Mean ?? 0));
        var start = new WalkState(Node: 0, After(0, problem.Vehicles[0].Energy), VisitedBits: 1);
        var seen = new HashSet<WalkState> { start };
        var queue = new Queue<WalkState>(seen);
        while (queue.TryDequeue(out var state))
        {
            foreach (var edge in problem.Edges.Where(edge => edge.From == state.Node && edge.Cost.Mean < state.Energy))
            {
                var energy = After(edge.To, state.Energy - edge.Cost.Mean);
                var next = new WalkState(edge.To, energy, state.VisitedBits | (1 << edge.To));
                if (seen.Add(next))
                    queue.Enqueue(next);
            }
        }

        bool CanLand(WalkState state) => state.Node == 0 || problem.Nodes[state.Node].Recharge is not null;
        double Reward(WalkState state) => problem.Nodes.Where((_, i) => state.HasVisited(i)).Sum(node => node.Reward);
        return seen.Where(CanLand).Max(Reward);
    }

    private readonly record struct WalkState(int Node, double Energy, int VisitedBits)
    {
        public bool HasVisited(int node) => (VisitedBits & (1 << node)) != 0;
    }
}

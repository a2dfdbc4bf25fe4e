using Replanner.Api;
using Replanner.Formats.Export;
using Replanner.Missions;
using Replanner.Missions.Simulation;
using Replanner.Study;
using Replanner.Tests.Support;
using Replanner.V1;
using ReconContext = Replanner.Planning.Recon.ReconContext;
using ReconProblem = Replanner.Planning.Recon.ReconProblem;
using Step = Replanner.Planning.Fleet.Step;

namespace Replanner.Tests.Planning;

public class ReconTests
{
    [Theory]
    [InlineData("k4", 0.71496, "0 1! 2 3 0!")]
    [InlineData("k10", 7.305181, "0 4 0! 5 2 6 7! 8 1 3! 9 3! 0!")]
    [InlineData("k6", 4.859738, "0 3 0! 5 0! 4 2! 1 0!", "0 1 0! 4 2! 5 0! 3 0!")]
    [InlineData("k10", 8.653276, "0 5 2 6 7 8 7! 6 2 5 9 3! 1 0! 4 0!", "0 4 0! 1 3! 9 5 2 6 7! 8 7! 6 2 4 0!")]
    public void The_papers_own_plans_score_as_it_says(string name, double value, params string[] routes)
    {
        var definition = Instances.Recon(name, routes.Length).Read();
        var plan = Specs.PlanOf(value, routes);
        var context = new ReconContext((ReconProblem)definition.Problem!, definition.Problem!.AtStart(0));
        List<Step> Steps(Route route)
        {
            List<Step> steps = [];
            foreach (var step in route.Steps.Skip(1))
            {
                var node = definition.FindNode(step.NodeId);
                steps.Add(new Step(node));
                if (step.Transmit)
                    steps.Add(new Step(node, Transmit: true));
            }
            return steps;
        }

        Assert.Empty(definition.Check(plan).Violations);
        Assert.Equal(value, definition.Check(plan).Objective, 1e-6);
        Assert.Equal(value, context.Publish([.. plan.Routes.Select(Steps)]).Objective, 1e-6);
    }

    [Theory]
    [InlineData("k4", 1.666494)]
    [InlineData("k6", 4.115090)]
    [InlineData("k10", 7.305181)]
    public void Exact_proves_the_known_optima(string name, double optimum)
    {
        var plan = Instances.Recon(name).Planned("exact");
        Assert.Equal((PlanQuality.Optimal, optimum), (plan.Quality, Math.Round(plan.Objective, 6)));
    }

    [Theory]
    [InlineData("k6", 4.859738)]
    [InlineData("k10", 8.653276)]
    public void For_two_vehicles_auto_reaches_the_papers_best_and_claims_no_proof(string name, double best)
    {
        var plan = Instances.Recon(name, 2).Planned("auto");
        Assert.InRange(plan.Objective, best - 1e-6, plan.Bound);
        Assert.Equal(PlanQuality.Feasible, plan.Quality);
    }

    [Fact]
    public void Exact_agrees_with_value_iteration_over_single_moves_on_random_graphs()
    {
        foreach (var spec in Enumerable.Range(0, 150).Select(seed => RandomGraph(seed, 1)))
            Assert.Equal(BruteForce(spec.Recon), spec.Planned("exact").Objective, 1e-9);
    }

    [Fact]
    public void On_the_path_of_proposition_2_it_goes_home_after_every_node()
    {
        const int Nodes = 6;
        var recon = new Recon
        {
            Base = "0",
            Nodes =
            {
                Enumerable.Range(0, Nodes).Select(i => new ReconNode { Id = $"{i}", Information = Math.Min(i, 1) }),
            },
            Edges =
            {
                Enumerable
                    .Range(1, Nodes - 1)
                    .Select(i => new ReconEdge
                    {
                        From = $"{i - 1}",
                        To = $"{i}",
                        BothWays = true,
                        Survival = 1 / Math.Sqrt(Nodes),
                    }),
            },
            Vehicles = { new ReconVehicle { Id = "v1" } },
        };
        var plan = new MissionSpec { Recon = recon }.Planned("exact");
        Assert.Equal(Nodes * Nodes - Nodes, plan.Routes[0].Steps.Count - 1);
        Assert.Equal(BruteForce(recon), plan.Objective, 1e-12);
    }

    [Theory]
    [InlineData("glpsol")]
    [InlineData("cbc")]
    public void A_solver_finds_the_same_on_the_exported_program(string solver)
    {
        Repository.NeedProgram(solver);
        Assert.Equal(
            1.666494,
            Solver.Optimum(solver, PlanFiles.Program(Instances.Recon("k4").Read()), 200)!.Value,
            1e-5
        );
    }

    [Fact]
    public void The_heuristics_keep_the_rules_and_stay_below_the_bound()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var spec = RandomGraph(seed, 1 + seed % 3);
            spec.Recon.Genetic = new()
            {
                Population = 20,
                Generations = 10,
                Crossover = seed % 5 > 0,
                LocalSearch = seed % 7 > 0,
                Reversal = true,
                VertexFlip = true,
                SendFlip = true,
            };
            var auto = spec.Planned("auto");
            Assert.InRange(spec.Planned("genetic").Objective, 0, auto.Objective + 1e-9);
            Assert.True(auto.Objective <= auto.Bound + 1e-9);
        }
    }

    [Fact]
    public void The_genetic_algorithm_solves_k6() =>
        Assert.Equal(4.115090, Instances.Recon("k6").Planned("genetic").Objective, 1e-6);

    [Theory]
    [InlineData(20)]
    [InlineData(60)]
    public void Too_large_for_its_time_exact_gives_a_plan_and_a_bound(int nodes)
    {
        var plan = Instances.RandomRecon(nodes, 1).Planned("exact", 0.05);
        Assert.Equal(PlanQuality.Feasible, plan.Quality);
        Assert.InRange(plan.Objective, 1, plan.Bound);
    }

    [Fact]
    public void Flights_bring_in_what_one_vehicles_plan_expects_and_more_than_a_fixed_plan_of_two()
    {
        var one = Instances.Recon("k4").Read().Mission;
        var two = Instances.Recon("k6", 2).Read().Mission;
        var flown = FlightSummary.Of(new Batch(one, run => new SeededWorld((ulong)run)).Fly(6000)).Reward;
        Assert.InRange(1.666494, flown.Low, flown.High);
        Assert.Equal(1.666494, ReconOutcomes.Expected(one), 1e-6);
        Assert.InRange(ReconOutcomes.Expected(two), 4.859738 + 1e-3, 5);
    }

    [Fact]
    public void Changed_chances_replan_from_where_the_vehicle_is_with_what_it_carries()
    {
        using var flight = new Rehearsal(
            Specs.Parse(
                """
                {"recon": {
                  "base": "b",
                  "nodes": [
                    {"id": "b"},
                    {"id": "x", "information": 5, "transmitSuccess": 0.8},
                    {"id": "y", "information": 1}
                  ],
                  "vehicles": [{"id": "v1"}],
                  "edges": [
                    {"from": "b", "to": "x", "survival": 0.99},
                    {"from": "x", "to": "y", "survival": 0.99},
                    {"from": "y", "to": "b", "survival": 0.99}
                  ]
                }}
                """
            )
        );
        Assert.DoesNotContain(flight.Run(1).Status.Vehicles[0].Route, step => step is { NodeId: "x", Transmit: true });
        flight.Change("""{"setSurvival": {"from": "y", "to": "b", "survival": 0.1}}""");

        Assert.Equal(
            [("x", 5.0), ("b", 1.0)],
            flight
                .Run()
                .Events.Select(e => e.VehicleTransmitted)
                .OfType<VehicleTransmitted>()
                .Select(sent => (sent.NodeId, sent.Information))
        );
        Assert.Equal(6, flight.Status.Reward);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("genetic")]
    public void After_a_transmission_the_other_does_not_go_for_the_same_and_after_a_loss_it_gathers_all(string planner)
    {
        var spec = new MissionSpec(Instances.Recon("k6", 2)) { Planner = planner };
        spec.Recon.Genetic = new() { Population = 40, Generations = 20 };
        using var both = new Rehearsal(spec).Run();
        using var alone = new Rehearsal(spec).Run(2);
        alone.Apply(new MissionInput.Lost(0));

        Assert.Contains(both.Events, e => e.RouteUpdated?.Reason == Replanner.V1.ReplanReason.Transmitted);
        Assert.True(
            both.Status.Vehicles.Sum(vehicle => vehicle.Hops)
                < spec.Planned(planner).Routes.Sum(route => route.Steps.Count - 1)
        );
        Assert.Equal((5, 5), (both.Status.Reward, alone.Run().Status.Reward));
        Assert.Empty(both.Violations());
    }

    [Theory]
    [InlineData(
        """{"edges": [{"from": "1", "to": "9", "survival": 1}]}""",
        "recon.edges[6].to: there is no node \"9\""
    )]
    [InlineData(
        """{"nodes": [{"id": "9", "transmitSuccess": 1.2}]}""",
        "recon.nodes[4].transmitSuccess: 1.2 is above 1"
    )]
    [InlineData(
        """{"nodes": [{"id": "9"}], "edges": [{"from": "1", "to": "9", "survival": -0.1}]}""",
        "recon.edges[6].survival: must not be negative"
    )]
    [InlineData(
        """{"base": "9", "nodes": [{"id": "9"}], "edges": [{"from": "9", "to": "1", "survival": 1}]}""",
        "recon.base: no way leads from \"9\" to another node and back"
    )]
    public void Bad_input_names_its_field(string more, string message)
    {
        var spec = Instances.Recon("k4");
        spec.Recon.MergeFrom(Recon.Parser.ParseJson(more));
        Assert.StartsWith(message, spec.Refusal());
    }

    /// <summary>Sparse, partly one-way, with unequal information and nodes that only relay.</summary>
    private static MissionSpec RandomGraph(int seed, int vehicles)
    {
        var random = new Random(seed);
        var count = 3 + seed % 4;
        var pairs = Enumerable
            .Range(0, count * count)
            .Select(i => (From: i / count, To: i % count))
            .Where(pair => pair.From != pair.To && (pair.From + pair.To == 1 || random.Next(2) == 0));
        return new MissionSpec
        {
            Recon = new Recon
            {
                Base = "0",
                Nodes =
                {
                    Enumerable
                        .Range(0, count)
                        .Select(i => new ReconNode
                        {
                            Id = $"{i}",
                            Information = random.Next(i == 0 && seed % 9 > 0 ? 1 : 4) * random.NextDouble(),
                            TransmitSuccess = i == 0 && seed % 5 > 0 ? 1 : random.NextDouble(),
                        }),
                },
                Edges =
                {
                    pairs.Select(pair => new ReconEdge
                    {
                        From = $"{pair.From}",
                        To = $"{pair.To}",
                        Survival = Math.Min(1, 0.5 + 0.55 * random.NextDouble()),
                    }),
                },
                Vehicles = { Enumerable.Range(1, vehicles).Select(i => new ReconVehicle { Id = $"v{i}" }) },
            },
        };
    }

    /// <summary>
    /// The best of all walks and transmissions, by value iteration over states of a node, the nodes seen and the nodes
    /// carried. Sets have one bit for each node, and the base is node 0.
    /// </summary>
    private static double BruteForce(Recon recon)
    {
        var count = recon.Nodes.Count;
        var hops = HopsOf(recon).ToList();
        var canReturn = new HashSet<int> { 0 };
        for (var round = 0; round < count; round++)
            canReturn.UnionWith([.. hops.Where(hop => canReturn.Contains(hop.To)).Select(hop => hop.From)]);

        var value = new double[count, 1 << count, 1 << count];
        double BestChoice(int node, int seen, int carried)
        {
            var best = 0.0;
            if (carried != 0)
            {
                var information = recon.Nodes.Where((_, i) => (carried & (1 << i)) != 0).Sum(held => held.Information);
                best = TransmitSuccess(recon, node) * (information + value[node, seen, 0]);
            }
            foreach (var hop in hops.Where(hop => hop.From == node && canReturn.Contains(hop.To)))
            {
                var gathered = (1 << hop.To) & ~seen;
                best = Math.Max(best, hop.Survival * value[hop.To, seen | gathered, carried | gathered]);
            }
            return best;
        }

        for (var seen = (1 << count) - 1; seen > 0; seen--)
        {
            foreach (var carried in Enumerable.Range(0, seen + 1).Where(set => (set & ~seen) == 0))
            {
                // Hops among the nodes seen change neither set, so their values settle in as many rounds as nodes.
                for (var round = 0; round < count; round++)
                {
                    foreach (var node in canReturn)
                        value[node, seen, carried] = BestChoice(node, seen, carried);
                }
            }
        }
        return value[0, 1, 1];
    }

    /// <summary>Each node's id must be its index, as one digit.</summary>
    private static IEnumerable<(int From, int To, double Survival)> HopsOf(Recon recon)
    {
        foreach (var edge in recon.Edges)
        {
            var from = edge.From[0] - '0';
            var to = edge.To[0] - '0';
            yield return (from, to, edge.Survival);
            if (edge.BothWays)
                yield return (to, from, edge.Survival);
        }
    }

    /// <summary>Unless it is stated, a transmission succeeds only at the base.</summary>
    private static double TransmitSuccess(Recon recon, int node)
    {
        if (recon.Nodes[node].HasTransmitSuccess)
            return recon.Nodes[node].TransmitSuccess;
        return node == 0 ? 1 : 0;
    }
}

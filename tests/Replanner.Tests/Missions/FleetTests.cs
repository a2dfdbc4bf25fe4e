using Replanner.Api;
using Replanner.Formats;
using Replanner.Missions;
using Replanner.Missions.Simulation;
using Replanner.Tests.Support;
using Replanner.V1;
using Outcome = Replanner.V1.Outcome;

namespace Replanner.Tests.Missions;

public class FleetTests
{
    private const int RingTargets = 24;

    /// <summary>Targets evenly round home, by turns 1,000 and 1,900 m away from it.</summary>
    private static MissionSpec Ring(int vehicles, string planner = "")
    {
        var targets = new (double East, double North)[RingTargets];
        for (var i = 0; i < RingTargets; i++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * i / RingTargets);
            var radius = i % 2 == 0 ? 1000 : 1900;
            targets[i] = (sin * radius, cos * radius);
        }

        var spec = new Field().Mission(targets);
        new KindOptions { Vehicles = vehicles }.ApplyTo(spec);
        spec.Planner = planner;
        return spec;
    }

    /// <summary>Three vehicles on a random graph, with a random planner and limit on risk.</summary>
    private static MissionSpec RandomFleet(Random random)
    {
        var edges = RandomEdges(random);
        var planner = random.GetItems(["lookahead", "lookahead", "max-budget", "min-risk"], 1)[0];
        var loss = random.GetItems([0, 0.01, 1], 1)[0];
        var spec = Patrols.Spec($"{edges} n1+60", planner: planner, loss: loss);

        var nodes = spec.Patrol.Nodes;
        foreach (var node in nodes)
        {
            if (random.Next(2) == 0)
                node.Reward = 1;
        }
        foreach (var id in (string[])["v2", "v3"])
        {
            var start = nodes[random.Next(nodes.Count)].Id;
            var capacity = 30 + random.Next(90);
            spec.Patrol.Vehicles.Add(
                new PatrolVehicle
                {
                    Id = id,
                    Start = start,
                    Capacity = capacity,
                }
            );
        }
        return spec;
    }

    /// <summary>Edges as <see cref="Patrols"/> reads them. A quarter are one-way, and one joins n0 to n1.</summary>
    private static string RandomEdges(Random random)
    {
        const int Nodes = 9;
        const int Draws = 14;
        var pairs = new List<(int From, int To)>();
        for (var draw = 0; draw < Draws; draw++)
        {
            var from = random.Next(Nodes);
            var to = random.Next(Nodes);
            if (from < to)
                pairs.Add((from, to));
        }
        pairs.Add((0, 1));

        var edges = new List<string>();
        foreach (var (from, to) in pairs.Distinct())
        {
            var link = random.Next(4) == 0 ? '>' : '-';
            edges.Add($"n{from}{link}n{to}:10/20/30");
        }
        return string.Join(' ', edges);
    }

    private static FlightRecord Fly(MissionSpec spec, Reality? reality = null) =>
        FlightRecord.Fly(spec.Read().Mission, new SeededWorld(1), null, reality);

    [Fact]
    public void Four_vehicles_visit_each_target_once_in_about_a_quarter_of_the_time()
    {
        var plan = Ring(4).Planned();
        var alone = Ring(1).Planned();
        Assert.Equal(RingTargets, plan.Routes.SelectMany(route => route.Steps).Count(step => step.NodeId != "home"));
        Assert.InRange(plan.Routes.Max(route => route.DurationSeconds) / alone.Routes[0].DurationSeconds, 0.2, 0.33);
    }

    [Fact]
    public void A_target_that_only_the_large_battery_reaches_goes_to_it_whichever_is_nearer()
    {
        var spec = new Field().Mission((3500, 0), (300, 0), (0, 300));
        spec.Patrol.Nodes.Add(new Node { Id = "pad", Geo = new Field().At(1500, 0) });
        spec.Patrol.Vehicles.Insert(
            0,
            new PatrolVehicle(spec.Patrol.Vehicles[0])
            {
                Id = "small",
                Start = "pad",
                Capacity = 40,
            }
        );
        var plan = spec.Planned();
        var farRoute = plan.Routes.Single(route => route.Steps.Any(step => step.NodeId == "t1"));
        Assert.Equal(3, plan.Objective);
        Assert.Equal("v1", farRoute.VehicleId);
    }

    [Theory]
    [InlineData("lookahead")]
    [InlineData("max-budget")]
    [InlineData("min-hops")]
    public void Whoever_is_lost_stale_or_absent_and_whenever_the_others_visit_every_target(string planner)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            // By turns the second vehicle is lost, goes stale, or never comes.
            var isLost = seed % 3 == 0;
            var isAbsent = seed % 3 == 2;
            using var flight = new Rehearsal(Ring(3, planner), seed, isAbsent ? [1] : []).Run(12 * seed);
            flight.Silent.Add(1);
            flight.Apply(isLost ? new MissionInput.Lost(1) : new MissionInput.Silence(1, IsStale: true));
            Assert.Equal(RingTargets, flight.Run().Status.VisitedNodeIds.Count);

            flight.Silent.Clear();
            flight.Apply(new MissionInput.Silence(1, IsStale: false));
            Assert.Equal(Outcome.Completed, flight.Run().Status.Outcome);
            Assert.All(
                flight.Status.Vehicles.Where(vehicle => vehicle.Command.Finish.Outcome != Outcome.Lost),
                vehicle => Assert.Equal("home", vehicle.NodeId)
            );
        }
    }

    [Fact]
    public void The_thesiss_planners_never_make_for_the_same_target()
    {
        using var flight = new Rehearsal(Ring(4, "max-budget"));
        flight.Run(each: () =>
        {
            var outbound = flight.State.Vehicles.Where(vehicle => vehicle.IsBusy && vehicle.Current.Node != 0);
            Assert.Distinct(outbound.Select(vehicle => vehicle.Current.Node));
        });
        Assert.Equal(Outcome.Completed, flight.Status.Outcome);
    }

    [Theory]
    [InlineData("lookahead")]
    [InlineData("max-budget")]
    public void A_vehicle_that_joins_in_flight_gets_its_share(string planner)
    {
        using var flight = new Rehearsal(Ring(1, planner)).Run(12);
        var late = new PatrolVehicle(Ring(1).Patrol.Vehicles[0]) { Id = "late" };
        var added = $$"""{"addVehicle": {{late}} }""";
        flight.Change(added);
        flight.Change(added);
        flight.Run(3).Apply(new MissionInput.Hello(1));

        Assert.Equal(Outcome.Completed, flight.Run().Status.Outcome);
        Assert.Equal(2, flight.Status.Vehicles.Count);
        Assert.InRange(flight.ArrivalsOf("late").Count(node => node != "home"), 5, 18);
    }

    [Fact]
    public void A_slow_vehicle_gives_its_targets_away()
    {
        var even = Fly(Ring(2));
        var slowed = Fly(Ring(2), new Reality { Slowness = new Dictionary<string, double> { ["v1"] = 5 } });
        Assert.Equal(1, slowed.Coverage);

        // If it kept its half, the mission would take five times as long.
        Assert.InRange(slowed.Seconds / even.Seconds, 1, 2.6);
    }

    [Fact]
    public void Cancelling_lands_them_all()
    {
        using var flight = new Rehearsal(Ring(3)).Run(25);
        flight.Apply(new MissionInput.Cancel());
        Assert.Equal(Outcome.Cancelled, flight.Run().Status.Outcome);
        Assert.All(flight.Status.Vehicles, vehicle => Assert.Equal("home", vehicle.NodeId));
    }

    [Fact]
    public void On_any_graph_a_fleet_comes_to_an_end_with_every_planner()
    {
        const int MostTurns = 20_000;
        for (var seed = 0; seed < 150; seed++)
        {
            var mission = RandomFleet(new Random(seed)).Read().Mission;
            var turns = Flight.Turns(mission, Pilots.For(mission, new SeededWorld((ulong)seed)));
            Assert.NotEqual(Replanner.Missions.Outcome.None, turns.Take(MostTurns).Last().State.Outcome);
        }
    }

    [Fact]
    public void On_a_real_survey_the_busiest_vehicle_can_be_lost_halfway()
    {
        var options = new ImportOptions(CapacityWh: 1200, WhPerKm: 20) { Kinds = new() { Vehicles = 4 } };
        var spec = MissionFiles.Load([Repository.SharedData("missions/qgc_100.txt")], options).Spec;
        var mission = spec.Read().Mission;
        var undisturbed = Flight.Turns(mission, Pilots.For(mission, new SeededWorld(1))).Last().State;
        var busiest = StatusWriter.Write(undisturbed).Vehicles.MaxBy(vehicle => vehicle.Hops)!;

        var losses = new Dictionary<string, int> { [busiest.VehicleId] = (int)busiest.Hops / 2 };
        var flight = Fly(spec, new Reality { Losses = losses });
        Assert.Equal(1, flight.Coverage);
        Assert.True(flight.Lost);
    }

    [Theory]
    [InlineData("s t s", null)]
    [InlineData("t s", "v1: does not begin at its start, s")]
    [InlineData("s u s", "v1: there is no open way from s to u")]
    [InlineData("s t u t s", "v1: the hop from u to t leaves -30.0")]
    [InlineData("s t", "v1: ends at t, which is no landing site")]
    public void The_checker_names_each_violation(string route, string? violation)
    {
        var found = Patrols.Spec("s-t:30 t-u:50 t*", loss: 0.01).Read().Check(Specs.PlanOf(1, route)).Violations;
        if (violation is null)
            Assert.Empty(found);
        else
            Assert.StartsWith(violation, found[0], StringComparison.Ordinal);
    }
}

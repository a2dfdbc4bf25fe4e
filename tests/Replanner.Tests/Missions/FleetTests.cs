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
    private static MissionSpec Ring(int vehicles, string planner = "")
    {
        var spec = new Field().Mission([
            .. Enumerable
                .Range(0, 24)
                .Select(i => Math.SinCos(Math.Tau * i / 24))
                .Select((at, i) => (at.Sin * (1000 + i % 2 * 900), at.Cos * (1000 + i % 2 * 900))),
        ]);
        new KindOptions { Vehicles = vehicles }.ApplyTo(spec);
        spec.Planner = planner;
        return spec;
    }

    private static FlightRecord Fly(MissionSpec spec, Reality? reality = null) =>
        FlightRecord.Fly(spec.Read().Mission, new SeededWorld(1), null, reality);

    [Fact]
    public void Four_vehicles_visit_each_target_once_in_about_a_quarter_of_the_time()
    {
        var (plan, alone) = (Ring(4).Planned(), Ring(1).Planned());
        Assert.Equal(24, plan.Routes.SelectMany(route => route.Steps).Count(step => step.NodeId != "home"));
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
        Assert.Equal(
            (3, "v1"),
            (plan.Objective, plan.Routes.Single(route => route.Steps.Any(step => step.NodeId == "t1")).VehicleId)
        );
    }

    [Theory]
    [InlineData("lookahead")]
    [InlineData("max-budget")]
    [InlineData("min-hops")]
    public void Whoever_is_lost_stale_or_absent_and_whenever_the_others_visit_every_target(string planner)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            using var flight = new Rehearsal(Ring(3, planner), seed, seed % 3 == 2 ? [1] : []).Run(12 * seed);
            flight.Silent.Add(1);
            flight.Apply(seed % 3 == 0 ? new MissionInput.Lost(1) : new MissionInput.Silence(1, IsStale: true));
            Assert.Equal(24, flight.Run().Status.VisitedNodeIds.Count);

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
            Assert.DoesNotContain(
                flight
                    .State.Vehicles.Where(vehicle => vehicle.IsBusy && vehicle.Current.Node != 0)
                    .CountBy(vehicle => vehicle.Current.Node),
                same => same.Value > 1
            )
        );
        Assert.Equal(Outcome.Completed, flight.Status.Outcome);
    }

    [Theory]
    [InlineData("lookahead")]
    [InlineData("max-budget")]
    public void A_vehicle_that_joins_in_flight_gets_its_share(string planner)
    {
        using var flight = new Rehearsal(Ring(1, planner)).Run(12);
        var added = $$"""{"addVehicle": {{new PatrolVehicle(Ring(1).Patrol.Vehicles[0]) { Id = "late" }}} }""";
        flight.Change(added);
        flight.Change(added);
        flight.Run(3).Apply(new MissionInput.Hello(1));

        Assert.Equal((Outcome.Completed, 2), (flight.Run().Status.Outcome, flight.Status.Vehicles.Count));
        Assert.InRange(flight.ArrivalsOf("late").Count(node => node != "home"), 5, 18);
    }

    [Fact]
    public void A_slow_vehicle_gives_its_targets_away()
    {
        var (even, slowed) = (
            Fly(Ring(2)),
            Fly(Ring(2), new Reality { Slowness = new Dictionary<string, double> { ["v1"] = 5 } })
        );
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
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var edges = Enumerable
                .Range(0, 14)
                .Select(_ => (random.Next(9), random.Next(9)))
                .Where(pair => pair.Item1 < pair.Item2)
                .Append((0, 1))
                .Distinct();
            var nodes = edges.ToList();
            var spec = Patrols.Spec(
                $"{string.Join(' ', nodes.Select(pair => $"n{pair.Item1}{(random.Next(4) == 0 ? '>' : '-')}n{pair.Item2}:10/20/30"))} n1+60",
                planner: random.GetItems(["lookahead", "lookahead", "max-budget", "min-risk"], 1)[0],
                loss: random.GetItems([0, 0.01, 1], 1)[0]
            );
            spec.Patrol.Nodes.Where(_ => random.Next(2) == 0).ToList().ForEach(node => node.Reward = 1);
            spec.Patrol.Vehicles.Add(
                Enumerable
                    .Range(2, 2)
                    .Select(i => new PatrolVehicle
                    {
                        Id = $"v{i}",
                        Start = spec.Patrol.Nodes[random.Next(spec.Patrol.Nodes.Count)].Id,
                        Capacity = 30 + random.Next(90),
                    })
            );
            var mission = spec.Read().Mission;
            Assert.NotEqual(
                Replanner.Missions.Outcome.None,
                Flight
                    .Turns(mission, Pilots.For(mission, new SeededWorld((ulong)seed)))
                    .Take(20_000)
                    .Last()
                    .State.Outcome
            );
        }
    }

    [Fact]
    public void On_a_real_survey_the_busiest_vehicle_can_be_lost_halfway()
    {
        var options = new ImportOptions(CapacityWh: 1200, WhPerKm: 20) { Kinds = new() { Vehicles = 4 } };
        var spec = MissionFiles.Load([Repository.SharedData("missions/qgc_100.txt")], options).Spec;
        var mission = spec.Read().Mission;
        var busiest = Flight.Turns(mission, Pilots.For(mission, new SeededWorld(1))).Last().State is var end
            ? StatusWriter.Write(end).Vehicles.MaxBy(vehicle => vehicle.Hops)!
            : null!;
        Assert.Equal(
            (1, true),
            Fly(
                spec,
                new Reality { Losses = new Dictionary<string, int> { [busiest.VehicleId] = (int)busiest.Hops / 2 } }
            )
                is var flight
                ? (flight.Coverage, flight.Lost)
                : default
        );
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
        Assert.True(
            violation is null ? found.Count == 0 : found[0].StartsWith(violation, StringComparison.Ordinal),
            string.Join('\n', found)
        );
    }
}

using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using Outcome = Replanner.V1.Outcome;

namespace Replanner.Tests.Missions;

public class HomecomingTests
{
    private static readonly Field Field = new();

    public static TheoryData<string> Planners { get; } = ["lookahead", "max-budget", "min-hops"];

    [Theory]
    [MemberData(nameof(Planners))]
    public void A_vehicle_with_an_end_passes_a_nearer_landing_site_by(string planner)
    {
        var spec = WithRally(Field.Mission((1000, 0), (2000, 0)), east: 2100);
        spec.Planner = planner;
        Assert.Equal("rally", SimulatedFlight.Of(spec).Arrivals[^1]);

        spec.Patrol.Vehicles[0].End = "home";
        var flight = SimulatedFlight.Of(spec);
        Assert.Equal("home", flight.Arrivals[^1]);
        Assert.Equal(new Finish { Outcome = Outcome.Completed }, flight.Finish);
        Assert.Equal("home", MissionPlanner.Plan(spec).Routes[0].Steps[^1].NodeId);
    }

    [Theory]
    [InlineData("lookahead", true)]
    [InlineData("lookahead", false)]
    [InlineData("max-budget", true)]
    [InlineData("max-budget", false)]
    public void An_end_beyond_one_charge_is_reached_over_depots(string planner, bool isAlongEdges)
    {
        var spec = Field.Mission((1000, 0));
        spec.Planner = planner;
        spec.Patrol.Nodes.Add([
            Depot("d1", 7000),
            Depot("d2", 14_000),
            new Node { Id = "far", Geo = Field.At(20_000, 0) },
        ]);
        spec.Patrol.Vehicles[0].End = "far";
        if (isAlongEdges)
        {
            spec.Patrol.Edges.Add([
                Edge("home", "t1", 10),
                Edge("t1", "d1", 60),
                Edge("d1", "d2", 70),
                Edge("d2", "far", 60),
            ]);
        }

        var flight = SimulatedFlight.Of(spec);
        Assert.Equal(["d1", "d2", "far"], flight.Arrivals[^3..]);
        Assert.Equal(new Finish { Outcome = Outcome.Completed }, flight.Finish);

        var plan = MissionPlanner.Plan(spec);
        Assert.Empty(MissionPlanner.Check(spec, plan).Violations);
        plan.Routes[0].Steps.RemoveAt(plan.Routes[0].Steps.Count - 1);
        Assert.Equal(["v1: ends at d2, and not at its end, far"], MissionPlanner.Check(spec, plan).Violations);
    }

    [Fact]
    public void An_expendable_vehicle_with_an_end_keeps_enough_to_get_there()
    {
        var spec = Field.Mission((3000, 0), (9000, 0));
        spec.Patrol.Nodes[0].Recharge = null;
        spec.Patrol.Safety = new Safety { MaxLossProbability = 1 };
        spec.Patrol.Vehicles[0].EnergyModel.Uncertainty = 0;
        Assert.Equal(["t1", "t2"], SimulatedFlight.Of(spec).Arrivals);

        spec.Patrol.Vehicles[0].End = "home";
        Assert.Equal(["t1", "home"], SimulatedFlight.Of(spec).Arrivals);
    }

    [Fact]
    public void Adding_a_rally_point_changes_no_flight_that_goes_by_the_model()
    {
        var spec = Field.Mission((1500, 500), (3000, 0), (3600, 900), (2500, -2000));
        spec.Patrol.Vehicles[0].End = "home";
        spec.Patrol.Vehicles[0].EnergyModel.SharedUncertainty = 0.12;
        spec.Patrol.Vehicles[0].EnergyModel.WindUncertaintyMps = 2;
        var withRally = WithRally(spec.Clone(), east: 3300);
        for (ulong seed = 0; seed < 10; seed++)
        {
            var day = new Reality { Seed = seed };
            Assert.Equal(
                SimulatedFlight.Of(spec, day, seed).Arrivals,
                SimulatedFlight.Of(withRally, day, seed).Arrivals
            );
        }
    }

    [Fact]
    public void A_vehicle_that_cannot_get_home_lands_at_a_rally_point_and_says_why()
    {
        var spec = WithRally(Field.Mission((3500, 0)), east: 2500);
        spec.Patrol.Vehicles[0].End = "home";
        var flight = SimulatedFlight.Of(
            spec,
            new Reality { Wind = Replanner.Planning.Patrol.FreeFlight.Wind.From(270, 7) }
        );

        Assert.Equal(["t1", "rally"], flight.Arrivals);
        Assert.Contains("its end cannot be reached", flight.Finish.Reason);
        Assert.False(flight.IsLost);
    }

    [Fact]
    public void A_vehicle_whose_end_is_fenced_off_does_its_work_and_says_why_it_lands_elsewhere()
    {
        var spec = Field.Mission((1000, 0));
        spec.Patrol.Nodes.Add(new Node { Id = "barn", Geo = Field.At(2000, 0) });
        spec.Patrol.Vehicles[0].End = "barn";
        spec.Patrol.Fence.Zones.Add(Field.NoFly(1900, -100, 2100, 100));
        var flight = SimulatedFlight.Of(spec);

        Assert.Equal(["t1", "home"], flight.Arrivals);
        Assert.Contains("its end cannot be reached", flight.Finish.Reason);
    }

    [Fact]
    public void No_battery_is_taken_at_the_end_for_a_target_that_it_cannot_reach()
    {
        var spec = Field.Mission((1000, 0), (4700, 0));
        spec.Patrol.Vehicles[0].End = "home";
        spec.Patrol.Tuning = new Tuning { ChargePrice = 0.25 };
        var flight = SimulatedFlight.Of(spec);

        Assert.Equal(["t1", "home"], flight.Arrivals);
        Assert.DoesNotContain(flight.Events, happened => happened.VehicleRecharged is not null);
    }

    [Fact]
    public void Every_vehicle_of_a_fleet_comes_to_its_own_end_even_with_no_target()
    {
        var spec = Field.Mission((1000, 0));
        spec.Patrol.Nodes.Add(new Node { Id = "barn", Geo = Field.At(0, 2000) });
        spec.Patrol.Vehicles[0].End = "home";
        spec.Patrol.Vehicles.Add(new PatrolVehicle(spec.Patrol.Vehicles[0]) { Id = "v2", End = "barn" });

        Assert.Equal(["home", "barn"], SimulatedFlight.Of(spec).Status.Vehicles.Select(vehicle => vehicle.NodeId));
        Assert.Equal(["home", "barn"], MissionPlanner.Plan(spec).Routes.Select(route => route.Steps[^1].NodeId));
    }

    [Fact]
    public void A_cancel_sends_a_vehicle_in_the_air_to_its_end()
    {
        var spec = WithRally(Field.Mission((2000, 0), (2000, 500)), east: 2100);
        spec.Patrol.Vehicles[0].End = "home";
        var mission = MissionDefinition.Read(spec).Patrol;
        var flying = Flight
            .Turns(mission, Pilots.For(mission, new SeededWorld(1)))
            .First(turn => turn.State.Vehicles[0].Joined)
            .State;
        var hop = flying.Vehicles[0].Current;

        var cancelled = MissionLoop.Step(flying, new MissionInput.Cancel()).State;
        var arrived = MissionLoop.Step(cancelled, new MissionInput.Arrived(0, hop.Id, mission.NodeId(hop.Node), 80));
        Assert.Equal("home", mission.NodeId(arrived.State.Vehicles[0].Current.Node));
    }

    [Fact]
    public void A_vehicle_does_not_take_off_for_an_end_that_an_unknown_wind_may_put_out_of_reach()
    {
        var spec = Field.Uncertain(Field.Mission());
        spec.Patrol.Nodes[0].Recharge = null;
        spec.Patrol.Nodes.Add(new Node { Id = "barn", Geo = Field.At(6000, 0) });
        spec.Patrol.Vehicles[0].End = "barn";
        var flight = SimulatedFlight.Of(spec, new Reality { SendsSamples = false });
        Assert.DoesNotContain(flight.Events, happened => happened.CommandIssued?.Command.GoTo is not null);
    }

    [Fact]
    public void A_hop_to_the_next_depot_is_decided_on_the_way_too()
    {
        var spec = Field.Uncertain(Field.Mission((5500, 0)));
        spec.Patrol.Nodes.Add(Depot("d1", 4500));
        var flight = SimulatedFlight.Of(spec);
        Assert.Equal(new Finish { Outcome = Outcome.Completed }, flight.Finish);
        Assert.Equal("home", flight.Arrivals[^1]);
    }

    [Fact]
    public void An_end_that_is_no_node_is_refused_by_name()
    {
        var spec = Field.Mission((1000, 0));
        spec.Patrol.Vehicles[0].End = "hmoe";
        var fault = Assert.Throws<InvalidInputException>(() => MissionDefinition.Read(spec));
        Assert.StartsWith("patrol.vehicles[0].end:", fault.Message);
    }

    private static MissionSpec WithRally(MissionSpec spec, double east)
    {
        spec.Patrol.Nodes.Add(
            new Node
            {
                Id = "rally",
                Landing = true,
                Geo = Field.At(east, 100),
            }
        );
        return spec;
    }

    private static Node Depot(string id, double east) =>
        new()
        {
            Id = id,
            Geo = Field.At(east, 0),
            Recharge = new() { Mean = 100 },
        };

    private static Edge Edge(string from, string to, double cost) =>
        new()
        {
            From = from,
            To = to,
            BothWays = true,
            Cost = new() { Mean = cost },
        };
}

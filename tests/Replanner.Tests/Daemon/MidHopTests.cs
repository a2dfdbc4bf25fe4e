using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Daemon;

/// <summary>What a vehicle is told when something happens between two nodes. A kilometre costs 10 Wh.</summary>
public class MidHopTests
{
    private static readonly Field Field = HandFlown.Field;

    [Fact]
    public async Task A_hop_that_is_closed_near_its_end_leads_to_the_nearest_site_and_not_back()
    {
        var zone = Field.NoFly(1500, -300, 2500, 300);
        var spec = WithPad(Field.Mission((4000, 0)), -150, 200);
        spec.Patrol.Vehicles[0].Capacity = 105;
        spec.Patrol.Fence.Zones.Add(zone);
        await using var flight = await HandFlown.StartAsync(spec);
        Assert.Equal("home", (await flight.ArriveAsync(energy: 62)).GoTo.NodeId);
        await flight.FlyToAsync(200, 0, energy: 22);

        await flight.ChangeAsync(Closing("t1", "home"));

        var command = await flight.NextAsync();
        Assert.Equal("pad", command.GoTo.NodeId);
        Assert.True(command.GoTo.FromHere);
        Assert.Empty(command.GoTo.Via);
    }

    [Fact]
    public async Task A_way_round_a_new_zone_has_a_new_id_though_it_is_hardly_longer()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        var straight = flight.Command;
        await flight.FlyToAsync(500, 0, energy: 95);
        var mast = Field.NoFly(1500, -3, 1506, 3);

        await flight.AddAsync(mast);

        var round = await flight.NextAsync();
        Assert.True(round.Id > straight.Id);
        Assert.Equal("t1", round.GoTo.NodeId);
        Assert.Equal(0, flight.MetresInside(mast));
    }

    [Fact]
    public async Task A_vehicle_that_has_turned_back_goes_round_a_new_zone_too()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        await flight.FlyToAsync(2000, 0, energy: 80);
        await flight.ChangeAsync(Closing("home", "t1"));
        var back = await flight.NextAsync();
        Assert.Equal("home", back.GoTo.NodeId);
        var zone = Field.NoFly(800, -200, 1200, 200);

        await flight.AddAsync(zone);

        Assert.True((await flight.NextAsync()).Id > back.Id);
        Assert.Equal(0, flight.MetresInside(zone));
    }

    [Fact]
    public async Task A_zone_over_the_site_being_flown_to_sends_the_vehicle_to_another()
    {
        await using var flight = await HandFlown.StartAsync(WithPad(Field.Mission((2000, 0)), 0, 900));
        Assert.Equal("home", (await flight.ArriveAsync(energy: 80)).GoTo.NodeId);
        await flight.FlyToAsync(1000, 0, energy: 70);

        var response = await flight.AddAsync(Field.NoFly(-100, -100, 100, 100));

        Assert.Empty(response.Warnings);
        Assert.Equal("pad", (await flight.NextAsync()).GoTo.NodeId);
    }

    [Fact]
    public async Task A_zone_over_the_only_site_is_accepted_with_a_warning_and_the_vehicle_is_told_why_it_lands()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((2000, 0)));
        await flight.ArriveAsync(energy: 80);
        await flight.FlyToAsync(1000, 0, energy: 70);

        var response = await flight.AddAsync(Field.NoFly(-100, -100, 100, 100));

        Assert.Contains("v1", Assert.Single(response.Warnings));
        var finish = (await flight.NextAsync()).Finish;
        Assert.Equal(Outcome.Stranded, finish.Outcome);
        Assert.Contains("landing site", finish.Reason);
    }

    [Fact]
    public async Task A_vehicle_under_a_zone_that_leaves_no_site_lands_just_outside_its_nearest_edge()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((2000, 0)));
        await flight.FlyToAsync(500, 0, energy: 95);

        var response = await flight.AddAsync(Field.NoFly(-300, -400, 900, 150));

        Assert.Single(response.Warnings);
        Assert.Equal("emergency-landing", (await flight.NextAsync()).GoTo.NodeId);
        Assert.Equal(500, flight.Path[^1].East, tolerance: 1);
        Assert.InRange(flight.Path[^1].North, 150, 170);
        Assert.Equal(Outcome.Stranded, (await flight.ArriveAsync(energy: 93)).Finish.Outcome);
    }

    [Fact]
    public async Task A_vehicle_that_a_new_zone_covers_leaves_it_by_the_shortest_way_and_flies_on()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        await flight.FlyToAsync(1000, 0, energy: 90);
        var zone = Field.NoFly(700, -80, 1600, 500);

        await flight.AddAsync(zone);

        Assert.Equal("t1", (await flight.NextAsync()).GoTo.NodeId);
        Assert.Equal(80, flight.MetresInside(zone), tolerance: 1);
    }

    [Fact]
    public async Task After_a_restart_a_vehicle_on_a_detour_holds_until_it_says_where_it_is()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        await flight.FlyToAsync(500, 0, energy: 95);
        var zone = Field.NoFly(1000, -100, 1400, 300);
        await flight.AddAsync(zone);
        Assert.NotEmpty((await flight.NextAsync()).GoTo.Via);

        Assert.Contains("where it is", (await flight.RestartAsync()).Hold.Reason);
        Assert.Equal(VehiclePhase.Locating, (await flight.VehicleAsync()).Phase);
        await flight.FlyToAsync(2000, -60, energy: 80);

        var onward = (await flight.NextAsync()).GoTo;
        Assert.Equal("t1", onward.NodeId);
        Assert.Empty(onward.Via);
    }

    [Theory]
    [InlineData(90, "t1")]
    [InlineData(76, "home")]
    public async Task A_detour_is_judged_by_the_sampled_energy(double energy, string goal)
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        await flight.FlyToAsync(1000, 0, energy);

        await flight.AddAsync(Field.NoFly(1500, -1000, 1700, 1000));

        Assert.Equal(goal, (await flight.NextAsync()).GoTo.NodeId);
    }

    [Fact]
    public async Task A_detour_is_paid_for_from_the_risk_budget()
    {
        const double allowed = 0.4;
        var spec = Field.Mission((3000, 0));
        spec.Patrol.Safety.MaxLossProbability = allowed;
        await using var flight = await HandFlown.StartAsync(spec);
        await flight.FlyToAsync(1000, 0, energy: 78.5);
        Assert.Equal(allowed, (await flight.VehicleAsync()).RiskLeft);

        await flight.AddAsync(Field.NoFly(1500, -1000, 1700, 1000));

        Assert.Equal("t1", (await flight.NextAsync()).GoTo.NodeId);
        Assert.InRange((await flight.VehicleAsync()).RiskLeft, 0, allowed - 0.001);
    }

    [Theory]
    [InlineData("""{"energy": 90, "position": {"latitudeDeg": 0, "longitudeDeg": 0}}""")]
    [InlineData("""{"energy": 90, "position": {"latitudeDeg": 47.3, "longitudeDeg": 8}}""")]
    [InlineData("""{"energy": 0, "position": {"latitudeDeg": 47, "longitudeDeg": 8.0132}}""")]
    [InlineData("""{"energy": 100, "position": {"latitudeDeg": 47, "longitudeDeg": 8.0132}}""")]
    public async Task One_impossible_sample_changes_nothing(string json)
    {
        var spec = Field.Mission((3000, 0));
        spec.Patrol.Vehicles[0].EnergyModel.SharedUncertainty = 0.05;
        await using var undisturbed = await HandFlown.StartAsync(spec);
        await using var disturbed = await HandFlown.StartAsync(spec);

        await undisturbed.FlyToAsync(1000, 0, energy: 90);
        await disturbed.FlyToAsync(1000, 0, energy: 90);
        await disturbed.SendAsync(Sample.Parser.ParseJson(json));
        foreach (var flight in new[] { undisturbed, disturbed })
        {
            await flight.FlyToAsync(1100, 0, energy: 89);
            await flight.ArriveAsync(energy: 70);
        }

        Assert.Equal(await undisturbed.VehicleAsync(), await disturbed.VehicleAsync());
    }

    [Fact]
    public async Task A_sudden_loss_of_energy_that_persists_is_believed_and_turns_the_vehicle()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        await flight.FlyToAsync(1000, 0, energy: 90);

        await flight.SendAsync(new Sample { Energy = 30, Position = Field.At(1010, 0) });
        await flight.SendAsync(new Sample { Energy = 29.9, Position = Field.At(1020, 0) });
        await flight.FlyToAsync(1030, 0, energy: 29.8);

        Assert.Equal("home", (await flight.NextAsync()).GoTo.NodeId);
    }

    [Fact]
    public async Task An_assignment_that_is_cancelled_while_its_vehicle_is_stale_still_ends_at_its_base()
    {
        var spec = Specs.Parse(
            $$$"""
            {"assignment": {
              "sensorRadiusM": 10,
              "bases": [{"id": "home", "geo": {{{Field.At(0, 0)}}}}],
              "sites": [{"id": "pond", "geo": {{{Field.At(0, 600)}}}, "dwellSeconds": 30}],
              "vehicles": [{"id": "v1", "base": "home", "rangeKm": 4, "speedMps": 10, "costPerKm": 1}]}}
            """
        );
        await using var flight = await HandFlown.StartAsync(spec);
        flight.Time.Advance(TimeSpan.FromSeconds(20));
        await TestDaemon.UntilAsync(async () => (await flight.VehicleAsync()).Stale);

        await flight.Daemon.Missions.CancelMissionAsync(new() { MissionId = flight.Id }, TestDaemon.Patience);

        Assert.Equal("home", (await flight.ArriveAsync(energy: 0)).GoTo.NodeId);
        Assert.Equal(Outcome.Cancelled, (await flight.ArriveAsync(energy: 0)).Finish.Outcome);
    }

    [Theory]
    [InlineData(1000, 90, "t1")]
    [InlineData(200, 26, "pad")]
    public async Task Along_edges_a_closed_hop_is_flown_back_only_if_the_energy_lasts(
        double east,
        double energy,
        string goal
    )
    {
        var spec = WithPad(Field.Mission((3800, 0)), -200, 300);
        spec.Patrol.Vehicles[0].Capacity = 200;
        spec.Patrol.Vehicles[0].EnergyModel = null;
        spec.Patrol.Edges.Add([Edge("home", "t1", 38), Edge("home", "pad", 4), Edge("t1", "pad", 41)]);
        await using var flight = await HandFlown.StartAsync(spec);
        Assert.Equal("home", (await flight.ArriveAsync(energy: energy + (3800 - east) / 100)).GoTo.NodeId);
        await flight.FlyToAsync(east, 0, energy);

        await flight.ChangeAsync(Closing("t1", "home"));

        Assert.Equal(goal, (await flight.NextAsync()).GoTo.NodeId);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(90)]
    public async Task A_gauge_that_sticks_is_replaced_by_the_way_flown(double shown)
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        await flight.FlyToAsync(1000, 0, energy: 90);
        for (var east = 1100; east < 2900; east += 100)
            await flight.SendAsync(new Sample { Energy = shown, Position = Field.At(east, 0) });

        await flight.ArriveAsync(energy: shown);

        Assert.InRange((await flight.VehicleAsync()).Energy, 66, 73);
    }

    [Fact]
    public async Task A_vehicle_that_sends_only_positions_is_charged_for_the_way_flown()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3500, 0)));
        await flight.FlyToAsync(1800, 0, energy: null);

        await flight.AddAsync(Field.NoFly(2300, -1200, 2500, 1200));

        Assert.Equal("home", (await flight.NextAsync()).GoTo.NodeId);
    }

    [Fact]
    public async Task One_low_energy_in_a_sample_of_its_own_changes_nothing()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        var command = flight.Command;
        await flight.FlyToAsync(2000, 0, energy: 80);

        await flight.SendAsync(new Sample { Energy = 1 });
        await flight.FlyToAsync(2010, 0, energy: null);

        Assert.Equal(command.Id, (await flight.VehicleAsync()).Command.Id);
        Assert.Equal("home", (await flight.ArriveAsync(energy: 70)).GoTo.NodeId);
    }

    [Fact]
    public async Task A_vehicle_that_sends_only_energies_is_turned_once_it_could_not_get_back()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((4000, 0)));

        for (var energy = 95; energy >= 50; energy -= 5)
            await flight.SendAsync(new Sample { Energy = energy });

        var turn = (await flight.NextAsync()).GoTo;
        Assert.Equal("home", turn.NodeId);
        Assert.True(turn.FromHere);
    }

    [Fact]
    public async Task The_operator_is_warned_of_a_vehicle_that_a_zone_stops_and_that_sends_no_positions()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));

        var response = await flight.AddAsync(Field.NoFly(1000, -100, 1400, 300));

        Assert.Contains("until it sends a position", Assert.Single(response.Warnings));
        Assert.NotEmpty((await flight.NextAsync()).Hold.Reason);
    }

    [Fact]
    public async Task A_cancelled_vehicle_makes_no_detour_to_its_target()
    {
        await using var flight = await HandFlown.StartAsync(Field.Mission((3000, 0)));
        await flight.FlyToAsync(300, 0, energy: 97);
        await flight.Daemon.Missions.CancelMissionAsync(new() { MissionId = flight.Id }, TestDaemon.Patience);

        await flight.AddAsync(Field.NoFly(1000, -100, 1400, 300));

        Assert.Equal("home", (await flight.NextAsync()).GoTo.NodeId);
    }

    private static Edge Edge(string from, string to, double cost) =>
        new()
        {
            From = from,
            To = to,
            BothWays = true,
            Cost = new() { Mean = cost },
        };

    private static Change Closing(string from, string to) =>
        new()
        {
            CloseEdge = new Hop { From = from, To = to },
        };

    private static MissionSpec WithPad(MissionSpec spec, double east, double north)
    {
        spec.Patrol.Nodes.Add(
            new Node
            {
                Id = "pad",
                Landing = true,
                Geo = Field.At(east, north),
            }
        );
        return spec;
    }
}

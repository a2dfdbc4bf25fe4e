using System.Text.Json.Nodes;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Vehicles.SpecCommands;

namespace Replanner.Tests.Vehicles;

public class BridgeFlightTests
{
    // The second parameter of ArmDisarm that makes an autopilot disarm even in flight.
    private const double ForceDisarm = 21196;
    private const string Px4 = """ "manner": "px4" """;
    private readonly Field _field = new();

    [Theory]
    [InlineData("px4", 0)]
    [InlineData("arducopter", 0)]
    [InlineData("px4", 0.2)]
    [InlineData("arducopter", 0.2)]
    public async Task An_imported_plan_is_flown_to_its_end_through_a_battery_swap(string manner, double trouble)
    {
        var spec = MissionFiles
            .Load([Repository.PathOf("examples/orchard.plan")], new ImportOptions(CapacityWh: 55, WhPerKm: 12))
            .Spec;
        var mock = $"""
            "manner": "{manner}", "trouble": {trouble}, "lat": 47.4, "lon": 8.55, "capacity": 55, "whPerKm": 12
            """;
        await using var field = await Airfield.OpenAsync(spec, mock, mayLaunch: true);

        Assert.True(await field.FinishAsync() is >= 1 and <= 3, field.Said);
        Assert.Equal(
            (Outcome.Completed, 8, false),
            (field.Bridge.Outcome, (await field.StatusAsync()).VisitedNodeIds.Count, field.Mock.IsArmed)
        );
        Assert.InRange(field.Mock["lowestCharge"], 0.2, 0.6);
        Assert.Contains(spec.Patrol.Nodes, site => site.Reward == 0 && field.MetresTo(site.Geo) < 4);
        Assert.All(field.Mock.Commands, command => Assert.True(IsSafe(command), $"{command}"));
    }

    [Theory]
    [InlineData("px4", 614, 614, 0)]
    [InlineData("arducopter", 30, 30, 3)]
    public async Task With_home_at_584_m_each_autopilot_gets_its_own_altitude(
        string manner,
        double takeoffAltitude,
        double goToAltitude,
        int frame
    )
    {
        await using var field = await Airfield.OpenAsync(
            _field.Mission((200, 0)),
            $$""" "manner": "{{manner}}" """,
            mayLaunch: true
        );
        await field.UntilSaidAsync("going to home");

        var reposition = field.Mock.Commands.Find(command => IdOf(command) == Reposition)!;
        var takeoff = field.Mock.Commands.Find(command => IdOf(command) == Takeoff)!;
        Assert.Equal(takeoffAltitude, (double)takeoff["param7"]!, 0.01);
        Assert.Equal((goToAltitude, frame), (Math.Round((double)reposition["param7"]!), (int)reposition["frame"]!));
        var vehicle = (await field.StatusAsync()).Vehicles[0];
        Assert.Equal(
            (0.5, 270, 614),
            (
                Math.Round(vehicle.Wind.SpeedMps, 3),
                Math.Round(vehicle.Wind.FromDeg),
                Math.Round(vehicle.Position.AltitudeM)
            )
        );
    }

    [Theory]
    [InlineData(""" "version": 1, "manner": "arducopter" """, null)]
    [InlineData(""" "passphrase": "shared" """, "shared")]
    public async Task It_flies_over_MAVLink_1_and_with_signing(string mock, string? passphrase)
    {
        await using var field = await Airfield.OpenAsync(
            _field.Mission((100, 0)),
            mock,
            mayLaunch: true,
            passphrase: passphrase
        );
        await field.FinishAsync();
        Assert.Equal(Outcome.Completed, field.Bridge.Outcome);
    }

    [Fact]
    public async Task A_survey_lines_camera_runs_only_on_the_line_and_no_action_can_disarm()
    {
        var spec = _field.Mission((100, 100), (300, 100));
        NodeAction Trigger(double metres) => new() { Command = TriggerDistance, Parameters = { [1] = metres } };
        spec.Patrol.Legs.Add(
            new Leg
            {
                NodeIds = { "t1", "t2" },
                StartActions = { Trigger(20) },
                EndActions = { Trigger(0) },
            }
        );
        spec.Patrol.Nodes[1]
            .Actions.Add(new NodeAction { Command = ArmDisarm, Parameters = { [1] = 0, [2] = ForceDisarm } });
        await using var field = await Airfield.OpenAsync(spec, $"{Px4}, {Airfield.Flying}");

        foreach (var metres in (double[])[20, 0])
        {
            await field.UntilAsync(() =>
                field.Mock.Commands.Exists(command =>
                    IdOf(command) == TriggerDistance && (double)command["param1"]! == metres
                )
            );
            Assert.Contains(spec.Patrol.Nodes.Skip(1), end => field.MetresTo(end.Geo) < 4);
        }
        Assert.DoesNotContain(field.Mock.Commands, command => IdOf(command) == ArmDisarm);
        Assert.Contains("number 400, as it is not a camera or payload command", field.Said);
    }

    [Fact]
    public async Task A_diversion_reaches_the_ground_station_with_its_figures()
    {
        var spec = _field.Mission((3000, 0));
        spec.Patrol.Vehicles[0].EnergyModel.SharedUncertainty = 0.1;
        await using var field = await Airfield.OpenAsync(spec, $"""{Airfield.Flying}, "whPerKm": 20 """);
        await field.UntilSaidAsync("landing at home");

        Assert.Matches(
            @"diverting to home: .* need [\d.]+; [\d.]+ is available, of which 10.0 is reserved",
            field.Mock.Texts
        );
        Assert.True(field.Mock["lowestCharge"] > 0.1);
    }

    [Fact]
    public async Task A_false_full_reading_after_a_reboot_is_no_recharge_and_a_charge_that_stops_at_55_percent_is()
    {
        await using var field = await Airfield.OpenAsync(
            _field.Mission((3000, 0), (-1500, 0), (0, 3000)),
            Px4,
            mayLaunch: true
        );
        await field.UntilAsync(() => field.Said.Contains("waiting for a charge"));
        await field.ForAsync(30);
        field.Set(""" "offFor": 10, "reading": 100 """);
        await field.ForAsync(200);
        Assert.True(field.Said.Contains("battery reads 100 % with no recharge; counting on from"), field.Said);
        Assert.Equal((1, true), (field.Mock["takeOffs"], field.Bridge.IsEngaged));

        for (var percent = (int)(100 * field.Mock["charge"]); percent <= 55; percent++)
        {
            field.Set($""" "charge": 0.{percent}, "reading": null """);
            await field.ForAsync(10);
        }
        await field.UntilSaidAsync("battery at 55 %");
        await field.ForAsync(5);
        Assert.Equal(55, (await field.StatusAsync()).Vehicles[0].Energy, 0.01);
    }

    [Fact]
    public async Task A_reading_that_wavers_does_not_run_the_gauge_down()
    {
        await using var field = await Airfield.OpenAsync(_field.Mission((2000, 0)), Airfield.Flying, engage: false);
        for (var swing = 0; swing < 40; swing++)
        {
            field.Set($""" "reading": {86 + swing % 2 * 4} """);
            await field.ForAsync(1);
        }
        await TestDaemon.UntilAsync(async () => (await field.StatusAsync()).Vehicles[0].Energy is >= 86 and <= 90);
    }

    [Fact]
    public async Task A_battery_that_is_low_at_the_start_is_changed_before_take_off()
    {
        await using var field = await Airfield.OpenAsync(
            _field.Mission((3000, 0)),
            """ "charge": 0.4 """,
            mayLaunch: true
        );
        Assert.Equal(1, await field.FinishAsync());
        Assert.Equal((Outcome.Completed, 1), (field.Bridge.Outcome, field.Mock["takeOffs"]));
    }

    [Fact]
    public async Task A_place_that_the_autopilot_denies_is_reported_blocked()
    {
        await using var field = await Airfield.OpenAsync(
            _field.Mission((200, 0), (0, 500)),
            $"""{Airfield.Flying}, "deniesNorthOf": 47.002 """,
            mayLaunch: true
        );
        await field.FinishAsync();
        Assert.Equal(["t1"], (await field.StatusAsync()).VisitedNodeIds);
        Assert.Contains("refuses to fly to t2", field.Said);
    }

    [Fact]
    public async Task With_the_daemon_gone_it_ends_its_hop_and_follows_the_way_home_round_a_no_fly_zone()
    {
        var spec = _field.Mission((600, 0), (900, 0));
        spec.Patrol.Fence.Zones.Add(_field.Polygon(true, (250, -100), (350, -100), (350, 100), (250, 100)));
        await using var field = await Airfield.OpenAsync(spec, Airfield.Flying);
        await field.UntilAsync(() => field.MetresTo(_field.At(0, 0)) > 100);
        await field.Daemon.StopAsync(keepChannel: true);

        await field.UntilAsync(() => !field.Mock.IsArmed || field.MetresTo(_field.At(300, 0)) < 95);
        await field.ForAsync(2);
        Assert.True(field.MetresTo(_field.At(0, 0)) < 4, field.Said);
        Assert.Contains("disengaged: landed at home, as the daemon does not answer", field.Said);
    }

    [Fact]
    public async Task Engaged_again_far_from_the_route_it_is_given_a_way_that_keeps_to_the_fence()
    {
        var spec = _field.Mission((600, 0));
        spec.Patrol.Fence.Zones.Add(_field.Polygon(true, (500, 150), (700, 150), (700, 250), (500, 250)));
        await using var field = await Airfield.OpenAsync(spec, Airfield.Flying);
        await field.UntilAsync(() => field.MetresTo(_field.At(0, 0)) > 100);
        var aside = _field.At(600, 400);
        field.Set(
            $""" "modeName": "pilot", "pilotFlies": true, "target": [{aside.LatitudeDeg}, {aside.LongitudeDeg}, 30] """
        );
        await field.UntilAsync(() => field.MetresTo(aside) < 1);

        field.Bridge.Engage();
        await field.UntilAsync(() => field.Bridge.Outcome is not null || field.MetresTo(_field.At(600, 200)) < 50);
        Assert.Equal(Outcome.Completed, field.Bridge.Outcome);
    }

    [Fact]
    public async Task A_search_that_is_longer_than_one_battery_is_flown_through_a_battery_swap()
    {
        var spec = Specs.Parse(
            $$$"""
            {"search": {"width": 6, "height": 6, "horizon": 30, "hotSpots": {"count": 3, "spread": 2, "seed": 1},
              "ground": {"origin": {{{_field.At(-50, 50)}}}, "cellSizeM": 100},
              "safety": {"reserve": 5},
              "vehicles": [{"id": "v1", "station": "0,0", "capacity": 28,
                "energyModel": {"whPerKm": 12, "uncertainty": 0.2}}]}}
            """
        );
        await using var field = await Airfield.OpenAsync(spec, """ "capacity": 28, "whPerKm": 10 """, mayLaunch: true);

        Assert.True(await field.FinishAsync() is >= 1 and <= 4, field.Said);
        Assert.Equal(Outcome.Completed, field.Bridge.Outcome);
        Assert.InRange(field.Mock["lowestCharge"], 0.1, 0.6);
        Assert.True(field.MetresTo(_field.At(0, 0)) < 4, field.Said);
    }

    [Fact]
    public async Task Under_a_zone_that_covers_its_only_site_it_lands_outside_and_the_ground_station_hears_why()
    {
        await using var field = await Airfield.OpenAsync(_field.Mission((2000, 0)), Airfield.Flying);
        await field.UntilAsync(() => field.MetresTo(_field.At(0, 0)) > 300);

        await field.ChangeAsync(new Change { AddZone = _field.NoFly(-200, -500, 1000, 100) });
        await field.FinishAsync();

        Assert.Equal(Outcome.Stranded, field.Bridge.Outcome);
        Assert.InRange(_field.Offset(new() { LatitudeDeg = field.Mock["lat"], LongitudeDeg = 8 }).North, 100, 120);
        Assert.Contains("no landing site can be reached", field.Said);
    }

    [Fact]
    public async Task While_the_daemon_does_not_know_where_it_is_it_stops_short_of_a_new_zone()
    {
        await using var field = await Airfield.OpenAsync(
            _field.Mission((2000, 0)),
            Airfield.Flying,
            dropsSamples: true
        );
        await field.UntilAsync(() => field.MetresTo(_field.At(0, 0)) > 200);

        await field.ChangeAsync(new Change { AddZone = _field.NoFly(700, -200, 1100, 200) });
        await field.UntilSaidAsync("stopping, as");
        var stoppedAt = field.MetresTo(_field.At(0, 0));
        await field.ForAsync(40);
        Assert.Equal(stoppedAt, field.MetresTo(_field.At(0, 0)), tolerance: 5);

        field.Radio.IsDropping = false;
        await field.UntilAsync(() => field.Bridge.Outcome is not null || field.MetresTo(_field.At(900, 0)) < 195);
        Assert.Equal(Outcome.Completed, field.Bridge.Outcome);
    }

    /// <summary>
    /// It arms without force, repositions without a change of mode, lands, takes off or sets the mode.
    /// </summary>
    private static bool IsSafe(JsonNode command) =>
        IdOf(command) switch
        {
            ArmDisarm => (double)command["param1"]! == 1 && (double)command["param2"]! == 0,
            Reposition => (double)command["param2"]! == 0 && (string?)command["param4"] == "NaN",
            Land or Takeoff or SetMode => true,
            _ => false,
        };
}

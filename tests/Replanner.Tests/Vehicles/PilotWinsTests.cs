using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Vehicles.SpecCommands;

namespace Replanner.Tests.Vehicles;

public class PilotWinsTests
{
    private readonly Field _field = new();

    private MissionSpec Mission => _field.Mission((500, 0), (500, 500));

    [Fact]
    public async Task Until_engaged_it_only_advises_and_counts_what_the_pilot_flies()
    {
        await using var field = await Airfield.OpenAsync(
            _field.Mission((200, 0)),
            Airfield.Flying,
            mayLaunch: true,
            engage: false
        );
        var target = _field.At(200, 0);
        field.Set($""" "pilotFlies": true, "target": [{target.LatitudeDeg}, {target.LongitudeDeg}, 30] """);
        await field.UntilSaidAsync("advice: go to home");

        Assert.Equal(["t1"], (await field.StatusAsync()).VisitedNodeIds);
        Assert.Empty(field.Mock.Commands);
    }

    [Fact]
    public async Task Without_leave_to_arm_it_waits_for_the_pilot_to_take_off_and_hand_over()
    {
        await using var field = await Airfield.OpenAsync(Mission, """ "manner": "arducopter" """);
        await field.ForAsync(20);
        field.Set(Airfield.Flying);
        await field.ForAsync(20);
        Assert.Empty(field.Mock.Commands);

        field.Set(""" "modeName": "goTo" """);
        await field.FinishAsync();
        Assert.Equal(Outcome.Completed, field.Bridge.Outcome);
        Assert.DoesNotContain(field.Mock.Commands, command => IdOf(command) is ArmDisarm or Takeoff or SetMode);
    }

    [Theory]
    [InlineData("px4", """ "modeName": "pilot" """, "the mode changed to Position")]
    [InlineData("arducopter", """ "modeName": "pilot" """, "the mode changed to LOITER")]
    [InlineData("arducopter", """ "modeName": "land" """, "the mode changed to LAND")]
    [InlineData("px4", """ "status": 5, "target": null """, "the autopilot is in a failsafe")]
    [InlineData("arducopter", """ "armed": false, "height": 0 """, "the vehicle was disarmed")]
    [InlineData("arducopter", """ "offFor": 15 """, "the vehicle has been out of touch")]
    [InlineData("px4", """ "bootMs": 0 """, "the autopilot rebooted")]
    public async Task After_a_takeover_nothing_is_sent_on_retry_time_out_cancel_or_the_daemons_end(
        string manner,
        string takeover,
        string reason
    )
    {
        await using var field = await Airfield.OpenAsync(
            Mission,
            $"""{Airfield.Flying}, "manner": "{manner}" """,
            mayLaunch: true
        );
        await field.UntilAsync(() => field.MetresTo(_field.At(0, 0)) > 100);
        field.Set(takeover);
        var sent = field.Mock.Commands.Count;

        await field.ForAsync(30);
        field.Set(""" "modeName": "goTo", "status": 4 """);
        await field.Daemon.Missions.CancelMissionAsync(new() { MissionId = "field" });
        await field.ForAsync(100);
        await field.Daemon.StopAsync(keepChannel: true);
        await field.ForAsync(100);

        Assert.Contains($"disengaged: {reason}", field.Said);
        Assert.Equal(sent, field.Mock.Commands.Count);
    }

    [Fact]
    public async Task A_command_that_is_being_retried_stops_at_a_takeover_and_the_ground_station_can_engage_again()
    {
        const string Engage = """ "groundStation": {"command": 31010, "param1": 1} """;
        await using var field = await Airfield.OpenAsync(Mission, $"""{Airfield.Flying}, "ignoresGoTo": true """);
        await field.UntilAsync(() => field.Mock.Commands.Count(command => IdOf(command) == Reposition) == 2);
        field.Set(""" "modeName": "pilot", "ignoresGoTo": false """);
        await field.UntilSaidAsync("disengaged");
        var sent = field.Mock.Commands.Count;
        field.Step(Engage);
        await field.ForAsync(60);
        Assert.Equal(sent, field.Mock.Commands.Count);

        field.Step(Engage);
        await field.FinishAsync();
        Assert.Equal(Outcome.Completed, field.Bridge.Outcome);
    }

    [Fact]
    public async Task A_request_to_engage_that_the_pilot_never_took_up_does_not_launch_it_after_the_landing()
    {
        await using var field = await Airfield.OpenAsync(Mission, """ "armed": true """, mayLaunch: true);
        string[] stages = [""" "height": 0 """, """ "height": 30 """, """ "height": 0, "armed": false """];
        foreach (var stage in stages)
        {
            field.Set(stage);
            await field.ForAsync(30);
        }
        Assert.Empty(field.Mock.Commands);
    }

    [Theory]
    [InlineData(""" "modeName": "pilot" """, "the mode changed to Position")]
    [InlineData(""" "armed": true """, "someone else armed the vehicle")]
    public async Task A_pilot_who_steps_in_during_a_recharge_keeps_the_vehicle(string takeover, string reason)
    {
        await using var field = await Airfield.OpenAsync(
            Mission,
            """ "charge": 0.2, "modeName": "goTo" """,
            mayLaunch: true
        );
        await field.UntilSaidAsync("waiting for a charge");
        field.Set($"""{takeover}, "charge": 1 """);
        await field.ForAsync(60);
        Assert.Contains($"disengaged: {reason}", field.Said);
        Assert.Empty(field.Mock.Commands);
    }

    [Fact]
    public async Task An_accepted_go_to_that_has_no_effect_is_no_arrival()
    {
        await using var field = await Airfield.OpenAsync(
            Mission,
            $"""{Airfield.Flying}, "manner": "arducopter", "ignoresGoTo": true """
        );
        await field.UntilSaidAsync("disengaged: the vehicle does not follow the go-to (it answered accepted)");
        Assert.Equal(0u, (await field.StatusAsync()).Vehicles[0].Hops);
    }

    [Theory]
    [InlineData(""" "type": 1 """)]
    [InlineData(""" "autopilot": 0 """)]
    public async Task Another_vehicle_or_autopilot_is_watched_and_never_commanded(string kind)
    {
        await using var field = await Airfield.OpenAsync(Mission, $"{Airfield.Flying}, {kind}", mayLaunch: true);
        await field.ForAsync(30);
        var vehicle = (await field.StatusAsync()).Vehicles[0];
        Assert.Contains("only watched", vehicle.Note);
        Assert.NotNull(vehicle.Position);
        Assert.Empty(field.Mock.Commands);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(101)]
    [InlineData(127)]
    public async Task An_unknown_battery_starts_no_leg_outward_and_is_not_empty_either(int percent)
    {
        await using var field = await Airfield.OpenAsync(Mission, Airfield.Flying);
        await field.UntilAsync(() => field.MetresTo(_field.At(0, 0)) > 100);

        // On the wire 255 is the same byte as -1.
        field.Set($""" "reading": {percent} """);
        await field.UntilSaidAsync("disengaged: landed at home, as the battery's charge is not known");
        var goTos = field.Mock.Commands.Where(command => IdOf(command) == Reposition);
        Assert.Equal(2, goTos.DistinctBy(command => (int)command["param6"]!).Count());
        Assert.Equal(MissionPhase.Running, (await field.StatusAsync()).Phase);
    }

    [Fact]
    public async Task When_positions_stop_it_is_stale_starts_nothing_and_asks_for_them_again()
    {
        await using var field = await Airfield.OpenAsync(Mission, Airfield.Flying);
        await field.UntilAsync(() => field.MetresTo(_field.At(0, 0)) > 100);
        field.Step(""" "forgetStreams": true, "set": {"muted": [33]} """);
        var sent = field.Mock.Commands.Count;
        await field.ForAsync(120);
        Assert.True((await field.StatusAsync()).Vehicles[0].Stale);
        Assert.Equal(sent, field.Mock.Commands.Count);

        field.Step(""" "forgetStreams": true, "set": {"muted": []} """);
        await field.FinishAsync();
        Assert.Equal(Outcome.Completed, field.Bridge.Outcome);
    }

    [Fact]
    public async Task With_no_vehicle_at_first_the_status_says_so_and_one_that_sends_nothing_is_asked()
    {
        await using var field = await Airfield.OpenAsync(Mission, """ "offFor": 10 """, engage: false);
        await field.ForAsync(8);
        await TestDaemon.UntilAsync(async () =>
            (await field.StatusAsync()).Vehicles[0] is { Note: "watching: no vehicle yet (no heartbeat)", Stale: true }
        );

        await field.ForAsync(10);
        await TestDaemon.UntilAsync(async () =>
            (await field.StatusAsync()).Vehicles[0] is { Note: "watching: PX4, system 1", Stale: false }
        );

        // An onboard computer, of the type "onboard controller", with no autopilot.
        var heartbeat = field.Mock.Heard.Find(message => (string?)message["$name"] == "HEARTBEAT")!;
        Assert.Equal(
            (191, 18, 8),
            ((int)heartbeat["$component"]!, (int)heartbeat["type"]!, (int)heartbeat["autopilot"]!)
        );
    }
}

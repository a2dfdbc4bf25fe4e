using System.Text.Json.Nodes;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Payload.Item;

namespace Replanner.Tests.Payload;

/// <summary>What lasts from one command to the next, from a ground station's file to the exported sorties.</summary>
public class AuthoredStateTests
{
    private static readonly Item Photo = Do(2000, 0, 0, 1);
    private static readonly Item CameraOn = Do(206, 12);
    private static readonly Item CameraOff = Do(206, 0);
    private static readonly Item GimbalDown = Do(205, -90, 0, 0, 0, 0, 0, 2);

    private static readonly Item[] Grid =
    [
        Waypoint(60, 60),
        Waypoint(60, 360),
        Waypoint(90, 360),
        Waypoint(90, 60),
        Waypoint(120, 60),
        Waypoint(120, 360),
        Waypoint(150, 360),
        Waypoint(150, 60),
    ];

    internal static JsonNode Survey(double turnAround, int points, params IEnumerable<Item> items) =>
        new JsonObject
        {
            ["type"] = "ComplexItem",
            ["complexItemType"] = "survey",
            ["TransectStyleComplexItem"] = new JsonObject
            {
                ["TurnAroundDistance"] = turnAround,
                ["VisualTransectPoints"] = new JsonArray([
                    .. Enumerable.Range(0, points).Select(_ => new JsonArray(0, 0)),
                ]),
                ["Items"] = new JsonArray([.. items.Select(item => (JsonNode)item)]),
            },
        };

    [Fact]
    public void A_trigger_that_is_set_once_is_set_again_on_the_next_battery()
    {
        var sorties = Sorties.Of(
            Wpl([TakeOff(), Grid[0], CameraOn, .. Grid[1..], CameraOff, Return]),
            56,
            keepsOrder: true
        );
        Assert.Equal(
            [
                "22(0,0,40) (60,60,40) 206=12 (60,360,40) (90,360,40) (90,60,40) (120,60,40) 206=0 21",
                "22(0,0,40) (120,60,40) 206=12 (120,360,40) (150,360,40) (150,60,40) 206=0 21",
            ],
            sorties.Lines
        );
    }

    [Theory]
    [InlineData(false, "the waypoints are flown in another order")]
    [InlineData(true, null)]
    public void A_change_of_order_is_noted(bool isShortest, string? expected)
    {
        Item[] corners = [Waypoint(0, 300), Waypoint(300, 0), Waypoint(300, 300)];
        var mission = Files.Load(Wpl(isShortest ? [corners[0], corners[2], corners[1]] : corners));
        var note = mission.Order!.ChangeIn(MissionDefinition.Read(mission.Spec).PlanAtStatedCosts());
        Assert.Equal(expected, note?.Split(" (")[0]);
    }

    [Fact]
    public void A_grid_of_plain_waypoints_keeps_its_lines()
    {
        var (spec, notes) = Files.Load(Wpl([TakeOff(), .. Grid, Return]));
        Assert.Equal(
            ["wp2 wp3", "wp4 wp5", "wp6 wp7", "wp8 wp9"],
            spec.Patrol.Legs.Select(leg => string.Join(' ', leg.NodeIds))
        );
        Assert.Contains(notes, note => note.Contains("wp2 to wp9 form a grid"));
    }

    [Theory]
    [InlineData(4, 4, 0)]
    [InlineData(2, 2, 0)]
    [InlineData(3, 2, 3)]
    public void Rows_of_trees_and_a_rectangle_are_no_grid(int rows, int inRow, int legs)
    {
        var apart = inRow == 2 ? 200 : 25;
        var trees = Enumerable
            .Range(0, rows * inRow)
            .Select(i =>
                Waypoint(50 + 20 * (i / inRow), 50 + apart * (i / inRow % 2 == 0 ? i % inRow : inRow - 1 - i % inRow))
            );
        Assert.Equal(legs, Files.Load(Wpl(trees)).Spec.Patrol.Legs.Count);
    }

    [Fact]
    public void An_orbit_is_flown_in_one_piece_with_its_region_of_interest_in_its_own_frame()
    {
        Item[] items =
        [
            TakeOff(),
            At(195, new Spot(200, 0, 18), heading: 0, frame: 0),
            .. new[] { Waypoint(160, 0), Waypoint(200, 40), Waypoint(240, 0), Waypoint(200, -40) }.SelectMany(point =>
                new[] { point, Photo }
            ),
            Do(197),
        ];
        var sorties = Sorties.Of(Plan(items.Select(item => (JsonNode)item)));
        Assert.Equal(
            "22(0,0,40) (160,0,40) 195(200,0,18) 93=2 2000 (200,40,40) 2000 (240,0,40) 2000 (200,-40,40) 2000 197 21",
            Assert.Single(sorties.Lines)
        );
        Assert.Equal(0, sorties.Items[0].Single(item => item.Command == 195).Frame);
        Loaders.AssertPx4Takes(sorties.Items[0]);
    }

    [Fact]
    public void What_is_set_before_a_survey_begins_every_sortie()
    {
        var lines = Grid.Chunk(2).SelectMany(line => new[] { line[0], CameraOn, line[1], CameraOff });
        var text = Plan([Do(530, 0, 2), GimbalDown, TakeOff(), Survey(0, 8, lines), Waypoint(-100, 50), Return]);
        var sorties = Sorties.Of(text, capacityWh: 56);
        Assert.True(sorties.Lines.Count > 1);
        Assert.All(sorties.Lines, line => Assert.StartsWith("22(0,0,40) 530=2 205=-90 (", line));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(4501)]
    public void The_camera_is_off_in_a_surveys_turns_whether_waypoints_or_gates_mark_them(int marker)
    {
        Item[] Line(double east, double from, double to) =>
            [
                Waypoint(east, from + Math.Sign(from - to) * 20),
                At(marker, new Spot(east, from, 40)),
                CameraOn,
                At(marker, new Spot(east, to, 40)),
                CameraOff,
                Waypoint(east, to + Math.Sign(to - from) * 20),
            ];
        var text = Plan([TakeOff(), Survey(20, 8, [.. Line(50, 70, 200), .. Line(80, 200, 70)])]);
        Assert.Equal(2, Files.Load(text).Spec.Patrol.Legs.Count);
        Assert.Equal(
            "22(0,0,40) (50,50,40) (50,70,40) 206=12 (50,200,40) 206=0 (50,220,40) "
                + "(80,220,40) (80,200,40) 206=12 (80,70,40) 206=0 (80,50,40) 21",
            Assert.Single(Sorties.Of(text).Lines)
        );
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("wpl")]
    public void A_waypoints_heading_is_kept_and_no_other_is_sent_north(string format)
    {
        var text = Plan([TakeOff(), Waypoint(0, 90, hold: 4, heading: 135), Photo, Waypoint(70, 90)]);
        var sortie = Sorties.Of(text, format: format).Items[0];
        Assert.Equal("22(0,0,40) (0,90,40)+4s@135 2000 (70,90,40) 21", string.Join(' ', sortie));
        Assert.True(double.IsNaN(sortie[3].Parameters[3]));
    }

    [Fact]
    public void A_delay_and_a_turn_keep_their_order_and_are_paid_for()
    {
        Item[] work = [Do(115, 45, 15), Do(93, 90, -1, -1, -1), Do(203)];
        Plan PlanOf(params Item[] commands) => Sorties.Of(Wpl([TakeOff(), Waypoint(0, 90), .. commands, Return])).Plan;
        var text = Wpl([TakeOff(), Waypoint(0, 90), .. work, Return]);
        Assert.Equal(90, Files.Load(text).Spec.Patrol.Nodes[1].HoldSeconds);
        Assert.Equal("22(0,0,40) (0,90,40)@45 115=45 93=90 203 21", Sorties.Of(text).Lines[0]);

        // The assumed aircraft takes 720 W, and the turn 6 s.
        Assert.Equal(96, PlanOf(work).Routes[0].DurationSeconds - PlanOf().Routes[0].DurationSeconds, tolerance: 0.01);
        Assert.Equal(96 * 0.2, PlanOf(work).Routes[0].EnergyFlown - PlanOf().Routes[0].EnergyFlown, tolerance: 0.01);
    }

    [Fact]
    public void A_speed_for_the_whole_flight_is_set_after_every_take_off_and_paid_for()
    {
        var text = Wpl(TakeOff(), Do(178, 1, 4, -1), Waypoint(0, 300), Waypoint(0, -300), Return);
        var model = Files.Load(text).Spec.Patrol.Vehicles[0].EnergyModel;
        Assert.Equal((4, 50, SpeedHeld.Ground), (model.CruiseSpeedMps, model.WhPerKm, model.SpeedHeld));
        var sorties = Sorties.Of(text, capacityWh: 80);
        Assert.Equal(2, sorties.Lines.Count);
        Assert.All(sorties.Lines, line => Assert.StartsWith("22(0,0,40) 178=4 (", line));
    }

    [Fact]
    public void A_slow_stretch_is_flown_at_its_speed_and_transit_is_not()
    {
        Sorties With(params Item[] speed) =>
            Sorties.Of(Wpl([TakeOff(), Waypoint(0, 100), .. speed, Waypoint(200, 100), Return]));
        var slow = With(Do(178, 1, 2, -1));
        Assert.Equal("22(0,0,40) 178=10 (0,100,40) 178=2 (200,100,40) 178=10 21", slow.Lines[0]);
        Assert.Equal(80, slow.Plan.Routes[0].DurationSeconds - With().Plan.Routes[0].DurationSeconds, tolerance: 0.01);
        Assert.Equal(16, slow.Plan.Routes[0].EnergyFlown - With().Plan.Routes[0].EnergyFlown, tolerance: 0.01);
    }

    [Theory]
    [InlineData(216, "216=1", "216=0")]
    [InlineData(181, "181=1", "181=0")]
    [InlineData(183, "183=1850", "183=1150")]
    public void A_pump_that_the_file_never_stops_is_off_for_the_way_home(int command, string on, string off)
    {
        var pump = command switch
        {
            216 => Do(216, 1),
            181 => Do(181, 0, 1),
            _ => Do(183, 10, 1850),
        };
        var sorties = Sorties.Of(Wpl(TakeOff(), Waypoint(0, 100), pump, Waypoint(200, 100), Return));
        Assert.Equal($"22(0,0,40) (0,100,40) {on} (200,100,40) {off} 21", sorties.Lines[0]);
        Assert.Contains(sorties.Notes, note => note.Contains("on the way home"));
        Loaders.AssertArduPilotTakes(sorties.Items[0]);
    }

    [Theory]
    [InlineData("1900 wp 1100 wp 1900 wp", 1900)]
    [InlineData("1500 wp 1000 wp 1500", 1500)]
    [InlineData("wp 1000 wp 2000 wp 1000 wp 2000 wp", 1000)]
    [InlineData("1100 wp wp 1900", 1100)]
    [InlineData("1900 wp wp 1100", 1100)]
    public void A_servos_value_for_off_is_told_by_where_it_is_set(string steps, double off)
    {
        var items = steps
            .Split(' ')
            .Select((step, index) => step == "wp" ? Waypoint(40 * index, 100) : Do(183, 10, double.Parse(step)));
        Assert.Equal(off, Files.Load(Wpl(items)).Spec.Patrol.Transit.OffActions[0].Parameters[2]);
    }

    [Fact]
    public void Where_it_could_be_either_a_flag_must_say_and_the_line_is_never_flown_backwards()
    {
        var text = Wpl(Waypoint(0, 100), Do(183, 10, 1000), Waypoint(200, 100), Do(183, 10, 2000));
        Assert.Contains("--off-value servo10=", Files.Refusal(text));
        var options = new ImportOptions { OffValues = new Dictionary<string, double> { ["servo10"] = 2000 } };
        var leg = Assert.Single(Files.Load(options, text).Spec.Patrol.Legs);
        Assert.Equal((true, 2000), (leg.OneWay, leg.EndActions[0].Parameters[2]));
    }

    [Fact]
    public void A_long_recording_is_cut_by_what_each_part_costs_to_reach()
    {
        Item[] items = [Waypoint(0, 50), Do(2500), Waypoint(0, 900), Waypoint(30, 900), Waypoint(30, 50), Do(2501)];
        var sorties = Sorties.Of(Wpl(items), capacityWh: 45);
        var flown = new Interpreter(usualSpeed: 10);
        sorties.Items.ForEach(sortie => sortie.ForEach(flown.Do));

        // The battery does not reach the far end, but it reaches 400 m out on both lines.
        Assert.NotEmpty(sorties.Plan.LeftOut);
        Assert.InRange(Assert.Single(flown.Worked).Value[0], 700, 1700);
    }

    [Fact]
    public void Work_that_comes_before_the_first_gimbal_command_keeps_the_order()
    {
        var (spec, notes) = Files.Load(Wpl(Waypoint(0, 100), Photo, GimbalDown, Waypoint(200, 100), Photo));
        Assert.True(spec.Patrol.KeepOrder);
        Assert.Contains(notes, note => note.Contains("before the gimbal is first set"));
    }

    [Fact]
    public void A_drop_on_the_ground_is_refused_and_never_done_from_the_air()
    {
        var text = Plan([
            TakeOff(),
            Waypoint(0, 100),
            At(21, new Spot(20, 150, 0)),
            Do(211, 1, 0),
            TakeOff(),
            Waypoint(90, 0),
        ]);
        Assert.Contains("a gripper command after a landing", Files.Refusal(text));
        var (spec, notes) = Files.Load(new ImportOptions { AcceptsChanges = true }, text);
        Assert.All(spec.Patrol.Nodes, node => Assert.Empty(node.Actions));
        Assert.Contains(notes, note => note.Contains("a landing between two waypoints"));
    }

    [Fact]
    public void A_jump_over_waypoints_is_followed_and_one_that_repeats_a_release_is_refused()
    {
        var (spec, _) = Files.Load(Wpl(Waypoint(0, 100), Do(177, 4, 1), Waypoint(50, 50), Waypoint(90, 0)));
        Assert.Equal(["home", "wp1", "wp4"], spec.Patrol.Nodes.Select(node => node.Id));
        Assert.Contains(
            "a jump to item 1, 3 times",
            Files.Refusal(Wpl(Waypoint(0, 100), Do(211, 1, 0), Do(177, 1, 3)))
        );
    }

    [Fact]
    public void What_is_left_out_is_named_in_words()
    {
        var text = Wpl(Do(93, 45, -1, -1, -1), Waypoint(0, 100), Do(207, 1), Do(178, 2, 1.5));
        Assert.All(["a delay of 45 s", "switching the fence", "descent of 1.5 m/s"], words =>
            Assert.Contains(Files.Load(text).Notes, note => note.Contains(words))
        );
        Assert.Contains("lowering a payload", Files.Refusal(Wpl(Waypoint(0, 100), At(94, new Spot(9, 9, 0)))));
    }

    [Theory]
    [InlineData("home wp1 wp2 home", true)]
    [InlineData("home wp2 wp1 home", false)]
    public void The_check_holds_a_plan_to_an_order_that_is_to_be_kept(string route, bool isRight)
    {
        var spec = Files.Load(Wpl(Waypoint(0, 100), Waypoint(90, 0))).Spec;
        spec.Patrol.KeepOrder = true;
        var steps = route.Split(' ').Select(id => new RouteStep { NodeId = id });
        var plan = new Plan
        {
            Objective = 2,
            Routes =
            {
                new Route { VehicleId = "v1", Steps = { steps } },
            },
        };
        string[] expected = isRight ? [] : ["v1: visits wp2 before wp1, against keepOrder"];
        Assert.Equal(expected, MissionDefinition.Read(spec).Check(plan).Violations);
    }

    [Theory]
    [InlineData("s b a b s", true)]
    [InlineData("s c s b a b s", false)]
    public void Along_edges_a_later_target_may_be_passed_on_the_way(string route, bool isRight)
    {
        var spec = Patrols.Spec("s_ a* b* c* s-b:5 b-a:5 s-c:5", loss: 0.001);
        spec.Patrol.KeepOrder = true;
        var steps = route.Split(' ').Select(id => new RouteStep { NodeId = id });
        var plan = new Plan
        {
            Routes =
            {
                new Route { VehicleId = "v1", Steps = { steps } },
            },
        };
        var violations = MissionDefinition.Read(spec).Check(plan).Violations;
        Assert.Equal(!isRight, violations.Any(text => text.Contains("keepOrder")));
    }
}

using System.Text.Json.Nodes;
using Replanner.Formats;
using Replanner.Formats.Export;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Payload.Item;

namespace Replanner.Tests.Payload;

/// <summary>Heights, take-offs and landings, from a ground station's file to sorties that an autopilot takes.</summary>
public class AuthoredHeightTests
{
    private const int ArduPilot = 3;
    private const int Px4 = 12;

    [Fact]
    public void Over_work_that_follows_the_terrain_the_height_of_transit_does_too()
    {
        var items = Sorties.Of(Wpl(TakeOff(30), At(16, new Spot(0, 250, 4), frame: 10), Return)).Items[0];
        Assert.Equal(
            [(3, 30), (10, 30), (10, 4), (10, 30)],
            items.SkipLast(1).Select(item => (item.Frame, item.Parameters[6]))
        );
    }

    [Fact]
    public void A_line_that_is_cut_on_a_slope_is_cut_at_the_slopes_height()
    {
        var text = Wpl(Waypoint(50, 0, up: 30), Do(206, 10), Waypoint(50, 500, up: 130), Do(206, 0));
        var cuts = Files
            .Load(new ImportOptions(CapacityWh: 44), text)
            .Spec.Patrol.Nodes.Where(node => node.Id.Contains('.'))
            .ToList();
        Assert.NotEmpty(cuts);
        Assert.All(cuts, cut =>
            Assert.Equal(30 + Spot.At(cut.Geo.LatitudeDeg, 0, 0).North / 5, cut.Geo.AltitudeM, tolerance: 0.01)
        );
    }

    [Fact]
    public void A_survey_that_follows_the_terrain_is_a_leg_for_each_line()
    {
        int[] norths = [50, 170, 200, 420];
        Item[] Line(int number) =>
            [
                .. norths
                    .Take(3 + number % 2)
                    .OrderBy(north => number % 2 == 0 ? north : -north)
                    .Select(north => At(16, new Spot(50 + 30 * number, north, north / 4), frame: 0)),
            ];
        var text = Plan([TakeOff(), AuthoredStateTests.Survey(0, 6, [.. Line(0), .. Line(1), .. Line(2)])]);
        Assert.Equal([3, 4, 3], Files.Load(text).Spec.Patrol.Legs.Select(leg => leg.NodeIds.Count));
    }

    [Fact]
    public void Low_work_is_reached_and_left_at_the_take_offs_height_and_that_is_paid_for()
    {
        Sorties From(double height) =>
            Sorties.Of(Wpl(TakeOff(height), Waypoint(0, 250, up: 4), Waypoint(40, 250, up: 4), Return));
        Assert.Equal("22(0,0,34) (0,250,34) (0,250,4) (40,250,4) (40,250,34) 21", From(34).Lines[0]);

        // 30 m up at 2.5 m/s, and down at 1.5.
        Assert.Equal(
            32,
            From(34).Plan.Routes[0].DurationSeconds - From(4).Plan.Routes[0].DurationSeconds,
            tolerance: 0.01
        );
        Assert.True(From(34).Plan.Routes[0].EnergyFlown > From(4).Plan.Routes[0].EnergyFlown + 32 * 0.2);
    }

    [Fact]
    public void A_line_that_the_author_never_drew_is_flown_at_the_height_of_transit()
    {
        var text = Wpl(
            TakeOff(30),
            Waypoint(0, 250, up: 4),
            Waypoint(0, -600, up: 4),
            Waypoint(40, 250, up: 4),
            Return
        );
        var line = Sorties.Of(text).Lines[0];
        Assert.Matches(@"\(4?0,250,4\) \(4?0,250,30\) \(4?0,250,30\) \(4?0,250,4\)", line);
    }

    [Fact]
    public void A_waypoint_at_an_altitude_of_0_is_not_flown_along_the_ground() =>
        Assert.Equal(
            "22(0,0,40) (0,90,55) (80,90,55) 21",
            Sorties.Of(Wpl(TakeOff(), Waypoint(0, 90, up: 55), Waypoint(80, 90, up: 0))).Lines[0]
        );

    [Fact]
    public void A_rally_point_above_the_sea_is_written_above_home()
    {
        var text = Wpl(Waypoint(0, 90), At(5100, new Spot(50, 50, 35), frame: 0));
        var point = JsonNode.Parse(Sorties.Of(text).Files[0].Text)!["rallyPoints"]!["points"]![0]!;
        Assert.Equal(35, (double)point[2]!);
    }

    [Fact]
    public void A_planes_landing_pattern_holds_no_target_and_ends_each_sortie()
    {
        static JsonArray Place(Spot spot) => [spot.Latitude, spot.Longitude, spot.Up];
        var pattern = new JsonObject
        {
            ["type"] = "ComplexItem",
            ["complexItemType"] = "fwLandingPattern",
            ["altitudesAreRelative"] = true,
            ["landingApproachCoordinate"] = Place(new Spot(-300, 0, 35)),
            ["landCoordinate"] = Place(new Spot(-10, 0, 0)),
            ["loiterRadius"] = 60,
        };
        var text = Plan([At(22, new Spot(80, 0, 40)), Waypoint(0, 900), Waypoint(0, -900), pattern], vehicle: 1);
        var sorties = Sorties.Of(text, capacityWh: 110);
        Assert.Equal(
            ["22(80,0,40) (0,900,40) 189 31(-300,0,35) 21", "22(80,0,40) (0,-900,40) 189 31(-300,0,35) 21"],
            sorties.Lines
        );
        Assert.All(sorties.Items, Loaders.AssertPx4Takes);
    }

    [Fact]
    public void A_vtol_stays_one_and_keeps_its_firmware()
    {
        Item[] landing = [Do(189), At(31, new Spot(200, 0, 25), heading: 1), At(85, new Spot(5, 0, 0))];
        var sorties = Sorties.Of(
            Plan([At(84, new Spot(0, 60, 40)), Waypoint(0, 500), .. landing], ArduPilot, vehicle: 21)
        );
        Assert.Equal("84(0,60,40) (0,500,40) 189 31(200,0,25) 85", sorties.Lines[0]);
        var mission = JsonNode.Parse(sorties.Files[0].Text)!["mission"]!;
        Assert.Equal((21, ArduPilot), ((int)mission["vehicleType"]!, (int)mission["firmwareType"]!));
    }

    [Fact]
    public void A_mission_is_translated_for_either_autopilot_or_refused()
    {
        Item[] items =
        [
            Do(530, 0, 0),
            TakeOff(),
            Waypoint(0, 90, heading: 200),
            new(2000, 2, [0, double.NaN, 1, double.NaN, double.NaN, double.NaN, double.NaN]),
            At(195, new Spot(50, 200, 5)),
            Waypoint(90, 90),
            Do(203),
            Do(197),
        ];
        var text = Plan(items.Select(item => (JsonNode)item));
        var forArduPilot = Sorties.Of(text, firmware: ArduPilot);
        Loaders.AssertArduPilotTakes(forArduPilot.Items[0]);
        Assert.Contains("115=200 93=2 203 201(50,200,5)", forArduPilot.Lines[0]);
        Assert.Contains(forArduPilot.Notes, note => note.Contains("ArduPilot does not take a camera's mode"));
        Loaders.AssertPx4Takes(Sorties.Of(text, firmware: Px4).Items[0]);

        var sprayed = Wpl(Waypoint(0, 90), Do(216, 1), Waypoint(90, 90), Do(216, 0));
        Assert.Contains(
            "PX4 does not take a sprayer",
            Assert.Throws<InvalidInputException>(() => Sorties.Of(sprayed, firmware: Px4)).Message
        );
    }

    [Fact]
    public void A_mission_file_with_no_channels_is_exported_as_it_always_was()
    {
        var spec = new Field(0, Spot.HomeLongitude).Mission((100, 0));
        spec.Patrol.Nodes[1].HoldSeconds = 6;
        spec.Patrol.Nodes[1].Actions.Add(new NodeAction { Command = 2000, Parameters = { [3] = 1 } });
        Assert.Equal("22(0,0,30) (100,0,30)+6s 2000 21", Sorties.Of(spec, "plan", new ExportOptions([])).Lines[0]);
    }
}

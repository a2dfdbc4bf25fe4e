using Replanner.Formats;
using Replanner.Formats.Export;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Payload.Wpml;

namespace Replanner.Tests.Payload;

/// <summary>DJI's routes, shown as the MAVLink sorties that they become.</summary>
public class DjiImportTests
{
    private static readonly string Photo = Action("takePhoto");

    private static readonly string OverEllipsoid = Waylines(
        "WGS84",
        Placemark(0, 0, 100, Height(390)),
        Placemark(1, 80, 100, Height(400))
    );

    [Fact]
    public void Heights_speeds_hovers_and_photos_are_kept()
    {
        var hover = Action("hover", Tag("hoverTime", 7));
        var mission = Load(
            Kmz(
                Waylines(
                    AboveTakeOff,
                    Placemark(1, 90, 100, Height(62), Tag("waypointSpeed", 4), At(1, Photo, hover)),
                    Placemark(0, 0, 100, Height(28), Tag("waypointSpeed", 4), At(0, hover, Photo))
                )
            )
        );
        Assert.Equal(["22(0,0,25) 178=4 (0,100,28)+7s 2000 (90,100,62) 2000 93=7 21"], LinesOf(mission));
        Assert.Equal([7, 7], mission.Targets.Select(node => node.HoldSeconds));
    }

    [Fact]
    public void A_survey_takes_its_photos_on_its_lines_in_every_sortie()
    {
        var tilt = Action("gimbalRotate", Tag("gimbalPitchRotateEnable", 1), Tag("gimbalPitchRotateAngle", -90));
        var route = Waylines(
            AboveTakeOff,
            Tag("startActionGroup", tilt),
            Placemark(0, 60, 60, Height(25), Group(0, 3, "multipleDistance", 14, Photo)),
            Placemark(1, 60, 560, Height(25)),
            Placemark(2, 90, 560, Height(25)),
            Placemark(3, 90, 60, Height(25))
        );
        var source = Interpreter.OfSource(
            [
                Item.Waypoint(60, 60, 25),
                Item.Do(205, -90),
                Item.Do(206, 14),
                Item.Waypoint(60, 560, 25),
                Item.Waypoint(90, 560, 25),
                Item.Waypoint(90, 60, 25),
            ],
            usualSpeed: 10
        );
        var sorties = Sorties.Of(Load(Kmz(route), capacityWh: 47).Spec, "plan", new ExportOptions([]));
        var flown = new Interpreter(usualSpeed: 10);
        sorties.Items.ForEach(items => items.ForEach(flown.Do));
        flown.AssertSameWorkAs(source, metres: 0);
        Assert.True(sorties.Files.Count > 1);
    }

    [Fact]
    public void A_time_lapse_runs_from_its_start_to_its_stop()
    {
        var start = Action("startTimeLapse", Tag("minShootInterval", 2.5));
        var route = Waylines(
            AboveTakeOff,
            Placemark(0, 0, 60, Height(25), Group(0, 0, "betweenAdjacentPoints", 0, start)),
            Placemark(1, 0, 200, Height(25)),
            Placemark(2, 50, 200, Height(25), At(2, Action("stopTimeLapse"))),
            Placemark(3, 50, 60, Height(25))
        );
        var leg = Assert.Single(Load(Kmz(route)).Spec.Patrol.Legs);
        Assert.Equal(["wp1", "wp2", "wp3"], leg.NodeIds);
    }

    [Fact]
    public void A_turn_for_one_photo_is_not_kept_for_the_next()
    {
        var turn = Action("rotateYaw", Tag("aircraftHeading", -90));
        var route = Waylines(
            AboveTakeOff,
            Placemark(0, 0, 60, Height(25), Heading("followWayline"), At(0, turn, Photo)),
            Placemark(1, 0, 200, Height(25), Heading("followWayline"), At(1, Photo)),
            Placemark(2, 50, 200, Height(25), Heading("smoothTransition", Tag("waypointHeadingAngle", 0)))
        );
        var targets = Load(Kmz(route)).Targets;
        Assert.Equal(270, targets[0].Actions[0].Parameters[1]);
        Assert.Empty(targets[1].State);
        Assert.Equal(0, Assert.Single(targets[2].State).Parameters[1]);
    }

    [Theory]
    [InlineData("reference", AltitudeFrame.Home, 50, 60)]
    [InlineData("geoid", AltitudeFrame.SeaLevel, 343, 353)]
    [InlineData("ground", AltitudeFrame.Terrain, 35, 45)]
    [InlineData("surface", AltitudeFrame.Terrain, 70, 70)]
    public void Heights_above_the_ellipsoid_are_converted(string by, AltitudeFrame frame, double first, double second)
    {
        var template = by switch
        {
            "geoid" => Template(
                Tag("heightMode", "EGM96"),
                Placemark(0, 0, 100, Tag("ellipsoidHeight", 390), Tag("height", 343))
            ),
            "ground" => Template(
                Tag("heightMode", "aboveGroundLevel"),
                Placemark(0, 0, 100, Tag("height", 35)) + Placemark(1, 80, 100, Tag("height", 45))
            ),
            "surface" => Template(Tag("surfaceFollowModeEnable", 1) + Tag("surfaceRelativeHeight", 70)),
            _ => Template(),
        };
        Assert.Equal(
            [(frame, first), (frame, second)],
            Load(Kmz(OverEllipsoid, template)).Targets.Select(node => (node.Geo.AltitudeFrame, node.Geo.AltitudeM))
        );
    }

    [Fact]
    public void They_are_refused_if_nothing_says_where_the_ground_is() =>
        Assert.Contains(
            "WGS 84 ellipsoid",
            Assert.Throws<InvalidInputException>(() => Load(Kmz(OverEllipsoid, Template(takeOff: null)))).Message
        );

    [Fact]
    public void A_template_alone_is_read_with_its_common_values_unless_it_is_an_outline()
    {
        var common = Tag("globalHeight", 55) + Tag("gimbalPitchMode", "usePointSetting");
        var points =
            Placemark(
                0,
                0,
                100,
                Tag("height", 20),
                Tag("useGlobalHeight", 1),
                Tag("gimbalPitchAngle", -30),
                At(0, Photo)
            ) + Placemark(1, 80, 100, Tag("height", 20), Tag("useGlobalHeight", 0));
        var mission = Files.Load(Template(Tag("heightMode", AboveTakeOff), common + points));
        Assert.Equal([55, 20], mission.Targets.Select(node => node.Geo.AltitudeM));
        Assert.Equal([205u, 2000u], mission.Targets[0].Actions.Select(action => action.Command));

        var outline = Template(rest: Tag("templateType", "mapping2d"));
        Assert.Contains("outline", Assert.Throws<InvalidInputException>(() => Files.Load(outline)).Message);
    }

    [Fact]
    public void What_is_not_used_is_named_once()
    {
        string Point(int index) =>
            Placemark(index, 50 * index, 100, Height(30), Tag("isRisky", 1), At(index, Action("panoShot")));
        var notes = Load(Kmz(Waylines(AboveTakeOff, Point(0), Point(1)))).Notes;
        Assert.Single(notes, note => note.Contains("panoShot"));
        Assert.Single(notes, note => note.EndsWith("properties not carried over: isRisky"));
    }

    [Fact]
    public void The_first_Pilots_KML_is_a_route_and_not_a_map()
    {
        static string Point(double east, string data) =>
            $"<Placemark><ExtendedData xmlns:mis='www.dji.com'>{data}</ExtendedData>"
            + $"{Maps.KmlShape("Point", "relativeToGround", Position(east, 100) + ",33")}</Placemark>";
        var actions =
            "<mis:actions param='-450' accuracy='1'>GimbalPitch</mis:actions>"
            + "<mis:actions param='2500'>Hovering</mis:actions><mis:actions>ShootPhoto</mis:actions>";
        var line = Maps.KmlShape("LineString", "relativeToGround", Position(0, 100), Position(70, 100));
        var mission = Files.Load(Maps.Kml(Point(0, actions), Point(70, ""), Maps.Placemark("Wayline", line)));
        Assert.Equal(["22(0,100,33) (0,100,33) 205=-45 93=2.5 2000 (70,100,33) 21"], LinesOf(mission));
    }

    [Theory]
    [InlineData("<mission><missionitem no='1' action='WAYPOINT' lat='1' lon='2' alt='9'/></mission>", "INAV")]
    [InlineData("""{"version": {"major": 4}, "route": {"segments": []}}""", "UgCS")]
    public void Other_ground_stations_files_are_refused_by_name(string text, string name) =>
        Assert.Contains(name, Assert.Throws<InvalidInputException>(() => Files.Load(text)).Message);

    internal static LoadedMission Load(byte[] kmz, double capacityWh = 200) =>
        MissionFiles.Load([("route.kmz", kmz)], new ImportOptions(capacityWh));

    private static List<string> LinesOf(LoadedMission mission) =>
        Sorties.Of(mission.Spec, "plan", new ExportOptions([])).Lines;
}

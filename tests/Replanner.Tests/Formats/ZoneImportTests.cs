using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.Tests.Support;
using static Replanner.Tests.Support.Maps;

namespace Replanner.Tests.Formats;

/// <summary>What makes a shape a zone, and the shapes that a zone may have.</summary>
public class ZoneImportTests
{
    private const string DateLineRoute = "name,lat,lon\nhome,51.5,179.996\nbuoy,51.5,-179.996";
    private const string WestHalf = "[[179.98,51.49],[180,51.49],[180,51.51],[179.98,51.51],[179.98,51.49]]";
    private const string EastHalf = "[[-180,51.49],[-179.98,51.49],[-179.98,51.51],[-180,51.51],[-180,51.49]]";

    public static TheoryData<string> Prohibitions =>
        [
            "'name': 'No-fly shed'",
            "'Name': 'shedNoFlyZone'",
            "'NAME': 'NFZ_3'",
            "'title': 'Keep out'",
            "'name': 'Restricted area 4'",
            "'name': 'Flugverbotszone'",
            "'role': 'exclusion'",
            "'Role': 'obstacle'",
            "'role': 'zone', 'name': 'no fly'",
            "'name': 'Shed', 'restriction': 'PROHIBITED'",
            "'restriction': 'REQ_AUTHORISATION'",
            "'restriction': 'CONDITIONAL'",
            "'type': 'no_fly_zone'",
            "'Class': 'Restricted'",
            "'no_fly': true",
            "'inclusion': false",
            "'description': 'No drones here'",
            "'name': 'Shed', 'id': 'nfz-7'",
            "'role': 'target', 'restriction': 'prohibited'",
        ];

    private static LoadedMission WithRoute(params string[] features) => Files.Load(Route, Collection(features));

    private static void AssertOnlyKeptOutOfSquare(LoadedMission mission)
    {
        Assert.Equal(["pump"], mission.TargetIds);
        Assert.True(Assert.Single(mission.Zones).Exclusion);
        Assert.False(mission.Allows(2, 2));
        mission.AssertAllIsVisited();
        Assert.Contains("read as a no-fly zone, by ", mission.AllNotes);
        Assert.Single(mission.Notes, note => note.Contains("at all heights and at all times"));
    }

    [Theory]
    [MemberData(nameof(Prohibitions))]
    public void What_is_prohibited_is_a_zone_in_any_shape_and_never_a_target(string properties)
    {
        AssertOnlyKeptOutOfSquare(WithRoute(Feature(properties, Polygon(Ring(1, 3)))));
        AssertOnlyKeptOutOfSquare(WithRoute(Feature(properties, Geometry("LineString", Ring(1, 3)))));
        AssertOnlyKeptOutOfSquare(WithRoute(Feature($"{properties}, 'Radius': 70", Point(2, 2))));
        Assert.Contains("has no radius", Files.Refusal(Route, Collection(Feature(properties, Point(2, 2)))));
        var line = Geometry("LineString", $"[[{Tuple(1, 3)}], [{Tuple(3, 1)}]]");
        Assert.Contains("the open line", Files.Refusal(Route, Collection(Feature(properties, line))));
    }

    [Theory]
    [InlineData("'name': 'fence post'")]
    [InlineData("'name': 'Fence'")]
    [InlineData("'name': 'Casino flyover'")]
    [InlineData("'name': 'No. 5 fly trap'")]
    [InlineData("'name': 'Unrestricted parking'")]
    [InlineData("'name': 'Non-restricted gate'")]
    [InlineData("'name': 'Mast near the no-fly zone'")]
    [InlineData("'name': 'Obstacle light'")]
    [InlineData("'name': 'No drones sign', 'role': 'target'")]
    [InlineData("'name': 'Mast', 'no_fly': false")]
    [InlineData("'name': 'Mast', 'restriction': 'none'")]
    [InlineData("'name': 'Mast', 'note': 'Mind the no-fly zone'")]
    public void A_false_friend_is_a_target(string properties)
    {
        var mission = WithRoute(Feature(properties, Point(2, 2)));
        Assert.Equal(2, mission.Targets.Count);
        Assert.Empty(mission.Zones);
    }

    [Theory]
    [InlineData("Coastal defence")]
    [InlineData("Lower paddock")]
    public void An_area_that_does_not_say_what_it_is_names_the_flags(string name) =>
        Assert.Contains(
            "with --fence or --no-fly",
            Files.Refusal(Route, Feature($"'name': '{name}'", Polygon(Ring(1, 3))))
        );

    [Fact]
    public void A_loop_is_a_fence_only_by_a_plain_name()
    {
        var loop = Geometry("LineString", Ring(-1, 5));
        Assert.False(Assert.Single(WithRoute(Feature("'name': 'Geofence'", loop)).Zones).Exclusion);
        var inspection = WithRoute(Feature("'name': 'Fence inspection'", loop));
        Assert.Empty(inspection.Zones);
        Assert.Contains("give its file with --fence", inspection.AllNotes);
    }

    [Theory]
    [InlineData("'radius': '200 ft'", 60.96)]
    [InlineData("'radius_km': 0.07", 70)]
    [InlineData("'Radius (NM)': 0.05", 92.6)]
    [InlineData("'radius': 100, 'radiusUnit': 'feet'", 30.48)]
    public void An_obstacle_with_a_radius_is_a_circle(string radius, double metres) =>
        Assert.Equal(metres, WithRoute(Feature($"'name': 'Obstacle 2', {radius}", Point(2, 2))).Zones[0].RadiusM, 6);

    [Fact]
    public void A_line_with_a_radius_is_a_corridor()
    {
        var line = Geometry("LineString", $"[[{Tuple(1, 3)}], [{Tuple(2, 2)}], [{Tuple(3, 2)}]]");
        var mission = WithRoute(Feature("'type': 'no-fly', 'radius': 30", line));
        Assert.Equal(
            [false, false, true],
            [mission.Allows(1.5, 2.5), mission.Allows(2.5, 2.2), mission.Allows(2.5, 2.5)]
        );
    }

    [Fact]
    public void A_folder_or_document_says_what_is_in_it()
    {
        var shed = Placemark("Shed", KmlPolygon(1, 3));
        AssertOnlyKeptOutOfSquare(Files.Load(Route, Kml(Folder("Prohibited areas", Folder("North", shed)))));
        AssertOnlyKeptOutOfSquare(Files.Load(Route, Kml("<name>NFZ.kml</name>", shed)));
        AssertOnlyKeptOutOfSquare(
            Files.Load(Route, Kml(Folder("No fly", Placemark("Prison fence", KmlPolygon(1, 3)))))
        );

        var mast = Placemark("mast", KmlPoint(5, 0));
        Assert.Contains("the folder \"No fly\"", Files.Refusal(Route, Kml(Folder("No fly", shed, mast))));
        var both = Files.Load(Route, Kml("<name>Route and no-fly zones</name>", Folder("No fly", shed), mast));
        Assert.Equal(["pump", "mast"], both.TargetIds);
    }

    [Fact]
    public void A_label_of_a_zone_is_no_target()
    {
        var together = Placemark("No-fly shed", $"<MultiGeometry>{KmlPoint(2, 2)}{KmlPolygon(1, 3)}</MultiGeometry>");
        AssertOnlyKeptOutOfSquare(Files.Load(Route, Kml(together)));
        var apart = Folder("No-fly", Placemark("Shed", KmlPoint(2, 2)), Placemark("Shed", KmlPolygon(1, 3)));
        AssertOnlyKeptOutOfSquare(Files.Load(Route, Kml(apart)));
    }

    [Fact]
    public void A_closed_track_of_a_gps_may_be_a_zone()
    {
        var points = Square(1, 3).Select(at => $"<trkpt lat='{Latitude(at.North)}' lon='{Longitude(at.East)}'/>");
        var track = $"<gpx><trk><name>keep-out</name><trkseg>{string.Concat(points)}</trkseg></trk></gpx>";
        AssertOnlyKeptOutOfSquare(Files.Load(Route, track));
        AssertOnlyKeptOutOfSquare(LoadFlagged(noFly: track.Replace("keep-out", "Tuesday")));
    }

    [Fact]
    public void A_no_fly_row_with_no_radius_is_refused_or_left_out()
    {
        const string Row = "name,lat,lon\nno-fly hoist,-31.498,22.252";
        Assert.Contains("radius", Files.Refusal(Route, Row));
        Assert.Contains("radius", Files.Refusal(Row));
        Assert.Equal(["pump"], Files.Load(new ImportOptions { AcceptsChanges = true }, Route, Row).TargetIds);
    }

    [Fact]
    public void A_hole_in_a_fence_is_kept_out_of()
    {
        var kml = Kml(Placemark("fence", KmlPolygon(-1, 5, $"<innerBoundaryIs>{KmlRing(1, 3)}</innerBoundaryIs>")));
        Assert.All([kml, Feature("'role': 'fence'", Polygon(Ring(-1, 5), Ring(1, 3)))], map =>
        {
            var mission = Files.Load(Route, map);
            Assert.Equal([(false, 4), (true, 4)], mission.Zones.Select(zone => (zone.Exclusion, zone.Polygon.Count)));
            mission.AssertAllIsVisited();
        });
    }

    [Fact]
    public void A_hole_in_a_no_fly_zone_may_be_flown_in_and_not_left()
    {
        var mission = WithRoute(Feature("'role': 'no-fly'", Polygon(Ring(-9, 20), Ring(-1, 5), Ring(10, 12))));
        Assert.Equal([true, true, true], [mission.Allows(2, 2), mission.Allows(11, 11), mission.Allows(25, 25)]);
        Assert.All(Enumerable.Range(-8, 7), at => Assert.False(mission.Allows(at, at) || mission.Allows(at, -1)));
        mission.AssertAllIsVisited();
    }

    [Fact]
    public void The_parts_of_a_fence_are_a_union_even_beside_another_fence()
    {
        var parts = Geometry(
            "MultiPolygon",
            $"[[{Ring(-1, 3)}], [{Ring(2, 5)}], [{Ring(8, 20)}, {Ring(10, 18)}], [{Ring(13, 15)}]]"
        );
        var alone = WithRoute(Feature("'role': 'fence'", parts));
        var cut = WithRoute(Feature("'role': 'fence'", parts), Feature("'role': 'fence'", Polygon(Ring(-5, 16))));
        double[] diagonal = [4, 6, 9, 11, 14, 19];
        Assert.Equal([true, false, true, false, true, true], diagonal.Select(at => alone.Allows(at, at)));
        Assert.Equal([true, false, true, false, true, false], diagonal.Select(at => cut.Allows(at, at)));
        alone.AssertAllIsVisited();
        cut.AssertAllIsVisited();
    }

    [Fact]
    public void A_fence_that_is_split_at_the_date_line_is_one()
    {
        var parts = Feature("'role': 'fence'", Geometry("MultiPolygon", $"[[{WestHalf}], [{EastHalf}]]"));
        Files.Load(DateLineRoute, parts).AssertAllIsVisited();

        var apart = Collection(
            Feature("'role': 'fence'", Polygon(WestHalf)),
            Feature("'role': 'fence'", Polygon(EastHalf))
        );
        LoadFlagged(fence: apart, route: DateLineRoute).AssertAllIsVisited();

        // A mission file may have the halves too.
        var mission = Files.Load(DateLineRoute);
        V1.Zone Half(double edge, double far) =>
            new() { Polygon = { Corner(51.49, edge), Corner(51.49, far), Corner(51.51, far), Corner(51.51, edge) } };
        static V1.GeoPoint Corner(double latitude, double longitude) => MissionDraft.Point("", latitude, longitude);
        mission.Spec.Patrol.Fence = new() { InclusionUnion = true, Zones = { Half(180, 179.98), Half(-180, -179.98) } };
        mission.AssertAllIsVisited();
    }

    [Theory]
    [InlineData("179.999", "180.001")]
    [InlineData("179.999", "-179.999")]
    [InlineData("-180.001", "-179.999")]
    public void A_zone_may_cross_the_date_line(string west, string east)
    {
        var ring = $"[[{west},51.499],[{east},51.499],[{east},51.501],[{west},51.501]]";
        var mission = Files.Load(DateLineRoute, Feature("'role': 'no-fly'", Polygon(ring)));
        Assert.Equal(
            [179.999, -179.999, -179.999, 179.999],
            mission.Zones[0].Polygon.Select(point => point.LongitudeDeg)
        );
        mission.AssertAllIsVisited();
    }

    [Fact]
    public void A_flag_says_what_a_whole_file_is()
    {
        AssertOnlyKeptOutOfSquare(LoadFlagged(noFly: Feature("'name': 'fence'", Polygon(Ring(1, 3)))));
        AssertOnlyKeptOutOfSquare(LoadFlagged(noFly: Feature("'radius': 70", Point(2, 2))));
        AssertOnlyKeptOutOfSquare(LoadFlagged(noFly: Kml(Placemark("Shed", KmlPolygon(1, 3)))));
        Assert.Throws<InvalidInputException>(() => LoadFlagged(noFly: Feature("", Point(2, 2))));

        var areas = Collection(
            Feature("", Polygon(Ring(-1, 5))),
            Feature("", Polygon(Ring(8, 10))),
            Feature("'name': 'no-fly'", Polygon(Ring(1, 3))),
            Feature("'name': 'gate'", Point(0, 4))
        );
        var mission = LoadFlagged(fence: areas);
        Assert.Equal(
            [false, true, false, true],
            [mission.Allows(2, 2), mission.Allows(4, 4), mission.Allows(6, 6), mission.Allows(9, 9)]
        );
        Assert.Equal(["pump"], mission.TargetIds);
    }

    [Fact]
    public void A_flag_takes_only_the_zones_of_a_plan_and_needs_some()
    {
        var corners = Square(1, 3).SkipLast(1).Select(at => $"[{Latitude(at.North)}, {Longitude(at.East)}]");
        var plan = $$$"""
            {"fileType": "Plan", "mission": {"items": [{"command": 16, "frame": 3, "params": [0, 0, 0, 0, 1, 2, 30]}]},
             "geoFence": {"polygons": [{"inclusion": true, "polygon": [{{{string.Join(',', corners)}}}]}]}}
            """;
        AssertOnlyKeptOutOfSquare(LoadFlagged(noFly: plan));
        Assert.Contains(
            "holds no area",
            Assert.Throws<InvalidInputException>(() => LoadFlagged(ImportTests.Wpl)).Cause
        );
    }

    [Fact]
    public void A_flag_says_what_the_circles_of_a_table_are()
    {
        const string Table = "name,lat,lon,radius\nhoist,-31.498,22.252,70";
        AssertOnlyKeptOutOfSquare(LoadFlagged(noFly: Table));
        var fence = LoadFlagged(fence: Table + "0\nyard,-31.48,22.27,90").Spec.Patrol.Fence;
        Assert.Equal([(false, 700), (false, 90)], fence.Zones.Select(zone => (zone.Exclusion, (int)zone.RadiusM)));
        Assert.True(fence.InclusionUnion);
    }

    [Fact]
    public void A_table_of_corners_may_be_a_fence()
    {
        var rows = Square(-1, 5).Select(at => $"{Latitude(at.North)},{Longitude(at.East)}");
        Assert.Equal(4, Assert.Single(LoadFlagged(fence: $"lat,lon\n{string.Join('\n', rows)}").Zones).Polygon.Count);
    }

    [Fact]
    public void A_polygon_of_Mission_Planner_needs_a_flag()
    {
        var rows = Square(1, 3).Select(at => $"{Latitude(at.North)} {Longitude(at.East)}");
        var poly = $"#saved by Mission Planner 1.3.80\r\n{string.Join("\r\n", rows)}";
        Assert.Matches("Mission Planner polygon of 4 corners.*--fence.*--no-fly", Files.Refusal(Route, poly));
        AssertOnlyKeptOutOfSquare(LoadFlagged(noFly: poly));
        Assert.False(Assert.Single(LoadFlagged(fence: poly).Zones).Exclusion);
    }

    [Theory]
    [MemberData(nameof(GroundedExamples.Kinds), MemberType = typeof(GroundedExamples))]
    public async Task The_flags_reach_every_kind_and_may_be_repeated(string kind)
    {
        using var folder = new TemporaryFolder();
        var wall = folder.Write(
            "wall",
            File.ReadAllText(GroundedExamples.WriteWall(folder, kind)).Replace("role", "x")
        );
        var field = folder.Write("field.poly", "47 8\n48 8\n48 9\n47 9");
        var spec = await GroundedExamples.ImportAsync(kind, "--no-fly", wall, "--fence", field, "--no-fly", wall);
        Assert.Equal([false, true, true], new FlightFields(spec).Fence!.Zones.Select(zone => zone.Exclusion));
    }

    [Fact]
    public void The_flags_reach_a_mission_that_comes_from_no_file()
    {
        using var folder = new TemporaryFolder();
        var options = new ImportOptions { NoFlyFiles = [folder.Write("shed", Polygon(Ring(1, 3)))] };
        var draft = new MissionDraft(options) { Ground = MissionDraft.Point("", HomeLatitude, HomeLongitude) };
        draft.AddWaypoint("", "pump", MissionDraft.Point("", Latitude(4), Longitude(4)));
        AssertOnlyKeptOutOfSquare(MissionFiles.Assemble(draft, "autopilot", options));
    }

    [Theory]
    [InlineData("'description': 'Drone flights are prohibited here'")]
    [InlineData("'notes': '<table><tr><td>TYPE</td><td><b>NO FLY</b></td></tr></table>'")]
    [InlineData("'details': {'type': 'prohibited'}")]
    [InlineData("'name': 'Drone ban'")]
    public void A_point_that_any_words_forbid_is_no_target(string properties)
    {
        var accepting = new ImportOptions { AcceptsChanges = true };
        var map = Collection(Feature(properties, Point(2, 2)));
        Assert.Throws<InvalidInputException>(() => Files.Load(Route, map));
        Assert.Equal(["pump"], Files.Load(accepting, Route, map).TargetIds);
    }

    [Fact]
    public void A_comment_or_a_files_name_forbids_too_unless_a_role_says_target()
    {
        const string Table = "name,lat,lon,radius,role,comment\nkiln,-31.498,22.252,20,{0},{1}";
        LoadedMission Load(string name, string role, string comment) =>
            MissionFiles.Load(
                [
                    ("route.csv", System.Text.Encoding.UTF8.GetBytes(Route)),
                    (name, System.Text.Encoding.UTF8.GetBytes(string.Format(null, Table, role, comment))),
                ],
                new ImportOptions()
            );
        Assert.Single(Load("kilns.csv", "", "Flights prohibited").Zones);
        Assert.Single(Load("no-fly-zones.csv", "", "").Zones);
        Assert.Equal(["pump", "kiln"], Load("kilns.csv", "target", "Flights prohibited").TargetIds);
    }
}

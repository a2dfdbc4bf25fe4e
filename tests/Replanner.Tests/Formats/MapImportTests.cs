using System.Text;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.Maps;

namespace Replanner.Tests.Formats;

/// <summary>The places of maps: their names, altitudes, coordinate systems and encodings.</summary>
public class MapImportTests
{
    private static List<(double, AltitudeFrame)> Altitudes(LoadedMission mission) =>
        mission.Targets.ConvertAll(node => (node.Geo.AltitudeM, node.Geo.AltitudeFrame));

    private static void AssertNoAltitudes(LoadedMission mission)
    {
        Assert.All(mission.Targets, node => Assert.False(node.Geo.HasAltitudeM));
        Assert.Single(mission.Notes, note => note.Contains("--altitude-m"));
    }

    private static string Absolute(string name, double east, double north, double height) =>
        Placemark(name, KmlShape("Point", "absolute", Tuple(east, north, height)));

    private static string WithSystem(string name, string geometry) =>
        $$"""{"crs": {"properties": {"name": "{{name}}"} }, "features": [{{Feature("", geometry)}}]}""";

    [Fact]
    public async Task The_elevations_of_a_gps_are_not_flown_at()
    {
        const string Gpx = """
            <gpx><wpt lat="-31.5" lon="22.25"><ele>1210</ele><name>Home</name></wpt>
            <wpt lat="-31.497" lon="22.251"><ele>1240</ele><name>Kraal</name><time>2024-01-01T00:00:00Z</time></wpt>
            <rte><rtept lat="-31.497" lon="22.251"><name>Kraal</name></rtept></rte></gpx>
            """;
        var mission = Files.Load(Gpx);
        AssertNoAltitudes(mission);
        Assert.Equal(["Kraal"], mission.TargetIds);
        Assert.Equal(1210, mission.Spec.Patrol.Nodes[0].Geo.AltitudeM);
        Assert.Contains("properties not carried over: time", mission.AllNotes);

        using var folder = new TemporaryFolder();
        string[] export = ["export", folder.Write("walk.gpx", Gpx), "--format", "wpl", "--out", folder.Path];
        Assert.Contains("--altitude-m: is needed", (await Terminal.RunAsync(export)).Error);
        var sortie = (await Terminal.OutputAsync([.. export, "--altitude-m", "55"])).Trim();
        Assert.Equal([(55, AltitudeFrame.Home)], Altitudes(MissionFiles.Load([sortie], new())));
    }

    [Fact]
    public void An_altitude_of_zero_or_on_the_ground_is_none()
    {
        string[] maps =
        [
            Feature("", Point(1, 1, 0)),
            Feature("'altitude': 0", Point(1, 1)),
            Feature("'ele': 1200", Point(1, 1, 1200)),
            Feature("'altitudeMode': 'clampToGround'", Point(1, 1, 1200)),
            Collection(Feature("", Point(1, 1, 1203.4)), Feature("'altitude': 1217.9", Point(2, 2, 1217.9))),
            Kml(Absolute("a", 1, 1, 0)),
            Kml(Placemark("a", KmlShape("Point", "relativeToGround", Tuple(1, 1, 0)))),
            Kml(Placemark("a", KmlShape("Point", "clampToGround", Tuple(1, 1, 1200)))),
            Kml(Absolute("home", 0, 0, 1200), Absolute("a", 1, 1, 1202), Absolute("b", 5, 5, 1230)),
        ];
        Assert.All(maps, map => AssertNoAltitudes(Files.Load(map)));
    }

    [Theory]
    [InlineData("'Altitude': 45", null, 45, AltitudeFrame.Home)]
    [InlineData("'ALT_FT': 100", 1200.0, 30.48, AltitudeFrame.Home)]
    [InlineData("'height (m AGL)': '45,5'", null, 45.5, AltitudeFrame.Terrain)]
    [InlineData("'altitude_amsl': '1000 ft'", null, 304.8, AltitudeFrame.SeaLevel)]
    [InlineData("'alt': 45, 'altitudeMode': 'relativeToGround'", null, 45, AltitudeFrame.Terrain)]
    [InlineData("'altitudeFrame': 'SeaLevel'", 1203.4, 1203.4, AltitudeFrame.SeaLevel)]
    [InlineData("", 1250.0, 1250, AltitudeFrame.SeaLevel)]
    public void A_height_to_fly_at_is_kept(string properties, double? z, double metres, AltitudeFrame frame) =>
        Assert.Equal([(metres, frame)], Altitudes(Files.Load(Feature(properties, Point(1, 1, z)))));

    [Theory]
    [InlineData("'altitude': '1,200 ft'", "may mark thousands")]
    [InlineData("'altitude': '40 cubits'", "\"cubits\" is not one of")]
    [InlineData("'Reward': 'high'", "Reward: \"high\" is not a number")]
    public void A_bad_property_is_named(string properties, string message) =>
        Assert.Contains(message, Files.Refusal(Feature(properties, Point(1, 1))));

    [Fact]
    public void Properties_are_read_in_any_case_and_the_rest_are_named_once()
    {
        var mission = Files.Load(
            Collection(
                Feature("'Name': 'Home', 'owner': 'a'", Point(0, 0)),
                Feature("'NAME': 'Tank', 'Role': 'Depot', 'owner': 'b', 'id': 7", Point(1, 1)),
                Feature("'Name': 'Silo', 'REWARD': 3, 'note': null", Point(2, 2))
            )
        );
        Assert.Equal(
            [("home", 0, true), ("Silo", 3, false), ("Tank", 0, true)],
            mission.Spec.Patrol.Nodes.Select(node => (node.Id, (int)node.Reward, node.Recharge is not null))
        );
        Assert.Single(mission.Notes, note =>
            note.EndsWith("properties not carried over: owner, id", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Kml_has_data_in_three_forms()
    {
        const string Data = """
            <ExtendedData xmlns:x="urn:x"><Data name="Reward"><value>4</value></Data><x:speed>3</x:speed>
            <SchemaData><SimpleData name="ALTITUDE">35</SimpleData>
            <SimpleData name="crop">oats</SimpleData></SchemaData>
            </ExtendedData>
            """;
        var mission = Files.Load(Kml(Placemark("Silo", Data + KmlPoint(1, 1))));
        Assert.Equal((4, 35), (mission.Targets[0].Reward, mission.Targets[0].Geo.AltitudeM));
        Assert.Contains("not carried over: crop, speed", mission.AllNotes);
    }

    [Fact]
    public void Google_s_modes_and_tracks_are_read()
    {
        var point = KmlShape("Point", "relativeToSeaFloor", Tuple(1, 1, 65)).Replace("altitudeMode", "gx:altitudeMode");
        Assert.Equal([(65, AltitudeFrame.Terrain)], Altitudes(Files.Load(Kml(Placemark("Silo", point)))));

        const string Track = """
            <gx:MultiTrack><altitudeMode>absolute</altitudeMode><gx:Track><when>2024-01-01T00:00:00Z</when>
            <gx:coord>22.25 -31.5 1251.5</gx:coord><gx:coord/><gx:coord>22.251 -31.5 1263</gx:coord>
            </gx:Track></gx:MultiTrack>
            """;
        Assert.Equal(
            [(1251.5, AltitudeFrame.SeaLevel), (1263, AltitudeFrame.SeaLevel)],
            Altitudes(Files.Load(Kml(Placemark("Log", Track))))
        );
    }

    [Fact]
    public void A_ground_station_s_picture_gives_each_waypoint_once_with_home_and_the_landing()
    {
        var items = Folder(
            "Items",
            Absolute("0 ", 0, 0, 1200),
            Absolute("1 Takeoff", 0, 0, 1230),
            Absolute("2 Region of interest", 9, 9, 1200),
            Absolute("3 ", 0, 2, 1245),
            Absolute("4 Loiter (time)", 2, 2, 1250),
            Absolute("5 Land", 3, 0, 1200)
        );
        string[] path =
        [
            Tuple(0, 0, 1200),
            Tuple(0, 0, 1230),
            Tuple(0, 0, 1230),
            Tuple(0, 2, 1245),
            Tuple(2, 2, 1250),
            Tuple(3, 0, 1200),
        ];
        var line = Placemark("Flight Path", KmlShape("LineString", "absolute", path));
        var mission = Files.Load(Kml(items, line, Placemark("Survey Area", KmlPolygon(1, 3))));

        Assert.Equal(["wp3", "4 Loiter (time)"], mission.TargetIds);
        Assert.Equal([(1245, AltitudeFrame.SeaLevel), (1250, AltitudeFrame.SeaLevel)], Altitudes(mission));
        Assert.Equal(
            (1200, "landing"),
            (mission.Spec.Patrol.Nodes[0].Geo.AltitudeM, mission.Spec.Patrol.Vehicles[0].End)
        );
        Assert.All(["Region of interest", "a take-off", "a landing", "outline of a survey"], words =>
            Assert.Contains(words, mission.AllNotes)
        );
    }

    [Fact]
    public void A_line_through_named_points_gives_their_order_and_heights()
    {
        var line = KmlShape("LineString", "relativeToGround", Tuple(2, 2, 30), Tuple(3, 3, 35), Tuple(1, 1, 40));
        var mission = Files.Load(
            Kml(Placemark("a", KmlPoint(1, 1)), Placemark("b", KmlPoint(2, 2)), Placemark("way", line))
        );
        Assert.Equal(
            [("b", 30), ("wp2", 35), ("a", 40)],
            mission.Targets.Select(node => (node.Id, (int)node.Geo.AltitudeM))
        );
    }

    [Fact]
    public void A_datum_near_wgs_84_is_noted_utm_converted_and_any_other_system_refused()
    {
        Assert.Contains(
            "EPSG:4258 was taken as WGS 84",
            Files.Load(WithSystem("urn:ogc:def:crs:EPSG::4258", Point(1, 1))).AllNotes
        );

        // Zone 34's meridian is 21 degrees east, and the equator is 10,000 km north in the southern zones.
        var metres = Geometry("Point", "[500000, 10000000]");
        var place = Files.Load(WithSystem("EPSG:32734", metres)).Targets[0].Geo;
        Assert.Equal(21, place.LongitudeDeg, 7);
        Assert.Equal(0, place.LatitudeDeg, 7);
        Assert.Matches("EPSG:3857 is neither.*ogr2ogr", Files.Refusal(WithSystem("EPSG:3857", metres)));
        Assert.Contains("names no projection", Files.Refusal(metres));
    }

    [Theory]
    [InlineData("windows-1251", "Вышка")]
    [InlineData("ISO-8859-2", "Wieża")]
    [InlineData("Shift_JIS", "鉄塔")]
    public void A_declared_encoding_is_obeyed(string encoding, string name)
    {
        var text = $"<?xml version='1.0' encoding='{encoding}'?>{Kml(Placemark(name, KmlPoint(1, 1)))}";
        var mission = Files.Load(TextEncodings.Named(encoding)!.GetBytes(text));
        Assert.Equal([name], mission.TargetIds);
        Assert.DoesNotContain("UTF-8", mission.AllNotes);
    }

    [Fact]
    public void A_stray_byte_spoils_no_other_name()
    {
        var mission = Files.Load([.. "lat,lon,name\n1,2,Mühle\n1,2.001,"u8, .. Encoding.Latin1.GetBytes("Forêt")]);
        Assert.Equal(["Mühle", "Forêt"], mission.TargetIds);
        Assert.Contains("some of its bytes are not UTF-8", mission.AllNotes);
    }

    [Fact]
    public void Every_map_in_an_archive_is_read()
    {
        static byte[] Map(string name, string shape) => Encoding.UTF8.GetBytes(Kml(Placemark(name, shape)));
        var mission = Files.Load(
            Zip(
                ("doc.kml", Map("a", KmlPoint(0, 0))),
                ("__MACOSX/._doc.kml", [0, 5]),
                ("more/b.KML", Map("NFZ", KmlPolygon(1, 3)))
            )
        );
        Assert.Equal((1, 1), (mission.Targets.Count, mission.Zones.Count));
    }

    [Theory]
    [InlineData("SQLite format 3\0\u0010", "GeoPackage")]
    [InlineData("\u00D0\u00CF\u0011\u00E0\u00A1", "Excel")]
    [InlineData("  0\r\nSECTION\r\n  2\r\nHEADER", "DXF")]
    [InlineData("ULog\u0001\u00125", "ULog")]
    [InlineData("\u00A3\u0095\u0080\u0080YFMT", "DataFlash")]
    [InlineData("lchm\0\0", "Litchi")]
    [InlineData("<m:AIXMBasicMessage xmlns:m='urn:m'/>", "AIXM")]
    [InlineData("<FeatureCollection/>", "GML")]
    [InlineData("<flight-plan/>", "Garmin")]
    [InlineData("<PropertyList/>", "FlightGear")]
    [InlineData("""{"uuid": "1", "plan": {"wayPoints": []}}""", "Parrot")]
    [InlineData("""{"geometryType": "esriGeometryPolygon", "features": []}""", "ESRI JSON")]
    [InlineData("""{"type": "Topology", "arcs": [], "objects": {}}""", "TopoJSON")]
    [InlineData("POLYGON ((1 1, 2 2, 1 2, 1 1))", "WKT")]
    public void A_format_that_is_not_read_is_named_with_advice(string latin1, string name) =>
        Assert.Matches(
            $"{name}.*, which is not read; .",
            Assert.Throws<InvalidInputException>(() => Files.Load(Encoding.Latin1.GetBytes(latin1))).Cause
        );

    [Fact]
    public void A_workbook_is_named() =>
        Assert.Contains(
            "Excel workbook, which is not read; save the sheet as CSV",
            Assert.Throws<InvalidInputException>(() => Files.Load(Zip(("xl/workbook.xml", [1])))).Cause
        );

    [Fact]
    public void With_nothing_to_visit_the_notes_are_in_the_error() =>
        Assert.Matches("no waypoint to visit.*not carried over: a NetworkLink", Files.Refusal(Kml("<NetworkLink/>")));

    [Fact]
    public void A_damaged_map_of_zones_is_read_or_refused_and_never_crashes()
    {
        string[] maps =
        [
            Feature("'role': 'no-fly'", Polygon(Ring(-9, 20), Ring(-1, 5))),
            Feature("'role': 'fence'", Geometry("MultiPolygon", $"[[{Ring(-1, 9)}, {Ring(1, 3)}], [{Ring(7, 12)}]]")),
            Kml(
                Folder("NFZ", Placemark("a", KmlPolygon(1, 3, $"<innerBoundaryIs>{KmlRing(1.5, 2)}</innerBoundaryIs>")))
            ),
            "AC R\nAN a\nAL 9m\nV X=31:30:00 S 022:15:36 E\nV D=-\nDA 0.25,0,180\nDP 31:30:00 S 022:15:50 E",
        ];
        string[] pieces = ["", "0", "-", "1e999", "\"", ",", "\n", "[]", "{}", "null", "9", "1"];
        var random = new Random(1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var map = maps[trial % maps.Length];
            var at = random.Next(map.Length - 2);
            var text = map.Remove(at, random.Next(3)).Insert(at, pieces[random.Next(pieces.Length)]);
            var fault = Record.Exception(() => MissionDefinition.Read(Files.Load(Maps.Route, text).Spec));
            Assert.True(fault is null or InvalidInputException, $"{text}\n{fault}");
        }
    }
}

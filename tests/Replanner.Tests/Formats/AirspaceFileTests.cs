using Replanner.Api;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.Tests.Support;
using static Replanner.Tests.Support.Maps;

namespace Replanner.Tests.Formats;

/// <summary>The files that authorities publish: ED-269, ED-318 and OpenAir, up to a whole country's.</summary>
public class AirspaceFileTests
{
    // At 10, 0 in the units of the other maps.
    private const string Centre = "V X=31:30:00 S 022:15:36 E";

    private static string Ed269Zone(string restriction, string unit, string projection) =>
        $$"""
            {"identifier": "Z7", "name": "Dam", "restriction": "{{restriction}}",
             "applicability": [{"permanent": "YES"}],
             "geometry": [{"uomDimensions": "{{unit}}", "lowerLimit": 0, "lowerVerticalReference": "AGL",
               "upperLimit": 90, "upperVerticalReference": "AMSL", "horizontalProjection": {{projection}} }]}
            """;

    private static string Ed318Circle(string type, double east, double north, double radius)
    {
        var more = $$"""
            , "extent": {"subType": "Circle", "radius": {{radius}} },
            "layer": {"lower": 0, "lowerReference": "AGL", "upper": 400, "upperReference": "AGL", "uom": "ft"}
            """;
        var properties = $"'name': [{{'text': 'Dam', 'lang': 'en'}}], 'type': '{type}'";
        return Feature(properties, Geometry("Point", $"[{Tuple(east, north)}]", more));
    }

    /// <summary>Polygons of 60 corners and 1 km across, 5 km apart, with home between four of them.</summary>
    private static string Country(int side)
    {
        string Zone(int number)
        {
            var east = 50 * (number % side - side / 2) + 25;
            var north = 50 * (number / side - side / 2) + 25;
            var corners = Enumerable
                .Range(0, 60)
                .Select(i => Math.SinCos(Math.Tau * i / 60))
                .Select(at => $"[{Tuple(east + 5 * at.Cos, north + 5 * at.Sin)}]");
            return Ed269Zone("PROHIBITED", "M", Polygon($"[{string.Join(',', corners)}]"));
        }
        return Collection(Enumerable.Range(0, side * side).Select(Zone));
    }

    [Theory]
    [InlineData("""{"title": "t", "features": [ZONE]}""")]
    [InlineData("""{"formatVersion": "1", "UASZoneList": [ZONE]}""")]
    [InlineData("[ZONE]")]
    [InlineData("ZONE")]
    public void Ed269_is_read_however_it_is_wrapped(string wrapping)
    {
        var mission = Files.Load(Route, wrapping.Replace("ZONE", Ed269Zone("PROHIBITED", "M", Polygon(Ring(1, 3)))));
        Assert.Equal((true, 4), mission.Zones.Select(zone => (zone.Exclusion, zone.Polygon.Count)).Single());
        Assert.Contains("from 0 m AGL to 90 m AMSL", mission.AllNotes);
        Assert.Contains("not carried over: applicability", mission.AllNotes);
    }

    [Theory]
    [InlineData("M", 200)]
    [InlineData("FT", 60.96)]
    public void A_radius_of_ed269_is_in_the_unit_of_its_heights(string unit, double metres)
    {
        var circle = $$"""{"type": "Circle", "center": [{{Tuple(2, 2)}}], "radius": 200}""";
        var zone = Assert.Single(Files.Load(Route, Ed269Zone("REQ_AUTHORISATION", unit, circle)).Zones);
        Assert.Equal(metres, zone.RadiusM, 6);
        Assert.Equal((Latitude(2), Longitude(2)), (zone.Centre.LatitudeDeg, zone.Centre.LongitudeDeg));
    }

    [Theory]
    [InlineData("PROHIBITED")]
    [InlineData("REQ_AUTHORIZATION")]
    [InlineData("CONDITIONAL")]
    [InlineData("USPACE")]
    [InlineData("SOMETHING_NEW")]
    public void A_circle_of_ed318_is_in_metres_and_no_target(string type)
    {
        var mission = Files.Load(Route, Collection(Ed318Circle(type, 2, 2, 45)));
        Assert.Equal(["pump"], mission.TargetIds);
        Assert.Equal((true, 45), mission.Zones.Select(zone => (zone.Exclusion, zone.RadiusM)).Single());
        Assert.Contains("\"Dam\" is read as a no-fly zone", mission.AllNotes);
    }

    [Fact]
    public void A_geozone_with_no_restriction_is_neither_zone_nor_target() =>
        Assert.All(
            [Ed318Circle("NO_RESTRICTION", 2, 2, 45), Ed269Zone("NO_RESTRICTION", "M", Polygon(Ring(1, 3)))],
            map => Assert.All([Files.Load(Route, map), LoadFlagged(noFly: map)], mission =>
                {
                    Assert.Equal((1, 0), (mission.Targets.Count, mission.Zones.Count));
                    Assert.Contains("left out", mission.AllNotes);
                })
        );

    [Fact]
    public void A_geozone_is_no_site_of_an_assignment()
    {
        const string Sites =
            "id,role,lat,lon,base,range_km\nb,base,-31.5,22.25,,\ns,site,-31.496,22.254,,\nv,vehicle,,,b,9";
        var options = new ImportOptions { Kinds = new() { SensorRadiusM = 10 } };
        var mission = Files.Load(options, Sites, Collection(Ed318Circle("PROHIBITED", 2, 2, 45)));
        Assert.Equal((1, 1), (mission.Spec.Assignment.Sites.Count, mission.Zones.Count));
    }

    [Theory]
    [InlineData(Centre)]
    [InlineData("v x = 31:30.000S 22:15.600E * the tower")]
    [InlineData("V X=31:29:60.0 S, 022:15:36.0 E")]
    public void A_circle_of_openair_is_in_nautical_miles(string centre)
    {
        var zone = Assert.Single(
            Files.Load(Route, $"* Zones\nAC R\nAN Range\nAL GND\nAH FL95\n{centre}\nDC 0.25").Zones
        );
        Assert.Equal((true, 463), (zone.Exclusion, zone.RadiusM));
        Assert.Equal(Latitude(0), zone.Centre.LatitudeDeg, 9);
        Assert.Equal(Longitude(10), zone.Centre.LongitudeDeg, 9);
    }

    [Theory]
    [InlineData("DA 0.25, 0, 180", true)]
    [InlineData("V D=-\nDA 0.25,0,180", false)]
    [InlineData("DB 31:29:45 S 022:15:36 E, 31:30:15 S 022:15:36 E", true)]
    [InlineData("V D=-\nDB 31:29:45 S 022:15:36 E,31:30:15 S 022:15:36 E", false)]
    public void An_arc_runs_clockwise_unless_it_is_told_otherwise(string arc, bool isEastern)
    {
        // The direction does not outlast its airspace.
        var mission = Files.Load(Route, $"AC G\nV D=-\nAC P\nAN Half\n{Centre}\n{arc}");
        Assert.Equal((!isEastern, isEastern), (mission.Allows(14.7, 0), mission.Allows(5.3, 0)));
        Assert.True(mission.Allows(15.1, 0) && mission.Allows(4.9, 0));
    }

    [Fact]
    public void Openair_has_polygons_and_airways()
    {
        const string Points = "DP 31:30:00 S 22:15:36 E\nDP 31:30:00 S 22:16:12 E\nDP 31:29:24 S 22:16:12 E";
        Assert.Equal(3, Files.Load(Route, $"AC Q\nAN Range\n{Points}").Zones[0].Polygon.Count);
        var airway = Files.Load(Route, $"AC Q\nAN Lane\nV W=0.2\n{Points.Replace("DP", "DY")}");
        Assert.Equal((false, true), (airway.Allows(15, 1.5), airway.Allows(15, 2)));
    }

    [Theory]
    [InlineData("AC P\nAL FL100", true)]
    [InlineData("AC UNC\nAY RESTRICTED\nAL 3000ft AMSL", true)]
    [InlineData("AC D\nAY CTR\nAL GND", true)]
    [InlineData("AC G\nAY ATZ\nAL SFC", true)]
    [InlineData("AC C\nAL 100m AGL", true)]
    [InlineData("AC C\nAL 400 MSL", true)]
    [InlineData("AC C\nAL FL65", false)]
    [InlineData("AC D\nAY TMA\nAL 2500ft AMSL", false)]
    [InlineData("AC E\nAL GND", false)]
    [InlineData("AC UNC\nAY FIR\nAL GND", false)]
    public void The_class_and_floor_say_whether_an_airspace_counts(string head, bool counts)
    {
        var file = $"{head}\nAN Karoo\n{Centre}\nDC 0.25";
        var mission = Files.Load(Route, file);
        Assert.Equal(counts, mission.Zones.Count == 1);
        Assert.Equal(counts, !mission.AllNotes.Contains("with --no-fly every airspace counts"));
        Assert.Single(LoadFlagged(noFly: file).Zones);
    }

    [Theory]
    [InlineData("DC 2", "line 3: an arc or circle needs its centre")]
    [InlineData("DP 31:30:00 22:15:36", "line 3: \"31:30:00 22:15:36\" is not 1 position")]
    [InlineData("DP 31:75:00 S 22:15:36 E", "line 3: minutes")]
    [InlineData("DP 31:30:00 S 22:15:36 E", "line 1: an area needs at least three corners")]
    [InlineData("AL GND", "\"Range\" has no outline")]
    public void A_bad_record_of_openair_is_named(string record, string message) =>
        Assert.Contains(message, Files.Refusal(Route, $"AC R\nAN Range\n{record}"));

    [Fact]
    public void Of_a_whole_country_only_what_a_battery_reaches_is_kept()
    {
        var mission = Files.Load(Route, Country(side: 60));
        Assert.Equal(4, mission.Zones.Count);
        Assert.Contains("3600 areas read as no-fly", mission.AllNotes);
        Assert.Contains("left out: 3596 no-fly zones more than 5.9 km from", mission.AllNotes);
        Assert.InRange(mission.Notes.Count, 1, 10);
        mission.AssertAllIsVisited();
    }

    [Fact]
    public void A_depot_a_battery_and_a_wind_each_widen_the_reach()
    {
        var far = Feature("'name': 'no-fly', 'radius': 100", Point(90, 0));
        int Count(ImportOptions options) => Files.Load(options, Route, far).Zones.Count;
        var wind = new MissionSetting("--wind-speed", SettingScope.Mission, true, spec =>
            spec.Patrol.Wind = new() { SpeedMps = 6 }
        );
        var depot = new V1.GeoPoint { LatitudeDeg = Latitude(0), LongitudeDeg = Longitude(40) };
        Assert.Equal(
            [0, 1, 1, 1],
            [
                Count(new()),
                Count(new(CapacityWh: 200)),
                Count(new() { Depots = [depot] }),
                Count(new() { Settings = [wind] }),
            ]
        );
    }

    [Fact]
    public void If_too_much_is_within_reach_no_flight_can_get_to_what_is_left_out()
    {
        var mission = Files.Load(new ImportOptions(CapacityWh: 5000), Route, Country(side: 20));
        Assert.Contains("a fence was added", mission.AllNotes);
        mission.AssertAllIsVisited();
        Assert.All(Enumerable.Range(-10, 20), step => Assert.False(mission.Allows(50 * step + 25, 50 * step + 25)));
        Assert.True(mission.Allows(50, 50));
    }

    [Fact]
    public void Of_an_intricate_zone_only_the_near_side_is_kept()
    {
        var corners = Enumerable
            .Range(0, 30_000)
            .Select(i => Math.SinCos(Math.Tau * i / 30_000))
            .Select(at => $"[{Tuple(310 + 300 * at.Cos, 300 * at.Sin)}]");
        var mission = Files.Load(Route, Feature("'name': 'no-fly park'", Polygon($"[{string.Join(',', corners)}]")));
        MissionDefinition.Read(mission.Spec);
        Assert.Equal([true, false, false], [mission.Allows(9, 0), mission.Allows(11, 0), mission.Allows(300, 0)]);
    }

    [Fact]
    public void A_zone_around_the_mission_is_kept_though_its_corners_are_far()
    {
        var mission = Files.Load(Route, Feature("'name': 'no-fly park'", Polygon(Ring(-900, 900))));
        Assert.False(mission.Allows(2, 2));
        Assert.Contains("\"home\" lies in the no-fly zone \"no-fly park\"", mission.AllNotes);
    }

    [Fact]
    public void All_the_world_but_one_field_may_be_no_fly()
    {
        const string World = "[[-180,-90],[180,-90],[180,90],[-180,90],[-180,-90]]";
        var mission = Files.Load(Route, Feature("'name': 'no-fly'", Polygon(World, Ring(-1, 5))));
        Assert.Equal([true, false, false], [mission.Allows(2, 2), mission.Allows(7, 7), mission.Allows(700, 700)]);
        mission.AssertAllIsVisited();
    }

    [Fact]
    public void Swapped_coordinates_are_not_taken_for_a_far_zone()
    {
        var swapped = Feature("'name': 'no-fly', 'radius': 50", Geometry("Point", $"[{Latitude(2)}, {Longitude(2)}]"));
        Assert.Contains("swapped", Assert.Throws<InvalidInputException>(() => Files.Load(Route, swapped)).Cause);
    }
}

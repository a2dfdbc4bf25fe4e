using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.GroundedExamples;

namespace Replanner.Tests.Formats;

/// <summary>The plans and files of missions other than a patrol keep to the fence and the battery.</summary>
public class FleetExportTests
{
    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(GroundedExamples))]
    public async Task A_plans_vias_lead_round_a_zone(string kind)
    {
        using var folder = new TemporaryFolder();
        var spec = await ImportAsync(kind, WriteWall(folder, kind));
        if (spec.Coverage is { } coverage)
        {
            // With nothing to avoid, the one vehicle covers both sides of the wall.
            coverage.Sensors.Clear();
            coverage.Vehicles.Clear();
            coverage.Vehicles.Add(new CoverageVehicle { Id = "v1", Battery = coverage.Width * coverage.Height });
        }

        var definition = spec.Read();
        var plan = spec.Planned();
        Assert.Contains(plan.Routes.SelectMany(route => route.Steps), step => step.Via.Count > 0);

        IEnumerable<GeoPoint> PointsOf(RouteStep step) =>
            step.Via.Select(turn => turn.Geo).Append(definition.PlaceOf(definition.FindNode(step.NodeId))!);
        foreach (var route in plan.Routes.Where(route => route.Steps.Count > 1))
        {
            var points = route.Steps.SelectMany(PointsOf).Select(at => new Coordinate(at.LongitudeDeg, at.LatitudeDeg));
            Assert.False(new LineString([.. points]).Intersects(Wall(kind)));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(GroundedExamples))]
    public async Task No_exported_line_crosses_a_zone_and_the_files_carry_the_fence(string kind)
    {
        using var folder = new TemporaryFolder();
        var capacity = kind is "search" or "coverage" ? "30" : "2000";
        var file = folder.Write(await ImportAsync(kind, WriteWall(folder, kind), "--capacity-wh", capacity));

        var plans = await ExportAsync(folder, file, "plan");
        Assert.All(plans, text => Assert.Single(JsonNode.Parse(text)!["geoFence"]!["polygons"]!.AsArray()));
        var geoJson = (await ExportAsync(folder, file, "geojson")).Single();
        var kml = (await ExportAsync(folder, file, "kml")).Single();
        Assert.All([geoJson, kml], text => Assert.Contains("exclusion", text));

        List<LineString>[] formats =
        [
            [.. plans.Select(LineOfPlan)],
            [.. (await ExportAsync(folder, file, "wpl")).Select(LineOfWpl)],
            [.. LinesOfGeoJson(geoJson)],
            [.. Elements(kml, "LineString").Select(line => new LineString(Pairs(line.Elements().Last().Value)))],
        ];
        Assert.All(formats, Assert.NotEmpty);
        Assert.DoesNotContain(formats.SelectMany(lines => lines), Wall(kind).Intersects);
    }

    [Theory]
    [InlineData("search")]
    [InlineData("recon")]
    public async Task A_picture_shows_the_zone_and_the_way_round_it(string kind)
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write(await ImportAsync(kind, WriteWall(folder, kind)));
        var svg = (await ExportAsync(folder, file, "svg")).Single();

        static Coordinate[] PointsOf(XElement shape) => Pairs(shape.Attribute("points")!.Value);
        var corners = PointsOf(Elements(svg, "polygon").Single());
        var zone = new Polygon(new LinearRing([.. corners, corners[0]]));

        // A grid's lines are drawn half a cell from their coordinates.
        var shift = kind == "search" ? 0.5 : 0;
        foreach (var line in Elements(svg, "polyline"))
        {
            var points = PointsOf(line).Select(point => new Coordinate(point.X + shift, point.Y + shift));
            Assert.False(new LineString([.. points]).Crosses(zone));
        }
    }

    [Fact]
    public async Task A_long_search_is_cut_into_sorties_that_last_and_leave_out_no_cell()
    {
        using var folder = new TemporaryFolder();
        var spec = Specs.Example("search-long");
        var sorties = (await ExportAsync(folder, folder.Write(spec), "plan")).Select(LineOfPlan).ToList();
        Assert.True(sorties.Count > 1);

        var vehicle = spec.Search.Vehicles[0];
        var dearestWhPerMetre = vehicle.EnergyModel.WhPerKm * (1 + vehicle.EnergyModel.Uncertainty) / 1000;
        Assert.All(sorties, sortie =>
        {
            Assert.True(sortie.IsClosed);
            Assert.InRange(MetresOf(sortie) * dearestWhPerMetre, 1, vehicle.Capacity - spec.Search.Safety.Reserve);
        });

        var definition = spec.Read();
        var flown = sorties.SelectMany(sortie => sortie.Coordinates).ToList();
        foreach (var step in definition.PlanAhead().Routes[0].Steps)
        {
            var cell = definition.PlaceOf(definition.FindNode(step.NodeId))!;
            Assert.Contains(new Coordinate(cell.LongitudeDeg, cell.LatitudeDeg), flown);
        }
    }

    [Fact]
    public async Task A_coverages_sorties_begin_and_end_at_its_station()
    {
        using var folder = new TemporaryFolder();
        var spec = await ImportAsync("coverage", "--station", "3,0", "--capacity-wh", "30");
        var station = spec.Read().PlaceOf(3)!;
        var sorties = (await ExportAsync(folder, folder.Write(spec), "plan")).Select(LineOfPlan);
        Assert.All(sorties, sortie =>
        {
            Assert.True(sortie.IsClosed);
            Assert.Equal(new Coordinate(station.LongitudeDeg, station.LatitudeDeg), sortie[0]);
        });
    }

    [Fact]
    public async Task A_sortie_that_cannot_be_cut_short_enough_is_refused_for_an_autopilot_and_noted_on_a_map()
    {
        using var folder = new TemporaryFolder();
        var spec = await ImportAsync("recon", "--capacity-wh", "2000", "--reserve-percent", "0");
        spec.Recon.Vehicles[0].Energy = 10;
        string[] export = ["export", folder.Write(spec), "--altitude-m", "40", "--out", folder["out"], "--format"];
        const string Shortfall = @"sortie 1 of v1 needs \d+\.\d Wh, and its battery has 10.0 Wh to use";

        var refused = await Terminal.RunAsync([.. export, "wpl"]);
        Assert.Equal((2, false), (refused.Code, Directory.Exists(folder["out"])));
        Assert.Matches(Shortfall, refused.Error);

        var drawn = await Terminal.RunAsync([.. export, "kml"]);
        Assert.Equal(0, drawn.Code);
        Assert.Matches(Shortfall, drawn.Error);
    }

    private static async Task<List<string>> ExportAsync(TemporaryFolder folder, string file, string format)
    {
        string[] flags = ["--format", format, "--altitude-m", "40", "--out", folder.Path];
        var paths = await Terminal.OutputAsync(["export", file, .. flags]);
        return [.. paths.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(File.ReadAllText)];
    }

    private static LineString LineOfPlan(string text)
    {
        var parameters = JsonNode.Parse(text)!["mission"]!["items"]!.AsArray().Select(item => item!["params"]!);
        return new([.. parameters.Select(values => new Coordinate((double)values[5]!, (double)values[4]!))]);
    }

    private static LineString LineOfWpl(string text)
    {
        var rows = text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split('\t'));
        return new([.. rows.Select(row => new Coordinate(Number(row[9]), Number(row[8])))]);
    }

    private static IEnumerable<LineString> LinesOfGeoJson(string text) =>
        JsonNode.Parse(text)!["features"]!
            .AsArray()
            .Select(feature => feature!["geometry"]!)
            .Where(geometry => (string)geometry["type"]! == "LineString")
            .Select(geometry => geometry["coordinates"]!.AsArray())
            .Select(line => new LineString([.. line.Select(at => new Coordinate((double)at![0]!, (double)at[1]!))]));

    private static IEnumerable<XElement> Elements(string xml, string name) =>
        XDocument.Parse(xml).Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>Reads "x,y x,y ...".</summary>
    private static Coordinate[] Pairs(string text) =>
        [.. text.Split(' ').Select(pair => pair.Split(',')).Select(xy => new Coordinate(Number(xy[0]), Number(xy[1])))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double MetresOf(LineString line)
    {
        var positions = line.Coordinates.Select(point => new GeoPosition(point.Y, point.X)).ToList();
        return positions.Zip(positions.Skip(1), (from, to) => from.MetresTo(to)).Sum();
    }
}

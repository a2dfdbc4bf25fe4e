using Replanner.Formats;
using Replanner.Tests.Support;
using static Replanner.Tests.Support.GroundedExamples;

namespace Replanner.Tests.Formats;

/// <summary>The flags and files that give a battery and a fence to a mission other than a patrol.</summary>
public class BatteryFlagTests
{
    private const string FenceKml = """
        <kml><Placemark><name>no-fly</name><Polygon><outerBoundaryIs><LinearRing>
        <coordinates>8.7,47.4 8.71,47.4 8.71,47.41 8.7,47.4</coordinates>
        </LinearRing></outerBoundaryIs></Polygon></Placemark></kml>
        """;

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(GroundedExamples))]
    public async Task The_flags_reach_every_vehicle_of_every_kind(string kind)
    {
        const string Flags =
            "--capacity-wh 900 --wh-per-km 7 --reserve-percent 10 --cruise-speed 18 --landing-wh 2 --max-loss 0.01 "
            + "--wind-speed 3 --wind-from 90 --fence-margin-m 8";
        var flight = new FlightFields(await ImportAsync(kind, Flags.Split(' ')));
        Assert.NotEmpty(flight.Vehicles);
        Assert.All(flight.Vehicles, vehicle =>
        {
            Assert.Equal((900, 900), (vehicle.Capacity, vehicle.Energy));
            Assert.Equal((7, 18, 2), (vehicle.Model!.WhPerKm, vehicle.Model.CruiseSpeedMps, vehicle.Model.LandingWh));
        });
        Assert.Equal((90, 0.01), (flight.Safety!.Reserve, flight.Safety.MaxLossProbability));
        Assert.Equal((3, 8), (flight.EnsureWind().SpeedMps, flight.Fence!.MarginM));
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(GroundedExamples))]
    public async Task Only_a_battery_flag_adds_a_battery_and_what_it_leaves_open_is_noted(string kind)
    {
        var plain = new FlightFields(await ImportAsync(kind));
        Assert.Equal((false, null, null), (plain.HasAnyBattery, plain.Safety, plain.Fence));
        Assert.False(new FlightFields(await ImportAsync(kind, "--max-loss", "0.1")).HasAnyBattery);

        var (code, _, notes) = await Terminal.RunAsync(["import", .. Arguments(kind), "--capacity-wh", "900"]);
        Assert.Equal(0, code);
        Assert.Matches("assumed --wh-per-km 20 .* --reserve-percent 20", notes);
    }

    [Fact]
    public async Task A_flag_changes_only_its_own_figure_of_a_battery_that_the_file_gives()
    {
        var expected = Specs.Example("search-long").Search;
        expected.Vehicles[0].EnergyModel.WhPerKm = 12;
        Assert.Equal(expected, (await ImportAsync("search-long", "--wh-per-km", "12")).Search);
    }

    [Theory]
    [InlineData("search")]
    [InlineData("coverage")]
    [InlineData("recon")]
    public async Task A_copied_vehicle_keeps_its_battery(string kind)
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write(await ImportAsync(kind, "--capacity-wh", "900"));
        var copied = Specs.Parse(await Terminal.OutputAsync("import", file, "--vehicles", "5"));
        Assert.Equal(5, new FlightFields(copied).IdsWithBattery().Count);
    }

    [Fact]
    public async Task Stations_are_dealt_out_to_a_coverage()
    {
        var spec = await ImportAsync("coverage", "--station", "3,0", "--station", "0,4");
        Assert.Equal(["3,0", "0,4", "3,0"], spec.Coverage.Vehicles.Select(vehicle => vehicle.Station));
    }

    [Theory]
    [InlineData(
        "coverage",
        "--capacity-wh 30",
        "--capacity-wh: needs the grid to be tied to the ground; give --origin"
    )]
    [InlineData("coverage", "--fence-margin-m 3", "--fence-margin-m: needs the grid to be tied to the ground")]
    [InlineData("search", "--keep-order", "--keep-order: does not apply: this mission's kind is search")]
    [InlineData("recon", "--depot 47,8", "--depot: does not apply: this mission's kind is recon")]
    public async Task A_flag_that_cannot_apply_is_refused_by_name(string kind, string flags, string message)
    {
        var file = Repository.PathOf($"examples/{kind}.json");
        var (code, _, error) = await Terminal.RunAsync(["import", file, .. flags.Split(' ')]);
        Assert.Equal(2, code);
        Assert.Contains(message, error);
    }

    [Fact]
    public async Task A_recon_with_no_positions_takes_no_battery()
    {
        using var folder = new TemporaryFolder();
        var spec = Specs.Example("recon");
        spec.Recon.Nodes[2].Geo = null;
        var refusal = await Terminal.RunAsync("plan", folder.Write(spec), "--wh-per-km", "9");
        Assert.Contains("--wh-per-km: needs positions; give every node its geo", refusal.Error);
    }

    [Fact]
    public async Task A_fence_file_combines_with_a_map_and_with_a_table_of_sites()
    {
        using var folder = new TemporaryFolder();
        var fence = folder.Write("fence.kml", FenceKml);
        var map = folder.Write("map.csv", "0,0.5\n0.5,0");
        string[] grid = ["--horizon", "4", "--origin", "47.41,8.55", "--cell-size-m", "30"];
        var search = Specs.Parse(await Terminal.OutputAsync(["import", map, fence, .. grid]));
        Assert.Single(search.Search.Fence.Zones);

        var sites = Repository.PathOf("examples/levees.csv");
        var wall = WriteWall(folder, "assignment");
        var assignment = await Terminal.OutputAsync("import", sites, fence, wall, "--kind", "assignment");
        Assert.Equal(2, Specs.Parse(assignment).Assignment.Fence.Zones.Count);
    }

    [Fact]
    public async Task A_mission_file_still_combines_with_no_waypoints()
    {
        var waypoints = Repository.PathOf("examples/orchard.plan");
        var refusal = await Terminal.RunAsync(["import", .. Arguments("search"), waypoints]);
        Assert.Contains("cannot be combined with others unless they hold only a fence", refusal.Error);
    }
}

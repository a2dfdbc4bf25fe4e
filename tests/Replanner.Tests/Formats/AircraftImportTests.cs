using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Formats;

/// <summary>What an import makes of the aircraft, and of where its mission ends.</summary>
public class AircraftImportTests
{
    private const string Waypoint = """{"command": 16, "frame": 3, "params": [0, 0, 0, 0, 47.002, 8, 30]}""";
    private const string ReturnToLaunch = """{"command": 20, "frame": 2, "params": [0, 0, 0, 0, 0, 0, 0]}""";
    private const string LandAtHome = """{"command": 21, "frame": 3, "params": [0, 0, 0, 0, 47.00005, 8, 0]}""";
    private const string LandAway = """{"command": 21, "frame": 3, "params": [0, 0, 0, 0, 47.004, 8, 0]}""";
    private const string LandStart = """{"command": 189, "frame": 2, "params": [0, 0, 0, 0, 0, 0, 0]}""";
    private const string LandThere = """{"command": 21, "frame": 3, "params": [0, 0, 0, 0, 0, 0, 0]}""";

    [Theory]
    [InlineData(Waypoint, 47)]
    [InlineData($"{Waypoint}, {ReturnToLaunch}", 47)]
    [InlineData($"{Waypoint}, {LandAtHome}", 47)]
    [InlineData($"{Waypoint}, {LandAway}", 47.004)]
    [InlineData($"{Waypoint}, {LandThere}", 47.002)]
    [InlineData($"{Waypoint}, {LandAway}, {Waypoint}", 47)]
    [InlineData($"{Waypoint}, {ReturnToLaunch}, {LandAway}", 47)]
    [InlineData($"{Waypoint}, {ReturnToLaunch}, {LandStart}, {Waypoint}, {LandAway}", 47)]
    public async Task A_mission_ends_where_its_file_does(string items, double latitude)
    {
        var patrol = await ImportAsync(items);
        Assert.Equal(latitude, patrol.Nodes.Single(node => node.Id == patrol.Vehicles[0].End).Geo.LatitudeDeg);
    }

    [Theory]
    [InlineData(2, SpeedHeld.Ground, true)]
    [InlineData(1, SpeedHeld.Air, false)]
    [InlineData(0, SpeedHeld.Unspecified, true)]
    public async Task The_kind_of_vehicle_decides_the_speed_that_is_held(int type, SpeedHeld held, bool stops)
    {
        var model = (await ImportAsync(Waypoint, type)).Vehicles[0].EnergyModel;
        Assert.Equal((held, stops), (model.SpeedHeld, model.HasAccelerationMps2));
    }

    [Fact]
    public async Task Taking_off_and_landing_cost_in_proportion_to_the_power_unless_they_are_given()
    {
        var model = (await ImportAsync(Waypoint, type: 2, "--cruise-power-w", "360", "--take-off-wh", "0"))
            .Vehicles[0]
            .EnergyModel;
        Assert.Equal((0, 2.5, 0.0125), (model.TakeOffWh, model.LandingWh, model.ClimbWhPerM));
    }

    [Fact]
    public async Task A_profile_stands_for_its_flags_and_gives_way_to_others()
    {
        using var folder = new TemporaryFolder();
        var profile = folder.Write(
            "quad.json",
            """{"capacity": 55, "energyModel": {"cruisePowerW": 230, "landingWh": 2, "speedHeld": "SPEED_HELD_AIR"}}"""
        );
        Assert.Equal(
            await ImportAsync(
                Waypoint,
                type: 2,
                "--capacity-wh",
                "55",
                "--cruise-power-w",
                "230",
                "--landing-wh",
                "2",
                "--speed-held",
                "air"
            ),
            await ImportAsync(Waypoint, type: 2, "--profile", profile)
        );

        var vehicle = (await ImportAsync(Waypoint, type: 2, "--profile", profile, "--wh-per-km", "9")).Vehicles[0];
        Assert.Equal((55, 9, 0), (vehicle.Capacity, vehicle.EnergyModel.WhPerKm, vehicle.EnergyModel.CruisePowerW));

        var faulty = folder.Write("faulty.json", """{"energyModel": {"uncertainty": 7}}""");
        var (code, _, error) = await Terminal.RunAsync(
            "plan",
            Repository.PathOf("examples/orchard.plan"),
            "--profile",
            faulty
        );
        Assert.Equal(2, code);
        Assert.Contains("faulty.json: energyModel.uncertainty", error);
    }

    [Fact]
    public async Task A_profiles_power_curve_is_read_at_the_speed_that_is_flown()
    {
        using var folder = new TemporaryFolder();
        const string Curve = """[{"airspeedMps": 10, "powerW": 200}, {"airspeedMps": 20, "powerW": 432}]""";
        var profile = folder.Write("quad.json", $$"""{"energyModel": {"powerCurve": {{Curve}} } }""");
        var model = (await ImportAsync(Waypoint, type: 2, "--profile", profile, "--cruise-speed", "20"))
            .Vehicles[0]
            .EnergyModel;
        Assert.Equal(6, Replanner.Api.EnergyModelReader.Read(model, isFreeFlight: true).WhPerKm, tolerance: 1e-9);
    }

    private static async Task<Patrol> ImportAsync(string items, int type = 2, params string[] flags)
    {
        using var folder = new TemporaryFolder();
        var mission = $$"""{"vehicleType": {{type}}, "plannedHomePosition": [47, 8, 400], "items": [{{items}}]}""";
        var file = folder.Write("field.plan", $$"""{"fileType": "Plan", "mission": {{mission}} }""");
        return MissionSpec.Parser.ParseJson(await Terminal.OutputAsync(["import", file, .. flags])).Patrol;
    }
}

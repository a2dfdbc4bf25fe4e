using Replanner.Cli.Output;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.Terminal;

namespace Replanner.Tests.Cli;

/// <summary>What the command line says of batteries, zones and emergencies.</summary>
public class FlightOutputTests
{
    private static string LongSearch => Repository.PathOf("examples/search-long.json");

    [Fact]
    public async Task A_plan_says_whether_its_route_fits_the_battery()
    {
        const string TooLong = @"needs about \d+\.\d Wh, more than the 50.0 Wh .* it will return to recharge";
        Assert.Matches(TooLong, await OutputAsync("plan", LongSearch));
        Assert.Contains("Wh of the 490.0 Wh", await OutputAsync("plan", LongSearch, "--capacity-wh", "500"));

        var (_, json, notes) = await RunAsync("plan", LongSearch, "--json");
        Assert.True(Plan.Parser.ParseJson(json).Routes[0].EnergyFlown > 50);
        Assert.Matches(TooLong, notes);
    }

    [Fact]
    public async Task A_long_search_returns_recharges_and_goes_on()
    {
        var output = await OutputAsync("simulate", LongSearch);
        Assert.Matches(@"0,0 +60.0 +start", output);
        Assert.Matches(@"(?s)searched.*guard .*recharged by .*taking up the route again.*searched", output);
        Assert.Matches(@"[1-9] recharges?, .* energy flown. Landed at 0,0 with", output);
        Assert.Contains("recharges", await OutputAsync("simulate", LongSearch, "--runs", "2", "--time-limit", "0.1"));
    }

    [Fact]
    public async Task A_vehicle_with_no_battery_shows_no_energy()
    {
        var spec = Specs.Example("search-long");
        spec.Search.Vehicles.Add(new SearchVehicle { Id = "v2", Station = "11,7" });
        var mixed = Printed(
            spec,
            """{"vehicleArrived": {"vehicleId": "v1", "nodeId": "0,1", "energy": 58, "visitedTarget": true}}""",
            """{"vehicleArrived": {"vehicleId": "v2", "nodeId": "10,6", "energy": 97, "visitedTarget": true}}""",
            """{"missionFinished": {}}"""
        );
        Assert.Matches("(?s)v1 +1 +0,1 +58.0 +searched.*v2 +1 +10,6 +searched.* 2.0 energy flown", mixed);
        Assert.DoesNotContain("energy", await OutputAsync(["simulate", .. GroundedExamples.Arguments("search")]));
    }

    [Theory]
    [MemberData(nameof(GroundedExamples.Kinds), MemberType = typeof(GroundedExamples))]
    public async Task A_zone_over_every_landing_site_is_accepted_with_a_warning(string kind)
    {
        await using var daemon = await TestDaemon.StartAsync();
        var id = await daemon.CreateAsync(await GroundedExamples.ImportAsync(kind, "--capacity-wh", "2000"));
        string[] server = ["--server", daemon.Address];
        var status = await OutputAsync(["mission", "show", id, .. server]);
        Assert.Matches("phase +on the ground", status);
        Assert.Matches("energy +2000.0", status);

        var harmless = await RunAsync(["mission", "change", id, "--no-fly", "47.6", "8.55", "50", .. server]);
        Assert.Equal((0, ""), (harmless.Code, harmless.Error));

        string[] overAll = ["--no-fly", "47.41", "8.55", "20000", "--json"];
        var (code, json, warnings) = await RunAsync(["mission", "change", id, .. overAll, .. server]);
        Assert.Equal((0, id), (code, Mission.Parser.ParseJson(json).Id));
        Assert.StartsWith("WARNING: ", warnings);
    }

    [Fact]
    public void A_stranded_vehicle_is_told_with_its_reasons_and_lands_at_no_node()
    {
        string[] events =
        [
            """{"commandIssued": {"vehicleId": "v1", "command": {"hold": {"reason": "no position"}}}}""",
            """{"routeUpdated": {"vehicleId": "v1", "steps": [{"nodeId": "1,1"}, {"nodeId": "emergency-landing"}]}}""",
            """{"commandIssued": {"vehicleId": "v1", "command": {"finish": {"reason": "no site"}}}}""",
            """{"missionFinished": {"outcome": "OUTCOME_STRANDED"}}""",
        ];
        var text = Printed(Specs.Example("search-long"), events);
        Assert.Matches("(?s)hold +no position.*1,1 > the nearest allowed point.*finish +no site", text);
        Assert.Contains("Landed away from any landing site.", text);
        Assert.DoesNotContain("Landed at", text);
    }

    [Theory]
    [InlineData(
        """{"goTo": {"nodeId": "emergency-landing"}}""",
        "go to the nearest allowed point, for an emergency landing"
    )]
    [InlineData("""{"hold": {"reason": "no position"}}""", "hold: no position")]
    [InlineData("""{"finish": {"reason": "no site"}}""", "finish: no site")]
    [InlineData("""{"finish": {}}""", "finish")]
    public void A_command_is_shown_with_its_reason(string json, string text) =>
        Assert.Equal(text, Text.Of(Command.Parser.ParseJson(json)));

    private static string Printed(MissionSpec spec, params string[] events)
    {
        using var output = new StringWriter();
        var printer = new EventPrinter(output, spec);
        foreach (var json in events)
            printer.Print(Event.Parser.ParseJson(json));
        return output.ToString();
    }
}

using Microsoft.Playwright;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;
using static Microsoft.Playwright.Assertions;
using static Replanner.Tests.Daemon.ConsolePageTests;

namespace Replanner.Tests.Daemon;

/// <summary>What the console shows of batteries, zones and vehicles that are in trouble.</summary>
public sealed class ConsoleSafetyTests(Chromium browser) : IClassFixture<Chromium>, IDisposable
{
    private const int ZoneRed = 0xc8502b;
    private const int DangerRed = 0xb93815;
    private const double CellM = 100;
    private const int GridSide = 8;
    private const double WhPerMetre = 0.01;

    private static readonly Field Field = new();

    public void Dispose() => Assert.Empty(browser.Faults);

    [Fact]
    public async Task A_search_goes_round_a_zone_and_home_to_recharge_and_resumes()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        var spec = GridMission("search");
        spec.Search.Fence = new() { Zones = { Rectangle(west: 110, south: -390, east: 390, north: -110) } };
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DropAsync(page, "search.json", MissionFiles.ToJson(spec));
        await Expect(page.Locator("#legend")).ToContainTextAsync("no-fly zone");
        await PressAsync(page, "Start");
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("on the ground");

        using var link = await daemon.LinkAsync("field");
        var command = await link.NextAsync();

        // Once the zone lies between it and its station, it reports barely enough to get there.
        while (!command.WayHome.Any(IsTurn))
            command = await link.ArriveAsync(command, energy: 23);
        command = await link.ArriveAsync(command, energy: 1.05 * WhPerMetre * LengthOf(command.WayHome));
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("returning to 0,0");
        await Expect(page.Locator("#vehicles")).ToContainTextAsync(" of 24 · risk");
        await Expect(page.Locator("#legend")).ToContainTextAsync("after a recharge");
        await Expect(page.Locator("#chart-title")).ToContainTextAsync("Energy of v1");
        Assert.NotEmpty(command.GoTo.Via);

        command = await link.ArriveAsync(command, energy: 0.2);
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("recharging");
        await link.SendAsync(
            new()
            {
                Recharged = new() { CommandId = command.Id, Energy = 24 },
            }
        );
        await link.ArriveAsync(await link.NextAsync(), energy: 16);
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Recharged at 0,0, to 24");
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("16 of 24");
        await Expect(page.Locator("#legend")).Not.ToContainTextAsync("after a recharge");
        await TrackKeepsOutOfZoneAsync(page);

        await page.ReloadAsync();
        await Expect(page.Locator("#timeline")).ToContainTextAsync("taking up the route again");
        await TrackKeepsOutOfZoneAsync(page);
    }

    [Fact]
    public async Task An_isolated_mission_says_why_and_can_be_retried()
    {
        var steps = new StepControl();
        await using var daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Console = new(Replanner.Daemon.DaemonOptions.FreeLoopbackPort),
                Step = steps.Step,
            }
        );
        var id = await daemon.CreateAsync(GridMission("search"));
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("waiting for a vehicle");

        steps.Fail<Replanner.Missions.MissionInput.Hello>(new InvalidOperationException());
        using var link = await daemon.LinkAsync(id);
        await Expect(page.Locator("#warnings")).ToContainTextAsync("isolated: a step failed");
        await Expect(page.Locator("#missions")).ToContainTextAsync("isolated");
        await PressAsync(page, "Retry");
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("waiting for a vehicle");
    }

    [Fact]
    public async Task A_simulated_coverage_recharges_and_is_ended_by_a_zone_over_the_whole_grid()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DropAsync(page, "coverage.json", MissionFiles.ToJson(GridMission("coverage")));
        await PressAsync(page, "Simulate");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("taking up the route again");
        await Expect(page.Locator("#chart-title")).ToContainTextAsync("Energy of v1");

        var id = await page.Locator("#title").InnerTextAsync();
        var zone = Rectangle(west: -20, south: -820, east: 820, north: 20);
        await daemon.ChangeAsync(id, $$"""{"changes": [{"addZone": {{zone}} }]}""");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Mission over");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Finished: ");
    }

    [Fact]
    public async Task A_zone_drawn_over_the_only_depot_is_warned_of_and_the_vehicle_is_followed_to_its_landing()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();

        // The targets put the depot in the middle of the map.
        await daemon.CreateAsync(Field.Mission((1000, 0), (-1000, 0), (0, 1000), (0, -1000)));
        using var link = await daemon.LinkAsync("field");
        var (east, north) = Field.Offset((await link.NextAsync()).GoTo.Geo);
        await SampleAsync(daemon, link, energy: 98, Field.At(east * 0.15, north * 0.15));
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DrawSquareInMiddleAsync(page, halfSide: 90);
        await PressAsync(page, "Add the zone");

        await Expect(page.Locator("#warnings")).ToContainTextAsync("v1 can reach no landing site");
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("emergency landing");
        await Expect(page.Locator("#timeline .is-warning").First).ToContainTextAsync("leaving the zone to land");
        await ShowsAsync(page, "map", DangerRed);

        await link.ArriveAsync(await link.NextAsync(), energy: 95);
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("stranded");
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("lands at the nearest allowed point");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Finished: no landing site can be reached");
        await PressAsync(page, "Dismiss");
        await Expect(page.Locator("#warnings")).ToBeHiddenAsync();

        await page.ReloadAsync();
        await Expect(page.Locator("#warnings")).ToContainTextAsync("v1 can reach no landing site");
        await ShowsAsync(page, "map", DangerRed);
    }

    [Theory]
    [InlineData("search")]
    [InlineData("coverage")]
    public async Task A_zone_added_elsewhere_over_a_grids_station_is_warned_of_and_its_landing_is_marked(string kind)
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        using var link = await daemon.LinkAsync(await daemon.CreateAsync(GridMission(kind)));
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await link.NextAsync();
        await SampleAsync(daemon, link, energy: 23.8, Field.At(60, -60));
        await Expect(page.Locator("#timeline")).ToContainTextAsync("first route");
        await AddZoneAsync(daemon, Rectangle(west: -500, south: -300, east: 250, north: 500));

        await Expect(page.Locator("#warnings")).ToContainTextAsync("v1 can reach no landing site");
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("emergency landing");
        await ShowsAsync(page, "map", DangerRed);
        await link.ArriveAsync(await link.NextAsync(), energy: 21);
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("stranded");
    }

    [Fact]
    public async Task A_vehicle_that_is_stopped_says_why_and_its_way_round_is_drawn_from_where_it_was()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        using var link = await daemon.LinkAsync(await daemon.CreateAsync(Field.Mission((2000, 0))));
        await link.NextAsync();
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("to t1");
        await AddZoneAsync(daemon, Rectangle(west: 900, south: -200, east: 1100, north: 300));
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("stopped between nodes");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Stopped: no path can be drawn");
        await Expect(page.Locator("#warnings")).ToContainTextAsync("until it sends a position");
        Assert.NotNull((await link.NextAsync()).Hold);

        await SampleAsync(daemon, link, energy: 93, Field.At(700, 0));
        await Expect(page.Locator("#vehicles")).ToContainTextAsync("to t1");
        await link.ArriveAsync(await link.NextAsync(), energy: 78);
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("1 of 1");
        await TrackKeepsOutOfZoneAsync(page);
    }

    [Fact]
    public async Task A_zone_drawn_on_a_grid_lies_where_it_was_drawn()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        await daemon.CreateAsync(GridMission("coverage"));
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DrawSquareInMiddleAsync(page, halfSide: 40);
        await page.ClickAsync("#map");
        await PressAsync(page, "Undo a corner");
        await PressAsync(page, "Add the zone");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Zone added");

        var stored = await daemon.Missions.GetMissionAsync(new() { MissionId = "field" }, TestDaemon.Patience);
        var zone = Assert.Single(stored.Mission.Spec.Coverage.Fence.Zones);
        var corners = zone.Polygon.Select(Field.Offset).ToList();
        Assert.True(zone.Exclusion);
        Assert.Equal(4, corners.Count);
        Assert.Equal(GridSide * CellM / 2, corners.Average(corner => corner.East), tolerance: 3);
        Assert.Equal(-GridSide * CellM / 2, corners.Average(corner => corner.North), tolerance: 3);
    }

    [Theory]
    [InlineData("recon")]
    [InlineData("assignment")]
    public async Task A_zone_can_be_drawn_among_nodes(string example)
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        await daemon.CreateAsync(Specs.Example(example));
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DrawSquareInMiddleAsync(page, halfSide: 30);
        await PressAsync(page, "Add the zone");
        await Expect(page.Locator("#legend")).ToContainTextAsync("no-fly zone");
        await ShowsAsync(page, "map", ZoneRed);
    }

    [Fact]
    public async Task A_mission_with_no_positions_offers_no_zone()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        await daemon.CreateAsync(Patrols.Spec("s-t:10 t*"));
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await Expect(page.Locator("#actions")).ToContainTextAsync("Cancel the mission");
        await Expect(page.Locator("#actions")).Not.ToContainTextAsync("zone");
    }

    /// <summary>A grid south-east of the field's home, with a battery that lasts for some 2 km.</summary>
    private static MissionSpec GridMission(string kind)
    {
        var isSearch = kind == "search";
        var map = isSearch ? """ "horizon": 40, "hotSpots": {"count": 3, "spread": 2, "seed": 3}, """ : "";
        var cells = isSearch ? "" : """ "battery": 30, """;
        return Specs.Parse(
            $$$"""
            {"id": "field", "{{{kind}}}": {"width": {{{GridSide}}}, "height": {{{GridSide}}}, {{{map}}}
             "ground": {"origin": {{{Field.At(0, 0)}}}, "cellSizeM": {{{CellM}}} },
             "vehicles": [{"id": "v1", {{{cells}}} "capacity": 24,
              "energyModel": {"whPerKm": 10, "uncertainty": 0.2, "sharedUncertainty": 0, "windUncertaintyMps": 0}}]}}
            """
        );
    }

    private static bool IsTurn(Waypoint point) => point.NodeId.Length == 0;

    /// <summary>In metres.</summary>
    private static double LengthOf(IEnumerable<Waypoint> way)
    {
        var points = way.Select(point => Field.Offset(point.Geo)).ToList();
        return points.Zip(points.Skip(1), (a, b) => double.Hypot(a.East - b.East, a.North - b.North)).Sum();
    }

    private static Zone Rectangle(double west, double south, double east, double north) =>
        Field.Polygon(true, (west, south), (east, south), (east, north), (west, north));

    private static Task<Mission> AddZoneAsync(TestDaemon daemon, Zone zone) =>
        daemon.ChangeAsync("field", $$"""{"changes": [{"addZone": {{zone}} }]}""");

    private static async Task SampleAsync(TestDaemon daemon, TestLink link, double energy, GeoPoint position)
    {
        var sample = new Sample { Energy = energy, Position = position };
        await link.SendAsync(new() { Sample = sample });
        await TestDaemon.UntilAsync(async () => (await daemon.StatusAsync("field")).Vehicles[0].Position is not null);
    }

    /// <summary>Taps the corners of a square, whose size is in pixels.</summary>
    private static async Task DrawSquareInMiddleAsync(IPage page, int halfSide)
    {
        await PressAsync(page, "Draw a no-fly zone");
        await Expect(page.Locator("#map")).ToHaveClassAsync("is-picking");
        var map = (await page.Locator("#map").BoundingBoxAsync())!;
        foreach (var (x, y) in new[] { (-1, -1), (1, -1), (1, 1), (-1, 1) })
            await page.Mouse.ClickAsync(map.X + map.Width / 2 + x * halfSide, map.Y + map.Height / 2 + y * halfSide);
    }

    /// <summary>Waits until the map shows a rectangular zone, and a track that keeps out of it.</summary>
    private static Task<IJSHandle> TrackKeepsOutOfZoneAsync(IPage page) =>
        page.WaitForFunctionAsync(
            """
            ([zoneColour, trackColour]) => {
              const canvas = document.getElementById('map');
              const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
              const pixelsOf = (colour) => {
                const pixels = [];
                for (let i = 0; i < data.length; i += 4) {
                  const isOpaque = data[i + 3] === 255;
                  if (isOpaque && (data[i] << 16 | data[i + 1] << 8 | data[i + 2]) === colour)
                    pixels.push([(i / 4) % canvas.width, Math.floor(i / 4 / canvas.width)]);
                }
                return pixels;
              };
              const zone = pixelsOf(zoneColour);
              const track = pixelsOf(trackColour);
              const margin = 6;
              const bounds = [0, 1].map((axis) => zone.map((pixel) => pixel[axis])).map((values) =>
                [Math.min(...values) + margin, Math.max(...values) - margin]);
              const isInside = (pixel) => bounds.every(([low, high], axis) => pixel[axis] > low && pixel[axis] < high);
              return zone.length > 0 && track.length > 0 && !track.some(isInside);
            }
            """,
            new object[] { ZoneRed, Blue },
            new() { PollingInterval = 200 }
        );
}

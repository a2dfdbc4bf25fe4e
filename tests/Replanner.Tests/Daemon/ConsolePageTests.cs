using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;
using static Microsoft.Playwright.Assertions;

namespace Replanner.Tests.Daemon;

public sealed class ConsolePageTests(Chromium browser) : IClassFixture<Chromium>, IDisposable
{
    // Colours that the page draws with.
    private const int Orange = 0xd9730d;
    internal const int Blue = 0x0b6bb0;

    public void Dispose() => Assert.Empty(browser.Faults);

    internal static Task PressAsync(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    internal static async Task DropAsync(IPage page, string name, string text)
    {
        await page.WaitForSelectorAsync("body.is-operator");
        await page.EvaluateAsync(
            """
            ([name, text]) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], name));
              dispatchEvent(new DragEvent('drop', { dataTransfer }));
            }
            """,
            new[] { name, text }
        );
    }

    private static Task DropExampleAsync(IPage page, string name) =>
        DropAsync(page, name, File.ReadAllText(Repository.PathOf($"examples/{name}")));

    /// <summary>Waits until a canvas has, or lacks, pixels of a colour.</summary>
    internal static Task<IJSHandle> ShowsAsync(IPage page, string canvas, int colour, bool shows = true) =>
        page.WaitForFunctionAsync(
            """
            ([id, colour, shows]) => {
              const canvas = document.getElementById(id);
              const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
              for (let i = 0; i < data.length; i += 4) {
                const isOpaque = data[i + 3] === 255;
                if (isOpaque && (data[i] << 16 | data[i + 1] << 8 | data[i + 2]) === colour) return shows;
              }
              return !shows;
            }
            """,
            new object[] { canvas, colour, shows },
            new() { PollingInterval = 200 }
        );

    [Theory]
    [InlineData("fleet.json", "patrol", "Energy of large")]
    [InlineData("search.json", "search", "Steps")]
    [InlineData("coverage.json", "coverage", "Steps")]
    [InlineData("recon.json", "recon", "Steps")]
    [InlineData("assignment.json", "assignment", "Timetable")]
    public async Task Each_kind_is_planned_from_a_dropped_file_and_drawn_as_it_is_simulated(
        string file,
        string kind,
        string chart
    )
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DropExampleAsync(page, file);
        await Expect(page.Locator("#subtitle")).ToContainTextAsync($"{kind} · planned by");
        Assert.Empty((await daemon.Missions.ListMissionsAsync(new(), TestDaemon.Patience)).Missions);

        await page.GetByRole(AriaRole.Button, new() { Name = "Simulate" }).DblClickAsync();
        await Expect(page.Locator("#subtitle")).ToHaveTextAsync(new Regex($@"^{kind} · .* · [1-9]\d* of \d+"));
        await Expect(page.Locator("#chart-title")).ToContainTextAsync(chart);
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Plan: first route");
        await Expect(page.Locator("#missions")).ToContainTextAsync("-simulated-");
        await ShowsAsync(page, "map", Orange);
        await ShowsAsync(page, "chart", Blue);
        Assert.Single((await daemon.Missions.ListMissionsAsync(new(), TestDaemon.Patience)).Missions);
    }

    [Fact]
    public async Task The_page_waits_for_a_daemon_that_has_no_room_and_says_why()
    {
        await using var daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Console = new(Replanner.Daemon.DaemonOptions.FreeLoopbackPort),
                Limits = new() { Missions = 1 },
            }
        );
        var other = await daemon.CreateAsync(Patrols.Spec("s-t:10 t*"));
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DropExampleAsync(page, "recon.json");
        await page.GetByRole(AriaRole.Button, new() { Name = "Simulate" }).ClickAsync();
        await Expect(page.Locator("#link")).ToContainTextAsync("--max-missions");

        await daemon.Missions.CancelMissionAsync(new() { MissionId = other }, TestDaemon.Patience);
        await Expect(page.Locator("#missions")).ToContainTextAsync("-simulated-");
    }

    [Fact]
    public async Task An_operator_sets_the_battery_starts_adds_a_target_and_cancels()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DropAsync(page, "broken.plan", """{"fileType": "Plan", """);
        await Expect(page.Locator("#error")).ToContainTextAsync("broken.plan");
        await DropExampleAsync(page, "orchard.plan");
        await Expect(page.Locator("#figures")).ToContainTextAsync("8 of 8");
        await page.FillAsync("[name=capacityWh]", "45");
        await page.PressAsync("[name=capacityWh]", "Tab");
        await Expect(page.Locator("#notes")).ToContainTextAsync("Left out:");
        await Expect(page.Locator("#figures")).ToContainTextAsync("A vehicle lost");

        await PressAsync(page, "Start");
        await PressAsync(page, "Add a target");
        await Expect(page.Locator("#map")).ToHaveClassAsync("is-picking");
        await page.ClickAsync("#map");
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("0 of 9");
        var stored = await daemon.Missions.GetMissionAsync(new() { MissionId = "orchard" }, TestDaemon.Patience);
        var patrol = stored.Mission.Spec.Patrol;
        Assert.Equal(45, patrol.Vehicles[0].Capacity);

        // The click was in the middle of the map, which is fitted to the other nodes.
        var latitudes = patrol.Nodes.SkipLast(1).Select(node => node.Geo.LatitudeDeg).ToList();
        Assert.Equal((latitudes.Min() + latitudes.Max()) / 2, patrol.Nodes[^1].Geo.LatitudeDeg, 1e-4);

        await PressAsync(page, "Cancel the mission");
        Assert.Equal(MissionPhase.Waiting, (await daemon.StatusAsync("orchard")).Phase);
        await PressAsync(page, "Yes, cancel and land");
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("cancelled");
    }

    [Fact]
    public async Task It_follows_a_flight_across_a_restart_of_the_daemon_and_goes_back_in_it()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        var spec = Specs.Example("orchard");
        await daemon.CreateAsync(spec);
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await Expect(page.Locator("#timeline")).ToContainTextAsync("first route");

        daemon.Options = daemon.Options with
        {
            Console = new(new IPEndPoint(IPAddress.Loopback, new Uri(page.Url).Port)),
        };
        await daemon.StopAsync();
        await Expect(page.Locator("#link")).ToHaveTextAsync("reconnecting");
        await daemon.RestartAsync();
        await new Replanner.Cli.RemoteFlight(daemon.Channel, spec.Read()).FlyAsync(
            TimeSpan.Zero,
            _ => { },
            null,
            TestContext.Current.CancellationToken
        );
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Mission over");
        await Expect(page.Locator("#subtitle")).ToHaveTextAsync("patrol · completed · 7 of 7 targets visited");
        await Expect(page.Locator("#scrub"))
            .ToHaveAttributeAsync("max", $"{(await daemon.WatchToEndAsync("orchard")).Count}");

        const int Visited = 0x0a8f68;
        await ShowsAsync(page, "map", Visited);
        await page.FillAsync("#scrub", "2");
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("0 of 7");
        await ShowsAsync(page, "map", Visited, shows: false);
        await PressAsync(page, "Live");
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("7 of 7");
    }

    [Fact]
    public async Task A_mission_that_is_made_anew_under_the_same_id_takes_the_old_ones_place()
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        await daemon.CreateAsync(new MissionSpec(Specs.Example("orchard")) { Id = "m" });
        await daemon.Missions.CancelMissionAsync(new() { MissionId = "m" }, TestDaemon.Patience);
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Cancelled");
        await daemon.Missions.DeleteMissionAsync(new() { MissionId = "m" }, TestDaemon.Patience);
        await daemon.CreateAsync(new MissionSpec(Specs.Example("recon")) { Id = "m" });
        await Expect(page.Locator("#subtitle")).ToContainTextAsync("recon · waiting");
        await Expect(page.Locator("#timeline")).Not.ToContainTextAsync("Cancelled");
        await Expect(page.Locator("#error")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_daemon_that_has_gone_silent_is_not_shown_as_connected()
    {
        using var demo = ChildProcess.Replanner("demo", "--console", "127.0.0.1:0", "--pace", "0.5");
        var page = await browser.OpenAsync(await demo.AnnouncedAsync("console on "));
        await Expect(page.Locator("#timeline")).ToContainTextAsync("first route");
        await demo.SignalAsync("STOP");
        await Expect(page.Locator("#link")).ToHaveTextAsync("reconnecting");
        await demo.SignalAsync("CONT");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("Mission over");
    }

    [Fact]
    public async Task Markup_in_names_is_shown_as_text()
    {
        const string Markup = "<b class=planted>x&amp;</b>";
        await using var daemon = await TestDaemon.WithConsoleAsync();
        var spec = new MissionSpec(new Field().Mission((500, 0), (90_000, 0))) { Id = Markup };
        spec.Patrol.Vehicles[0].Id = Markup;
        spec.Patrol.Nodes[2].Id = Markup;
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!);
        await DropAsync(page, "<b class=planted>.json", MissionFiles.ToJson(spec));
        await Expect(page.Locator("#notes")).ToContainTextAsync(Markup);
        await Expect(page.Locator(".planted")).ToHaveCountAsync(0);
        await PressAsync(page, "Start");
        foreach (var part in new[] { "#title", "#missions", "#vehicles", "#timeline", "#chart-title" })
            await Expect(page.Locator(part)).ToContainTextAsync(Markup);
        await Expect(page.Locator(".planted")).ToHaveCountAsync(0);
    }

    [Theory]
    [InlineData(768, 1024)]
    [InlineData(1024, 768)]
    public async Task A_reader_signs_in_on_a_tablet_and_sees_everything_but_the_controls(int width, int height)
    {
        await using var daemon = await TestDaemon.WithConsoleAsync();
        await daemon.CreateAsync(Specs.Example("fleet"));
        daemon.Options = daemon.Options with { Security = ConsoleSiteTests.Roles };
        await daemon.RestartAsync();
        var page = await browser.OpenAsync(daemon.Server.ConsoleUrl!, width, height);
        await page.FillAsync("#token", "read-only-secret-01");
        await PressAsync(page, "Sign in");
        await Expect(page.Locator("#timeline")).ToContainTextAsync("first route");
        foreach (var part in new[] { "#map", "#chart", "#vehicles", "#scrub" })
            await Expect(page.Locator(part)).ToBeInViewportAsync(new() { Ratio = 0.99f });
        await Expect(page.Locator("#actions")).ToBeHiddenAsync();
        await Expect(page.Locator("#open")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task Tiles_are_asked_for_where_the_mission_is_and_only_if_there_is_a_source()
    {
        var source = $"http://127.0.0.1:{TestDaemon.FreePort()}";
        await using var daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Console = new(Replanner.Daemon.DaemonOptions.FreeLoopbackPort) { Tiles = source + "/{z}/{x}/{y}.png" },
            }
        );
        await daemon.CreateAsync(new Field(latitude: 0.001, longitude: 90.001).Mission((500, 0), (0, 500)));
        await browser.OpenAsync(daemon.Server.ConsoleUrl!);

        // At any zoom, the mission's tile is three quarters of the way east and just north of the equator.
        string TileAt(int zoom) => $"{source}/{zoom}/{3 << (zoom - 2)}/{(1 << (zoom - 1)) - 1}.png";
        var tiles = Enumerable.Range(12, 8).Select(TileAt).ToList();
        await TestDaemon.UntilAsync(() => Task.FromResult(browser.Faults.Any(tiles.Contains)));
        await browser.OpenAsync("about:blank");
    }
}

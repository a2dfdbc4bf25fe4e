using System.Text.Json.Nodes;
using Replanner.Api.Client;
using Replanner.Tests.Daemon;
using Replanner.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Replanner.Tests.Deploy;

/// <summary>Runs what `.ci/packages` has built from a fresh clone.</summary>
public class PackageTests(Chromium browser) : IClassFixture<Chromium>
{
    private static string Built(string path)
    {
        var folder = Environment.GetEnvironmentVariable("REPLANNER_PACKAGES");
        Assert.SkipWhen(
            string.IsNullOrEmpty(folder),
            "needs REPLANNER_PACKAGES, a folder that .ci/packages has filled"
        );
        return Path.Combine(folder, path);
    }

    [Theory]
    [InlineData("tool/replanner")]
    [InlineData("linux-x64/replanner")]
    [InlineData("linux-arm64/replanner")]
    public async Task The_demo_flies_outside_the_checkout(string program)
    {
        using var folder = new TemporaryFolder();
        string[] command = [Built(program), "demo"];
        using var demo = ChildProcess.StartIn(
            folder.Path,
            [],
            program.Contains("arm64")
                ? [Repository.NeedProgram("qemu-aarch64"), "-L", "/usr/aarch64-linux-gnu", .. command]
                : command
        );
        Assert.Contains("7 of 7", await demo.OutputAsync());
    }

    [Fact]
    public async Task The_native_build_is_small_and_serves_every_kind_with_reflection_metrics_and_the_console()
    {
        var program = Built("linux-x64/replanner");
        Assert.InRange(new DirectoryInfo(Built("linux-x64")).GetFiles().Sum(file => file.Length), 1, 40_000_000);
        using var folder = new TemporaryFolder();
        using var serve = ChildProcess.Start(
            program,
            "serve",
            "--listen",
            "127.0.0.1:0",
            "--data-dir",
            folder.Path,
            "--console",
            "127.0.0.1:0",
            "--metrics",
            "127.0.0.1:0"
        );
        var address = await serve.ListeningAsync();
        var console = await serve.AnnouncedAsync("console on ");
        var metrics = await serve.AnnouncedAsync("metrics on ");
        string[] files =
        [
            "search.json",
            "search-long.json",
            "coverage.json",
            "recon.json",
            "assignment.json",
            "fleet.json",
            "orchard.plan",
        ];
        foreach (var file in files)
        {
            using var flight = ChildProcess.Start(
                program,
                "simulate",
                Repository.PathOf($"examples/{file}"),
                "--server",
                address,
                "--json"
            );
            Assert.Contains("MISSION_PHASE_FINISHED", JsonNode.Parse(await flight.OutputAsync())!.ToJsonString());
        }

        using var channel = DaemonAddress.Connect(address);
        await MissionServiceTests.AssertReflectsAsync(channel);
        using var http = new HttpClient();
        Assert.Contains(
            "replanner_replans",
            await http.GetStringAsync($"http://{metrics}/metrics", TestContext.Current.CancellationToken)
        );
        var page = await browser.OpenAsync(console);
        await Expect(page.Locator("#subtitle")).ToHaveTextAsync("patrol · completed · 8 of 8 targets visited");
        await page.SetInputFilesAsync("#files", Repository.PathOf("examples/orchard.plan"));
        await Expect(page.Locator("#figures")).ToContainTextAsync("A vehicle lost");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task The_example_program_runs_on_the_packed_libraries()
    {
        var program = Built("dotnet-client/DotnetClient");
        await using var daemon = await TestDaemon.StartAsync();
        using var client = ChildProcess.Start(program, daemon.Address, Terminal.Orchard);
        Assert.Matches(@"(?s)^planned: reward \d.*finished: Completed", await client.OutputAsync());
    }
}

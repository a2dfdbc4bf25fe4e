using System.Xml.Linq;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Cli;

public class KindTests
{
    public static TheoryData<string> Examples => ["fleet", "search", "search-long", "coverage", "recon", "assignment"];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Each_example_is_planned_checked_drawn_flown_on_a_daemon_and_replayed(string name)
    {
        await using var daemon = await TestDaemon.StartAsync();
        var file = Repository.PathOf($"examples/{name}.json");
        var folder = daemon.Folder;
        var plan = folder.Write("plan.json", await Terminal.OutputAsync("plan", file, "--json", "--time-limit", "0.5"));
        Assert.StartsWith("The plan is sound", await Terminal.OutputAsync("check", file, "--plan", plan));
        Assert.Equal(
            1,
            (await Terminal.RunAsync("check", file, "--plan", folder.Write("empty.json", """{"objective": 9}"""))).Code
        );
        var picture = await Terminal.OutputAsync(
            "export",
            file,
            "--format",
            "svg",
            "--out",
            folder.Path,
            "--time-limit",
            "0.1"
        );
        Assert.NotNull(XDocument.Load(picture.Trim()).Root);

        var flown = await Terminal.OutputAsync(
            "simulate",
            file,
            "--server",
            daemon.Address,
            "--id",
            "m",
            "--time-limit",
            "0.3"
        );
        Assert.Equal(MissionPhase.Finished, (await daemon.StatusAsync("m")).Phase);
        await daemon.RestartAsync();
        Assert.Equal(flown, await Terminal.OutputAsync("replay", "m", "--data-dir", folder.Path));
        Assert.Contains("so far", await Terminal.OutputAsync("mission", "show", "m", "--server", daemon.Address));
        Assert.Contains(
            "Means over 3 flights",
            await Terminal.OutputAsync("simulate", file, "--runs", "3", "--time-limit", "0.1")
        );
    }

    [Fact]
    public async Task A_find_on_the_link_ends_a_search()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var output = await Terminal.OutputAsync(
            "simulate",
            Repository.PathOf("examples/search.json"),
            "--server",
            daemon.Address,
            "--real-target",
            "4,1",
            "--time-limit",
            "0.3"
        );
        Assert.Contains("Mission ended with a find", output);
    }

    [Fact]
    public async Task A_change_of_another_kind_is_refused_by_name()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var id = await daemon.CreateAsync(new MissionSpec(Specs.Example("coverage")) { TimeLimitSeconds = 0.05 });
        Assert.Contains(
            "found does not apply to coverage",
            (await Terminal.RunAsync("mission", "change", id, "--found", "1,1", "--server", daemon.Address)).Error
        );
        await Terminal.OutputAsync(
            "mission",
            "change",
            id,
            "--add-sensor",
            "1",
            "2",
            "0.5",
            "--server",
            daemon.Address
        );
    }

    [Theory]
    [InlineData("0.1,0,0.25\n0,0.5,1e-2\n")]
    [InlineData("Lost hiker\r\n0,1;0;0,25\r\n\r\n0;50%;0,01;\r\n")]
    [InlineData("0.1\t0\t0.25\n0\t0.5\t0.01")]
    [InlineData(
        "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 5e6\ncellsize 30\nNODATA_value -9999\n"
            + "0.1 -9999 0.25\n0 0.5\n0.01\n"
    )]
    public void A_map_is_the_same_in_each_form(string text)
    {
        var search = Files
            .Load(
                new ImportOptions
                {
                    Kinds = new() { Horizon = 5, Stations = ["1,1", "2,0"] },
                },
                text
            )
            .Spec.Search;
        Assert.Equal((3u, 2u, null), (search.Width, search.Height, search.Ground));
        Assert.Equal([0.1, 0, 0.25, 0, 0.5, 0.01], search.Probabilities);
        Assert.Equal(["1,1", "2,0"], search.Vehicles.Select(vehicle => vehicle.Station));
    }

    [Theory]
    [InlineData("0.1,0.2\n0.3\n", "line 2: has 1 numbers, and the first row 2")]
    [InlineData("0.1,0.2\n0.3,7\n", "line 2, column 2: 7 is above 1")]
    [InlineData("Map 1\n0.1,n/a,0\n0,0,0\n", "line 2, column 2: \"n/a\" is not a number")]
    [InlineData("0.1,,0.2\n", "line 1, column 2: \"\" is not a number")]
    [InlineData(
        "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n0 0 0",
        "has 3 values, and its header promises 2 by 2"
    )]
    public void A_bad_map_names_its_line(string text, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<Replanner.Planning.InvalidInputException>(() =>
                    Files.Load(new ImportOptions { Kinds = new() { Horizon = 5 } }, text)
                )
                .Message
        );

    [Fact]
    public async Task A_grid_in_degrees_is_tied_to_the_ground_and_an_autopilot_flies_its_cells()
    {
        const string Grid = "ncols 3\nnrows 2\nxllcorner 8\nyllcorner 46.998\ncellsize 0.001\n0 0 0\n0 0 0.5\n";
        var spec = Files.Load(new ImportOptions { Kinds = new() { Horizon = 5 } }, Grid).Spec;
        var corner = spec.Read().PlaceOf(5)!;
        Assert.Equal((46.9985, 8.0025), (Math.Round(corner.LatitudeDeg, 6), Math.Round(corner.LongitudeDeg, 6)));

        await using var field = await Airfield.OpenAsync(spec, """ "lat": 46.9995, "lon": 8.0005 """, mayLaunch: true);
        await field.UntilAsync(() => field.MetresTo(corner) < 4);
        Assert.Equal(30, field.Mock["height"], 1);
        await field.FinishAsync();
        Assert.Equal((Outcome.Completed, 0.5), (field.Bridge.Outcome, (await field.StatusAsync()).Reward));
    }

    [Fact]
    public async Task A_sweep_trades_time_for_probability()
    {
        using var folder = new TemporaryFolder();
        var map = folder.Write("map.csv", "0,0.02,0.3\n0.08,0.1,0.5");
        var points = Sweep
            .Parser.ParseJson(await Terminal.OutputAsync("sweep", map, "--horizon", "7", "--json"))
            .Points;
        double[] found = [.. points.Select(point => Math.Round(point.Plan.Figures["probability"], 9))];
        Assert.Equal((11, 0, 1), (found.Length, found[0], found[^1]));
        Assert.Equal(found.Order(), found);
    }
}

using Microsoft.Playwright;

namespace Replanner.Load;

internal static class Frames
{
    // Every frame zooms, so every frame draws the whole map anew.
    private const string TimeFrames = """
        async () => {
          const times = [];
          while (times.length <= 600) {
            const deltaY = times.length % 60 < 30 ? 3 : -3;
            const zoom = new WheelEvent('wheel', { deltaY, clientX: 630, clientY: 350 });
            document.getElementById('map').dispatchEvent(zoom);
            times.push(await new Promise(requestAnimationFrame));
          }
          return times.slice(1).map((time, i) => time - times[i]).sort((a, b) => a - b);
        }
        """;

    public static async Task RunAsync(FileInfo chromium, TextWriter output, CancellationToken cancellation)
    {
        using var driver = await Playwright.CreateAsync();
        await using var browser = await driver.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium.FullName,
                Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
            }
        );
        foreach (var targets in new[] { 10, 1000 })
        {
            using var folder = new ScratchFolder();
            using var daemon = await Server.DaemonAsync(folder, more: ["--console", "127.0.0.1:0"]);
            var file = Path.Combine(folder.Path, "targets.csv");
            await File.WriteAllLinesAsync(file, RandomMission(targets), cancellation);

            var page = await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1360, Height = 820 },
                }
            );
            await page.GotoAsync(await daemon.AnnouncedAsync());
            await page.WaitForSelectorAsync("body.is-operator");
            await page.SetInputFilesAsync("#files", file);
            await page.GetByRole(AriaRole.Button, new() { Name = "Simulate" }).ClickAsync(new() { Timeout = 120_000 });
            await page.WaitForSelectorAsync("#timeline li");
            var times = await page.EvaluateAsync<double[]>(TimeFrames);
            output.WriteLine(
                $"{targets} targets: {1000 / times.Average():F0} frames a second; "
                    + $"median {times[times.Length / 2]:F1} ms, "
                    + $"99th percentile {times[times.Length * 99 / 100]:F1}, longest {times[^1]:F1}"
            );
            await page.CloseAsync();
        }
    }

    /// <summary>The lines of a table with targets at random about a home.</summary>
    private static List<string> RandomMission(int targets)
    {
        var random = new Random(1);
        List<string> lines = ["latitude,longitude,role", "47.01,8.015,home"];
        for (var i = 0; i < targets; i++)
        {
            var latitude = 47 + 0.02 * random.NextDouble();
            var longitude = 8 + 0.03 * random.NextDouble();
            lines.Add(FormattableString.Invariant($"{latitude},{longitude},target"));
        }
        return lines;
    }
}

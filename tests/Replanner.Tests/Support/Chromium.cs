using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Replanner.Tests.Support;

/// <summary>One browser for a class of tests, started when the first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright? _driver;
    private IBrowser? _browser;

    /// <summary>Errors in the open page's scripts, and its requests to anywhere but the console.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public async Task<IPage> OpenAsync(string url, int width = 1360, int height = 820)
    {
        var program = Repository.NeedProgram("chromium");
        _driver ??= await Playwright.CreateAsync();
        _browser ??= await _driver.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = program,
                Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
            }
        );
        await Task.WhenAll(_browser.Contexts.ToList().Select(context => context.CloseAsync()));
        Faults.Clear();
        Assertions.SetDefaultExpectTimeout(60_000);

        var page = await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = height },
            }
        );
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Request += (_, request) =>
        {
            if (new Uri(request.Url).Authority != new Uri(url).Authority)
                Faults.Enqueue(request.Url);
        };
        await page.GotoAsync(url);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _driver?.Dispose();
    }
}

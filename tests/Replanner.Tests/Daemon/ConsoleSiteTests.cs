using System.Net;
using System.Net.Http.Headers;
using Replanner.Daemon;
using Replanner.Daemon.Security;
using Replanner.Tests.Support;

namespace Replanner.Tests.Daemon;

public class ConsoleSiteTests
{
    internal static SecurityOptions Roles =>
        new()
        {
            Tokens = Tokens.Parse(
                [
                    ("1", "operator operator-secret-0001"),
                    ("2", "read-only read-only-secret-01"),
                    ("3", "vehicle vehicle-secret-0001 */v1"),
                ],
                "tokens"
            ),
        };

    internal static async Task<(HttpStatusCode Status, string Text)> CallAsync(
        string console,
        string call,
        string json = "{}",
        Action<HttpRequestMessage>? alter = null
    )
    {
        using var client = new HttpClient();
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{console}/api/{call}")
        {
            Content = new StringContent(json, new MediaTypeHeaderValue("application/json")),
        };
        alter?.Invoke(request);
        using var response = await client.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task It_is_off_unless_asked_for_and_on_a_network_it_needs_what_the_daemon_needs()
    {
        await using var daemon = await TestDaemon.StartAsync();
        Assert.Null(daemon.Server.ConsoleUrl);
        var refusal = await Assert.ThrowsAsync<Replanner.Planning.InvalidInputException>(() =>
            DaemonServer.StartAsync(daemon.Options with { Console = new(new IPEndPoint(IPAddress.Any, 0)) })
        );
        Assert.Equal("--console", refusal.Field);
    }

    [Theory]
    [InlineData("wrong-secret-000001", HttpStatusCode.Unauthorized, HttpStatusCode.Unauthorized)]
    [InlineData("vehicle-secret-0001", HttpStatusCode.Forbidden, HttpStatusCode.Forbidden)]
    [InlineData("read-only-secret-01", HttpStatusCode.NotFound, HttpStatusCode.Forbidden)]
    [InlineData("operator-secret-0001", HttpStatusCode.NotFound, HttpStatusCode.BadRequest)]
    public async Task Each_role_gets_as_far_as_it_may(string token, HttpStatusCode reading, HttpStatusCode writing)
    {
        await using var daemon = await TestDaemon.WithConsoleAsync(Roles);
        async Task<HttpStatusCode> StatusOf(string call, string json) =>
            (
                await CallAsync(daemon.Server.ConsoleUrl!, call, json, request =>
                    request.Headers.Authorization = new("Bearer", token)
                )
            ).Status;
        foreach (var call in new[] { "GetSpec", "GetStatus", "GetWarnings", "WatchMission", "Ways" })
            Assert.Equal(reading, await StatusOf(call, """{"missionId": "none"}"""));
        string[] writes = ["Draft", "CreateMission", "Simulate", "ChangeMission", "CancelMission", "DeleteMission"];
        foreach (var call in writes)
            Assert.Equal(writing, await StatusOf(call, """{"unknown": 1}"""));
    }

    [Theory]
    [InlineData("Origin", "http://elsewhere.example", false)]
    [InlineData("Origin", "http://127.0.0.1:1", false)]
    [InlineData("Origin", "null", false)]
    [InlineData("Origin", "OWN", true)]
    [InlineData("Host", "elsewhere.example", false)]
    [InlineData("Host", "127.0.0.2", false)]
    [InlineData("Host", "ground.example:8080", true)]
    [InlineData("Host", "localhost:8080", true)]
    [InlineData("Content-Type", "text/plain", false)]
    public async Task Only_its_own_page_under_its_own_names_is_obeyed(string header, string value, bool isObeyed)
    {
        await using var daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Console = new(DaemonOptions.FreeLoopbackPort) { HostNames = ["ground.example"] },
            }
        );
        var url = daemon.Server.ConsoleUrl!;
        var id = await daemon.CreateAsync(Specs.Example("orchard"));
        var (status, _) = await CallAsync(url, "CancelMission", $$"""{"missionId": "{{id}}"}""", request =>
        {
            if (!request.Headers.TryAddWithoutValidation(header, value.Replace("OWN", url)))
                request.Content!.Headers.ContentType = new(value);
        });
        Assert.Equal(
            (isObeyed ? HttpStatusCode.OK : HttpStatusCode.Forbidden, isObeyed),
            (status, (await daemon.StatusAsync(id)).Phase != V1.MissionPhase.Waiting)
        );
    }

    [Fact]
    public async Task A_request_that_is_too_large_is_told_the_limit()
    {
        await using var daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Console = new(DaemonOptions.FreeLoopbackPort),
                Limits = new() { MessageBytes = 1000 },
            }
        );
        var (status, text) = await CallAsync(daemon.Server.ConsoleUrl!, "Draft", new string(' ', 2000));
        Assert.Equal((HttpStatusCode.TooManyRequests, true), (status, text.Contains("--max-message-mb")));
    }

    [Fact]
    public async Task The_demo_stays_to_be_looked_at_until_it_is_stopped()
    {
        using var demo = ChildProcess.Replanner("demo", "--console", "127.0.0.1:0", "--pace", "0");
        var url = await demo.AnnouncedAsync("console on ");
        await TestDaemon.UntilAsync(async () =>
            (await CallAsync(url, "ListMissions")).Text.Contains("OUTCOME_COMPLETED")
        );
        using var client = new HttpClient();
        using var page = await client.GetAsync(url, TestContext.Current.CancellationToken);
        Assert.Contains("default-src 'self'", page.Headers.GetValues("Content-Security-Policy").Single());
        await demo.TerminateAsync();
        Assert.Contains("7 of 7", await demo.OutputAsync());
    }
}

using System.CommandLine;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Replanner.Cli.Serving;
using Replanner.Daemon;
using Replanner.Planning;
using Replanner.Tests.Support;

namespace Replanner.Tests.Daemon;

public class OperationsTests
{
    [Fact]
    public void A_flag_beats_the_environment_which_beats_the_file()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write(
            "serve.json",
            """{"max-missions": 1, "max-streams": 1, "stale-after": 1, "insecure": true}"""
        );
        var options = Read(
            $"--config {file} --max-missions 3",
            new() { ["REPLANNER_MAX_MISSIONS"] = "2", ["REPLANNER_MAX_STREAMS"] = "2" }
        );
        Assert.Equal(
            (3, 2, 1, true),
            (
                options.Limits.Missions,
                options.Limits.Streams,
                options.StaleAfter.TotalSeconds,
                options.Security.Insecure
            )
        );
        Assert.False(Read($"--config {file} --insecure false", []).Security.Insecure);
        Assert.NotNull(
            Read("", new() { ["REPLANNER_TOKEN_LIST"] = "read-only aaaaaaaaaaaaaaaa; operator bbbbbbbbbbbbbbbb" })
                .Security.Tokens!.Find("bbbbbbbbbbbbbbbb")
        );
    }

    [Fact]
    public void A_bad_setting_is_named_where_it_was_given()
    {
        using var folder = new TemporaryFolder();
        Assert.Equal(
            "REPLANNER_STALE_AFTER",
            Assert.Throws<InvalidInputException>(() => Read("", new() { ["REPLANNER_STALE_AFTER"] = "soon" })).Field
        );
        var file = folder.Write("serve.json", """{"data_dir": "x"}""");
        Assert.EndsWith(
            "data_dir: unknown option; did you mean \"data-dir\"?",
            Assert.Throws<InvalidInputException>(() => Read($"--config {file}", [])).Message
        );
    }

    [Fact]
    public async Task Metrics_reach_Prometheus_and_an_OTLP_collector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
                kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = HttpProtocols.Http2)
            );
        await using var collector = builder.Build();
        var exported = new TaskCompletionSource<string>();
        collector.Run(async http =>
        {
            exported.TrySetResult(http.Request.Path + await new StreamReader(http.Request.Body).ReadToEndAsync());
            http.Response.Headers.GrpcStatus = "0";
        });
        await collector.StartAsync();

        await using var daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Metrics = DaemonOptions.FreeLoopbackPort,
                Otlp = new Uri(collector.Urls.First()),
            }
        );
        await Terminal.OutputAsync("simulate", Terminal.Orchard, "--server", daemon.Address);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var page = await http.GetStringAsync($"http://{daemon.Server.MetricsAddress}/metrics");
        Assert.All(
            [
                @"replanner_decision_duration_seconds_count\S* [1-9]",
                @"replanner_replans_total\S*reason=""recharged""\S* [1-9]",
                @"replanner_vehicles_stale\S* \d",
            ],
            pattern => Assert.Matches(pattern, page)
        );

        // Stopping sends what is left.
        await daemon.StopAsync();
        Assert.Matches(
            @"(?s)MetricsService/Export.*replanner\.replans",
            await exported.Task.WaitAsync(TimeSpan.FromSeconds(60))
        );
    }

    private static DaemonOptions Read(string flags, Dictionary<string, string> environment)
    {
        var command = new Command("serve");
        return new DaemonFlags(command).Read(command.Parse(flags), environment.GetValueOrDefault);
    }
}

using System.CommandLine;
using System.Net;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.Cli.Serving;
using Replanner.Daemon;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal static class DemoCommand
{
    private const double WatchedPace = 1.5;

    public static Command Create()
    {
        var seed = new Option<ulong?>("--seed")
        {
            Description = "Seeds the costs that the vehicle meets",
            HelpName = "N",
        };
        var console = new Option<string>("--console")
        {
            HelpName = "HOST:PORT",
            Description = "Serve the console here, fly slowly enough to watch, and stay until stopped",
        };
        var pace = Flags.Number(
            "--pace",
            "SECONDS",
            $"How long each hop takes [default: 0, or {WatchedPace} with a console]"
        );
        var command = new Command(
            "demo",
            "Start a daemon and fly a bundled mission against it with a simulated vehicle"
        )
        {
            seed,
            console,
            pace,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                // Signals are caught only once this has returned its task.
                await Task.Yield();
                var spec = await ReadBundledMissionAsync(cancellation);
                spec.Seed = parsed.GetValue(seed) ?? spec.Seed;
                var address = parsed.GetValue(console) is { } text ? DaemonFlags.Address(text, console.Name) : null;
                var isWatched = address is not null;
                var hop = Flags.Pace(parsed, pace, isWatched ? WatchedPace : 0);

                var folder = Directory.CreateTempSubdirectory("replanner-demo-");
                try
                {
                    await RunAsync(parsed, spec, folder.FullName, address, hop, cancellation);
                }
                catch (Exception stopped) when (isWatched && IsInterruption(stopped, cancellation))
                {
                    // That is how a watched demo ends.
                }
                finally
                {
                    folder.Delete(recursive: true);
                }
            }
        );
        return command;
    }

    private static async Task<MissionSpec> ReadBundledMissionAsync(CancellationToken cancellation)
    {
        using var file = new StreamReader(typeof(DemoCommand).Assembly.GetManifestResourceStream("demo-mission.json")!);
        return MissionSpec.Parser.ParseJson(await file.ReadToEndAsync(cancellation));
    }

    private static bool IsInterruption(Exception fault, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested && fault is OperationCanceledException or Grpc.Core.RpcException;

    private static async Task RunAsync(
        ParseResult parsed,
        MissionSpec spec,
        string dataFolder,
        IPEndPoint? console,
        TimeSpan pace,
        CancellationToken cancellation
    )
    {
        var options = new DaemonOptions(DaemonOptions.FreeLoopbackPort, dataFolder)
        {
            Console = console is null ? null : new(console),
        };
        await using var daemon = await DaemonServer.StartAsync(options);
        parsed.Note($"A daemon is listening on {daemon.Address}, and a simulated vehicle links to it over gRPC.");
        if (daemon.ConsoleUrl is { } url)
            await parsed.Output.WriteLineAsync($"console on {url}");

        using var channel = DaemonAddress.Connect(daemon.Address);
        var flight = await RemoteFlight.CreateAsync(channel, MissionDefinition.Read(spec), parsed.Note, cancellation);
        await flight.FlyAsync(pace, new EventPrinter(parsed.Output, spec).Print, reality: null, cancellation);
        if (console is null)
            return;
        parsed.Note("The console stays open; drop a mission file on it, or press Ctrl-C to stop.");
        await Task.Delay(Timeout.Infinite, cancellation);
    }
}

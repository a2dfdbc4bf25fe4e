using System.CommandLine;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.Cli.Serving;
using Replanner.Daemon;
using Replanner.Planning;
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
                using var file = new StreamReader(
                    typeof(DemoCommand).Assembly.GetManifestResourceStream("demo-mission.json")!
                );
                var spec = MissionSpec.Parser.ParseJson(await file.ReadToEndAsync(cancellation));
                spec.Seed = parsed.GetValue(seed) ?? spec.Seed;
                var address = parsed.GetValue(console) is { } text ? DaemonFlags.Address(text, console.Name) : null;
                var hop = TimeSpan.FromSeconds(
                    Require.Between(parsed.GetValue(pace) ?? (address is null ? 0 : WatchedPace), 0, 3600, pace.Name)
                );

                var folder = Directory.CreateTempSubdirectory("replanner-demo-");
                try
                {
                    await using var daemon = await DaemonServer.StartAsync(
                        new DaemonOptions(DaemonOptions.FreeLoopbackPort, folder.FullName)
                        {
                            Console = address is null ? null : new(address),
                        }
                    );
                    parsed.Note(
                        $"A daemon is listening on {daemon.Address}, and a simulated vehicle links to it over gRPC."
                    );
                    if (daemon.ConsoleUrl is { } url)
                        await parsed.Output.WriteLineAsync($"console on {url}");
                    using var channel = DaemonAddress.Connect(daemon.Address);
                    var flight = await RemoteFlight.CreateAsync(channel, MissionDefinition.Read(spec), cancellation);
                    await flight.FlyAsync(hop, new EventPrinter(parsed.Output, spec).Print, null, cancellation);
                    if (address is null)
                        return;
                    parsed.Note("The console stays open; drop a mission file on it, or press Ctrl-C to stop.");
                    await Task.Delay(Timeout.Infinite, cancellation);
                }
                catch (Exception stopped)
                    when (stopped is OperationCanceledException or Grpc.Core.RpcException
                        && address is not null
                        && cancellation.IsCancellationRequested
                    )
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
}

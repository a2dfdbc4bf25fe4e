using System.CommandLine;
using Replanner.Cli.Serving;
using Replanner.Daemon;

namespace Replanner.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var command = new Command(
            "serve",
            "Run the daemon. Each option can also be set by a variable: REPLANNER_DATA_DIR for --data-dir"
        );
        var flags = new DaemonFlags(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                // Signals are caught only once this has returned its task.
                await Task.Yield();
                await using var daemon = await DaemonServer.StartAsync(
                    flags.Read(parsed, Environment.GetEnvironmentVariable)
                );
                using var exit = new ExitOnFailure(daemon.Health);
                Announce(parsed, daemon);
                using var supervisor = new Supervisor(() => daemon.IsResponsive);
                await exit.WaitAsync(cancellation);
            }
        );
        return command;
    }

    public static void Announce(ParseResult parsed, DaemonServer daemon)
    {
        parsed.Output.WriteLine($"listening on {daemon.Address}");
        if (daemon.ConsoleUrl is { } console)
            parsed.Output.WriteLine($"console on {console}");
        if (daemon.MetricsAddress is { } metrics)
            parsed.Output.WriteLine($"metrics on {metrics}");
    }
}

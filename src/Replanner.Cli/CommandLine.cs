using System.CommandLine;
using System.CommandLine.Help;
using Grpc.Core;
using Replanner.Cli.Commands;
using Replanner.Cli.Output;
using Replanner.Planning;

namespace Replanner.Cli;

/// <summary>Runs a command, and turns each kind of failure into one line and an exit code.</summary>
internal static class CommandLine
{
    private const int Failure = 1;
    private const int BadInput = 2;

    // How long a command has to end after Ctrl-C or SIGTERM.
    private static readonly TimeSpan TerminationTimeout = TimeSpan.FromSeconds(4);

    public static Task<int> RunAsync(
        string[] args,
        TextWriter output,
        TextWriter error,
        CancellationToken cancellation
    ) => RunAsync(Root(), args, output, error, cancellation);

    public static RootCommand Root()
    {
        RootCommand root = new("Keeps an unmanned vehicle's route right while it flies. Start with: replanner demo")
        {
            DemoCommand.Create(),
            ServeCommand.Create(),
            PlanCommand.Create(),
            SimulateCommand.Create(),
            ImportCommand.Create(),
            ExportCommand.Create(),
            CheckCommand.Create(),
            SweepCommand.Create(),
            MissionCommand.Create(),
            ReplayCommand.Create(),
            BridgeCommand.Create(),
            FlyCommand.Create(),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpExamples((HelpAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(
        RootCommand root,
        string[] args,
        TextWriter output,
        TextWriter error,
        CancellationToken cancellation
    )
    {
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
            return Fail(BadInput, $"{string.Join(' ', parsed.Errors.Select(fault => fault.Message))} See --help.");

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = output,
                    Error = error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TerminationTimeout,
                },
                cancellation
            );
        }
        catch (InvalidInputException fault)
        {
            return Fail(BadInput, fault.Message);
        }
        catch (Exception stopped)
            when (stopped is OperationCanceledException or RpcException { StatusCode: StatusCode.Cancelled })
        {
            return Fail(Failure, "interrupted");
        }
        catch (RpcException refused)
        {
            if (refused.StatusCode is StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.AlreadyExists)
                return Fail(BadInput, refused.Status.Detail);
            if (refused.Status.DebugException is not { } cause)
                return Fail(Failure, refused.Status.Detail);
            var reason = cause.GetBaseException().Message.TrimEnd('.');
            return Fail(Failure, $"cannot reach the daemon: {reason}. Is `replanner serve` running there?");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Fail(Failure, failure.Message);
        }

        int Fail(int code, string message)
        {
            error.WriteLine($"error: {Text.Safe(message)}");
            return code;
        }
    }
}

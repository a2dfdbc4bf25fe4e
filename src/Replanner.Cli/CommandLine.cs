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
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(4),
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
            return refused.StatusCode switch
            {
                StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.AlreadyExists => Fail(
                    BadInput,
                    refused.Status.Detail
                ),
                _ when refused.Status.DebugException is { } cause => Fail(
                    Failure,
                    $"cannot reach the daemon: {cause.GetBaseException().Message.TrimEnd('.')}. Is `replanner serve` running there?"
                ),
                _ => Fail(Failure, refused.Status.Detail),
            };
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

using System.CommandLine;
using Replanner.Cli;
using Replanner.Cli.Output;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Load.Large;

/// <summary>`load large`: how long a vehicle waits in a large patrol in free flight.</summary>
internal static class LargeCommand
{
    private const int HeapMegabytes = 400;

    public static Command Create()
    {
        var nodes = new Option<int[]>("--nodes")
        {
            DefaultValueFactory = _ => [2000, 5000, 20_000],
            AllowMultipleArgumentsPerToken = true,
            Description = "The sizes to fly, of 1,000 nodes or more",
        };
        var shapes = new Option<string[]>("--shapes")
        {
            DefaultValueFactory = _ => Estate.Shapes,
            AllowMultipleArgumentsPerToken = true,
            Description = "The fences to fly among",
        }.AcceptOnlyFromAmong(Estate.Shapes);
        var baseline = new Option<FileInfo>("--baseline")
        {
            Description = "Another replanner program, to fly the first size and shape with no cap on its memory",
        }.AcceptExistingOnly();

        var command = new Command("large", "A vehicle's longest waits among thousands of nodes and 1,000 fence corners")
        {
            nodes,
            shapes,
            baseline,
        };
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(
                    parsed.GetValue(nodes)!,
                    parsed.GetValue(shapes)!,
                    parsed.GetValue(baseline),
                    parsed.Output,
                    cancellation
                )
        );
        return command;
    }

    private static async Task RunAsync(
        int[] sizes,
        string[] shapes,
        FileInfo? baseline,
        TextWriter output,
        CancellationToken cancellation
    )
    {
        var table = new Table(
            "program",
            ">nodes",
            "fence",
            ">first goTo s",
            ">longest answer ms",
            ">longest goTo ms",
            ">flight s",
            ">plan s",
            ">planned",
            ">plan Wh",
            ">peak MB"
        );
        async Task AddAsync(FileInfo? program, int nodes, string shape, bool isFencedInFlight)
        {
            await Console.Error.WriteLineAsync($"flying {nodes} nodes among {shape}");
            using var folder = new ScratchFolder();
            using var daemon = await (
                program is null
                    ? Server.CappedDaemonAsync(folder, HeapMegabytes)
                    : Server.DaemonAsync(folder, program.FullName)
            );
            var figures = await new LargeFlight(nodes, shape, isFencedInFlight).RunAsync(daemon, cancellation);
            table.Add(
                program is null ? "this" : "baseline",
                $"{nodes}",
                isFencedInFlight ? $"{shape}, in flight" : shape,
                $"{figures.FirstSeconds:0.00}",
                $"{figures.AnswerMilliseconds:0}",
                $"{figures.WorkMilliseconds:0}",
                $"{figures.FlightSeconds:0.0}",
                $"{figures.PlanSeconds:0.0}",
                $"{figures.Plan.Objective:0}{(figures.Plan.Quality == PlanQuality.OutOfTime ? ", out of time" : "")}",
                $"{figures.Plan.Routes[0].EnergyFlown:0}",
                $"{figures.PeakMegabytes:0}"
            );
        }

        foreach (var nodes in sizes)
        {
            await AddAsync(program: null, nodes, shapes[0], isFencedInFlight: true);
            foreach (var shape in shapes)
                await AddAsync(program: null, nodes, shape, isFencedInFlight: false);
        }
        if (baseline is not null)
            await AddAsync(baseline, sizes[0], shapes[0], isFencedInFlight: true);
        table.Print(output);
    }
}

using System.CommandLine;
using Replanner.Cli;
using Replanner.Planning;

namespace Replanner.Load.Large;

/// <summary>`load large`: how long a vehicle waits in a large patrol in free flight.</summary>
internal static class LargeCommand
{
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
            Description = "The fences to fly among; the first is also added in flight",
        }.AcceptOnlyFromAmong(Estate.Shapes);
        var corners = new Option<int>("--corners")
        {
            DefaultValueFactory = _ => 1000,
            Description = "The fence's, 32 to 5,000; six small circles add 192 in flight",
        };
        var program = new Option<FileInfo>("--program") { Description = "Another build of replanner to run" };
        var baseline = new Option<FileInfo>("--baseline")
        {
            Description = "A further build, to fly the first row with no cap on its memory",
        };

        var command = new Command("large", "A vehicle's longest waits among thousands of nodes and a large fence")
        {
            nodes,
            shapes,
            corners,
            program.AcceptExistingOnly(),
            baseline.AcceptExistingOnly(),
        };
        command.SetAction(
            (parsed, cancellation) =>
            {
                var cornerCount = (int)Require.Between(parsed.GetValue(corners), 32, 5000, corners.Name);
                var benchmark = new LargeBenchmark(
                    parsed.GetValue(nodes)!,
                    parsed.GetValue(shapes)!,
                    cornerCount,
                    cancellation
                );
                return benchmark.RunAsync(parsed.GetValue(program), parsed.GetValue(baseline), parsed.Output);
            }
        );
        return command;
    }
}

using System.CommandLine;
using Replanner.Cli;
using Replanner.Planning;

namespace Replanner.Load.Extremes;

internal static class ExtremesCommand
{
    private const int MostInputs = 1000;

    public static Command Create()
    {
        var seed = new Option<int>("--seed")
        {
            Description = "The first input's seed; each further input has the next",
            DefaultValueFactory = _ => 1,
        };
        var count = new Option<int>("--count")
        {
            Description = "Inputs from each generator; 1 to 1,000",
            DefaultValueFactory = _ => 10,
        };
        var only = new Option<string>("--only") { Description = "Only the generators whose names begin with this" };
        var program = new Option<FileInfo>("--program") { Description = "Another build of replanner to run" };
        var keep = new Option<DirectoryInfo>("--keep") { Description = "A folder for the inputs that fail" };
        var verbose = new Option<bool>("--verbose") { Description = "List the inputs that pass, too" };
        var command = new Command("extremes", "Extreme but legal inputs: each is planned in time, or refused at once")
        {
            seed,
            count,
            only,
            program.AcceptExistingOnly(),
            keep,
            verbose,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetValue(program)?.FullName ?? Path.Combine(AppContext.BaseDirectory, "replanner");
                var benchmark = new ExtremesBenchmark(path, parsed.Output)
                {
                    KeepFolder = parsed.GetValue(keep),
                    ListsAll = parsed.GetValue(verbose),
                };
                var hasPassed = await benchmark.RunAsync(
                    Select(parsed.GetValue(only) ?? "", only.Name),
                    (int)Require.Between(parsed.GetValue(seed), 0, int.MaxValue - MostInputs, seed.Name),
                    (int)Require.Between(parsed.GetValue(count), 1, MostInputs, count.Name),
                    cancellation
                );
                return hasPassed ? 0 : 1;
            }
        );
        return command;
    }

    private static List<IExtremeGenerator> Select(string prefix, string flag)
    {
        var chosen = Generators.All.Where(each => each.Name.StartsWith(prefix, StringComparison.Ordinal)).ToList();
        if (chosen.Count > 0)
            return chosen;
        var names = string.Join(", ", Generators.All.Select(each => each.Name));
        throw new InvalidInputException(flag, $"no generator's name begins with \"{prefix}\"; there are {names}");
    }
}

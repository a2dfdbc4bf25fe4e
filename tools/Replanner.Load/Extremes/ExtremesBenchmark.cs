using System.Diagnostics;
using System.Globalization;
using Replanner.Cli.Output;

namespace Replanner.Load.Extremes;

/// <summary>Plans generated inputs one after another, and reports each that breaks a rule.</summary>
/// <param name="program">The executable to run.</param>
/// <param name="output">Gets the report.</param>
internal sealed class ExtremesBenchmark(string program, TextWriter output)
{
    /// <summary>Where the inputs that fail are copied to; null to keep none.</summary>
    public DirectoryInfo? KeepFolder { get; init; }

    /// <summary>Whether the inputs that pass are listed too.</summary>
    public bool ListsAll { get; init; }

    /// <summary>Gives each generator the same seeds. Returns whether every input passed.</summary>
    public async Task<bool> RunAsync(
        IEnumerable<IExtremeGenerator> generators,
        int firstSeed,
        int count,
        CancellationToken cancellation
    )
    {
        var table = new Table("generator", ">planned", ">refused", ">failed", ">worst s", ">allowed s", ">peak MB");
        var hasPassed = true;
        foreach (var generator in generators)
        {
            var runs = new List<PlanRun>();
            foreach (var seed in Enumerable.Range(firstSeed, count))
                runs.Add(await RunAsync(generator, seed, cancellation));

            var worst = runs.MaxBy(run => run.Seconds / run.AllowedSeconds)!;
            var failures = runs.Count(run => run.Failure is not null);
            hasPassed &= failures == 0;
            table.Add(
                generator.Name,
                $"{runs.Count(run => run.IsPlanned)}",
                $"{runs.Count(run => run.IsRefused)}",
                $"{failures}",
                $"{worst.Seconds:F2}",
                $"{worst.AllowedSeconds:F2}",
                $"{runs.Max(run => run.PeakResidentBytes) / 1e6:F0}"
            );
        }

        table.Print(output);
        return hasPassed;
    }

    private async Task<PlanRun> RunAsync(IExtremeGenerator generator, int seed, CancellationToken cancellation)
    {
        var input = generator.Generate(RandomChoices.Seeded(seed));
        using var folder = new ScratchFolder();
        Write(input, folder.Path);

        // Otherwise the generator's garbage might be collected beside the run that is being timed.
        GC.Collect();
        var start = new ProcessStartInfo(program, Arguments(input)) { WorkingDirectory = folder.Path };
        var run = await PlanRun.RunAsync(start, input.TimeLimitSeconds, cancellation);
        if (run.Failure is not null || ListsAll)
            Report($"{generator.Name}, seed {seed} ({input.Description})", run);
        if (run.Failure is not null && KeepFolder is not null)
        {
            var kept = Directory.CreateDirectory(Path.Combine(KeepFolder.FullName, $"{generator.Name}-{seed}"));
            Write(input, kept.FullName);
            output.WriteLine($"    in {kept.FullName}: replanner {string.Join(' ', Arguments(input))}");
        }
        return run;
    }

    private void Report(string title, PlanRun run)
    {
        var verdict = run.Failure is null ? "passed" : $"FAILED, {run.Failure}";
        output.WriteLine(
            $"{title}: {verdict}; {run.Seconds:F2} s of {run.AllowedSeconds:F2}, "
                + $"{run.ProcessorSeconds:F2} s of processor time, {run.PeakResidentBytes / 1e6:F0} MB"
        );
        if (run.Message.Length > 0)
            output.WriteLine($"    {run.Message}");
    }

    private static string[] Arguments(ExtremeInput input) =>
        [
            "plan",
            .. input.Files.Select(file => file.Name),
            .. input.Flags,
            "--time-limit",
            input.TimeLimitSeconds.ToString(CultureInfo.InvariantCulture),
        ];

    private static void Write(ExtremeInput input, string folder)
    {
        foreach (var file in input.Files)
            File.WriteAllBytes(Path.Combine(folder, file.Name), file.Bytes);
    }
}

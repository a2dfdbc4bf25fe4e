using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Replanner.Benchmarks;
using Replanner.Benchmarks.Battery;

// Searches that run to a deadline, and cold starts, are measured once each; the rest goes to BenchmarkDotNet.
switch (args)
{
    case ["orienteering", var folder, .. var seed]:
        Orienteering.Run(
            folder,
            seed is [var given] ? ulong.Parse(given, System.Globalization.CultureInfo.InvariantCulture) : 1
        );
        return 0;
    case ["study-decisions"]:
        Decisions.OnTheStudy();
        return 0;
    case ["real-flights", var file]:
        RealFlights.Run(file);
        return 0;
    case ["battery-plans", .. var numbers]:
        BatteryRuns.BesidePlans(flights: NumberAt(numbers, 0, 1000), seed: NumberAt(numbers, 1, 1));
        return 0;
    case ["battery-sizes", .. var numbers]:
        BatteryRuns.WithGrowingBattery(flights: NumberAt(numbers, 0, 1000), seed: NumberAt(numbers, 1, 1));
        return 0;
    case ["battery", .. var numbers]:
        BatteryRuns.WithRightModel(flights: NumberAt(numbers, 0, 1000), seed: NumberAt(numbers, 1, 1));
        return 0;
    case ["wrong-model", .. var numbers]:
        BatteryRuns.WithWrongModel(flights: NumberAt(numbers, 0, 1000), seed: NumberAt(numbers, 1, 1));
        return 0;
    case ["free-flight"]:
        Decisions.InFreeFlight();
        return 0;
    case ["fleet", var file]:
        FleetRuns.Run(file);
        return 0;
    case ["search"]:
        SearchRuns.Table3(maps: 5);
        return 0;
    case ["search-solvers"]:
        SearchRuns.BesideSolvers();
        return 0;
    case ["search-maps", .. var files]:
        SearchRuns.OnMaps(files);
        return 0;
    case ["coverage"]:
        CoverageRuns.Run();
        return 0;
    case ["recon"]:
        ReconRuns.Run();
        return 0;
    case ["recon-table"]:
        ReconRuns.Table1();
        return 0;
    case ["set-cover", var folder]:
        AssignmentRuns.SetCover(folder);
        return 0;
    case ["assignment"]:
        AssignmentRuns.Large();
        return 0;
}

// In process, so that a peer and our code are measured by one runtime with no second build.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(2).WithIterationCount(10);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Grids).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
var failed = summaries.Any(summary =>
    summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)
);
return failed ? 1 : 0;

static int NumberAt(string[] numbers, int index, int otherwise) =>
    index < numbers.Length ? int.Parse(numbers[index], System.Globalization.CultureInfo.InvariantCulture) : otherwise;

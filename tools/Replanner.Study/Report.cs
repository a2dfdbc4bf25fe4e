using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Missions.Simulation;
using static System.FormattableString;

namespace Replanner.Study;

/// <summary>An experiment's results as tables and CSV.</summary>
internal static class Report
{
    private static readonly string[] Measures = ["coverage", "lost", "hops", "plannings"];

    public static FlightSummary Summary(this IEnumerable<Result> results) =>
        FlightSummary.Of([.. results.Select(result => result.Flights)]);

    public static void Print(TextWriter output, Result[] results)
    {
        var contenders = results.GroupBy(result => result.Contender).ToList();
        SummaryPrinter.Print(
            output,
            [.. contenders.Select(group => SummaryWriter.Write(group.Key.Label, group.Summary()))]
        );
        output.WriteLine();

        // The slices for which the best possible figures are known.
        var table = new Table(
            "planner",
            ">reference %",
            ">up to 10 targets %",
            ">of those, autonomy 9 %",
            ">hops, autonomy 12+",
            ">most lost on a mission %"
        );
        foreach (var group in contenders)
        {
            var column = group.Key.Planner.Replace('-', '_');
            var withReference = group.Where(result => result.Mission.Reference.ContainsKey(column));
            var small = group.Where(result => result.Mission.Targets <= 10).ToList();
            table.Add(
                group.Key.Label,
                Mean(withReference, result => 100 * result.Mission.Reference[column]),
                Mean(small, Coverage),
                Mean(small.Where(result => result.Mission.Autonomy == 9), Coverage),
                Mean(small.Where(result => result.Mission.Autonomy >= 12), Hops),
                Invariant($"{group.Max(PercentLost):0.00}")
            );
        }
        table.Print(output);
    }

    /// <summary>Each mission's coverage by each contender, beside its bound.</summary>
    public static void PrintBeside(double[] bounds, TextWriter output, Result[] results)
    {
        var contenders = results.GroupBy(result => result.Contender).Select(group => group.ToList()).ToList();
        var table = new Table(["mission", ">bound %", .. contenders.Select(flown => $">{flown[0].Contender.Label} %")]);
        foreach (var (i, bound) in bounds.Index())
        {
            var coverages = contenders.Select(flown => Invariant($"{Coverage(flown[i]):0.0}"));
            table.Add([contenders[0][i].Mission.Name, Invariant($"{100 * bound:0.0}"), .. coverages]);
        }
        table.Add([
            "mean",
            Invariant($"{100 * bounds.Average():0.0}"),
            .. contenders.Select(flown => Mean(flown, Coverage)),
        ]);
        table.Print(output);
    }

    public static void WriteCsv(string path, Result[] results)
    {
        var measures = string.Join(',', Measures.Select(name => $"{name},{name}_low,{name}_high"));
        var header = $"planner,setting,mission,autonomy,targets,runs,{measures}";
        File.WriteAllLines(path, [header, .. results.Select(CsvLine)]);
    }

    private static string CsvLine(Result result)
    {
        var mission = result.Mission;
        var summary = FlightSummary.Of(result.Flights);
        Statistic[] measures = [summary.Coverage, summary.Lost, summary.Hops, summary.Plannings];
        var cells = measures.Select(value =>
            Invariant($"{value.Mean:0.#####},{value.Low:0.#####},{value.High:0.#####}")
        );
        return $"{result.Contender.Planner},{result.Contender.Setting},"
            + $"{mission.Name},{mission.Autonomy},{mission.Targets},{summary.Runs},{string.Join(',', cells)}";
    }

    private static double Hops(Result result) => result.Flights.Average(flight => flight.Hops);

    private static double PercentLost(Result result) =>
        100.0 * result.Flights.Count(flight => flight.Lost) / result.Flights.Length;

    private static double Coverage(Result result) => 100 * result.Flights.Average(flight => flight.Coverage);

    private static string Mean(IEnumerable<Result> results, Func<Result, double> value) =>
        results.Select(value).ToList() is { Count: > 0 } values ? Invariant($"{values.Average():0.0}") : "";
}

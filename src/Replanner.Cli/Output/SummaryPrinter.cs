using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Cli.Output;

internal static class SummaryPrinter
{
    public static void Print(TextWriter output, IReadOnlyList<PlannerSummary> planners, MissionSpec? spec = null)
    {
        spec ??= new MissionSpec { Patrol = new() };
        var (noun, verb, reward) = Text.TargetOf(spec);
        var table = new Table([
            "planner",
            $">{noun}s {verb} %",
            ">vehicles lost %",
            ">hops",
            .. spec.Patrol is null
                ? [$">{reward ?? verb}", ">plannings"]
                : (string[])[">recharges", ">plannings", ">energy flown"],
        ]);
        foreach (var row in planners)
        {
            string[] rest = spec.Patrol is null
                ?
                [
                    Invariant($"{row.Reward.Mean:0.000} ± {row.Reward.High - row.Reward.Mean:0.000}"),
                    PlusMinus(row.Plannings),
                ]
                : [PlusMinus(row.Recharges), PlusMinus(row.Plannings), PlusMinus(row.EnergyFlown)];
            var lost = Invariant(
                $"{100 * row.Lost.Mean:0.00} ({100 * row.Lost.Low:0.00} to {100 * row.Lost.High:0.00})"
            );
            table.Add([row.Planner, PlusMinus(row.Coverage, 100), lost, PlusMinus(row.Hops), .. rest]);
        }
        table.Print(output);
        output.WriteLine();
        output.WriteLine(
            $"Means over {Text.Count(planners[0].Runs, "flight")}, with 95 % confidence intervals.{(planners.Count > 1 ? " Every planner met the same costs." : "")}"
        );
    }

    private static string PlusMinus(Statistic value, double scale = 1) =>
        Invariant($"{scale * value.Mean:0.0} ± {scale * (value.High - value.Mean):0.0}");
}

using Replanner.Formats;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Cli.Output;

internal static class SummaryPrinter
{
    public static void Print(TextWriter output, IReadOnlyList<PlannerSummary> planners, MissionSpec? spec = null)
    {
        spec ??= new MissionSpec { Patrol = new() };
        var hasBattery = new FlightFields(spec).HasAnyBattery;
        var table = new Table(Headings(spec, hasBattery));
        foreach (var planner in planners)
            table.Add(Cells(planner, isPatrol: spec.Patrol is not null, hasBattery));
        table.Print(output);
        output.WriteLine();

        var flights = Text.Count(planners[0].Runs, "flight");
        var fairness = planners.Count > 1 ? " Every planner met the same costs." : "";
        output.WriteLine($"Means over {flights}, with 95 % confidence intervals.{fairness}");
    }

    private static string[] Headings(MissionSpec spec, bool hasBattery)
    {
        var (noun, verb, reward) = Text.TargetOf(spec);
        string[] common = ["planner", $">{noun}s {verb} %", ">vehicles lost %", ">hops"];
        if (spec.Patrol is not null)
            return [.. common, ">recharges", ">plannings", ">energy flown"];
        string[] energy = hasBattery ? [">recharges", ">energy flown"] : [];
        return [.. common, $">{reward ?? verb}", ">plannings", .. energy];
    }

    private static string[] Cells(PlannerSummary row, bool isPatrol, bool hasBattery)
    {
        var lost = Invariant($"{100 * row.Lost.Mean:0.00} ({100 * row.Lost.Low:0.00} to {100 * row.Lost.High:0.00})");
        string[] common = [row.Planner, PlusMinus(row.Coverage, 100), lost, PlusMinus(row.Hops)];
        if (isPatrol)
            return [.. common, PlusMinus(row.Recharges), PlusMinus(row.Plannings), PlusMinus(row.EnergyFlown)];
        var reward = Invariant($"{row.Reward.Mean:0.000} ± {row.Reward.High - row.Reward.Mean:0.000}");
        string[] energy = hasBattery ? [PlusMinus(row.Recharges), PlusMinus(row.EnergyFlown)] : [];
        return [.. common, reward, PlusMinus(row.Plannings), .. energy];
    }

    private static string PlusMinus(Statistic value, double scale = 1) =>
        Invariant($"{scale * value.Mean:0.0} ± {scale * (value.High - value.Mean):0.0}");
}

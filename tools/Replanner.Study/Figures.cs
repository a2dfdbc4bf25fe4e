using Replanner.Missions.Simulation;

namespace Replanner.Study;

/// <summary>The charts of the thesis's chapter 8, each with autonomy along the bottom.</summary>
internal static class Figures
{
    /// <summary>Figures 8.6 and 8.7: coverage over all missions, and for each number of targets.</summary>
    public static void Comparison(string path, string title, Result[] results) =>
        BarChart.Write(
            path,
            title,
            [
                Coverage("Targets visited (%), all missions", results),
                .. results
                    .GroupBy(result => result.Mission.Targets)
                    .OrderBy(group => group.Key)
                    .Select(group => Coverage($"{group.Key} targets", group)),
                Panel("Vehicles lost (%), all missions", results, summary => summary.Lost, 100),
            ]
        );

    /// <summary>Figures 8.2 to 8.5: what a threshold does to coverage and to the number of plannings.</summary>
    public static void Sweep(string path, string title, Result[] results) =>
        BarChart.Write(
            path,
            title,
            [
                Coverage("Targets visited (%)", results),
                Panel("Plannings per flight", results, summary => summary.Plannings, 1),
            ]
        );

    private static BarChart.Panel Coverage(string title, IEnumerable<Result> results) =>
        Panel(title, results, summary => summary.Coverage, 100);

    private static BarChart.Panel Panel(
        string title,
        IEnumerable<Result> results,
        Func<FlightSummary, Statistic> measure,
        double scale
    ) =>
        new(
            title,
            scale,
            [
                .. results
                    .OrderBy(result => result.Mission.Autonomy)
                    .GroupBy(result => (result.Mission.Autonomy, result.Contender.Label))
                    .Select(group => new BarChart.Bar(
                        $"autonomy {group.Key.Autonomy}",
                        group.Key.Label,
                        measure(group.Summary())
                    )),
            ]
        );
}

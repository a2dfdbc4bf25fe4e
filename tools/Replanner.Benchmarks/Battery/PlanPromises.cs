using Replanner.Api;
using Replanner.Cli.Output;

namespace Replanner.Benchmarks.Battery;

/// <summary>What `plan` says of each fan, beside what the benchmark's own aircraft then does.</summary>
internal static class PlanPromises
{
    public static void Compare(IEnumerable<(string Name, Site[] Sites)> cases, int flights, int seed)
    {
        var table = new Table(
            "case",
            ">planned %",
            ">flown %",
            ">largest gap",
            ">finish: said %",
            ">did %",
            ">batteries were enough %",
            ">plan s"
        );
        foreach (var (name, sites) in cases)
        {
            var rows = sites.Select((site, i) => Fly(site, flights / sites.Length, seed + i * flights)).ToList();
            table.Add(
                name,
                $"{100 * rows.Average(row => row.Planned):0.0}",
                $"{100 * rows.Average(row => row.Flown):0.0}",
                $"{100 * rows.Max(row => Math.Abs(row.Planned - row.Flown)):0.0}",
                $"{100 * rows.Average(row => row.SaidFinish):0}",
                $"{100 * rows.Average(row => row.Finished):0}",
                $"{100 * rows.Average(row => row.HadEnough):0}",
                $"{rows.Average(row => row.Seconds):0.0}"
            );
        }
        table.Print(Console.Out);
    }

    private static Row Fly(Site site, int flights, int seed)
    {
        var (plan, seconds) = Timed.Run(() => MissionPlanner.Plan(site.Spec()));
        var mission = new PreparedMission(site);
        var outcomes = new Outcome[flights];
        Parallel.For(0, flights, flight =>
        {
            var random = new Random(seed + flight);
            outcomes[flight] = CommandedAircraft.Fly(site, mission, new Aircraft(site, Day.Draw(random), random));
        });

        double ShareOf(Func<Outcome, bool> holds) => (double)outcomes.Count(holds) / flights;
        return new Row(
            Planned: plan.Objective / site.Targets.Length,
            Flown: outcomes.Average(outcome => outcome.VisitedShare),
            SaidFinish: plan.Forecast.FinishProbability,
            Finished: ShareOf(outcome => outcome.VisitedShare == 1),
            HadEnough: ShareOf(outcome => outcome.Batteries <= plan.Forecast.Batteries),
            seconds
        );
    }

    private sealed record Row(
        double Planned,
        double Flown,
        double SaidFinish,
        double Finished,
        double HadEnough,
        double Seconds
    );
}

using System.Globalization;
using Google.OrTools.LinearSolver;
using Replanner.Study;
using Replanner.V1;
using Solver = Google.OrTools.LinearSolver.Solver;

namespace Replanner.Benchmarks;

internal static class AssignmentRuns
{
    public static void SetCover(string folder)
    {
        Console.WriteLine(
            "instance  optimum  auto     s  bound  greedy  annealing  a-star  OR-Tools in 1 s  proven by it in s"
        );
        List<double> gaps = [];
        foreach (var row in File.ReadLines(Path.Combine(folder, "optima.tsv")).Skip(1).Select(line => line.Split('\t')))
        {
            var (spec, optimum) = (
                Instances.SetCover(Path.Combine(folder, $"{row[0]}.txt")),
                double.Parse(row[1], CultureInfo.InvariantCulture)
            );
            var runs = Enumerable.Range(1, 3).Select(seed => Timed.Plan(spec, "auto", 0.9, (ulong)seed)).ToList();
            gaps.AddRange(runs.Select(run => 100 * (run.Plan.Objective / optimum - 1)));
            double[] others =
            [
                .. ((string[])["greedy", "annealing", "a-star"]).Select(planner =>
                    Timed.Plan(spec, planner, 0.9).Plan.Objective
                ),
            ];
            Console.WriteLine(
                $"{row[0], -8}  {optimum, 7}  {runs.Max(run => run.Plan.Objective), 4}  {runs.Max(run => run.Seconds):0.00}  {runs[0].Plan.Bound, 5}  {others[0], 6}  {others[1], 9}  {others[2], 6}  "
                    + $"{OrTools(spec.Assignment, 1), 15}  {Timed.Run(() => OrTools(spec.Assignment, 120)).Seconds, 17:0.00}"
            );
        }
        Console.WriteLine($"auto's mean gap over three seeds: {gaps.Average():0.000} %");
    }

    public static void Large()
    {
        foreach (var seed in (ulong[])[1, 2, 3])
        {
            foreach (var planner in (string[])["auto", "a-star", "annealing", "greedy"])
            {
                var (plan, seconds) = Timed.Plan(
                    Instances.RandomAssignment(500, 50, 10, 40, seed),
                    planner,
                    planner == "auto" ? null : 4.5
                );
                Console.WriteLine(
                    $"500 sites, seed {seed}, {planner, -9}: cost {plan.Objective:0} with {plan.Figures["sorties"]} sorties in {seconds:0.0} s, {plan.LeftOut.Count} left out; "
                        + $"bound {plan.Bound:0}, among the sorties generated {plan.Figures.GetValueOrDefault("poolBound"):0}"
                );
            }
        }
    }

    /// <summary>Its SCIP back end.</summary>
    private static double? OrTools(Assignment assignment, int seconds)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var rows = assignment.Sites.ToDictionary(
            site => site.Id,
            _ => solver.MakeConstraint(1, double.PositiveInfinity)
        );
        foreach (var option in assignment.Options)
        {
            var chosen = solver.MakeBoolVar(option.Id);
            solver.Objective().SetCoefficient(chosen, option.Cost);
            foreach (var site in option.SiteIds)
                rows[site].SetCoefficient(chosen, 1);
        }
        solver.Objective().SetMinimization();
        solver.SetTimeLimit(1000 * seconds);
        using var parameters = new MPSolverParameters();
        return solver.Solve(parameters) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? Math.Round(solver.Objective().Value())
            : null;
    }
}

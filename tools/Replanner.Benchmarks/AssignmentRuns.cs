using System.Globalization;
using Google.OrTools.LinearSolver;
using Replanner.Study;
using Replanner.V1;
using Solver = Google.OrTools.LinearSolver.Solver;

namespace Replanner.Benchmarks;

internal static class AssignmentRuns
{
    /// <summary>Every planner's time limit on a set cover, which leaves a margin under a second.</summary>
    private const double SetCoverSeconds = 0.9;

    /// <summary>The planners and OR-Tools on the instances in a folder, whose optima.tsv names them.</summary>
    public static void SetCover(string folder)
    {
        Console.WriteLine(
            "instance  optimum  auto     s  bound  greedy  annealing  a-star  OR-Tools in 1 s  proven by it in s"
        );
        List<double> gaps = [];
        foreach (var line in File.ReadLines(Path.Combine(folder, "optima.tsv")).Skip(1))
        {
            var cells = line.Split('\t');
            var name = cells[0];
            var optimum = double.Parse(cells[1], CultureInfo.InvariantCulture);
            var spec = Instances.SetCover(Path.Combine(folder, $"{name}.txt"));

            var auto = Enumerable
                .Range(1, 3)
                .Select(seed => Timed.Plan(spec, "auto", SetCoverSeconds, (ulong)seed))
                .ToList();
            gaps.AddRange(auto.Select(run => 100 * (run.Plan.Objective / optimum - 1)));
            var greedy = Timed.Plan(spec, "greedy", SetCoverSeconds).Plan.Objective;
            var annealing = Timed.Plan(spec, "annealing", SetCoverSeconds).Plan.Objective;
            var aStar = Timed.Plan(spec, "a-star", SetCoverSeconds).Plan.Objective;
            var peerInOneSecond = OrTools(spec.Assignment, seconds: 1);
            var peerProofSeconds = Timed.Run(() => OrTools(spec.Assignment, seconds: 120)).Seconds;
            Console.WriteLine(
                $"{name, -8}  {optimum, 7}  {auto.Max(run => run.Plan.Objective), 4}  "
                    + $"{auto.Max(run => run.Seconds):0.00}  {auto[0].Plan.Bound, 5}  "
                    + $"{greedy, 6}  {annealing, 9}  {aStar, 6}  {peerInOneSecond, 15}  {peerProofSeconds, 17:0.00}"
            );
        }
        Console.WriteLine($"auto's mean gap over three seeds: {gaps.Average():0.000} %");
    }

    /// <summary>Every planner on random missions of 500 sites.</summary>
    public static void Large()
    {
        foreach (var seed in (ulong[])[1, 2, 3])
        {
            var spec = Instances.RandomAssignment(sites: 500, vehicles: 50, bases: 10, sideKm: 40, seed);
            foreach (var planner in (string[])["auto", "a-star", "annealing", "greedy"])
            {
                var (plan, seconds) = Timed.Plan(spec, planner, limit: planner == "auto" ? null : 4.5);
                var poolBound = plan.Figures.GetValueOrDefault("poolBound");
                Console.WriteLine(
                    $"500 sites, seed {seed}, {planner, -9}: cost {plan.Objective:0} "
                        + $"with {plan.Figures["sorties"]} sorties in {seconds:0.0} s, {plan.LeftOut.Count} left out; "
                        + $"bound {plan.Bound:0}, among the sorties generated {poolBound:0}"
                );
            }
        }
    }

    /// <summary>The cost of the best cover that OR-Tools' SCIP back end finds in the time; null for none.</summary>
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

using Replanner.Planning;
using Replanner.Study;
using Replanner.V1;

namespace Replanner.Benchmarks;

internal static class CoverageRuns
{
    private const int Seeds = 20;

    public static void Run()
    {
        Timed.Plan(CoverageInstance.All().First().Spec, "auto");
        Console.WriteLine(
            "instance  paper     best-first  local-beam  best known  auto reaches it  most ms  exact     proven      s"
        );
        foreach (var (number, spec, published, best) in CoverageInstance.All())
        {
            var (runs, exact) = (
                Enumerable.Range(1, Seeds).Select(seed => Timed.Plan(spec, "auto", 0.09, (ulong)seed)).ToList(),
                Timed.Plan(spec, "exact", 20)
            );
            var first = Timed.Plan(spec, "best-first", 20).Plan;
            Console.WriteLine(
                $"{number, 8}  {published, 8:0.000000}  {(first.Quality == PlanQuality.OutOfTime ? null : (double?)first.Objective), 10:0.000000}  {Timed.Plan(spec, "local-beam").Plan.Objective, 10:0.000000}  "
                    + $"{best, 10:0.000000}  {$"{runs.Count(run => run.Plan.Objective > best - 1e-6)} of {Seeds}", 15}  {1000 * runs.Max(run => run.Seconds), 7:0}  "
                    + $"{exact.Plan.Objective:0.000000}  {exact.Plan.Quality == PlanQuality.Optimal, 6}  {exact.Seconds, 5:0.00}"
            );
        }

        foreach (var battery in (uint[])[200, 500, 1000])
        {
            var (large, random) = (new Coverage { Width = 100, Height = 100 }, new SeededRandom(battery));
            large.Sensors.Add(
                Enumerable
                    .Range(0, 20)
                    .Select(_ => new Sensor
                    {
                        X = 100 * random.NextShare(),
                        Y = 100 * random.NextShare(),
                        Radius = 3 + 7 * random.NextShare(),
                    })
            );
            large.Vehicles.Add(
                Enumerable.Range(1, 10).Select(i => new CoverageVehicle { Id = $"v{i}", Battery = battery })
            );
            var ((plan, seconds), beam) = (
                Timed.Plan(new() { Coverage = large }, "auto"),
                Timed.Plan(new() { Coverage = large }, "local-beam", 2).Plan
            );
            Console.WriteLine(
                $"100 x 100, 10 vehicles of {battery}: auto {plan.Objective:0.0000} in {seconds:0.00} s, bound {plan.Bound:0.0000}, covered {plan.Figures["covered"]:0.000}; local-beam in 2 s {beam.Objective:0.0000}"
            );
        }
    }
}

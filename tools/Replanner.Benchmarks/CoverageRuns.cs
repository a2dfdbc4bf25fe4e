using Replanner.Planning;
using Replanner.Study;
using Replanner.V1;

namespace Replanner.Benchmarks;

internal static class CoverageRuns
{
    private const int Seeds = 20;

    /// <summary>The best known values are rounded to six decimals.</summary>
    private const double Tolerance = 1e-6;

    public static void Run()
    {
        // Warms up, so that the first row's times do not include compiling.
        Timed.Plan(CoverageInstance.All().First().Spec, "auto");
        Console.WriteLine(
            "instance  paper     best-first  local-beam  best known  auto reaches it  most ms  exact     proven      s"
        );
        foreach (var instance in CoverageInstance.All())
            CompareWithPaper(instance);
        foreach (var battery in (uint[])[200, 500, 1000])
            PlanLargeGrid(battery);
    }

    private static void CompareWithPaper(CoverageInstance instance)
    {
        var spec = instance.Spec;
        var auto = Enumerable
            .Range(1, Seeds)
            .Select(seed => Timed.Plan(spec, "auto", limit: 0.09, (ulong)seed))
            .ToList();
        var exact = Timed.Plan(spec, "exact", limit: 20);
        var bestFirst = Timed.Plan(spec, "best-first", limit: 20).Plan;
        var beam = Timed.Plan(spec, "local-beam").Plan;

        double? bestFirstValue = bestFirst.Quality == PlanQuality.OutOfTime ? null : bestFirst.Objective;
        var reached = $"{auto.Count(run => run.Plan.Objective > instance.BestKnown - Tolerance)} of {Seeds}";
        var isProven = exact.Plan.Quality == PlanQuality.Optimal;
        Console.WriteLine(
            $"{instance.Number, 8}  {instance.Published, 8:0.000000}  {bestFirstValue, 10:0.000000}  "
                + $"{beam.Objective, 10:0.000000}  {instance.BestKnown, 10:0.000000}  "
                + $"{reached, 15}  {1000 * auto.Max(run => run.Seconds), 7:0}  "
                + $"{exact.Plan.Objective:0.000000}  {isProven, 6}  {exact.Seconds, 5:0.00}"
        );
    }

    private static void PlanLargeGrid(uint battery)
    {
        var spec = new MissionSpec { Coverage = LargeGrid(battery) };
        var (plan, seconds) = Timed.Plan(spec, "auto");
        var beam = Timed.Plan(spec, "local-beam", limit: 2).Plan;
        Console.WriteLine(
            $"100 x 100, 10 vehicles of {battery}: auto {plan.Objective:0.0000} in {seconds:0.00} s, "
                + $"bound {plan.Bound:0.0000}, covered {plan.Figures["covered"]:0.000}; "
                + $"local-beam in 2 s {beam.Objective:0.0000}"
        );
    }

    /// <summary>100 × 100 cells with 20 random sensors, of radius 3 to 10, and 10 vehicles.</summary>
    private static Coverage LargeGrid(uint battery)
    {
        var coverage = new Coverage { Width = 100, Height = 100 };
        var random = new SeededRandom(battery);
        for (var i = 0; i < 20; i++)
        {
            coverage.Sensors.Add(
                new Sensor
                {
                    X = 100 * random.NextShare(),
                    Y = 100 * random.NextShare(),
                    Radius = 3 + 7 * random.NextShare(),
                }
            );
        }
        for (var i = 1; i <= 10; i++)
            coverage.Vehicles.Add(new CoverageVehicle { Id = $"v{i}", Battery = battery });
        return coverage;
    }
}

using Replanner.Api;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Study;
using Replanner.V1;

namespace Replanner.Benchmarks;

internal static class ReconRuns
{
    private const int Seeds = 100;
    private const int Flights = 4000;

    // The values that count as success on the paper's k10, to six decimals.
    private const double GoalForOne = 7.305181;
    private const double GoalForTwo = 8.653276;
    private const double LastDecimal = 1e-6;

    /// <summary>The rows of the paper's Table 1.</summary>
    private static readonly Variant[] Variants =
    [
        new("no mutations", PaperSuccesses: 19),
        new("send flip", PaperSuccesses: 22, SendFlip: true),
        new("vertex flip", PaperSuccesses: 32, VertexFlip: true),
        new("added walk", PaperSuccesses: 55, AddedWalk: true),
        new("combination", PaperSuccesses: 61, AddedWalk: true, VertexFlip: true, SendFlip: true),
    ];

    public static void Run()
    {
        TimeExactPlanner();
        PlanForTwoVehicles();
        PlanLargeGraphs();
        FlyWithReplanning();
    }

    /// <summary>How often the genetic planner reaches the goal with each set of mutations.</summary>
    public static void Table1()
    {
        foreach (var variant in Variants)
        {
            var spec = Instances.Recon("k10");
            spec.Recon.Genetic = new GeneticTuning
            {
                AddedWalk = variant.AddedWalk,
                VertexFlip = variant.VertexFlip,
                SendFlip = variant.SendFlip,
            };
            Console.WriteLine(
                $"{variant.Name, -13} paper {variant.PaperSuccesses}, here {Successes(spec, GoalForOne)} of {Seeds}"
            );
        }
        Console.WriteLine(
            $"two vehicles  paper under 10, here {Successes(Instances.Recon("k10", 2), GoalForTwo)} of {Seeds}"
        );
    }

    private static void TimeExactPlanner()
    {
        const int Calls = 21;
        var k10 = Instances.Recon("k10");
        double[] milliseconds = [.. Enumerable.Range(0, Calls).Select(_ => 1000 * Timed.Plan(k10, "exact").Seconds)];
        var median = milliseconds.Order().ElementAt(Calls / 2);
        Console.WriteLine(
            $"exact on k10: {Timed.Plan(k10, "exact").Plan.Objective:0.000000}; "
                + $"the process's first call {milliseconds[0]:0.0} ms, then a median of {median:0.0} ms"
        );
        foreach (var nodes in (int[])[16, 18, 20, 21])
        {
            var (plan, seconds) = Timed.Plan(Instances.RandomRecon(nodes, seed: 1), "exact", limit: 60);
            Console.WriteLine($"exact on {nodes} nodes: {plan.Quality} in {seconds:0.00} s");
        }
    }

    private static void PlanForTwoVehicles()
    {
        var spec = Instances.Recon("k10", vehicles: 2);
        var runs = Enumerable
            .Range(1, Seeds)
            .Select(seed => Timed.Plan(spec, "auto", limit: 0.95, (ulong)seed))
            .ToList();
        var successes = runs.Count(run => run.Plan.Objective > GoalForTwo - LastDecimal / 2);
        Console.WriteLine(
            $"two vehicles on k10: {GoalForTwo} or better on {successes} of {Seeds} seeds, "
                + $"at best {runs.Max(run => run.Plan.Objective):0.000000}, "
                + $"in at most {runs.Max(run => run.Seconds):0.00} s"
        );
    }

    private static void PlanLargeGraphs()
    {
        foreach (var (vehicles, seed) in new[] { (1, 1ul), (1, 2ul), (1, 3ul), (3, 1ul) })
        {
            var spec = Instances.RandomRecon(nodes: 100, seed, vehicles);
            var auto = Timed.Plan(spec, "auto", limit: 1.95);
            var genetic = Timed.Plan(spec, "genetic", limit: 1.95);
            Console.WriteLine(
                $"100 nodes, {vehicles} vehicles: auto {auto.Plan.Objective:0.00} in {auto.Seconds:0.00} s, "
                    + $"genetic {genetic.Plan.Objective:0.00} in {genetic.Seconds:0.00} s"
            );
        }
    }

    private static void FlyWithReplanning()
    {
        foreach (var vehicles in (int[])[1, 2])
        {
            var spec = Instances.Recon("k10", vehicles);
            var batch = new Batch(MissionDefinition.Read(spec).Mission, run => new SeededWorld((ulong)run));
            var received = FlightSummary.Of(batch.Fly(Flights)).Reward;
            var expected = ReconOutcomes.Expected(MissionDefinition.Read(spec).Mission);
            var planned = Timed.Plan(spec, "auto").Plan.Objective;
            Console.WriteLine(
                $"{Flights} flights of {vehicles} on k10: "
                    + $"{received.Mean:0.000} ± {received.High - received.Mean:0.000} received, "
                    + $"{expected:0.000} over all outcomes; the fixed plan expects {planned:0.000}"
            );
        }
    }

    private static int Successes(MissionSpec spec, double goal)
    {
        var problem = MissionDefinition.Read(spec).Problem!;
        bool Succeeds(int seed) =>
            problem.Plan("genetic", problem.AtStart((ulong)seed), Deadline.None).Objective > goal - LastDecimal;
        return Enumerable.Range(1, Seeds).AsParallel().Count(Succeeds);
    }

    private sealed record Variant(
        string Name,
        int PaperSuccesses,
        bool AddedWalk = false,
        bool VertexFlip = false,
        bool SendFlip = false
    );
}

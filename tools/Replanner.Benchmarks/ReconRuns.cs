using Replanner.Api;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Study;
using Replanner.V1;

namespace Replanner.Benchmarks;

internal static class ReconRuns
{
    private const int Seeds = 100,
        Flights = 4000;

    public static void Run()
    {
        var k10 = Instances.Recon("k10");
        double[] times = [.. Enumerable.Range(0, 21).Select(_ => 1000 * Timed.Plan(k10, "exact").Seconds)];
        Console.WriteLine(
            $"exact on k10: {Timed.Plan(k10, "exact").Plan.Objective:0.000000}; the process's first call {times[0]:0.0} ms, then a median of {times.Order().ElementAt(10):0.0} ms"
        );
        foreach (var nodes in (int[])[16, 18, 20, 21])
        {
            var (plan, seconds) = Timed.Plan(Instances.RandomRecon(nodes, 1), "exact", 60);
            Console.WriteLine($"exact on {nodes} nodes: {plan.Quality} in {seconds:0.00} s");
        }

        var pairs = Enumerable
            .Range(1, Seeds)
            .Select(seed => Timed.Plan(Instances.Recon("k10", 2), "auto", 0.95, (ulong)seed))
            .ToList();
        Console.WriteLine(
            $"two vehicles on k10: 8.653276 or better on {pairs.Count(run => run.Plan.Objective > 8.6532755)} of {Seeds} seeds, at best {pairs.Max(run => run.Plan.Objective):0.000000}, in at most {pairs.Max(run => run.Seconds):0.00} s"
        );
        foreach (var (vehicles, seed) in new[] { (1, 1ul), (1, 2ul), (1, 3ul), (3, 1ul) })
        {
            var large = Instances.RandomRecon(100, seed, vehicles);
            var (auto, genetic) = (Timed.Plan(large, "auto", 1.95), Timed.Plan(large, "genetic", 1.95));
            Console.WriteLine(
                $"100 nodes, {vehicles} vehicles: auto {auto.Plan.Objective:0.00} in {auto.Seconds:0.00} s, genetic {genetic.Plan.Objective:0.00} in {genetic.Seconds:0.00} s"
            );
        }
        foreach (var vehicles in (int[])[1, 2])
        {
            var spec = Instances.Recon("k10", vehicles);
            var flown = FlightSummary
                .Of(new Batch(MissionDefinition.Read(spec).Mission, run => new SeededWorld((ulong)run)).Fly(Flights))
                .Reward;
            Console.WriteLine(
                $"{Flights} flights of {vehicles} on k10: {flown.Mean:0.000} ± {flown.High - flown.Mean:0.000} received, {ReconOutcomes.Expected(MissionDefinition.Read(spec).Mission):0.000} over all outcomes; the fixed plan expects {Timed.Plan(spec, "auto").Plan.Objective:0.000}"
            );
        }
    }

    public static void Table1()
    {
        foreach (
            var (name, paper, walk, vertex, send) in new[]
            {
                ("no mutations", 19, false, false, false),
                ("send flip", 22, false, false, true),
                ("vertex flip", 32, false, true, false),
                ("added walk", 55, true, false, false),
                ("combination", 61, true, true, true),
            }
        )
        {
            var spec = Instances.Recon("k10");
            spec.Recon.Genetic = new GeneticTuning
            {
                AddedWalk = walk,
                VertexFlip = vertex,
                SendFlip = send,
            };
            Console.WriteLine($"{name, -13} paper {paper}, here {Successes(spec, 7.305181)} of {Seeds}");
        }
        Console.WriteLine(
            $"two vehicles  paper under 10, here {Successes(Instances.Recon("k10", 2), 8.653276)} of {Seeds}"
        );
    }

    private static int Successes(MissionSpec spec, double goal) =>
        MissionDefinition.Read(spec).Problem is var problem
            ? Enumerable
                .Range(1, Seeds)
                .AsParallel()
                .Count(seed =>
                    problem!.Plan("genetic", problem.AtStart((ulong)seed), Deadline.None).Objective > goal - 1e-6
                )
            : 0;
}

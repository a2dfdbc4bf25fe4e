using System.Diagnostics;
using Replanner.Cli.Output;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.Study;

namespace Replanner.Benchmarks;

/// <summary>
/// How long a vehicle waits for its commands under lookahead and the guard, beside max-budget. Every flight starts
/// cold.
/// </summary>
internal static class Decisions
{
    /// <summary>Each of the study's missions with the guard off, and at two limits on risk.</summary>
    public static void OnTheStudy()
    {
        List<PatrolProblem> problems = [];
        foreach (var mission in StudyMission.Load())
        {
            foreach (var loss in (double[])[1, 0.01, 0.001])
                problems.Add(mission.Problem with { Safety = new Safety(loss) });
        }
        Measure([.. problems]);
    }

    /// <summary>1,000 targets and 10 depots at random in a square of 20 km; a charge lasts 40 km.</summary>
    public static void InFreeFlight()
    {
        var random = new SeededRandom(1);
        GeoPosition Anywhere() => new(47 + 0.18 * random.NextShare(), 8 + 0.264 * random.NextShare());
        List<PatrolNode> nodes = [];
        for (var i = 0; i < 10; i++)
            nodes.Add(new PatrolNode($"d{i}", Recharge: Distribution.Constant(1000), Position: Anywhere()));
        for (var i = 0; i < 1000; i++)
            nodes.Add(new PatrolNode($"t{i}", 1, Position: Anywhere()));
        var vehicle = new PatrolVehicle("v1", 0, 1000, 1000, new EnergyModel(20, 0.15));
        Measure([new PatrolProblem([.. nodes], [], [vehicle], new Safety(Safety.DefaultLossProbability, 200))]);
    }

    private static void Measure(PatrolProblem[] problems)
    {
        var table = new Table(
            "planner",
            ">first command, longest ms",
            ">later, mean ms",
            ">replan, mean ms",
            ">longest ms",
            ">visited %",
            ">energy flown",
            ">peak MB"
        );
        foreach (var planner in new[] { "lookahead", "max-budget" })
        {
            var flights = problems.Select(problem => Fly(problem, planner)).ToList();
            var later = flights.SelectMany(flight => flight.Waits.Skip(1)).ToList();
            using var process = Process.GetCurrentProcess();
            table.Add(
                planner,
                $"{flights.Max(flight => flight.Waits[0].Milliseconds):0}",
                $"{later.Average(wait => wait.Milliseconds):0.000}",
                $"{later.Where(wait => wait.Replanned).Average(wait => wait.Milliseconds):0.00}",
                $"{later.Max(wait => wait.Milliseconds):0.0}",
                $"{100 * flights.Average(flight => flight.Coverage):0.0}",
                $"{flights.Average(flight => flight.Energy):0}",
                planner == "lookahead" ? $"{process.PeakWorkingSet64 >> 20}" : ""
            );
        }
        table.Print(Console.Out);
    }

    /// <summary>
    /// The time from each report to the next command other than a hold; the first counts from reading the problem.
    /// </summary>
    private static TimedFlight Fly(PatrolProblem problem, string planner)
    {
        var clock = Stopwatch.StartNew();
        var waits = new List<Wait>();
        var replanned = false;
        var mission = PatrolMission.Of(problem, PatrolPlanners.Named(planner));
        var battery = new SimulatedBattery(mission.Vehicles[0].Graph, new SeededWorld(1));
        var score = mission.Score;
        foreach (var turn in Flight.Turns(mission, battery))
        {
            replanned |= turn.PlanRequests.Count > 0;
            score = turn.State.Kind.Score;
            if (!turn.Events.OfType<Missions.MissionEvent.Commanded>().Any())
                continue;
            waits.Add(new Wait(clock.Elapsed.TotalMilliseconds, replanned));
            replanned = false;
            clock.Restart();
        }
        return new TimedFlight(waits, (double)score.Visited / score.Targets, battery.EnergyFlown);
    }

    private readonly record struct Wait(double Milliseconds, bool Replanned);

    private sealed record TimedFlight(List<Wait> Waits, double Coverage, double Energy);
}

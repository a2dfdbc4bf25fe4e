using System.Diagnostics;
using Replanner.Cli.Output;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.Study;

namespace Replanner.Benchmarks;

/// <summary>How long a vehicle waits for its commands under lookahead and the guard, beside max-budget. Every flight starts cold.</summary>
internal static class Decisions
{
    public static void OnTheStudy() =>
        Measure([
            .. StudyMission
                .Load()
                .SelectMany(mission =>
                    new[] { 1, 0.01, 0.001 }.Select(loss => mission.Problem with { Safety = new Safety(loss) })
                ),
        ]);

    /// <summary>1,000 targets and 10 depots at random in a square of 20 km; a charge lasts 40 km.</summary>
    public static void InFreeFlight()
    {
        var random = new SeededRandom(1);
        GeoPosition Anywhere() => new(47 + 0.18 * random.NextShare(), 8 + 0.264 * random.NextShare());
        Measure([
            new PatrolProblem(
                [
                    .. Enumerable
                        .Range(0, 10)
                        .Select(i => new PatrolNode(
                            $"d{i}",
                            Recharge: Distribution.Constant(1000),
                            Position: Anywhere()
                        )),
                    .. Enumerable.Range(0, 1000).Select(i => new PatrolNode($"t{i}", 1, Position: Anywhere())),
                ],
                [],
                [new PatrolVehicle("v1", 0, 1000, 1000, new EnergyModel(20, 0.15))],
                new Safety(Safety.DefaultLossProbability, 200)
            ),
        ]);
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

    /// <summary>The time from each report to the next command other than a hold; the first counts from reading the problem.</summary>
    private static (List<(double Milliseconds, bool Replanned)> Waits, double Coverage, double Energy) Fly(
        PatrolProblem problem,
        string planner
    )
    {
        var (clock, waits, replanned) = (Stopwatch.StartNew(), new List<(double, bool)>(), false);
        var mission = PatrolMission.Of(problem, PatrolPlanners.Named(planner));
        var (battery, score) = (new SimulatedBattery(mission.Vehicles[0].Graph, new SeededWorld(1)), mission.Score);
        foreach (var turn in Flight.Turns(mission, battery))
        {
            (replanned, score) = (replanned || turn.PlanRequests.Count > 0, turn.State.Kind.Score);
            if (!turn.Events.OfType<Missions.MissionEvent.Commanded>().Any())
                continue;
            waits.Add((clock.Elapsed.TotalMilliseconds, replanned));
            replanned = false;
            clock.Restart();
        }
        return (waits, (double)score.Visited / score.Targets, battery.EnergyFlown);
    }
}

using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Formats;
using Replanner.Missions.Simulation;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Benchmarks;

/// <summary>A real file flown where the model is wrong, beside the usual practice: file order, and home at a fixed 25 %.</summary>
internal static class WrongModel
{
    private const int Flights = 1000;
    private const int WindDirections = 8;
    private const double ReturnAt = 0.25;

    public static void Run(string file)
    {
        var mission = MissionDefinition.Read(MissionFiles.Load([file], new ImportOptions(1200, 20)).Spec).Patrol;
        var table = new Table(
            "reality",
            "flown by",
            ">targets visited %",
            ">batteries run empty",
            ">fell to the reserve"
        );
        foreach (
            var (name, realities) in new (string, Reality[])[]
            {
                ("drain 30 % above the model", [new() { Drain = 1.3 }]),
                (
                    "6 m/s wind, not forecast",
                    [
                        .. Enumerable
                            .Range(0, WindDirections)
                            .Select(i => new Reality { Wind = Wind.From(360.0 * i / WindDirections, 6) }),
                    ]
                ),
            }
        )
        {
            SimulatedBattery Vehicle(int run) =>
                new(mission.Vehicles[0].Graph, new SeededWorld((ulong)run), realities[run % realities.Length]);
            var first = new Lazy<Missions.MissionInput.Planned>(() =>
                Flight.Turns(mission, Vehicle(0)).First().PlanRequests[0].Solve(Planning.Deadline.None)
            );
            double Ours(SimulatedBattery battery) =>
                Flight
                    .Turns(mission, battery, request =>
                        request.Ticket == 1 ? first.Value : request.Solve(Planning.Deadline.None)
                    )
                    .Last()
                    .State.Kind.Score.Visited;
            foreach (
                var (pilot, fly) in new (string, Func<SimulatedBattery, double>)[]
                {
                    ("lookahead", Ours),
                    ("usual practice", battery => Usual(mission.Problem, battery)),
                }
            )
            {
                var flights = Enumerable
                    .Range(0, Flights)
                    .AsParallel()
                    .Select(Vehicle)
                    .Select(battery => (Visited: fly(battery), battery.LowestArrival))
                    .ToList();
                table.Add(
                    name,
                    pilot,
                    $"{100 * flights.Average(flight => flight.Visited) / mission.Score.Targets:0.0}",
                    $"{flights.Count(flight => flight.LowestArrival <= 0)}",
                    $"{flights.Count(flight => flight.LowestArrival <= mission.Problem.Safety.Reserve)}"
                );
            }
        }
        table.Print(Console.Out);
    }

    /// <summary>After a return it recharges and resumes. It stops for good if a full charge does not get it to the next waypoint.</summary>
    private static double Usual(PatrolProblem problem, SimulatedBattery battery)
    {
        bool Fly(int node, double turnAt)
        {
            while (battery.FlyTowards(node) && battery.Position is not null && battery.Energy > turnAt) { }
            return battery.Energy > 0 && battery.Position is null;
        }

        var (targets, visited) = (NodeSet.TargetsOf(problem).ToList(), 0);
        for (var before = -1; visited > before && visited < targets.Count; battery.Recharge())
        {
            var low = ReturnAt * problem.Vehicles[0].Capacity;
            for (before = visited; visited < targets.Count && battery.Energy > low && Fly(targets[visited], low); )
                visited++;
            if (battery.Energy <= 0 || !Fly(0, 0))
                break;
        }
        return visited;
    }
}

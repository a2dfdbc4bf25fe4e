using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Formats;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Benchmarks;

/// <summary>
/// A real file flown where the model is wrong, beside the usual practice: file order, and home at a fixed 25 %.
/// </summary>
internal static class WrongModel
{
    private const int Flights = 1000;
    private const int WindDirections = 8;
    private const int Home = 0;

    /// <summary>The share of the capacity at which the usual practice turns for home.</summary>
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
        Reality[] winds =
        [
            .. Enumerable
                .Range(0, WindDirections)
                .Select(i => new Reality { Wind = Wind.From(360.0 * i / WindDirections, 6) }),
        ];
        Compare(table, mission, "drain 30 % above the model", [new Reality { Drain = 1.3 }]);
        Compare(table, mission, "6 m/s wind, not forecast", winds);
        table.Print(Console.Out);
    }

    /// <summary>Adds a row for each way of flying. The flights take the realities in turn.</summary>
    private static void Compare(Table table, PatrolMission mission, string name, Reality[] realities)
    {
        SimulatedBattery Vehicle(int run) =>
            new(mission.Vehicles[0].Graph, new SeededWorld((ulong)run), realities[run % realities.Length]);

        // The first plan is made before anything is measured, so all flights can share it.
        var firstPlan = Flight.Turns(mission, Vehicle(0)).First().PlanRequests[0].Solve(Planning.Deadline.None);
        double Ours(SimulatedBattery battery)
        {
            var turns = Flight.Turns(mission, battery, request =>
                request.Ticket == 1 ? firstPlan : request.Solve(Planning.Deadline.None)
            );
            return turns.Last().State.Kind.Score.Visited;
        }

        void AddRow(string pilot, Func<SimulatedBattery, double> fly)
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

        AddRow("lookahead", Ours);
        AddRow("usual practice", battery => Usual(mission.Problem, battery));
    }

    /// <summary>
    /// After a return it recharges and resumes. It stops for good if a full charge does not get it to the next
    /// waypoint.
    /// </summary>
    private static double Usual(PatrolProblem problem, SimulatedBattery battery)
    {
        var targets = NodeSet.TargetsOf(problem).ToList();
        var low = ReturnAt * problem.Vehicles[0].Capacity;
        var visited = 0;
        while (visited < targets.Count)
        {
            var visitedBefore = visited;
            while (visited < targets.Count && battery.Energy > low && Reaches(battery, targets[visited], turnAt: low))
                visited++;
            if (battery.Energy <= 0 || !Reaches(battery, Home, turnAt: 0))
                break;
            battery.Recharge();
            if (visited == visitedBefore)
                break;
        }
        return visited;
    }

    /// <summary>
    /// Flies towards a node until it is there, or its energy has fallen to <paramref name="turnAt"/>.
    /// </summary>
    private static bool Reaches(SimulatedBattery battery, int node, double turnAt)
    {
        while (battery.FlyTowards(node))
        {
            if (battery.Position is null || battery.Energy <= turnAt)
                break;
        }
        return battery.Energy > 0 && battery.Position is null;
    }
}

using Replanner.Api;
using Replanner.Formats;
using Replanner.Missions.Simulation;

namespace Replanner.Benchmarks;

internal static class FleetRuns
{
    private const int Runs = 10;

    private const string OneLost = "one lost halfway";
    private const string OneSlow = "one at a third";
    private const string StartsSpread = "starts spread";
    private const string KeepOrder = "keep order";

    /// <summary>Each is compared with the nearest one above it that has one vehicle.</summary>
    private static readonly Scenario[] Scenarios =
    [
        new(1, "lookahead"),
        new(2, "lookahead"),
        new(4, "lookahead"),
        new(4, "lookahead", OneLost),
        new(4, "lookahead", OneSlow),
        new(4, "max-budget"),
        new(4, "lookahead", StartsSpread),
        new(1, "lookahead", KeepOrder),
        new(4, "lookahead", KeepOrder),
    ];

    public static void Run(string file)
    {
        Console.WriteLine("vehicles  planner     setting            minutes  of one's  visited %  planned minutes");
        var minutesAlone = 0.0;
        foreach (var scenario in Scenarios)
        {
            var definition = Load(file, scenario);
            var plan = definition.PlanAhead();
            var flights = new Batch(definition.Mission, run => new SeededWorld((ulong)run))
            {
                Reality = RealityOf(scenario, plan),
                PlannerSeeds = Runs,
            }.Fly(Runs);

            var minutes = flights.Average(flight => flight.Seconds) / 60;
            if (scenario.Vehicles == 1)
                minutesAlone = minutes;
            var visitedPercent = 100 * flights.Average(flight => flight.Coverage);
            var plannedMinutes = plan.Routes.Max(route => route.DurationSeconds) / 60;
            Console.WriteLine(
                $"{scenario.Vehicles, 8}  {scenario.Planner, -10}  {scenario.Setting, -17}  {minutes, 7:0.0}  "
                    + $"{minutes / minutesAlone, 8:0.0%}  {visitedPercent, 9:0.0}  {plannedMinutes, 15:0.0}"
            );
        }
    }

    private static MissionDefinition Load(string file, Scenario scenario)
    {
        var options = new ImportOptions(CapacityWh: 1200, WhPerKm: 20)
        {
            Kinds = new() { Vehicles = scenario.Vehicles },
        };
        var spec = MissionFiles.Load([file], options).Spec;
        spec.Planner = scenario.Planner;
        spec.Patrol.KeepOrder = scenario.Setting == KeepOrder;
        if (scenario.Setting == StartsSpread)
            SpreadStarts(spec.Patrol);
        return MissionDefinition.Read(spec);
    }

    /// <summary>
    /// Cuts the area into bands from south to north, and starts a vehicle at the target nearest the middle of each.
    /// </summary>
    private static void SpreadStarts(V1.Patrol patrol)
    {
        var places = patrol
            .Nodes.Where(node => node.Reward > 0)
            .Select(node => node.Geo)
            .OrderBy(place => place.LatitudeDeg)
            .ToList();
        foreach (var (i, vehicle) in patrol.Vehicles.Index())
        {
            var latitude = double.Lerp(
                places[0].LatitudeDeg,
                places[^1].LatitudeDeg,
                (i + 0.5) / patrol.Vehicles.Count
            );
            var nearest = places.MinBy(place => Math.Abs(place.LatitudeDeg - latitude));
            vehicle.Start = $"pad{i}";
            vehicle.End = vehicle.Start;
            patrol.Nodes.Add(new V1.Node { Id = vehicle.Start, Geo = nearest });
        }
    }

    private static Reality RealityOf(Scenario scenario, V1.Plan plan) =>
        scenario.Setting switch
        {
            OneLost => new Reality { Losses = new Dictionary<string, int> { ["v1"] = plan.Routes[0].Steps.Count / 2 } },
            OneSlow => new Reality { Slowness = new Dictionary<string, double> { ["v1"] = 3 } },
            _ => new Reality(),
        };

    private sealed record Scenario(int Vehicles, string Planner, string Setting = "");
}

using Replanner.Api;
using Replanner.Formats;
using Replanner.Missions.Simulation;

namespace Replanner.Benchmarks;

internal static class FleetRuns
{
    private const int Runs = 10;

    public static void Run(string file)
    {
        Console.WriteLine("vehicles  planner     setting            minutes  of one's  visited %  planned minutes");
        var alone = 0.0;
        foreach (
            var (count, planner, trouble) in new[]
            {
                (1, "lookahead", ""),
                (2, "lookahead", ""),
                (4, "lookahead", ""),
                (4, "lookahead", "one lost halfway"),
                (4, "lookahead", "one at a third"),
                (4, "max-budget", ""),
                (4, "lookahead", "starts spread"),
                (1, "lookahead", "keep order"),
                (4, "lookahead", "keep order"),
            }
        )
        {
            var spec = MissionFiles
                .Load([file], new ImportOptions(CapacityWh: 1200, WhPerKm: 20) { Kinds = new() { Vehicles = count } })
                .Spec;
            spec.Patrol.KeepOrder = trouble == "keep order";

            // Spread out, each starts at the target nearest the middle of its quarter of the area, from south to north.
            var band = spec
                .Patrol.Nodes.Where(node => node.Reward > 0)
                .Select(node => node.Geo)
                .OrderBy(place => place.LatitudeDeg)
                .ToList();
            foreach (var (i, vehicle) in spec.Patrol.Vehicles.Index().Where(_ => trouble == "starts spread"))
            {
                var latitude = double.Lerp(band[0].LatitudeDeg, band[^1].LatitudeDeg, (i + 0.5) / count);
                spec.Patrol.Nodes.Add(
                    new V1.Node
                    {
                        Id = vehicle.Start = $"pad{i}",
                        Geo = band.MinBy(place => Math.Abs(place.LatitudeDeg - latitude)),
                    }
                );
            }
            var definition = MissionDefinition.Read(new V1.MissionSpec(spec) { Planner = planner });
            var plan = definition.PlanAhead();
            var hops = plan.Routes[0].Steps.Count / 2;
            var reality = new Reality
            {
                Losses = trouble == "one lost halfway" ? new() { ["v1"] = hops } : new Dictionary<string, int>(),
                Slowness = trouble == "one at a third" ? new() { ["v1"] = 3 } : new Dictionary<string, double>(),
            };
            var flights = new Batch(definition.Mission, run => new SeededWorld((ulong)run))
            {
                Reality = reality,
                PlannerSeeds = Runs,
            }.Fly(Runs);
            var minutes = flights.Average(flight => flight.Seconds) / 60;
            alone = count == 1 ? minutes : alone;
            Console.WriteLine(
                $"{count, 8}  {planner, -10}  {trouble, -17}  {minutes, 7:0.0}  {minutes / alone, 8:0.0%}  {100 * flights.Average(flight => flight.Coverage), 9:0.0}  {plan.Routes.Max(route => route.DurationSeconds) / 60, 15:0.0}"
            );
        }
    }
}

using Replanner.Api;
using Replanner.Formats;
using Replanner.Formats.Export;
using Replanner.Missions;
using Replanner.Missions.Simulation;
using Replanner.Planning.Search;
using Replanner.Study;
using Replanner.V1;

namespace Replanner.Benchmarks;

internal static class SearchRuns
{
    private const double Alpha = 0.9;

    /// <summary>Every size of the paper's Table 3, on maps of two hot spots with a spread of two.</summary>
    public static void Table3(int maps)
    {
        Console.WriteLine("side  maps  proven  auto %  worst %  vns %  dijkstra %  auto s (most)  exact s (most)");
        foreach (var side in (uint[])[5, 7, 9, 11, 13, 15])
        {
            var rows = Sizes(side, maps)
                .Select(spec =>
                {
                    var (exact, auto) = (Timed.Plan(spec, "exact", 20), Timed.Plan(spec, "auto", 1));
                    double Share(Plan plan) =>
                        exact.Plan.Bound < 1e-12 ? 100 : 100 * Math.Max(0, plan.Objective) / exact.Plan.Bound;
                    return (
                        exact,
                        auto,
                        Shares: new[] { auto.Plan, Timed.Plan(spec, "vns").Plan, Timed.Plan(spec, "dijkstra").Plan }
                            .Select(Share)
                            .ToArray()
                    );
                })
                .Where(row => row.exact.Plan.Bound > 1e-12)
                .ToList();
            Console.WriteLine(
                $"{side, 4}  {rows.Count, 4}  {rows.Count(row => row.exact.Plan.Quality == PlanQuality.Optimal), 6}  {rows.Average(row => row.Shares[0]), 6:0.00}  {rows.Min(row => row.Shares[0]), 7:0.00}  "
                    + $"{rows.Average(row => row.Shares[1]), 5:0.0}  {rows.Average(row => row.Shares[2]), 10:0.0}  {rows.Max(row => row.auto.Seconds), 13:0.00}  {rows.Max(row => row.exact.Seconds), 14:0.00}"
            );
        }
    }

    public static void BesideSolvers()
    {
        Console.WriteLine("side  horizon  vehicles     exact       s      GLPK       s       CBC       s");
        foreach (
            var spec in ((uint[])[5, 9, 15])
                .SelectMany(side => Sizes(side, 1))
                .Where(spec => spec.Search.Horizon is 14 or 22)
        )
        {
            var (exact, model) = (Timed.Plan(spec, "exact", 20), PlanFiles.Program(MissionDefinition.Read(spec)));
            var peers = ((string[])["glpsol", "cbc"])
                .Select(program => Timed.Run(() => Solver.Optimum(program, model, 20)))
                .Select(peer => $"{peer.Result, 8:0.000000}  {peer.Seconds, 6:0.00}");
            Console.WriteLine(
                $"{spec.Search.Width, 4}  {spec.Search.Horizon, 7}  {spec.Search.Vehicles.Count, 8}  {exact.Plan.Objective:0.000000}  {exact.Seconds, 6:0.000}  {string.Join("  ", peers)}"
            );
        }
    }

    public static void OnMaps(string[] files)
    {
        Console.WriteLine(
            "map       station  auto       s   bound  greedy  spiral  lawnmower  replan ms (lost, map, horizon)"
        );
        foreach (
            var (file, station) in files.SelectMany(file =>
                ((string[])["60,60", "0,0"]).Select(station => (file, station))
            )
        )
        {
            var spec = MissionFiles
                .Load(
                    [file],
                    new ImportOptions
                    {
                        Kinds = new()
                        {
                            Horizon = 600,
                            Vehicles = 5,
                            Stations = [station],
                        },
                    }
                )
                .Spec;
            var ((plan, seconds), problem) = (
                Timed.Plan(spec, "auto"),
                (SearchProblem)MissionDefinition.Read(spec).Problem!
            );
            Console.WriteLine(
                $"{spec.Id, -8}  {station, 7}  {plan.Objective:0.0000}  {seconds, 4:0.0}  {plan.Bound:0.0000}  {SearchPatterns.Greedy(problem):0.0000}  {SearchPatterns.Spiral(problem):0.0000}  "
                    + $"{SearchPatterns.Lawnmower(problem), 9:0.0000}  {string.Join(", ", Replans(spec).Select(taken => $"{1000 * taken:0}"))}"
            );
        }
    }

    /// <summary>A third of the way through: from the input to the new commands.</summary>
    private static IEnumerable<double> Replans(MissionSpec spec)
    {
        var definition = MissionDefinition.Read(new MissionSpec(spec) { TimeLimitSeconds = 1 });
        var state = Flight
            .Turns(definition.Mission, Pilots.For(definition.Mission, new SeededWorld(1)), request =>
                request.Solve(definition.StartDeadline())
            )
            .ElementAt(1000)
            .State;
        MissionInput Changed(Change change)
        {
            var editor = new SpecEditor(spec, [change]);
            return editor.AsInput(MissionDefinition.Read(editor.Spec), _ => null);
        }
        Func<MissionInput>[] inputs =
        [
            () => new MissionInput.Lost(0),
            () => Changed(new() { SetMap = new() { Probabilities = { spec.Search.Probabilities.Reverse() } } }),
            () => Changed(new() { SetHorizon = new() { Horizon = 400 } }),
        ];
        return inputs.Select(input =>
            Timed
                .Run(() =>
                {
                    var turn = MissionLoop.Step(state, input());
                    return MissionLoop.Step(turn.State, turn.PlanRequests[^1].Solve(definition.StartDeadline()));
                })
                .Seconds
        );
    }

    private static IEnumerable<MissionSpec> Sizes(uint side, int maps) =>
        from horizon in (uint[])[10, 14, 18, 22]
        from vehicles in (int[])[1, 2]
        from map in Enumerable.Range(0, maps)
        select new MissionSpec
        {
            Search = new Search
            {
                Width = side,
                Height = side,
                HotSpots = new()
                {
                    Count = 2,
                    Spread = 2,
                    Seed = (ulong)(side * 10_000 + horizon * 100 + vehicles * 50 + map),
                },
                Horizon = horizon,
                Alpha = Alpha,
                Strict = true,
                Vehicles = { Enumerable.Range(1, vehicles).Select(i => new SearchVehicle { Id = $"v{i}" }) },
            },
        };
}

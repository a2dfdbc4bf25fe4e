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

    /// <summary>The time limit of the exact planner, and of the solvers that it is compared with.</summary>
    private const int ProofSeconds = 20;

    /// <summary>Below this, a map's bound is taken as 0: nothing on it is worth flying to.</summary>
    private const double LeastBound = 1e-12;

    /// <summary>Every size of the paper's Table 3, on maps of two hot spots with a spread of two.</summary>
    public static void Table3(int maps)
    {
        Console.WriteLine("side  maps  proven  auto %  worst %  vns %  dijkstra %  auto s (most)  exact s (most)");
        foreach (var side in (uint[])[5, 7, 9, 11, 13, 15])
        {
            var rows = Sizes(side, maps).Select(Compare).Where(row => row.Exact.Plan.Bound > LeastBound).ToList();
            var proven = rows.Count(row => row.Exact.Plan.Quality == PlanQuality.Optimal);
            var autoPercents = rows.Select(row => row.PercentOfBound(row.Auto)).ToList();
            Console.WriteLine(
                $"{side, 4}  {rows.Count, 4}  {proven, 6}  "
                    + $"{autoPercents.Average(), 6:0.00}  {autoPercents.Min(), 7:0.00}  "
                    + $"{rows.Average(row => row.PercentOfBound(row.Vns)), 5:0.0}  "
                    + $"{rows.Average(row => row.PercentOfBound(row.Dijkstra)), 10:0.0}  "
                    + $"{rows.Max(row => row.Auto.Seconds), 13:0.00}  {rows.Max(row => row.Exact.Seconds), 14:0.00}"
            );
        }
    }

    /// <summary>The exact planner beside GLPK and CBC on the exported integer program.</summary>
    public static void BesideSolvers()
    {
        Console.WriteLine("side  horizon  vehicles     exact       s      GLPK       s       CBC       s");
        uint[] sides = [5, 9, 15];
        var specs = sides.SelectMany(side => Sizes(side, maps: 1)).Where(spec => spec.Search.Horizon is 14 or 22);
        foreach (var spec in specs)
        {
            var exact = Timed.Plan(spec, "exact", ProofSeconds);
            var model = PlanFiles.Program(MissionDefinition.Read(spec));
            string SolvedBy(string program)
            {
                var (optimum, seconds) = Timed.Run(() => Solver.Optimum(program, model, ProofSeconds));
                return $"{optimum, 8:0.000000}  {seconds, 6:0.00}";
            }

            Console.WriteLine(
                $"{spec.Search.Width, 4}  {spec.Search.Horizon, 7}  {spec.Search.Vehicles.Count, 8}  "
                    + $"{exact.Plan.Objective:0.000000}  {exact.Seconds, 6:0.000}  "
                    + $"{SolvedBy("glpsol")}  {SolvedBy("cbc")}"
            );
        }
    }

    /// <summary>The default planner beside the usual patterns on large maps, from two stations.</summary>
    public static void OnMaps(string[] files)
    {
        Console.WriteLine(
            "map       station  auto       s   bound  greedy  spiral  lawnmower  replan ms (lost, map, horizon)"
        );
        foreach (var file in files)
        {
            OnMap(file, station: "60,60");
            OnMap(file, station: "0,0");
        }
    }

    private static void OnMap(string file, string station)
    {
        var options = new ImportOptions
        {
            Kinds = new()
            {
                Horizon = 600,
                Vehicles = 5,
                Stations = [station],
            },
        };
        var spec = MissionFiles.Load([file], options).Spec;
        var (plan, seconds) = Timed.Plan(spec, "auto");
        var problem = (SearchProblem)MissionDefinition.Read(spec).Problem!;
        var greedy = SearchPatterns.Greedy(problem);
        var spiral = SearchPatterns.Spiral(problem);
        var lawnmower = SearchPatterns.Lawnmower(problem);
        var replans = string.Join(", ", ReplanSeconds(spec).Select(taken => $"{1000 * taken:0}"));
        Console.WriteLine(
            $"{spec.Id, -8}  {station, 7}  {plan.Objective:0.0000}  {seconds, 4:0.0}  {plan.Bound:0.0000}  "
                + $"{greedy:0.0000}  {spiral:0.0000}  {lawnmower, 9:0.0000}  {replans}"
        );
    }

    private static Comparison Compare(MissionSpec spec) =>
        new(
            Exact: Timed.Plan(spec, "exact", ProofSeconds),
            Auto: Timed.Plan(spec, "auto", limit: 1),
            Vns: Timed.Plan(spec, "vns"),
            Dijkstra: Timed.Plan(spec, "dijkstra")
        );

    /// <summary>
    /// The time from an input to the new commands, a third of the way through: for a lost vehicle, a new map and a
    /// shorter horizon.
    /// </summary>
    private static double[] ReplanSeconds(MissionSpec spec)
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
            return editor.AsInput(MissionDefinition.Read(editor.Spec));
        }
        MissionState Replan(MissionInput input)
        {
            var turn = MissionLoop.Step(state, input);
            return MissionLoop.Step(turn.State, turn.PlanRequests[^1].Solve(definition.StartDeadline())).State;
        }

        var newMap = new Change { SetMap = new() { Probabilities = { spec.Search.Probabilities.Reverse() } } };
        var shorterHorizon = new Change { SetHorizon = new() { Horizon = 400 } };
        return
        [
            Timed.Run(() => Replan(new MissionInput.Lost(0))).Seconds,
            Timed.Run(() => Replan(Changed(newMap))).Seconds,
            Timed.Run(() => Replan(Changed(shorterHorizon))).Seconds,
        ];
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

    /// <summary>Every planner's answer on one map.</summary>
    private sealed record Comparison(TimedPlan Exact, TimedPlan Auto, TimedPlan Vns, TimedPlan Dijkstra)
    {
        public double PercentOfBound(TimedPlan run) => 100 * Math.Max(0, run.Plan.Objective) / Exact.Plan.Bound;
    }
}

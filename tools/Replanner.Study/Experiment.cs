using Replanner.Cli.Output;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Study;

/// <summary>A planner with its settings: one series of a chart.</summary>
internal sealed record Contender(string Planner, Thresholds Thresholds = default, string? Setting = null)
{
    public string Label => Setting is null ? Planner : $"{Planner} {Setting}";
}

internal sealed record Result(Contender Contender, StudyMission Mission, FlightRecord[] Flights);

/// <summary>Flies every contender on every mission. Run n of a mission has the same draws for all.</summary>
/// <param name="Missions">What to fly.</param>
/// <param name="Runs">How often.</param>
/// <param name="Seed">Names the draws.</param>
/// <param name="Period">After this many crossings an edge's values repeat: the thesis's stored scenarios.</param>
internal sealed record Experiment(StudyMission[] Missions, int Runs, ulong Seed = 1, int Period = int.MaxValue)
{
    // Enough that one lucky first plan does not make a planner's figure.
    private const int PlannerSeeds = 4;

    public Safety Safety { get; init; } = Safety.Expendable;

    public Tuning Tuning { get; init; }

    public Result[] Run(IReadOnlyList<Contender> contenders, TextWriter progressOutput)
    {
        using var progress = new ProgressBar(progressOutput, (long)contenders.Count * Missions.Length * Runs);
        return
        [
            .. contenders.SelectMany(contender =>
                Missions.Select((mission, i) => new Result(contender, mission, Fly(contender, i, progress)))
            ),
        ];
    }

    private FlightRecord[] Fly(Contender contender, int mission, ProgressBar progress)
    {
        var problem = Missions[mission].Problem with
        {
            Thresholds = contender.Thresholds,
            Safety = Safety,
            Tuning = Tuning,
        };
        IWorld World(int run) => new SeededWorld(SeededRandom.Derive(SeededRandom.Derive(Seed, mission), run), Period);
        if (contender.Planner != Oracle.PlannerName)
        {
            return new Batch(PatrolMission.Of(problem, PatrolPlanners.Named(contender.Planner), Seed), World)
            {
                PlannerSeeds = PlannerSeeds,
            }.Fly(Runs, progress.Advance);
        }

        if (Period != 1)
            throw new InvalidInputException("--planners", "the oracle needs --scenario-values 1");
        var flights = new FlightRecord[Runs];
        Parallel.For(0, Runs, run =>
        {
            flights[run] = FlightRecord.Fly(
                PatrolMission.Of(Oracle.Revealed(problem, World(run)), new Oracle()),
                World(run)
            );
            progress.Advance();
        });
        return flights;
    }
}

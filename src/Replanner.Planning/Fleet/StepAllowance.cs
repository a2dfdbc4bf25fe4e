namespace Replanner.Planning.Fleet;

/// <summary>
/// How many steps a plan may have. A planner can make steps faster than they can be written out, so without this a
/// long horizon would break the time limit and the memory after the search had ended.
/// </summary>
internal sealed class StepAllowance
{
    // The work of writing one step, in the units of Effort: as it is, with its energy, and within a fence.
    public const double WorkPerPlainStep = 2;
    public const double WorkPerFlownStep = 8;
    public const double WorkPerFencedStep = 20;

    // More for a hop that goes round zones: for each corner of the fence, and for each turn that is written.
    public const double WorkPerCorner = 0.05;
    public const double WorkPerTurn = 8;

    // Writing may take a little work, and a share of the time limit on top, up to a most that bounds its memory.
    private const double LeastWork = 4e4;
    private const double TimeShare = 0.3;
    private const double MostWork = 1e7;

    private const double UsedUpShare = 0.9;

    /// <summary>The most that any plan has.</summary>
    public const double MostSteps = 500_000;

    private readonly double _workPerStep;

    /// <param name="workPerStep">What writing one step takes.</param>
    /// <param name="seconds">The time limit.</param>
    public StepAllowance(double workPerStep, double seconds)
    {
        _workPerStep = workPerStep;
        var work = Math.Min(MostWork, LeastWork + TimeShare * seconds * Deadline.WorkPerSecond);
        Steps = (int)Math.Min(MostSteps, work / workPerStep);
    }

    /// <summary>Of all vehicles together, beyond the steps that are fixed.</summary>
    public int Steps { get; }

    /// <summary>Each vehicle's steps. Those that want few get them all, and the others share the rest.</summary>
    public int[] Divide(int[] wanted)
    {
        var given = new int[wanted.Length];
        var left = Steps;
        foreach (
            var (served, vehicle) in Enumerable.Range(0, wanted.Length).OrderBy(vehicle => wanted[vehicle]).Index()
        )
        {
            given[vehicle] = Math.Min(wanted[vehicle], left / (wanted.Length - served));
            left -= given[vehicle];
        }
        return given;
    }

    /// <summary>A plan that has about used the allowance up says so, as more time would lengthen it.</summary>
    public FleetPlan NotedIn(FleetPlan plan) =>
        plan.Routes.Sum(route => route.Length) < UsedUpShare * Steps
            ? plan
            : plan with
            {
                Figures = plan.Figures.Add(("stepsAllowed", Steps)),
            };

    /// <summary>The deadline for a search whose plan may have up to so many steps.</summary>
    public Deadline BeforeWriting(double steps, Deadline deadline) =>
        deadline.Sparing(Math.Min(steps, Steps) * _workPerStep);
}

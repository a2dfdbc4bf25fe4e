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

    /// <summary>More for each corner of the fence, for a hop that is long enough to go round zones.</summary>
    public const double WorkPerCorner = 1;

    // Writing may take a little work, and a share of the time limit on top, up to a most that bounds its memory.
    private const double LeastWork = 4e4;
    private const double TimeShare = 0.3;
    private const double MostWork = 1e7;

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

    /// <summary>Each vehicle's steps: all that it wants, or if they are too many, the same share of them.</summary>
    public int[] Divide(int[] wanted)
    {
        var share = Math.Min(1, Steps / Math.Max(1, wanted.Sum(steps => (double)steps)));
        return Array.ConvertAll(wanted, steps => (int)Math.Ceiling(steps * share));
    }

    /// <summary>The deadline for a search whose plan may have up to so many steps.</summary>
    public Deadline BeforeWriting(double steps, Deadline deadline) =>
        deadline.Sparing(Math.Min(steps, Steps) * _workPerStep);
}

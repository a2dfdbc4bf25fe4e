namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>How much work a search is given, in the units of <see cref="Effort"/>.</summary>
internal static class LookaheadWork
{
    // A repair takes from a fraction of a millisecond to some tens.
    private const double MostForRepair = 3e4;
    private static readonly Quadratic Repair = new(Fixed: 150, PerTarget: 10, PerPair: 0.02);
    private static readonly Quadratic Repacking = new(Fixed: 0, PerTarget: 150, PerPair: 0);

    // With a time limit a first search takes all of it, unless the mission is too small to need it.
    private static readonly Quadratic FirstWithTimeLimit = new(Fixed: 1e4, PerTarget: 0, PerPair: 5e3);

    // Without one it takes the lesser of these two: about half a second, and less for a small mission.
    private static readonly Quadratic FirstOfSmallMission = new(Fixed: 1e4, PerTarget: 1.2e4, PerPair: 0);
    private static readonly Quadratic FirstOfLargeMission = new(Fixed: 4.5e5, PerTarget: 250, PerPair: 0);
    private const int MostTargetsCounted = 1000;

    // The parts of a mission that is planned in many take no more, all together, than so many first searches.
    private const int MostFirstSearches = 2;

    /// <param name="targets">How many the search holds.</param>
    /// <param name="isFirst">Whether there is no earlier route to repair.</param>
    /// <param name="deadline">The search's own.</param>
    /// <param name="share">Those targets' share of all that are to be planned.</param>
    public static double For(int targets, bool isFirst, Deadline deadline, double share)
    {
        var repair = Math.Min(MostForRepair, Repair.At(targets));
        if (!isFirst)
            return repair;
        if (deadline.IsBudget)
            return FirstWithTimeLimit.At(targets);

        var first = Math.Min(
            FirstOfSmallMission.At(targets),
            FirstOfLargeMission.At(Math.Min(targets, MostTargetsCounted))
        );
        return Math.Max(repair, first * Math.Min(1, MostFirstSearches * share));
    }

    /// <summary>At a depot, after a sortie that may have changed what fits into all the others.</summary>
    public static double ForRepacking(int targets) => Math.Min(MostForRepair, Repacking.At(targets));

    /// <summary>Work as a function of the number of targets.</summary>
    private readonly record struct Quadratic(double Fixed, double PerTarget, double PerPair)
    {
        public double At(double targets) => Fixed + PerTarget * targets + PerPair * targets * targets;
    }
}

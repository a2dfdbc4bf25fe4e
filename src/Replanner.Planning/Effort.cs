namespace Replanner.Planning;

/// <summary>
/// How long a search goes on. Work is counted, not timed, so that a seed gives one result on any machine; the deadline
/// only matters if it is nearer. A unit of work is about a microsecond on a desktop core.
/// </summary>
internal sealed class Effort(double work, Deadline deadline)
{
    // The search ends at this share of the deadline; the rest is kept for writing the answer.
    private const double UsableShare = 0.98;

    private readonly double _usedBefore = deadline.UsedShare;

    public double Work => work;

    /// <summary>From 0 to 1, at which the search must end.</summary>
    public double Progress(double workDone)
    {
        var timeLeft = UsableShare - _usedBefore;
        if (timeLeft <= 0)
            return 1;

        var byWork = workDone / work;
        var byTime = (deadline.UsedShare - _usedBefore) / timeLeft;
        if (deadline.IsBudget)
            return Math.Max(byWork, byTime);

        // A mere upper limit must not affect the result until it is reached.
        return byTime >= 1 ? 1 : byWork;
    }
}

namespace Replanner.Planning;

/// <summary>
/// How long a search goes on. Work is counted, not timed, so that a seed gives one result on any machine; the deadline only
/// matters if it is nearer. A unit of work is about a microsecond on a desktop core.
/// </summary>
internal sealed class Effort(double work, Deadline deadline)
{
    private readonly double _usedBefore = deadline.UsedShare;

    public double Work => work;

    /// <summary>From 0 to 1, at which the search must end.</summary>
    public double Progress(double workDone)
    {
        // A little time is kept for writing the answer.
        var (timeLeft, byWork) = (0.98 - _usedBefore, workDone / work);
        if (timeLeft <= 0)
            return 1;
        var byTime = (deadline.UsedShare - _usedBefore) / timeLeft;
        return deadline.IsBudget ? Math.Max(byWork, byTime)
            : byTime >= 1 ? 1
            : byWork;
    }
}

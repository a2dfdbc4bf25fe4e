namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Says when a loop that builds a tour target by target must stop. Each loop may do some targets whatever the time, so
/// that there is always a tour to fly.
/// </summary>
internal sealed class BuildingLimit(DistanceMatrix matrix, Deadline deadline, bool isRepair)
{
    private const int LeastTargets = 16;

    // The deadline is looked at after so many targets, or after so much work on ways round zones.
    private const int TargetsPerLook = 256;
    private const double WorkPerLook = 2e4;

    // A vehicle waits for a repair, so that stops at this much work on ways, however long the time limit is.
    private const double MostWorkOfRepair = 3e5;

    private double _workAtLook;

    public bool WasReached { get; private set; }

    /// <param name="done">How many targets the loop has done.</param>
    public bool IsReached(int done)
    {
        if (done < LeastTargets)
            return false;

        var isDue = done % TargetsPerLook == 0 || matrix.Work - _workAtLook > WorkPerLook;
        if (!isDue)
            return false;

        _workAtLook = matrix.Work;
        var isReached = deadline.HasPassed || (isRepair && matrix.Work > MostWorkOfRepair);
        WasReached |= isReached;
        return isReached;
    }
}

namespace Replanner.Planning.Assignment;

/// <summary>
/// The timing of a part of a sortie. Begun at time t, it ends at the later of t + BusySeconds and EarliestEnd. Two
/// segments join into one of the same form, so any change to a sortie is judged in constant time.
/// </summary>
/// <param name="BusySeconds">The time spent flying and watching, without any waiting for windows.</param>
/// <param name="EarliestEnd">The earliest time at which its windows let it end.</param>
/// <param name="LatestStart">The latest start that keeps all its windows; negative if none does.</param>
internal readonly record struct DurationSegment(double BusySeconds, double EarliestEnd, double LatestStart)
{
    private const double NoFeasibleStart = -1;

    /// <summary>Takes no time, and may begin at any.</summary>
    public static DurationSegment Empty => new(0, 0, double.PositiveInfinity);

    public bool IsFeasible => LatestStart >= 0;

    /// <summary>The least time that it can take, with the waiting that no start avoids.</summary>
    public double MinSeconds => Math.Max(BusySeconds, EarliestEnd - LatestStart);

    /// <summary>This segment, a flight of so many seconds, and the next segment.</summary>
    public DurationSegment Then(double travel, DurationSegment next)
    {
        var earliestArrival = EarliestEnd + travel;
        var latestStart =
            earliestArrival > next.LatestStart
                ? NoFeasibleStart
                : Math.Min(LatestStart, next.LatestStart - travel - BusySeconds);
        return new DurationSegment(
            BusySeconds + travel + next.BusySeconds,
            Math.Max(earliestArrival + next.BusySeconds, next.EarliestEnd),
            latestStart
        );
    }

    /// <summary>Both at once, as two sites are watched from one orbit.</summary>
    public DurationSegment Alongside(DurationSegment other) =>
        new(
            Math.Max(BusySeconds, other.BusySeconds),
            Math.Max(EarliestEnd, other.EarliestEnd),
            Math.Min(LatestStart, other.LatestStart)
        );
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// A quick estimate of what a risky trip costs beyond its energy. It only serves to propose tours; the
/// <see cref="CostEvaluator"/> judges them.
/// </summary>
/// <param name="Context">What the search knows.</param>
/// <param name="Optimism">
/// Standard deviations added to every margin. Varied at random, so that the estimate's errors do not repeat.
/// </param>
internal readonly record struct RecourseEstimator(PlanningContext Context, double Optimism)
{
    /// <summary>Policies are slow to work out, so a longer risky trip is proposed only where it is needed.</summary>
    public const int MostHopsWithoutNeed = 20;

    // The least margin, in standard deviations, with which a trip is proposed; and an expendable vehicle's last trip.
    private const double LeastMargin = -1;
    private const double LeastMarginOfOpenEnd = -3;

    // The logarithm of the charges flown in retries: with no margin, and what each deviation of margin takes off it.
    private const double LogRetriesAtNoMargin = 3;
    private const double LogRetriesPerDeviation = 2;

    /// <summary>Infinite if the trip should not be proposed.</summary>
    /// <param name="load">The trip's.</param>
    /// <param name="energy">What it sets out with.</param>
    /// <param name="isNeeded">Whether it has a hard target, or just gets the vehicle to a depot.</param>
    /// <param name="endsOpen">Whether it is an expendable vehicle's last.</param>
    public double CostOf(in Load load, double energy, bool isNeeded, bool endsOpen)
    {
        if (Context.TurnsAnywhere)
            return Attempts.CostOf(Context, load, energy);

        // Luck cannot change a certain cost.
        if (load.Variance <= 0)
            return double.PositiveInfinity;
        if (!isNeeded && load.Hops > MostHopsWithoutNeed)
            return double.PositiveInfinity;
        if (!Context.MayCountOnLuck && load.Mean >= energy)
            return double.PositiveInfinity;

        var margin = (energy - load.Mean) / load.Deviation + Optimism;
        if (margin < (endsOpen ? LeastMarginOfOpenEnd : LeastMargin))
            return double.PositiveInfinity;

        var retries = Math.Exp(LogRetriesAtNoMargin - LogRetriesPerDeviation * margin);
        var costOfRetries = Context.EnergyPrice * Context.Full * retries;
        if (!endsOpen)
            return costOfRetries;

        // A last trip may instead just run out and miss its last target.
        var meanReward = Context.TotalReward / Context.Targets.Length;
        return Math.Min(costOfRetries, meanReward * Gaussian.Above(margin + 1));
    }
}

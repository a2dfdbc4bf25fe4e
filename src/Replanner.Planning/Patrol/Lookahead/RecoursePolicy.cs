namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// How best to fly a risky trip: when to go on, and when to turn back or land. Its tables are by margin, which is the
/// energy above the mean cost of what is left of the trip.
/// </summary>
/// <param name="Step">The margin between two entries.</param>
/// <param name="Costs">The expected cost of setting out, by margin; infinite where that is too risky.</param>
/// <param name="Successes">The chance that an attempt is not turned back, by margin.</param>
/// <param name="Endings">The chance that the mission ends on an attempt, by margin.</param>
/// <param name="GoOnFrom">For each node after the first, the least margin with which to go on.</param>
internal sealed record RecoursePolicy(double Step, float[] Costs, float[] Successes, float[] Endings, float[] GoOnFrom)
{
    /// <summary>The entries for each standard deviation of the trip's cost.</summary>
    public const int StepsPerDeviation = 12;

    /// <summary>The index of the entry for a margin of 0.</summary>
    public const int ZeroMargin = DeviationsBelowZero * StepsPerDeviation;

    /// <summary>The number of entries.</summary>
    public const int Margins = (DeviationsBelowZero + DeviationsAboveZero) * StepsPerDeviation + 1;

    private const int DeviationsBelowZero = 6;
    private const int DeviationsAboveZero = 5;

    // Keeps the expected number of attempts finite.
    private const double LeastSuccess = 1e-4;

    public static int IndexOf(double margin, double step) =>
        (int)Math.Clamp(Math.Round(margin / step) + ZeroMargin, 0, Margins - 1);

    public double CostAt(double margin) => Costs[IndexOf(margin, Step)];

    public double EndingChanceAt(double margin) => Endings[IndexOf(margin, Step)];

    /// <summary>How often the vehicle can expect to set out with this margin before it gets through.</summary>
    public double AttemptsAt(double margin) => 1 / Math.Max(LeastSuccess, Successes[IndexOf(margin, Step)]);
}

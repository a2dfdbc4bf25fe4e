using System.Collections.Concurrent;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// How best to fly a sortie that needs luck. It is held by margin: the energy above the mean cost of what is left of the sortie.
/// </summary>
/// <param name="Step">The margin between two entries.</param>
/// <param name="Costs">The expected cost of setting out, by margin; infinite where that is too risky.</param>
/// <param name="Successes">The chance that an attempt is not turned back, by margin.</param>
/// <param name="GoOnFrom">For each node after the first, the least margin with which to go on.</param>
internal sealed record Gamble(double Step, float[] Costs, float[] Successes, float[] GoOnFrom)
{
    public const int StepsPerDeviation = 12;
    public const int ZeroMargin = 6 * StepsPerDeviation;
    public const int Margins = 11 * StepsPerDeviation + 1;

    public static int IndexOf(double margin, double step) =>
        (int)Math.Clamp(Math.Round(margin / step) + ZeroMargin, 0, Margins - 1);

    public double CostAt(double margin) => Costs[IndexOf(margin, Step)];

    public double AttemptsAt(double margin) => 1 / Math.Max(1e-4, Successes[IndexOf(margin, Step)]);
}

/// <summary>All that a gamble depends on, so that looking one up gives what working it out would.</summary>
/// <param name="Path">A hash of the node it starts at and its places.</param>
/// <param name="Stake">The reward of later sorties, which a loss forfeits.</param>
/// <param name="RiskCap">The most risk that going on may add.</param>
/// <param name="RetryCost">The cost of starting over from a depot; null where that is this same gamble.</param>
/// <param name="EnergyPrice">What energy costs.</param>
internal readonly record struct GambleTerms(
    ulong Path,
    double Stake,
    double RiskCap,
    double? RetryCost,
    double EnergyPrice
);

internal sealed class GambleCache
{
    private const int MostKept = 4096;

    private readonly ConcurrentDictionary<GambleTerms, Gamble> _gambles = [];
    private int _count;

    public Gamble? Find(GambleTerms terms) => _gambles.GetValueOrDefault(terms);

    public Gamble Keep(GambleTerms terms, Gamble gamble)
    {
        if (Interlocked.Increment(ref _count) % MostKept == 0)
            _gambles.Clear();
        return _gambles[terms] = gamble;
    }
}

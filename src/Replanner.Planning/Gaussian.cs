using MathNet.Numerics.Distributions;

namespace Replanner.Planning;

/// <summary>The standard normal's upper tail, from a table, for use in inner loops.</summary>
internal static class Gaussian
{
    // The table covers this many standard deviations either side of the mean.
    private const int Widest = 8;
    private const int StepsPerDeviation = 64;

    // Stands for infinitely many deviations, but gives 0 when multiplied by a deviation of 0.
    private const double UnboundedDeviations = 1e9;

    private static readonly double[] Tail =
    [
        .. Enumerable
            .Range(0, 2 * Widest * StepsPerDeviation + 2)
            .Select(i => Normal.CDF(0, 1, Widest - (double)i / StepsPerDeviation)),
    ];

    /// <summary>The chance of a draw more than so many standard deviations above the mean.</summary>
    public static double Above(double deviations)
    {
        var place = (Math.Clamp(deviations, -Widest, Widest) + Widest) * StepsPerDeviation;
        return double.Lerp(Tail[(int)place], Tail[(int)place + 1], place - (int)place);
    }

    /// <summary>
    /// The number of standard deviations that leaves this chance above it. For a chance of 0 it is so large that any
    /// bounded cost reaches its worst case first.
    /// </summary>
    public static double DeviationsFor(double chance) =>
        chance <= 0 ? UnboundedDeviations : -Normal.InvCDF(0, 1, Math.Min(chance, 0.5));
}

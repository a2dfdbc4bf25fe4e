using MathNet.Numerics.Distributions;

namespace Replanner.Planning;

/// <summary>The standard normal's upper tail, from a table, for use in inner loops.</summary>
internal static class Gaussian
{
    private const int Widest = 8;
    private const int StepsPerDeviation = 64;

    private static readonly double[] Tail =
    [
        .. Enumerable
            .Range(0, 2 * Widest * StepsPerDeviation + 2)
            .Select(i => Normal.CDF(0, 1, Widest - (double)i / StepsPerDeviation)),
    ];

    public static double Above(double deviations)
    {
        var place = (Math.Clamp(deviations, -Widest, Widest) + Widest) * StepsPerDeviation;
        return double.Lerp(Tail[(int)place], Tail[(int)place + 1], place - (int)place);
    }

    /// <summary>The deviations that leave this chance above them; so many for a chance of 0 that a worst case comes first.</summary>
    public static double DeviationsFor(double chance) =>
        chance <= 0 ? 1e9 : -Normal.InvCDF(0, 1, Math.Min(chance, 0.5));
}

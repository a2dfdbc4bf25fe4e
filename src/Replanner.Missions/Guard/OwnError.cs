using Replanner.Planning;

namespace Replanner.Missions.Guard;

/// <summary>
/// The share by which some hops together stray from their mean on their own, in steps that are rounded up. Each is a
/// normal that is cut off at two deviations. Their sum is narrower than that of the whole normals, and narrower than
/// if they were all one hop.
/// </summary>
internal static class OwnError
{
    // Where a hop's normal is cut off, and the share of its variance that this leaves.
    private const double CutDeviations = 2;
    private const double VarianceKept = 0.774;

    // The steps reach so many deviations above the mean, or the worst case. Those below the mean matter less.
    private const double WidestDeviations = 6.5;
    private const int StepsAbove = 12;
    private const int StepsBelow = 3;

    /// <summary>Each step's chance and the logarithm of its factor on the cost, the dearest first.</summary>
    /// <param name="variance">Of the share.</param>
    /// <param name="worst">The greatest share.</param>
    public static (double Chance, double LogFactor)[] Steps(double variance, double worst)
    {
        if (variance <= 0 || worst <= 0)
            return [(1, 0)];

        var deviation = Math.Sqrt(variance / VarianceKept);
        var top = Math.Min(worst, WidestDeviations * deviation);
        double ShareAt(int step) => step >= 0 ? top * step / StepsAbove : Math.Min(top, 1) * step / (StepsBelow + 1);

        var steps = new (double Chance, double LogFactor)[StepsAbove + 1 + StepsBelow];
        var counted = 0.0;
        for (var step = StepsAbove; step >= -StepsBelow; step--)
        {
            var above = step == -StepsBelow ? 1 : ChanceAbove(ShareAt(step - 1), deviation, worst);
            steps[StepsAbove - step] = (above - counted, Math.Log(1 + ShareAt(step)));
            counted = above;
        }
        return steps;
    }

    private static double ChanceAbove(double share, double deviation, double worst)
    {
        var cutOff = Gaussian.Above(CutDeviations);
        var asOneHop = (Gaussian.Above(CutDeviations * share / worst) - cutOff) / (1 - 2 * cutOff);
        var asWholeNormals = Gaussian.Above(share / deviation);
        return share > 0 ? Math.Min(asOneHop, asWholeNormals) : Math.Max(asOneHop, asWholeNormals);
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Replanner.Missions.Simulation;

/// <summary>A mean with its 95 % confidence interval.</summary>
internal readonly record struct Statistic(double Mean, double Low, double High)
{
    private const double UpperQuantile = 0.975;
    private const double Z = 1.959964;

    // With more degrees of freedom, Student's distribution is as good as normal.
    private const int MostStudentFreedom = 1000;

    /// <summary>
    /// The mean of the groups' means, with Student's interval. The groups (missions) are fixed, so only the spread
    /// within each counts.
    /// </summary>
    public static Statistic OfMeans(IReadOnlyCollection<double[]> groups)
    {
        var mean = groups.Average(group => group.Average());
        var freedom = groups.Sum(group => group.Length - 1);
        var error =
            Math.Sqrt(groups.Sum(group => group.Length > 1 ? group.Variance() / group.Length : 0)) / groups.Count;
        var isNormal = freedom is 0 or > MostStudentFreedom;
        var half = error * (isNormal ? Z : StudentT.InvCDF(location: 0, scale: 1, freedom, UpperQuantile));
        return new Statistic(mean, mean - half, mean + half);
    }

    /// <summary>Wilson's interval, which stays honest when the count is 0.</summary>
    public static Statistic OfShare(int count, int total)
    {
        var share = (double)count / total;
        var spread = Z * Z / total;
        var centre = (share + spread / 2) / (1 + spread);
        var half = Math.Sqrt(spread * share * (1 - share) + spread * spread / 4) / (1 + spread);
        return new Statistic(share, count == 0 ? 0 : centre - half, count == total ? 1 : centre + half);
    }
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Replanner.Missions.Simulation;

/// <summary>A mean with its 95 % confidence interval.</summary>
internal readonly record struct Statistic(double Mean, double Low, double High)
{
    private const double Z = 1.959964;

    /// <summary>
    /// The mean of the groups' means, with Student's interval. The groups (missions) are fixed, so only the spread within each counts.
    /// </summary>
    public static Statistic OfMeans(IReadOnlyCollection<double[]> groups)
    {
        var mean = groups.Average(group => group.Average());
        var freedom = groups.Sum(group => group.Length - 1);
        var error =
            Math.Sqrt(groups.Sum(group => group.Length > 1 ? group.Variance() / group.Length : 0)) / groups.Count;
        var half = error * (freedom is 0 or > 1000 ? Z : StudentT.InvCDF(0, 1, freedom, 0.975));
        return new Statistic(mean, mean - half, mean + half);
    }

    /// <summary>Wilson's interval, which stays honest when the count is 0.</summary>
    public static Statistic OfShare(int count, int total)
    {
        var (share, spread) = ((double)count / total, Z * Z / total);
        var centre = (share + spread / 2) / (1 + spread);
        var half = Math.Sqrt(spread * share * (1 - share) + spread * spread / 4) / (1 + spread);
        return new Statistic(share, count == 0 ? 0 : centre - half, count == total ? 1 : centre + half);
    }
}

namespace Replanner.Planning.Patrol;

/// <summary>The energy that a run of hops takes, summed up.</summary>
internal readonly record struct Load(double Mean, double Worst, float Variance, int Hops)
{
    // Finite, so that differences of loads stay numbers.
    public static Load Unreachable => new(1e30, 1e30, 0, 1);

    public bool IsReachable => Mean < 1e29;

    public double Deviation => MathF.Sqrt(Math.Max(0, Variance));

    public static Load Of(Distribution cost) => new(cost.Mean, cost.Max, (float)cost.Variance, 1);

    public static Load operator +(Load a, Load b) =>
        new(a.Mean + b.Mean, a.Worst + b.Worst, a.Variance + b.Variance, a.Hops + b.Hops);

    public static Load operator -(Load a, Load b) =>
        new(a.Mean - b.Mean, a.Worst - b.Worst, a.Variance - b.Variance, a.Hops - b.Hops);

    /// <summary>The energy that covers it with so many standard deviations to spare.</summary>
    public double Need(double deviations) => Math.Min(Worst, Mean + deviations * Deviation);

    /// <summary>About the chance that this energy does not cover it, taking the sum for normal.</summary>
    public double Risk(double energy) =>
        energy > Worst ? 0
        : Variance <= 0 ? 1
        : Gaussian.Above((energy - Mean) / Deviation);
}

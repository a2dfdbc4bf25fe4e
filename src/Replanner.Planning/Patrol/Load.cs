namespace Replanner.Planning.Patrol;

/// <summary>The energy that a run of hops takes, summed up.</summary>
internal readonly record struct Load(double Mean, double Worst, float Variance, int Hops)
{
    /// <summary>Lower than no way costs, so that such a load stays so when real ones are taken from it.</summary>
    public const double ReachableBelow = 1e29;

    // Finite, so that differences of loads stay numbers.
    private const double UnreachableEnergy = 1e30;

    public static Load Unreachable => new(UnreachableEnergy, UnreachableEnergy, Variance: 0, Hops: 1);

    public bool IsReachable => Mean < ReachableBelow;

    public double Deviation => MathF.Sqrt(Math.Max(0, Variance));

    public static Load Of(Distribution cost) => new(cost.Mean, cost.Max, (float)cost.Variance, 1);

    public static Load operator +(Load a, Load b) =>
        new(a.Mean + b.Mean, a.Worst + b.Worst, a.Variance + b.Variance, a.Hops + b.Hops);

    public static Load operator -(Load a, Load b) =>
        new(a.Mean - b.Mean, a.Worst - b.Worst, a.Variance - b.Variance, a.Hops - b.Hops);

    public static Load Greater(in Load a, in Load b) => b.Mean > a.Mean ? b : a;

    /// <summary>The energy that covers it with so many standard deviations to spare.</summary>
    public double Need(double deviations) => Math.Min(Worst, Mean + deviations * Deviation);

    /// <summary>About the chance that this energy does not cover it, taking the sum for normal.</summary>
    public double Risk(double energy)
    {
        if (energy > Worst)
            return 0;
        if (Variance <= 0)
            return 1;
        return Gaussian.Above((energy - Mean) / Deviation);
    }
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>An uncertain amount of energy: what a vehicle expects to have above its reserve, or to gain.</summary>
internal readonly record struct Charge(double Mean, double Least, double Variance)
{
    /// <summary>One standard deviation below the mean.</summary>
    public double Cautious => Mean - Math.Sqrt(Variance);

    public static Charge Exactly(double energy) => new(energy, energy, 0);

    /// <summary>By how much it falls short of a load, with so many deviations to spare; below 0 if enough.</summary>
    public double Shortfall(in Load load, double deviations)
    {
        var deviation = Math.Sqrt(Variance + Math.Max(0, load.Variance));
        return Math.Min(load.Worst - Least, load.Mean + deviations * deviation - Mean);
    }
}

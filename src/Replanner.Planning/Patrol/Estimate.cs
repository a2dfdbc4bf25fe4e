namespace Replanner.Planning.Patrol;

/// <summary>Which value of each uncertain cost and gain to reckon with.</summary>
internal enum Estimate
{
    Mean,
    Best,
    Worst,
}

internal static class Estimates
{
    /// <summary>The value of a cost, of which the least is the best.</summary>
    public static double At(this Distribution cost, Estimate estimate) =>
        estimate switch
        {
            Estimate.Best => cost.Min,
            Estimate.Worst => cost.Max,
            _ => cost.Mean,
        };
}

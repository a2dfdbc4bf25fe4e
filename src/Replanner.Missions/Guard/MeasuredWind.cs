using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>The mean of the winds that a vehicle has measured in the air of late.</summary>
/// <param name="Mean">That mean.</param>
/// <param name="Count">How many samples have had one.</param>
internal readonly record struct MeasuredWind(Wind Mean, int Count)
{
    // Standard deviations of each component, in metres a second: of an estimator's bias, which no number of samples
    // removes, and of one sample, gusts included.
    private const double Bias = 0.8;
    private const double Noise = 1.5;

    // An estimator may also be plainly wrong, so it can make no wind less likely than this, as a logarithm.
    private const double LeastLogLikelihood = -10;

    // Older samples fade over this share of a charge.
    private const double ChargesRemembered = 0.25;

    private const int MostCounted = 1000;

    /// <param name="wind">A sample's.</param>
    /// <param name="chargesFlown">Since the sample before.</param>
    public MeasuredWind With(Wind wind, double chargesFlown)
    {
        var count = Math.Min(MostCounted, Count + 1);
        var share = Math.Clamp(chargesFlown / ChargesRemembered, 1.0 / count, 1);
        var mean = new Wind(double.Lerp(Mean.East, wind.East, share), double.Lerp(Mean.North, wind.North, share));
        return new MeasuredWind(mean, count);
    }

    /// <summary>How well a true wind explains the measurements.</summary>
    public double LogLikelihood(Wind wind)
    {
        if (Count == 0)
            return 0;
        var east = wind.East - Mean.East;
        var north = wind.North - Mean.North;
        var variance = Bias * Bias + Noise * Noise / Count;
        return Math.Max(LeastLogLikelihood, -0.5 * (east * east + north * north) / variance);
    }
}

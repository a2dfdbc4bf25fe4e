using MathNet.Numerics.Distributions;

namespace Replanner.Planning;

/// <summary>
/// An uncertain amount of energy: a constant, a normal cut off symmetrically, or a beta distribution
/// when the mean is off-centre.
/// </summary>
internal readonly record struct Distribution
{
    // The sum of the beta's two parameters. At 4 a centred beta is as wide as the default cut-off normal.
    private const double DefaultConcentration = 4;

    // The normal's deviation before the cut, or the beta's own.
    private readonly double _spread;

    private Distribution(double min, double mean, double max, double spread) =>
        (Min, Mean, Max, _spread) = (min, mean, max, spread);

    public double Min { get; }

    public double Mean { get; }

    public double Max { get; }

    public bool IsConstant => Min == Max;

    public double Variance
    {
        get
        {
            if (IsConstant || !IsSymmetric)
                return _spread * _spread;

            // Cut off this close to its middle a normal is flat, and the formula loses its digits.
            var cut = (Max - Mean) / _spread;
            return cut < 0.01
                ? (Max - Min) * (Max - Min) / 12
                : _spread * _spread * (1 - 2 * cut * Normal.PDF(0, 1, cut) / (2 * Normal.CDF(0, 1, cut) - 1));
        }
    }

    private bool IsSymmetric => Math.Abs(Min + Max - 2 * Mean) <= 1e-9 * Max;

    public static Distribution Constant(double value) => new(value, value, value, 0);

    /// <summary>A symmetric distribution that strays from its mean by at most the given share of it.</summary>
    public static Distribution Around(double mean, double share) =>
        new(mean * (1 - share), mean, mean * (1 + share), mean * share / 2);

    public static Distribution Create(double min, double mean, double max, double? stdDev = null)
    {
        Require.NonNegative(mean, "mean");
        Require.NonNegative(min, "min");
        Require.NonNegative(max, "max");
        if (stdDev is { } stated)
            Require.NonNegative(stated, "stdDev");
        if (min > max)
            throw new InvalidInputException("min", $"{min} is above max, {max}");
        if (mean < min || mean > max)
            throw new InvalidInputException("mean", $"{mean} is not between min, {min}, and max, {max}");
        if (min == max)
            return stdDev > 0 ? throw new InvalidInputException("stdDev", "needs a min below max") : Constant(mean);
        if (mean == min || mean == max)
        {
            throw new InvalidInputException(
                "mean",
                $"must lie strictly between min, {min}, and max, {max}, unless those are equal"
            );
        }

        if (stdDev == 0)
            throw new InvalidInputException("stdDev", "must be above 0; for a constant give only mean");

        var symmetric = new Distribution(min, mean, max, stdDev ?? (max - min) / 4);
        if (symmetric.IsSymmetric)
            return symmetric;
        var widest = Math.Sqrt((mean - min) * (max - mean));
        return stdDev >= widest
            ? throw new InvalidInputException("stdDev", $"must be below {widest:G6} for this min, mean and max")
            : new Distribution(min, mean, max, stdDev ?? widest / Math.Sqrt(DefaultConcentration + 1));
    }

    public Distribution Times(double factor) => new(Min * factor, Mean * factor, Max * factor, _spread * factor);

    /// <summary>The value that the given share of draws stays below.</summary>
    public double Quantile(double share)
    {
        if (IsConstant)
            return Mean;
        if (IsSymmetric)
        {
            var cut = Normal.CDF(Mean, _spread, Min);
            return Math.Clamp(Normal.InvCDF(Mean, _spread, cut + share * (1 - 2 * cut)), Min, Max);
        }

        // Bisection, since the library's root finder gives up on very skewed shapes.
        var (low, high) = (Min, Max);
        for (var i = 0; i < 40; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Above(middle) > 1 - share ? (middle, high) : (low, middle);
        }
        return (low + high) / 2;
    }

    /// <summary>The chance that a draw is the given value or more.</summary>
    public double Above(double value)
    {
        if (value <= Min)
            return 1;
        if (value >= Max)
            return 0;
        if (IsSymmetric)
        {
            var cut = Normal.CDF(Mean, _spread, Min);
            return Math.Clamp((Normal.CDF(0, _spread, Mean - value) - cut) / (1 - 2 * cut), 0, 1);
        }

        var centre = (Mean - Min) / (Max - Min);
        var concentration = (Mean - Min) * (Max - Mean) / (_spread * _spread) - 1;
        return Beta.CDF((1 - centre) * concentration, centre * concentration, (Max - value) / (Max - Min));
    }
}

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

    // A normal cut off within this many deviations of its middle is flat, and its variance formula loses its digits.
    private const double FlatCutDeviations = 0.01;

    // How far off-centre, as a share of Max, a mean may be by rounding and still count as centred.
    private const double SymmetryTolerance = 1e-9;

    private const int BisectionSteps = 40;

    // The normal's deviation before the cut, or the beta's own.
    private readonly double _spread;

    private Distribution(double min, double mean, double max, double spread)
    {
        Min = min;
        Mean = mean;
        Max = max;
        _spread = spread;
    }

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

            var cut = (Max - Mean) / _spread;
            if (cut < FlatCutDeviations)
                return (Max - Min) * (Max - Min) / 12; // A uniform distribution's.
            return _spread * _spread * (1 - 2 * cut * Normal.PDF(0, 1, cut) / (2 * Normal.CDF(0, 1, cut) - 1));
        }
    }

    private bool IsSymmetric => Math.Abs(Min + Max - 2 * Mean) <= SymmetryTolerance * Max;

    public static Distribution Constant(double value) => new(value, value, value, 0);

    /// <summary>A symmetric distribution that strays from its mean by at most the given share of it.</summary>
    public static Distribution Around(double mean, double share) =>
        new(mean * (1 - share), mean, mean * (1 + share), mean * share / 2);

    /// <summary>A distribution from a user's figures. Without a deviation it gets a default one.</summary>
    public static Distribution Create(double min, double mean, double max, double? stdDev = null)
    {
        Validate(min, mean, max, stdDev);
        if (min == max)
            return Constant(mean);

        var symmetric = new Distribution(min, mean, max, stdDev ?? (max - min) / 4);
        if (symmetric.IsSymmetric)
            return symmetric;

        // No distribution with these bounds and this mean has a greater deviation.
        var widest = Math.Sqrt((mean - min) * (max - mean));
        if (stdDev >= widest)
            throw new InvalidInputException("stdDev", $"must be below {widest:G6} for this min, mean and max");
        return new Distribution(min, mean, max, stdDev ?? widest / Math.Sqrt(DefaultConcentration + 1));
    }

    private static void Validate(double min, double mean, double max, double? stdDev)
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
        {
            if (stdDev > 0)
                throw new InvalidInputException("stdDev", "needs a min below max");
            return;
        }

        if (mean == min || mean == max)
        {
            throw new InvalidInputException(
                "mean",
                $"must lie strictly between min, {min}, and max, {max}, unless those are equal"
            );
        }

        if (stdDev == 0)
            throw new InvalidInputException("stdDev", "must be above 0; for a constant give only mean");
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
        var low = Min;
        var high = Max;
        for (var i = 0; i < BisectionSteps; i++)
        {
            var middle = (low + high) / 2;
            if (Above(middle) > 1 - share)
                low = middle;
            else
                high = middle;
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

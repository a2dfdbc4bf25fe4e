using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// What a vehicle's hops have shown of the error that they share: one factor on all costs, and the wind. For each wind
/// on a grid, the logarithm of the factor is normal and is updated exactly; the winds are weighed by how well they
/// explain the hops. A cheap hop may thus mean a tailwind, and a dear way back. It never changes.
/// </summary>
/// <param name="grid">The winds, and what was believed before take-off.</param>
/// <param name="weight">The evidence: the sum of the hops' precisions.</param>
/// <param name="sums">For each wind, the weighted sum of the hops' log errors, and then that of their squares.</param>
/// <param name="measured">What the vehicle has measured of the wind.</param>
internal sealed class Belief(WindGrid grid, double weight, ImmutableArray<float> sums, MeasuredWind measured)
{
    // While hops cost what is expected, evidence fades over so many charges.
    private const double ChargesRemembered = 8;

    // A hop that is off by more standard deviations than this says that the wind or the drain has changed. Of the
    // evidence before it, one more leaves about a third.
    private const double SurpriseDeviations = 2.5;

    // Added to every hop's own error, as a share of its cost, for what the model leaves out.
    private const double SpareError = 0.02;

    // The error of an energy reading, as a share of the capacity.
    private const double ReadingError = 0.005;

    // The error of the time that a course takes: as a share, for gusts and a speed that is not held exactly, and in
    // seconds. A time that is off by more than so many standard deviations is not believed.
    private const double PaceError = 0.05;
    private const double ClockErrorSeconds = 0.5;
    private const double MostPaceDeviations = 3;

    /// <summary>The belief that the stated costs and wind are right, which no hop changes.</summary>
    public static Belief Certain { get; } =
        From(new Prior(Deviation: 0, WindDeviation: 0, Forecast: default, new Cruise(Speed: 1)));

    public WindGrid Grid => grid;

    public Prior Prior => grid.Prior;

    public double Weight => weight;

    public ImmutableArray<float> Sums => sums;

    public MeasuredWind Measured => measured;

    public bool IsLearning => Prior.Deviation > 0 || grid.Winds.Length > 1;

    public bool HasEvidence => weight > 0 || (measured.Count > 0 && grid.Winds.Length > 1);

    /// <summary>The variance that is left in the factor's logarithm, which is the same for every wind.</summary>
    public double FactorVariance =>
        Prior.Deviation * Prior.Deviation / (1 + weight * Prior.Deviation * Prior.Deviation);

    private Hypothesis[] Likely => field ??= Posterior.Of(this);

    /// <summary>The belief before take-off. Along edges the wind has no part in the costs.</summary>
    public static Belief Before(EnergyModel? model, Wind forecast, bool feelsWind)
    {
        if (model is null)
            return Certain;
        var windDeviation = feelsWind ? model.WindUncertainty : 0;
        return From(new Prior(model.SharedUncertainty, windDeviation, forecast, model.Cruise));
    }

    /// <summary>The belief after a way has been flown for this much energy.</summary>
    public Belief After(Exposure way, double spent, double capacity)
    {
        var stated = way.CostIn(Prior.Forecast);
        if (!IsLearning || spent <= 0 || stated <= 0)
            return this;

        var ownVariance = way.Variance / (stated * stated);
        var readingVariance = Math.Pow(ReadingError * capacity / stated, 2);
        var variance = ownVariance + SpareError * SpareError + readingVariance;
        var (expected, doubt) = LogCostOf(way);
        var surprise = Math.Abs(Math.Log(spent) - expected) / Math.Sqrt(variance + doubt);
        var kept = Math.Exp(-spent / (ChargesRemembered * capacity) - Math.Max(0, surprise - SurpriseDeviations));

        var count = grid.Winds.Length;
        var next = new float[2 * count];
        for (var i = 0; i < count; i++)
        {
            var error = Math.Log(spent / way.CostIn(grid.Winds[i]));
            next[i] = (float)(kept * sums[i] + error / variance);
            next[count + i] = (float)(kept * sums[count + i] + error * error / variance);
        }
        return new Belief(
            grid,
            kept * weight + 1 / variance,
            ImmutableCollectionsMarshal.AsImmutableArray(next),
            measured
        );
    }

    /// <summary>The same if the way costs what is expected: no wiser as to the mean, but surer of it.</summary>
    public Belief Anticipating(Exposure way, double capacity) => After(way, ExpectedCost(way), capacity);

    /// <summary>The belief after a straight course has taken so many times as long as in still air.</summary>
    /// <param name="east">The course's unit vector.</param>
    /// <param name="north">Likewise.</param>
    /// <param name="slowing">That factor.</param>
    /// <param name="seconds">How long it took.</param>
    public Belief Pacing(double east, double north, double slowing, double seconds)
    {
        double ErrorIn(Wind wind) => Math.Log(slowing / Prior.Cruise.TimeFactor(wind, east, north));
        var variance = PaceError * PaceError + Math.Pow(ClockErrorSeconds / seconds, 2);

        // A pace that no likely wind explains says that the clock or the speed is not as stated.
        var mean = Likely.Sum(guess => guess.Chance * ErrorIn(guess.Wind));
        var doubt = Likely.Sum(guess => guess.Chance * Math.Pow(ErrorIn(guess.Wind) - mean, 2));
        if (grid.Winds.Length == 1 || Math.Abs(mean) > MostPaceDeviations * Math.Sqrt(variance + doubt))
            return this;

        // It says nothing of the factor, so it counts only towards each wind's squared error.
        var next = sums.ToArray();
        for (var i = 0; i < grid.Winds.Length; i++)
            next[grid.Winds.Length + i] += (float)(Math.Pow(ErrorIn(grid.Winds[i]), 2) / variance);
        return new Belief(grid, weight, ImmutableCollectionsMarshal.AsImmutableArray(next), measured);
    }

    /// <summary>The belief after a sample with a wind, so many charges after the one before.</summary>
    public Belief Measuring(Wind wind, double chargesFlown) =>
        new(grid, weight, sums, measured.With(wind, chargesFlown));

    /// <summary>The geometric mean of what a way may cost.</summary>
    public double ExpectedCost(Exposure way) => way.CostIn(Prior.Forecast) > 0 ? Math.Exp(LogCostOf(way).Mean) : 0;

    /// <summary>What a way may cost.</summary>
    public CostForecast Forecast(Exposure way)
    {
        var parts = Array.ConvertAll(Likely, guess =>
            (guess.Chance, Math.Log(way.CostIn(guess.Wind)) + guess.LogFactor)
        );
        return new CostForecast(parts, Math.Sqrt(FactorVariance), OwnErrorOf(way));
    }

    /// <summary>The same with all winds taken as one log-normal distribution, which is much quicker to ask.</summary>
    public CostForecast RoughForecast(Exposure way)
    {
        var (mean, variance) = LogCostOf(way);
        return new CostForecast([(1, mean)], Math.Sqrt(variance), OwnErrorOf(way));
    }

    /// <summary>
    /// The mean factor and wind, and the standard deviation that they leave in a round trip's cost, as a share.
    /// </summary>
    public (Correction Mean, double Uncertainty) Estimate()
    {
        var wind = new Wind(
            Likely.Sum(guess => guess.Chance * guess.Wind.East),
            Likely.Sum(guess => guess.Chance * guess.Wind.North)
        );
        var (mean, variance) = Moments(Prior.Cruise.LogRoundTripFactor);

        // The factor is whatever part of a round trip's mean cost the mean wind does not explain.
        var factor = Math.Exp(mean - Prior.Cruise.LogRoundTripFactor(wind));
        return (new Correction(factor, wind), Math.Sqrt(variance));
    }

    private static Belief From(Prior prior)
    {
        var grid = WindGrid.Of(prior);
        return new Belief(grid, weight: 0, [.. new float[2 * grid.Winds.Length]], measured: default);
    }

    private (double Chance, double LogFactor)[] OwnErrorOf(Exposure way)
    {
        var stated = way.CostIn(Prior.Forecast);
        return stated > 0 ? OwnError.Steps(way.Variance / (stated * stated), way.MostExcess / stated) : [(1, 0)];
    }

    private (double Mean, double Variance) LogCostOf(Exposure way) => Moments(wind => Math.Log(way.CostIn(wind)));

    /// <summary>Of the logarithm of a cost, which the wind and the factor decide.</summary>
    private (double Mean, double Variance) Moments(Func<Wind, double> logCostIn)
    {
        var mean = 0.0;
        var meanSquare = 0.0;
        foreach (var guess in Likely)
        {
            var logCost = guess.LogFactor + logCostIn(guess.Wind);
            mean += guess.Chance * logCost;
            meanSquare += guess.Chance * logCost * logCost;
        }
        return (mean, FactorVariance + Math.Max(0, meanSquare - mean * mean));
    }
}

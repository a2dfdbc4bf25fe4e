using System.Collections.Concurrent;
using System.Collections.Immutable;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// What a vehicle's hops have shown of the error that they share: one factor on all costs, and the wind. For each wind
/// on a grid, the logarithm of the factor is normal and is updated exactly; the winds are weighed by how well they
/// explain the hops. A cheap hop may thus mean a tailwind, and a dear way back.
/// </summary>
/// <param name="Prior">What was believed before take-off.</param>
/// <param name="Weight">The evidence: the sum of the hops' precisions.</param>
/// <param name="Sums">For each wind, the weighted sum of the hops' log errors, and then that of their squares.</param>
internal sealed record Belief(Belief.Assumptions Prior, double Weight, ImmutableArray<float> Sums)
{
    // Evidence fades over so many charges, since winds shift.
    private const double ChargesRemembered = 1.5;

    // Added to every hop's own error, as a share of its cost, for the grid's coarseness and noisy readings.
    private const double SpareError = 0.04;

    // The error of an energy reading, as a share of the capacity.
    private const double ReadingError = 0.005;

    // The grid of winds is a disc of so many steps around the forecast. A step is the wind's deviation or the airspeed
    // divided as below, whichever is less. Journals hold sums in the grid's order, so these four are stored format.
    private const int GridRadiusSteps = 10;
    private const double StepsPerWindDeviation = 1.5;
    private const double StepsPerAirspeed = 11.5;
    private const double MaxWindShareOfAirspeed = 0.9;

    // A wind whose log chance is this far below the best one's is left out.
    private const double NegligibleLogChance = 25;

    private const int MaxCachedPriors = 1000;

    private static readonly ConcurrentDictionary<PriorSettings, Assumptions> Priors = [];

    /// <summary>What the vehicle has measured of the wind.</summary>
    public MeasuredWind Measured { get; init; }

    public bool HasEvidence => Weight > 0 || (Measured.Count > 0 && Prior.Winds.Length > 1);

    public bool IsLearning => Prior.Deviation > 0 || Prior.Winds.Length > 1;

    /// <summary>The variance that is left in the factor's logarithm, which is the same for every wind.</summary>
    private double FactorVariance =>
        Prior.Deviation * Prior.Deviation / (1 + Weight * Prior.Deviation * Prior.Deviation);

    /// <summary>The belief that the stated costs and wind are right, which no hop changes.</summary>
    public static Belief Certain { get; } =
        From(new PriorSettings(Deviation: 0, WindDeviation: 0, Forecast: default, new Cruise(Speed: 1)));

    /// <summary>The belief before take-off. Along edges the wind has no part in the costs.</summary>
    public static Belief Before(EnergyModel? model, Wind forecast, bool feelsWind)
    {
        if (model is null)
            return Certain;
        var windDeviation = feelsWind ? model.WindUncertainty : 0;
        return From(new PriorSettings(model.SharedUncertainty, windDeviation, forecast, model.Cruise));
    }

    /// <summary>The belief after a way has been flown for this much energy.</summary>
    public Belief After(Exposure way, double spent, double capacity)
    {
        var stated = way.CostIn(Prior.Forecast);
        if (!IsLearning || spent <= 0 || stated <= 0)
            return this;

        var ownVariance = way.Variance / (stated * stated);
        var readingVariance = Math.Pow(ReadingError * capacity / stated, 2);
        var precision = 1 / (ownVariance + SpareError * SpareError + readingVariance);
        var kept = Math.Exp(-spent / (ChargesRemembered * capacity));

        var count = Prior.Winds.Length;
        var sums = new float[2 * count];
        for (var i = 0; i < count; i++)
        {
            var error = Math.Log(spent / way.CostIn(Prior.Winds[i].Wind));
            sums[i] = (float)(kept * Sums[i] + precision * error);
            sums[count + i] = (float)(kept * Sums[count + i] + precision * error * error);
        }
        return this with { Weight = kept * Weight + precision, Sums = [.. sums] };
    }

    /// <summary>The same if the way costs what is expected: no wiser as to the mean, but surer of it.</summary>
    public Belief Anticipating(Exposure way, double capacity) => After(way, ExpectedCost(way), capacity);

    /// <summary>What a way costs in the mean wind and at the mean factor.</summary>
    public double ExpectedCost(Exposure way)
    {
        var mean = Estimate().Mean;
        return mean.Factor * way.CostIn(mean.Wind);
    }

    /// <summary>What a way may cost.</summary>
    public CostForecast Forecast(Exposure way)
    {
        var stated = way.CostIn(Prior.Forecast);
        var own = stated > 0 ? OwnError.Steps(way.Variance / (stated * stated), way.MostExcess / stated) : [(1, 0)];
        var parts = Likely().Select(guess => (guess.Chance, Math.Log(way.CostIn(guess.Wind)) + guess.LogFactor));
        return new CostForecast([.. parts], Math.Sqrt(FactorVariance), own);
    }

    /// <summary>
    /// The mean factor and wind, and the standard deviation that they leave in a round trip's cost, as a share.
    /// </summary>
    public (Correction Mean, double Uncertainty) Estimate()
    {
        var likely = Likely();
        var wind = new Wind(
            likely.Sum(guess => guess.Chance * guess.Wind.East),
            likely.Sum(guess => guess.Chance * guess.Wind.North)
        );

        double LogCost(Hypothesis guess) => guess.LogFactor + Prior.Cruise.LogRoundTripFactor(guess.Wind);
        var mean = likely.Sum(guess => guess.Chance * LogCost(guess));
        var variance = likely.Sum(guess => guess.Chance * Math.Pow(LogCost(guess) - mean, 2));

        // The factor is whatever part of a round trip's mean cost the mean wind does not explain.
        var factor = Math.Exp(mean - Prior.Cruise.LogRoundTripFactor(wind));
        return (new Correction(factor, wind), Math.Sqrt(FactorVariance + variance));
    }

    private static Belief From(PriorSettings settings)
    {
        var prior = Priors.Count > MaxCachedPriors ? Assume(settings) : Priors.GetOrAdd(settings, Assume);
        return new Belief(prior, 0, [.. new float[2 * prior.Winds.Length]]);
    }

    /// <summary>Lays out the grid of winds, with a normal prior around the forecast.</summary>
    private static Assumptions Assume(PriorSettings given)
    {
        var radius = given.WindDeviation > 0 ? GridRadiusSteps : 0;
        var step = Math.Min(given.WindDeviation / StepsPerWindDeviation, given.Cruise.MostAirspeed / StepsPerAirspeed);
        var winds = new List<(Wind Wind, double LogChance)>();
        for (var east = -radius; east <= radius; east++)
        {
            for (var north = -radius; north <= radius; north++)
            {
                var wind = new Wind(given.Forecast.East + east * step, given.Forecast.North + north * step);
                var squaredSteps = east * east + north * north;
                var isForecast = squaredSteps == 0;
                var isInDisc = squaredSteps <= radius * radius;
                var isFlyable = wind.Speed <= MaxWindShareOfAirspeed * given.Cruise.MostAirspeed;
                if (isForecast || (isInDisc && isFlyable))
                {
                    var logChance = radius == 0 ? 0 : -0.5 * squaredSteps * Math.Pow(step / given.WindDeviation, 2);
                    winds.Add((wind, logChance));
                }
            }
        }
        return new Assumptions(given.Deviation, given.Forecast, given.Cruise, [.. winds])
        {
            WindDeviation = given.WindDeviation,
        };
    }

    /// <summary>The posterior: the winds that still have a chance, each with the factor that goes with it.</summary>
    private List<Hypothesis> Likely()
    {
        var count = Prior.Winds.Length;
        var variance = FactorVariance;
        var logChances = new double[count];
        for (var i = 0; i < count; i++)
        {
            // The squared error that the best factor for this wind leaves unexplained.
            var residual = Sums[count + i] - (double)Sums[i] * Sums[i] * variance;
            logChances[i] = Prior.Winds[i].LogChance + Measured.LogLikelihood(Prior.Winds[i].Wind) - 0.5 * residual;
        }

        var best = logChances.Max();
        var likely = new List<Hypothesis>();
        for (var i = 0; i < count; i++)
        {
            if (logChances[i] > best - NegligibleLogChance)
                likely.Add(new Hypothesis(Math.Exp(logChances[i] - best), Prior.Winds[i].Wind, Sums[i] * variance));
        }

        var total = likely.Sum(guess => guess.Chance);
        return likely.ConvertAll(guess => guess with { Chance = guess.Chance / total });
    }

    /// <summary>What is believed before take-off.</summary>
    /// <param name="Deviation">The standard deviation of the factor's logarithm.</param>
    /// <param name="Forecast">The wind that the mission states.</param>
    /// <param name="Cruise">How the vehicle meets a wind.</param>
    /// <param name="Winds">The grid of winds, each with the logarithm of its relative chance.</param>
    public sealed record Assumptions(
        double Deviation,
        Wind Forecast,
        Cruise Cruise,
        (Wind Wind, double LogChance)[] Winds
    )
    {
        /// <summary>The standard deviation of each component of the wind.</summary>
        public double WindDeviation { get; init; }

        /// <summary>The wind that is off the forecast by so many deviations, as far as the vehicle can fly in it.</summary>
        public Wind WindAt(double eastDeviations, double northDeviations)
        {
            var wind = new Wind(
                Forecast.East + eastDeviations * WindDeviation,
                Forecast.North + northDeviations * WindDeviation
            );
            var most = Math.Max(Forecast.Speed, MaxWindShareOfAirspeed * Cruise.MostAirspeed);
            return wind.Speed > most ? Wind.From(wind.FromDeg, most) : wind;
        }
    }

    private readonly record struct PriorSettings(double Deviation, double WindDeviation, Wind Forecast, Cruise Cruise);

    private readonly record struct Hypothesis(double Chance, Wind Wind, double LogFactor);
}

using System.Collections.Concurrent;
using System.Collections.Immutable;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// What a vehicle's hops have shown of the error that they share: one factor on all costs, and the wind. For each wind on a grid,
/// the logarithm of the factor is normal and is updated exactly; the winds are weighed by how well they explain the hops.
/// A cheap hop may thus mean a tailwind, and a dear way back.
/// </summary>
/// <param name="Prior">What was believed before take-off.</param>
/// <param name="Weight">The evidence: the sum of the hops' precisions.</param>
/// <param name="Sums">For each wind, the weighted sum of the hops' log errors, and then that of their squares.</param>
internal sealed record Belief(Belief.Assumptions Prior, double Weight, ImmutableArray<float> Sums)
{
    // Evidence fades over so many charges, since winds shift. The spare error covers the grid's coarseness and noisy readings.
    private const double ChargesRemembered = 1.5;
    private const double SpareError = 0.04;
    private const double ReadingError = 0.005;

    private static readonly ConcurrentDictionary<(double, double, Wind, double), Assumptions> Priors = [];

    public bool IsLearning => Prior.Deviation > 0 || Prior.Winds.Length > 1;

    public static Belief Before(PatrolGraph graph) =>
        graph.Vehicle.EnergyModel is { } model
            ? From(
                model.SharedUncertainty,
                graph.Paths is null ? 0 : model.WindUncertainty,
                graph.Problem.Wind,
                model.Speed
            )
            : Certain(graph);

    public static Belief Certain(PatrolGraph graph) => From(0, 0, graph.Problem.Wind, 1);

    /// <summary>After a way has been flown for this much energy.</summary>
    public Belief After(Exposure way, double spent, double capacity)
    {
        var stated = way.CostIn(Prior.Forecast);
        if (!IsLearning || spent <= 0 || stated <= 0)
            return this;
        var precision =
            1
            / (
                way.Variance / (stated * stated)
                + SpareError * SpareError
                + Math.Pow(ReadingError * capacity / stated, 2)
            );
        var (kept, count) = (Math.Exp(-spent / (ChargesRemembered * capacity)), Prior.Winds.Length);
        var sums = new float[2 * count];
        for (var i = 0; i < count; i++)
        {
            var error = Math.Log(spent / way.CostIn(Prior.Winds[i].Wind));
            (sums[i], sums[count + i]) = (
                (float)(kept * Sums[i] + precision * error),
                (float)(kept * Sums[count + i] + precision * error * error)
            );
        }
        return new Belief(Prior, kept * Weight + precision, [.. sums]);
    }

    /// <summary>What a way may cost.</summary>
    public CostForecast Forecast(Exposure way)
    {
        var stated = way.CostIn(Prior.Forecast);
        var own = stated > 0 ? way.Variance / (stated * stated) : 0;
        return new CostForecast(
            [.. Likely().Select(guess => (guess.Chance, Math.Log(way.CostIn(guess.Wind)) + guess.LogFactor))],
            Math.Sqrt(FactorVariance + own)
        );
    }

    /// <summary>The mean factor and wind, and the standard deviation that they leave in a round trip's cost, as a share.</summary>
    public (Correction Mean, double Uncertainty) Estimate()
    {
        var likely = Likely();
        var wind = new Wind(
            likely.Sum(guess => guess.Chance * guess.Wind.East),
            likely.Sum(guess => guess.Chance * guess.Wind.North)
        );

        // Out and back in any direction, a wind costs about 1 / (1 - w² / v²) as much.
        double RoundTrip(Wind any) => -0.75 * Math.Log(1 - Math.Min(0.9, Math.Pow(any.Speed / Prior.Airspeed, 2)));
        var mean = likely.Sum(guess => guess.Chance * (guess.LogFactor + RoundTrip(guess.Wind)));
        var variance = likely.Sum(guess => guess.Chance * Math.Pow(guess.LogFactor + RoundTrip(guess.Wind) - mean, 2));
        return (new Correction(Math.Exp(mean - RoundTrip(wind)), wind), Math.Sqrt(FactorVariance + variance));
    }

    private double FactorVariance =>
        Prior.Deviation * Prior.Deviation / (1 + Weight * Prior.Deviation * Prior.Deviation);

    private static Belief From(double deviation, double windDeviation, Wind forecast, double airspeed)
    {
        var prior =
            Priors.Count > 1000
                ? Assume((deviation, windDeviation, forecast, airspeed))
                : Priors.GetOrAdd((deviation, windDeviation, forecast, airspeed), Assume);
        return new Belief(prior, 0, [.. new float[2 * prior.Winds.Length]]);
    }

    /// <summary>Journals hold sums by these winds' order, so the grid is part of the stored format.</summary>
    private static Assumptions Assume((double Deviation, double WindDeviation, Wind Forecast, double Airspeed) given)
    {
        var (reach, step) = (
            given.WindDeviation > 0 ? 10 : 0,
            Math.Min(given.WindDeviation / 1.5, given.Airspeed / 11.5)
        );
        var winds =
            from east in Enumerable.Range(-reach, 2 * reach + 1)
            from north in Enumerable.Range(-reach, 2 * reach + 1)
            let wind = new Wind(given.Forecast.East + east * step, given.Forecast.North + north * step)
            where
                (east, north) == (0, 0)
                || (east * east + north * north <= reach * reach && wind.Speed <= 0.9 * given.Airspeed)
            select (
                wind,
                reach == 0 ? 0 : -0.5 * (east * east + north * north) * Math.Pow(step / given.WindDeviation, 2)
            );
        return new Assumptions(given.Deviation, given.Forecast, given.Airspeed, [.. winds]);
    }

    private List<(double Chance, Wind Wind, double LogFactor)> Likely()
    {
        var (count, variance) = (Prior.Winds.Length, FactorVariance);
        double[] scores =
        [
            .. Prior.Winds.Select(
                (wind, i) => wind.LogChance - 0.5 * (Sums[count + i] - (double)Sums[i] * Sums[i] * variance)
            ),
        ];
        var (best, likely) = (scores.Max(), new List<(double Chance, Wind Wind, double LogFactor)>());
        for (var i = 0; i < count; i++)
        {
            if (scores[i] > best - 25)
                likely.Add((Math.Exp(scores[i] - best), Prior.Winds[i].Wind, Sums[i] * variance));
        }
        var total = likely.Sum(guess => guess.Chance);
        return likely.ConvertAll(guess => guess with { Chance = guess.Chance / total });
    }

    public sealed record Assumptions(
        double Deviation,
        Wind Forecast,
        double Airspeed,
        (Wind Wind, double LogChance)[] Winds
    );
}

/// <summary>A cost as a mixture of log-normal distributions of one spread.</summary>
internal sealed record CostForecast((double Chance, double LogCost)[] Parts, double Deviation)
{
    // A normal tail never reaches 0, which a limit of 0 asks for.
    private const double Negligible = 1e-9;

    /// <summary>The chance that this energy does not cover it.</summary>
    public double Risk(double energy)
    {
        if (energy <= 0)
            return 1;
        var log = Math.Log(energy);
        var risk = Parts.Sum(part => part.Chance * Gaussian.Above((log - part.LogCost) / Math.Max(Deviation, 1e-9)));
        return risk < Negligible ? 0 : Math.Min(1, risk);
    }

    /// <summary>The least energy whose risk is within a limit.</summary>
    public double Need(double risk)
    {
        var (low, high) = (0.0, Math.Exp(Parts.Max(part => part.LogCost) + 7 * Deviation));
        for (var i = 0; i < 30; i++)
            (low, high) = Risk((low + high) / 2) > risk ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return high;
    }
}

namespace Replanner.Benchmarks.Battery;

/// <summary>What a <see cref="RulePilot"/> thinks that flying costs.</summary>
internal interface IRule
{
    /// <summary>The days that it plans for, as one.</summary>
    Day Expected { get; }

    /// <summary>
    /// When it packs sorties: the energy that it keeps for the way home, over that way's expected cost.
    /// </summary>
    double HomeFactor { get; }

    /// <summary>Whether so much energy above the reserve is enough to fly a step and then a way home.</summary>
    bool IsEnough(double spare, Point step, Point wayHome);

    void Learn(Point flown, double spent) { }
}

/// <summary>Knows the drain and the wind, and keeps enough for the dearest way home.</summary>
internal sealed class Clairvoyant(Day day) : IRule
{
    public Day Expected => day;

    public double HomeFactor => 1 + Site.HopUncertainty;

    public bool IsEnough(double spare, Point step, Point wayHome) =>
        spare > HomeFactor * (day.CostOf(step) + day.CostOf(wayHome));
}

/// <summary>Believes the model, and returns at the stated cost of the way home plus the reserve of 20 %.</summary>
internal sealed class CostHomePlusReserve : IRule
{
    public Day Expected { get; } = new(Drain: 1, Wind: default);

    public double HomeFactor => 1;

    public bool IsEnough(double spare, Point step, Point wayHome) =>
        spare > Expected.CostOf(step) + Expected.CostOf(wayHome);
}

/// <summary>Weighs guesses of the drain and the wind by the energy that hops take.</summary>
internal sealed class SimpleRule : IRule
{
    private const int Guesses = 3000;
    private const double Risk = 0.001;
    private const double HopDeviation = Site.HopUncertainty / 2;

    // What it adds to the dearest way home when it packs, for what it does not know yet.
    private const double PackingMargin = 0.05;

    private readonly Day[] _guesses;
    private readonly double[] _weights = [.. Enumerable.Repeat(1.0 / Guesses, Guesses)];

    public SimpleRule(Random random) => _guesses = [.. Enumerable.Range(0, Guesses).Select(_ => Day.Draw(random))];

    public Day Expected
    {
        get
        {
            var drain = 0.0;
            var wind = default(Point);
            foreach (var (guess, weight) in _guesses.Zip(_weights))
            {
                drain += weight * guess.Drain;
                wind += weight * guess.Wind;
            }
            return new Day(drain, wind);
        }
    }

    public double HomeFactor => 1 + Site.HopUncertainty + PackingMargin;

    public bool IsEnough(double spare, Point step, Point wayHome)
    {
        var risk = 0.0;
        for (var i = 0; i < Guesses; i++)
        {
            var isNegligible = _weights[i] < Risk / Guesses;
            if (
                !isNegligible
                && (1 + Site.HopUncertainty) * (_guesses[i].CostOf(step) + _guesses[i].CostOf(wayHome)) >= spare
            )
            {
                risk += _weights[i];
            }
        }
        return risk <= Risk;
    }

    public void Learn(Point flown, double spent)
    {
        if (flown == default || spent <= 0)
            return;

        double LogWeight(Day guess, double weight) =>
            Math.Log(weight) - 0.5 * Math.Pow(Math.Log(spent / guess.CostOf(flown)) / HopDeviation, 2);
        double[] logWeights = [.. _guesses.Zip(_weights, LogWeight)];
        var best = logWeights.Max();
        var total = logWeights.Sum(logWeight => Math.Exp(logWeight - best));
        for (var i = 0; i < Guesses; i++)
            _weights[i] = Math.Exp(logWeights[i] - best) / total;
    }
}

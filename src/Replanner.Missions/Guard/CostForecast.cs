using Replanner.Planning;

namespace Replanner.Missions.Guard;

/// <summary>
/// What a way may cost: a mixture of log-normal distributions of one spread, times the hops' own error.
/// </summary>
/// <param name="Parts">One for each wind.</param>
/// <param name="Deviation">That of the logarithm of the factor that all hops share.</param>
/// <param name="Own">From <see cref="OwnError"/>.</param>
internal sealed record CostForecast(
    (double Chance, double LogCost)[] Parts,
    double Deviation,
    (double Chance, double LogFactor)[] Own
)
{
    // A normal tail never reaches 0, which a limit of 0 asks for.
    private const double Negligible = 1e-9;

    // Keeps a certain cost from dividing by 0.
    private const double MinDeviation = 1e-9;

    // So many deviations above the dearest part, the risk is negligible.
    private const double SafeDeviations = 7;

    private const int BisectionSteps = 30;

    /// <summary>The chance that this energy does not cover it.</summary>
    public double Risk(double energy)
    {
        if (energy <= 0)
            return 1;
        var logEnergy = Math.Log(energy);
        var deviation = Math.Max(Deviation, MinDeviation);
        var risk = 0.0;
        foreach (var (chance, logCost) in Parts)
        {
            foreach (var (ownChance, logFactor) in Own)
            {
                var deviations = (logEnergy - logCost - logFactor) / deviation;
                if (deviations > SafeDeviations)
                    break;
                risk += chance * ownChance * Gaussian.Above(deviations);
            }
        }
        return risk < Negligible ? 0 : Math.Min(1, risk);
    }

    /// <summary>The least energy whose risk is within a limit.</summary>
    public double Need(double risk)
    {
        var low = 0.0;
        var high = Math.Exp(Parts.Max(part => part.LogCost) + Own[0].LogFactor + SafeDeviations * Deviation);
        for (var i = 0; i < BisectionSteps; i++)
        {
            var middle = (low + high) / 2;
            if (Risk(middle) > risk)
                low = middle;
            else
                high = middle;
        }
        return high;
    }
}

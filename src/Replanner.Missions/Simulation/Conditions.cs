using MathNet.Numerics.Distributions;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Simulation;

/// <summary>The drain and the wind of one flight, each by how many of all flights have less.</summary>
/// <param name="DrainShare">Of the factor on all costs.</param>
/// <param name="WindShare">Of the wind's distance from the forecast.</param>
/// <param name="DirectionShare">Of a full turn: in which direction it is off.</param>
internal readonly record struct Conditions(double DrainShare, double WindShare, double DirectionShare)
{
    // Keeps a draw finite.
    private const double LeastShare = 1e-12;

    // The golden ratio's relatives in two dimensions, whose multiples spread evenly over a square.
    private const double WindStep = 0.7548776662466927;
    private const double DirectionStep = 0.5698402909980532;

    /// <summary>All vehicles of a flight meet one wind, and each has its own drain.</summary>
    public static Conditions Draw(ulong seed, int vehicle)
    {
        double Share(long name) => SeededRandom.Share(SeededRandom.Derive(~seed, name));
        return new Conditions(Share(vehicle), WindShare: Share(-1), DirectionShare: Share(-2));
    }

    /// <summary>So many that stand for all, more evenly than random draws do.</summary>
    public static IEnumerable<Conditions> Spread(int count) =>
        Enumerable
            .Range(0, count)
            .Select(i => new Conditions((i + 0.5) / count, (0.5 + i * WindStep) % 1, (0.5 + i * DirectionStep) % 1));

    public double DrainBy(Prior prior) =>
        Math.Exp(prior.Deviation * Normal.InvCDF(0, 1, Math.Max(LeastShare, DrainShare)));

    /// <summary>The length of two normal components has a Rayleigh distribution.</summary>
    public Wind WindBy(Prior prior)
    {
        var deviations = Math.Sqrt(-2 * Math.Log(1 - WindShare));
        var (east, north) = Math.SinCos(Math.Tau * DirectionShare);
        return prior.WindAt(deviations * east, deviations * north);
    }
}

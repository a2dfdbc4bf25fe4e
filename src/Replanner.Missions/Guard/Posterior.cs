using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>A wind that still has a chance, with the logarithm of the factor that goes with it.</summary>
internal readonly record struct Hypothesis(double Chance, Wind Wind, double LogFactor);

/// <summary>
/// Weighs the winds by a belief's evidence. Once that pins the wind down more closely than the grid's step, the cells
/// that matter are divided, and the evidence is interpolated within them.
/// </summary>
internal static class Posterior
{
    // A wind whose log chance is this far below the best one's is left out.
    private const double NegligibleLogChance = 21;

    // A cell's middle may be this much less likely than its best corner.
    private const double MostRiseInCell = 15;

    // Points are to lie within so many standard deviations of each other, with up to so many to a cell's side.
    private const double DeviationsPerStep = 1.6;
    private const int MostDivisions = 3;

    public static Hypothesis[] Of(Belief belief)
    {
        var grid = belief.Grid;
        var count = grid.Winds.Length;
        var variance = belief.FactorVariance;
        var logChances = new double[count];
        var logFactors = new double[count];
        for (var i = 0; i < count; i++)
        {
            // The squared error that the best factor for this wind leaves unexplained.
            double sum = belief.Sums[i];
            var residual = belief.Sums[count + i] - sum * sum * variance;
            var wind = grid.Winds[i];
            logChances[i] = grid.Prior.LogChanceOf(wind) + belief.Measured.LogLikelihood(wind) - 0.5 * residual;
            logFactors[i] = sum * variance;
        }

        // Until the end, each chance here is a logarithm.
        var divisions = DivisionsFor(belief);
        var least = logChances.Max() - NegligibleLogChance - (divisions > 1 ? MostRiseInCell : 0);
        var weighed = new List<Hypothesis>();
        for (var i = 0; i < count; i++)
        {
            if (logChances[i] <= least)
                continue;
            if (divisions > 1 && grid.Blocks[i] is { } block)
                weighed.AddRange(Divided(grid.Winds[i], grid.Step, divisions, block, logChances, logFactors));
            else
                weighed.Add(new Hypothesis(logChances[i], grid.Winds[i], logFactors[i]));
        }
        return Normalised(weighed);
    }

    /// <summary>
    /// A hop's cost changes by about the wind over the airspeed, and half of all hops tell of each axis.
    /// </summary>
    private static int DivisionsFor(Belief belief)
    {
        var windDeviation = belief.Prior.Cruise.Speed / Math.Sqrt(belief.Weight / 2);
        return (int)Math.Clamp(Math.Ceiling(belief.Grid.Step / (DeviationsPerStep * windDeviation)), 1, MostDivisions);
    }

    private static IEnumerable<Hypothesis> Divided(
        Wind middle,
        double step,
        int divisions,
        int[] block,
        double[] logChances,
        double[] logFactors
    )
    {
        var logShare = -Math.Log(divisions * divisions);
        for (var part = 0; part < divisions * divisions; part++)
        {
            var east = (part / divisions + 0.5) / divisions - 0.5;
            var north = (part % divisions + 0.5) / divisions - 0.5;
            yield return new Hypothesis(
                Interpolated(logChances, block, east, north) + logShare,
                new Wind(middle.East + east * step, middle.North + north * step),
                Interpolated(logFactors, block, east, north)
            );
        }
    }

    /// <summary>By parabolas through a block of three by three, at so many steps from its middle.</summary>
    private static double Interpolated(double[] values, int[] block, double east, double north)
    {
        double Column(int first) =>
            Parabola(values[block[first]], values[block[first + 1]], values[block[first + 2]], north);
        return Parabola(Column(0), Column(3), Column(6), east);
    }

    private static double Parabola(double before, double middle, double after, double at) =>
        middle + at * (after - before) / 2 + at * at * (after + before - 2 * middle) / 2;

    private static Hypothesis[] Normalised(List<Hypothesis> weighed)
    {
        var best = weighed.Max(guess => guess.Chance);
        weighed.RemoveAll(guess => guess.Chance <= best - NegligibleLogChance);
        var total = weighed.Sum(guess => Math.Exp(guess.Chance - best));
        return [.. weighed.Select(guess => guess with { Chance = Math.Exp(guess.Chance - best) / total })];
    }
}

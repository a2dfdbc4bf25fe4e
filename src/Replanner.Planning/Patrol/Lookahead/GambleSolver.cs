using System.Runtime.Intrinsics;
using Odds = System.Runtime.Intrinsics.Vector256<double>;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Dynamic programming backwards along one sortie, by margin. At each node the vehicle goes on, turns back to a depot to try
/// again, or lands for good. Turning back whenever the first hops were dear is what makes a long sortie safe.
/// Odds are a vector: the cost apart from a retry's, the chance of turning back, and the chance of loss.
/// </summary>
internal sealed class GambleSolver
{
    private const int Margins = Gamble.Margins;
    private const int MostRounds = 10;

    private readonly GambleTerms _terms;
    private readonly Stage[] _stages;
    private readonly double _step;
    private readonly double _mean;
    private readonly float[] _goOnFrom;

    /// <param name="outlook">The search.</param>
    /// <param name="start">The node that the sortie leaves.</param>
    /// <param name="edges">Its hops.</param>
    /// <param name="rewards">What each hop collects.</param>
    /// <param name="terms">What is at stake.</param>
    public GambleSolver(Outlook outlook, int start, List<int> edges, List<double> rewards, GambleTerms terms)
    {
        var (atlas, graph) = (outlook.Atlas, outlook.Atlas.Graph);
        (_terms, _stages, _goOnFrom) = (terms, new Stage[edges.Count], new float[edges.Count]);
        _step = Math.Sqrt(edges.Sum(edge => graph.LoadOf(edge).Variance)) / Gamble.StepsPerDeviation;

        var (forfeit, spread) = (terms.Stake, (Cost: default(Distribution), Chances: new[] { 1.0 }, First: 0));
        for (var i = edges.Count - 1; i >= 0; i--)
        {
            var (cost, node, after) = (graph.CostOf(edges[i]), i == 0 ? start : graph.Head[edges[i - 1]], _mean);
            (forfeit, _mean) = (forfeit + rewards[i], _mean + cost.Mean);
            spread = cost == spread.Cost ? spread : Spread(cost);
            var station =
                atlas.ToDepot.Loads[node].IsReachable
                && atlas.DepotAt.TryGetValue(atlas.ToDepot.Paths.RootOf(node), out var depot)
                    ? atlas.Stations[depot]
                    : null;
            _stages[i] = new Stage(
                cost.Mean,
                after,
                forfeit,
                spread.Chances,
                spread.First,
                station is null || (i == 0 && graph.IsDepot(node))
                    ? null
                    : Escape(atlas.ToDepot.Loads[node], forfeit, station),
                atlas.EndsOpen || !atlas.ToLanding.Loads[node].IsReachable
                    ? null
                    : Escape(atlas.ToLanding.Loads[node], forfeit, null)
            );
        }
    }

    /// <param name="full">A full battery, with which each retry starts.</param>
    public Gamble Solve(double full)
    {
        var (retry, atFull) = (_terms.RetryCost ?? _stages[0].Forfeit, Gamble.IndexOf(full - _mean, _step));
        var odds = Pass(retry);

        // Where a retry is this gamble again, its cost is a fixed point, found by improving the policy in rounds.
        for (var round = 0; _terms.RetryCost is null && round < MostRounds; round++)
        {
            var cost = odds[atFull][0] / Math.Max(1e-12, 1 - odds[atFull][1]);
            if (cost > 0.98 * retry)
                break;
            odds = Pass(retry = cost);
        }

        var (costs, successes) = (new float[Margins], new float[Margins]);
        for (var i = 0; i < Margins; i++)
        {
            var (attempts, safest) = (
                _terms.RetryCost is null ? 1 / Math.Max(1e-12, 1 - odds[atFull][1]) : 1,
                _stages[0].LeastRisk(i)
            );
            costs[i] =
                odds[i][2] * attempts > safest + _terms.RiskCap
                    ? float.PositiveInfinity
                    : (float)(odds[i][0] + odds[i][1] * retry);
            successes[i] = (float)(1 - odds[i][1]);
        }
        return new Gamble(_step, costs, successes, _goOnFrom);
    }

    /// <summary>The odds of setting out, with the best choice at every later node.</summary>
    private Odds[] Pass(double retry)
    {
        var (next, going) = (new Odds[Margins], new Odds[Margins]);
        for (var s = _stages.Length - 1; ; s--)
        {
            var stage = _stages[s];
            Fly(stage, next, going);
            if (s == 0)
                return going;

            _goOnFrom[s - 1] = float.NegativeInfinity;
            for (var i = 0; i < Margins; i++)
            {
                var allowed = stage.LeastRisk(i) + _terms.RiskCap;
                double Cost(Odds odds) => odds[2] > allowed ? double.PositiveInfinity : odds[0] + odds[1] * retry;
                var best = going[i];
                if (stage.TurnBack is { } back && Cost(back[i]) < Cost(best))
                    best = back[i];
                if (stage.Land is { } land && Cost(land[i]) < Cost(best))
                    best = land[i];
                next[i] = best;
                if (Cost(best) < 0.999 * Cost(going[i]))
                    _goOnFrom[s - 1] = (float)((i + 0.5 - Gamble.ZeroMargin) * _step);
            }
        }
    }

    /// <summary>Averages the odds after a hop over what the hop may cost.</summary>
    private void Fly(Stage stage, Odds[] after, Odds[] before)
    {
        var (lost, empty) = (Vector256.Create(stage.Forfeit, 0, 1, 0), Gamble.ZeroMargin - stage.MeanAfter / _step);
        for (var i = 0; i < Margins && i - 0.5 < empty; i++)
            after[i] += (lost - after[i]) * Math.Min(1, empty - i + 0.5);

        Array.Fill(before, Vector256.Create(_terms.EnergyPrice * stage.Mean, 0, 0, 0));
        for (var k = 0; k < stage.Chances.Length; k++)
        {
            var (chance, shift) = (Vector256.Create(stage.Chances[k]), stage.FirstShift + k);
            for (var i = 0; i < before.Length; i++)
                before[i] += chance * after[Math.Clamp(i - shift, 0, Margins - 1)];
        }
    }

    /// <summary>The chances of a cost's difference from its mean, in whole steps.</summary>
    private (Distribution Cost, double[] Chances, int First) Spread(Distribution cost)
    {
        int Steps(double value) => (int)Math.Clamp(Math.Round((value - cost.Mean) / _step), -Margins, Margins);
        var (first, chances, above) = (Steps(cost.Min), new double[Steps(cost.Max) - Steps(cost.Min) + 1], 1.0);
        for (var k = 0; k < chances.Length; k++)
        {
            var beyond = k == chances.Length - 1 ? 0 : cost.Above(cost.Mean + (first + k + 0.5) * _step);
            (chances[k], above) = (above - beyond, beyond);
        }
        return (cost, chances, first);
    }

    /// <summary>The odds of leaving the sortie for a depot and a retry or, with no station, for a last landing.</summary>
    private Odds[] Escape(Load way, double forfeit, Station? station)
    {
        var odds = new Odds[Margins];
        for (var i = 0; i < Margins; i++)
        {
            var energy = _mean + (i - Gamble.ZeroMargin) * _step;
            var risk = way.Risk(energy);
            var laps = station is { Lap.Length: > 0 }
                ? Math.Max(0, station.Full - (energy - way.Mean) - (station.Gain.Mean + station.Gain.Least) / 2)
                    / station.GainPerLap
                : 0;
            var cost = _terms.EnergyPrice * (way.Mean + laps * (station?.LapCost ?? 0));
            odds[i] = station is null
                ? Vector256.Create(cost + forfeit, 0, risk, 0)
                : Vector256.Create(cost + risk * forfeit, 1 - risk, risk, 0);
        }
        return odds;
    }

    /// <summary>A node of the sortie, with the hop that leaves it and the two ways out.</summary>
    private sealed record Stage(
        double Mean,
        double MeanAfter,
        double Forfeit,
        double[] Chances,
        int FirstShift,
        Odds[]? TurnBack,
        Odds[]? Land
    )
    {
        public double LeastRisk(int margin) => Land?[margin][2] ?? 0;
    }
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Dynamic programming backwards along one trip, by margin. At each node the vehicle goes on, turns back to a depot to
/// try again, or lands for good. Turning back whenever the first hops were dear is what makes a long trip safe.
/// </summary>
internal sealed class RecourseSolver
{
    private const int Margins = RecoursePolicy.Margins;
    private const int ZeroMargin = RecoursePolicy.ZeroMargin;

    // Policy iteration stops after so many rounds, or once a round leaves more than this share of the cost.
    private const int MostRounds = 10;
    private const double ConvergedCostShare = 0.98;

    // It begins with a retry at this share of giving up. At the whole of that, the first policy would rather land for
    // good than turn back, and what retries bring would never show.
    private const double FirstRetryShare = 0.9;

    // The vehicle is told to leave the trip only where that costs less than this share of going on.
    private const double WorthLeavingShare = 0.999;

    // With no risk allowed, luck must reach a sharp limit. A chance of that which is smaller than one in so many may
    // be all rounding.
    private const double MostAttemptsAtNoRisk = 30;

    // Keeps a division by the chance of not turning back finite.
    private const double LeastSuccess = 1e-12;

    private readonly RecourseTerms _terms;
    private readonly Stage[] _stages;
    private readonly double _step;
    private readonly double _meanEnergy;
    private readonly float[] _goOnFrom;

    /// <param name="places">The graph, and the ways to its depots and landing sites.</param>
    /// <param name="start">The node that the trip leaves.</param>
    /// <param name="nodes">Those that its hops reach.</param>
    /// <param name="rewards">What each hop collects.</param>
    /// <param name="terms">What is at stake.</param>
    public RecourseSolver(Places places, int start, List<int> nodes, List<double> rewards, RecourseTerms terms)
    {
        var graph = places.Graph;
        _terms = terms;
        _stages = new Stage[nodes.Count];
        _goOnFrom = new float[nodes.Count];
        Distribution[] costs = [.. nodes.Prepend(start).Zip(nodes, (from, to) => graph.CostOf(from, to)!.Value)];
        _step = Math.Sqrt(costs.Sum(cost => (float)cost.Variance)) / RecoursePolicy.StepsPerDeviation;

        var forfeit = terms.Stake;
        var meanAfter = 0.0;
        var hop = new DiscreteCost(default, [1.0], 0);
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            var node = i == 0 ? start : nodes[i - 1];
            var cost = costs[i];
            if (cost != hop.Cost)
                hop = Discretise(cost);
            forfeit += rewards[i];
            var meanLeft = meanAfter + cost.Mean;

            // There is no turning back to the depot that the trip has yet to leave.
            var turnBack = i == 0 && graph.IsDepot(node) ? null : TurningBack(places, node, meanLeft, forfeit);
            var land = Landing(places, node, meanLeft, forfeit);
            _stages[i] = new Stage(cost.Mean, meanAfter, forfeit, hop.Chances, hop.FirstShift, turnBack, land);
            meanAfter = meanLeft;
        }
        _meanEnergy = meanAfter;
    }

    /// <param name="full">A full battery, with which each retry starts.</param>
    public RecoursePolicy Solve(double full)
    {
        if (_terms.RetryCost is { } stated)
            return ToPolicy(BackwardPass(stated), stated, attempts: 1);

        // A retry is this trip again, so its cost is a fixed point, found by policy iteration.
        var atFull = RecoursePolicy.IndexOf(full - _meanEnergy, _step);
        var retryCost = _stages[0].Forfeit;
        bool Improves(RecourseOutcome outcome) => CostWithRetries(outcome) <= ConvergedCostShare * retryCost;

        var outcomes = BackwardPass(FirstRetryShare * retryCost);
        if (!Improves(outcomes[atFull]))
            outcomes = BackwardPass(retryCost);
        for (var round = 0; round < MostRounds && Improves(outcomes[atFull]); round++)
        {
            retryCost = CostWithRetries(outcomes[atFull]);
            outcomes = BackwardPass(retryCost);
        }
        return ToPolicy(outcomes, retryCost, attempts: 1 / SuccessOf(outcomes[atFull]));
    }

    private static double CostWithRetries(RecourseOutcome outcome) => outcome.Cost / SuccessOf(outcome);

    private static double SuccessOf(RecourseOutcome outcome) => Math.Max(LeastSuccess, 1 - outcome.TurnBackProbability);

    private static double CostWithin(RecourseOutcome outcome, double allowedRisk, double retryCost) =>
        outcome.LossProbability > allowedRisk ? double.PositiveInfinity : outcome.CostWith(retryCost);

    private RecoursePolicy ToPolicy(RecourseOutcome[] outcomes, double retryCost, double attempts)
    {
        var costs = new float[Margins];
        var successes = new float[Margins];
        var endings = new float[Margins];
        for (var margin = 0; margin < Margins; margin++)
        {
            var outcome = outcomes[margin];
            var isTooRisky = outcome.LossProbability * attempts > AllowedRisk(_stages[0], margin);
            var isHopeless = _terms.RiskCap == 0 && attempts > MostAttemptsAtNoRisk;
            costs[margin] = isTooRisky || isHopeless ? float.PositiveInfinity : (float)outcome.CostWith(retryCost);
            successes[margin] = (float)(1 - outcome.TurnBackProbability);
            endings[margin] = (float)outcome.EndProbability;
        }
        return new RecoursePolicy(_step, costs, successes, endings, _goOnFrom);
    }

    /// <summary>The risk of landing at once, which cannot be avoided, and what going on may add to it.</summary>
    private double AllowedRisk(Stage stage, int margin) => (stage.Land?[margin].LossProbability ?? 0) + _terms.RiskCap;

    /// <summary>The outcomes of setting out, by margin, with the best choice at every later node.</summary>
    private RecourseOutcome[] BackwardPass(double retryCost)
    {
        var best = new RecourseOutcome[Margins];
        var goingOn = new RecourseOutcome[Margins];
        for (var stage = _stages.Length - 1; stage > 0; stage--)
        {
            FlyHop(_stages[stage], after: best, before: goingOn);
            _goOnFrom[stage - 1] = Choose(_stages[stage], goingOn, retryCost, best);
        }
        FlyHop(_stages[0], after: best, before: goingOn);
        return goingOn;
    }

    /// <summary>Writes the best choice's outcome for each margin, and returns the least margin to go on with.</summary>
    private float Choose(Stage stage, RecourseOutcome[] goingOn, double retryCost, RecourseOutcome[] best)
    {
        var goOnFrom = float.NegativeInfinity;
        for (var margin = 0; margin < Margins; margin++)
        {
            var allowedRisk = AllowedRisk(stage, margin);
            double Cost(RecourseOutcome outcome) => CostWithin(outcome, allowedRisk, retryCost);

            var chosen = goingOn[margin];
            if (stage.TurnBack is { } turnBack && Cost(turnBack[margin]) < Cost(chosen))
                chosen = turnBack[margin];
            if (stage.Land is { } land && Cost(land[margin]) < Cost(chosen))
                chosen = land[margin];
            best[margin] = chosen;
            if (Cost(chosen) < WorthLeavingShare * Cost(goingOn[margin]))
                goOnFrom = (float)((margin + 0.5 - ZeroMargin) * _step);
        }
        return goOnFrom;
    }

    /// <summary>Averages the outcomes after a hop over what the hop may cost.</summary>
    private void FlyHop(Stage stage, RecourseOutcome[] after, RecourseOutcome[] before)
    {
        // The vehicle is lost if it arrives empty. The entry that straddles an empty battery is lost in proportion.
        var lost = new RecourseOutcome(stage.Forfeit, turnBackProbability: 0, lossProbability: 1, endProbability: 1);
        var empty = ZeroMargin - stage.MeanAfter / _step;
        for (var margin = 0; margin < Margins && margin - 0.5 < empty; margin++)
            after[margin] += (lost - after[margin]) * Math.Min(1, empty - margin + 0.5);

        Array.Fill(before, new RecourseOutcome(_terms.EnergyPrice * stage.Mean, 0, 0, 0));
        for (var i = 0; i < stage.Chances.Length; i++)
        {
            var chance = stage.Chances[i];
            var shift = stage.FirstShift + i;
            for (var margin = 0; margin < before.Length; margin++)
                before[margin] += after[Math.Clamp(margin - shift, 0, Margins - 1)] * chance;
        }
    }

    private DiscreteCost Discretise(Distribution cost)
    {
        int Shift(double value) => (int)Math.Clamp(Math.Round((value - cost.Mean) / _step), -Margins, Margins);

        var firstShift = Shift(cost.Min);
        var chances = new double[Shift(cost.Max) - firstShift + 1];
        var chanceLeft = 1.0;
        for (var i = 0; i < chances.Length; i++)
        {
            var chanceAbove = i == chances.Length - 1 ? 0 : cost.Above(cost.Mean + (firstShift + i + 0.5) * _step);
            chances[i] = chanceLeft - chanceAbove;
            chanceLeft = chanceAbove;
        }
        return new DiscreteCost(cost, chances, firstShift);
    }

    /// <summary>The outcomes, by margin, of leaving the trip for the nearest depot; null if there is none.</summary>
    private RecourseOutcome[]? TurningBack(Places places, int node, double meanLeft, double forfeit)
    {
        var way = places.LoadToDepot(node);
        if (!way.IsReachable || !places.TryGetNearestDepot(node, out var place))
            return null;

        var depot = places.DepotOf(place)!;
        var cautiousGain = (depot.Gain.Mean + depot.Gain.Least) / 2;
        var outcomes = new RecourseOutcome[Margins];
        for (var margin = 0; margin < Margins; margin++)
        {
            var energy = EnergyAt(margin, meanLeft);
            var risk = way.Risk(energy);
            var missing = Math.Max(0, depot.Full - (energy - way.Mean) - cautiousGain);
            var laps = depot.HasLap ? missing / depot.GainPerLap : 0;
            var energyCost = _terms.EnergyPrice * (way.Mean + laps * depot.LapCost);
            outcomes[margin] = new RecourseOutcome(energyCost + risk * forfeit, 1 - risk, risk, endProbability: risk);
        }
        return outcomes;
    }

    /// <summary>The outcomes, by margin, of leaving the trip to land for good; null if that is no choice.</summary>
    private RecourseOutcome[]? Landing(Places places, int node, double meanLeft, double forfeit)
    {
        var way = places.LoadToLanding(node);
        if (places.EndsOpen || !way.IsReachable)
            return null;

        var cost = _terms.EnergyPrice * way.Mean + forfeit;
        var outcomes = new RecourseOutcome[Margins];
        for (var margin = 0; margin < Margins; margin++)
            outcomes[margin] = new RecourseOutcome(cost, 0, way.Risk(EnergyAt(margin, meanLeft)), endProbability: 1);
        return outcomes;
    }

    private double EnergyAt(int margin, double meanLeft) => meanLeft + (margin - ZeroMargin) * _step;

    /// <summary>A hop's cost in whole steps of margin.</summary>
    /// <param name="Cost">The distribution that it stands for.</param>
    /// <param name="Chances">The chance of each difference from the mean, in ascending order.</param>
    /// <param name="FirstShift">The first of those differences.</param>
    private readonly record struct DiscreteCost(Distribution Cost, double[] Chances, int FirstShift);

    /// <summary>A node of the trip, with the hop that leaves it and the two ways out.</summary>
    /// <param name="Mean">The hop's mean cost.</param>
    /// <param name="MeanAfter">The mean cost of the hops after it.</param>
    /// <param name="Forfeit">The reward that is lost if the mission ends here.</param>
    /// <param name="Chances">As in <see cref="DiscreteCost"/>.</param>
    /// <param name="FirstShift">As in <see cref="DiscreteCost"/>.</param>
    /// <param name="TurnBack">The outcomes of turning back, by margin.</param>
    /// <param name="Land">The outcomes of landing for good, by margin.</param>
    private sealed record Stage(
        double Mean,
        double MeanAfter,
        double Forfeit,
        double[] Chances,
        int FirstShift,
        RecourseOutcome[]? TurnBack,
        RecourseOutcome[]? Land
    );
}

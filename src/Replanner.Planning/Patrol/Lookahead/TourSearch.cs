using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Large-neighbourhood search with simulated annealing: ruin part of the tour, recreate it, and keep it if it is not
/// much worse.
/// </summary>
internal sealed class TourSearch(PlanningContext context, CostEvaluator evaluator, SeededRandom random)
{
    // Work, in the units of Effort. An iteration itself counts as 1.
    private const double WorkPerScan = 0.011;
    private const double WorkPerTripCosted = 0.035;
    private const double WorkPerRecourseHop = 14;

    // Scans counted for each position of a candidate tour, and for each target that is inserted into it.
    private const int ScansPerPosition = 4;
    private const double ScansPerInsertion = 60;
    private const double ScansPerInsertionAndPosition = 0.5;

    // While targets are left out, this share of the search trades targets. The rest saves energy, and goes back to the
    // best tour whenever the current one is dearer by so many typical legs.
    private const double RewardPhaseShare = 0.5;
    private const double MostLegsAboveBest = 20;

    // Each phase's first temperature, in mean rewards or in typical legs, and the share of that at which it ends.
    private const double RewardPhaseTemperature = 0.15;
    private const double RewardPhaseCooling = 0.03;
    private const double EnergyPhaseTemperature = 1.5;
    private const double EnergyPhaseCooling = 0.02;

    // A tour is a new best only if it saves more than this share of the cost.
    private const double LeastImprovement = 1e-9;

    // The optimism of the RecourseEstimator: for a first tour, and the range that each iteration draws from.
    private const double FirstOptimism = -1;
    private const double LeastOptimism = -2;
    private const double OptimismRange = 3;

    // Placing depots anew may take a share of the work: the least, plus a bonus over the tour's length, up to the most.
    private const double LeastPlacerShare = 0.1;
    private const double PlacerShareBonus = 30;
    private const double MostPlacerShare = 0.4;

    // One iteration in so many reverses a segment in place of ruining the tour, if the tour has enough stops.
    private const int ReversalOneIn = 8;
    private const int FewestStopsToReverse = 3;

    // A reversal mostly joins a stop to one of its nearest targets; one in so many is between random stops.
    private const int NeighboursToJoin = 8;
    private const int RandomReversalOneIn = 3;

    // One insertion order in so many is by distance from a depot; the others are random.
    private const int FarthestFirstOneIn = 3;

    private readonly StringRemoval _removal = new(context, random);
    private readonly CheapestInsertion _insertion = new(context);
    private readonly DepotPlacer _placer = new(context);
    private readonly List<int> _unassigned = [];
    private double _scans;
    private int _iterations;

    private double PlacerWork => WorkPerTripCosted * _placer.TripsCosted;

    private double Work =>
        _iterations
        + context.Matrix.Work
        + WorkPerScan * _scans
        + PlacerWork
        + WorkPerRecourseHop * evaluator.RecourseHops;

    /// <summary>A tour with these stops in this order, the other targets put in, and depot stops placed anew.</summary>
    public Tour Complete(ReadOnlySpan<int> stops)
    {
        var tour = new Tour(context).Set(stops);
        var missing = context.Targets.Where(target => !tour.Holds[target]);
        _unassigned.Clear();
        _unassigned.AddRange(missing.OrderByDescending(target => context.Matrix.LeastMean(context.Here, target)));
        _insertion.InsertIgnoringEnergy(tour, _unassigned);
        return WithDepots(tour);
    }

    /// <summary>Places the tour's depot stops anew, and costs it.</summary>
    public Tour WithDepots(Tour tour, bool onlyRoutineTrips = false)
    {
        _placer.Place(tour, new RecourseEstimator(context, onlyRoutineTrips ? double.NegativeInfinity : FirstOptimism));
        return evaluator.Evaluate(tour);
    }

    /// <summary>The best tour found from this one.</summary>
    /// <param name="best">Where to start; it is overwritten.</param>
    /// <param name="effort">How long to go on.</param>
    /// <param name="heat">1 to explore widely, near 0 to stay close to the start.</param>
    public Tour Improve(Tour best, Effort effort, double heat)
    {
        if (effort.Progress(0) >= 1)
            return best;

        var current = new Tour(context);
        var candidate = new Tour(context);
        current.CopyFrom(best);

        var workBefore = Work;
        var legCost = context.EnergyPrice * context.Targets.Average(ShortestLeg);
        var meanReward = context.TotalReward / context.Targets.Length;
        var hasRewardPhase = best.Cost > 0 && context.Targets.Any(target => !best.Holds[target]);
        var rewardPhaseEnd = hasRewardPhase ? RewardPhaseShare : 0;
        var progress = effort.Progress(0);
        while (progress < 1)
        {
            double temperature;
            if (progress < rewardPhaseEnd)
            {
                var cooling = Math.Pow(RewardPhaseCooling, progress / rewardPhaseEnd);
                temperature = RewardPhaseTemperature * meanReward * cooling;
            }
            else
            {
                if (hasRewardPhase && current.Cost > best.Cost + MostLegsAboveBest * legCost)
                    current.CopyFrom(best);
                var cooling = Math.Pow(EnergyPhaseCooling, (progress - rewardPhaseEnd) / (1 - rewardPhaseEnd));
                temperature = EnergyPhaseTemperature * legCost * cooling;
            }

            candidate.CopyFrom(current);
            Change(candidate);
            evaluator.Evaluate(candidate);
            if (candidate.Cost < current.Cost - heat * temperature * Math.Log(1 - random.NextShare()))
                (current, candidate) = (candidate, current);
            if (current.Cost < best.Cost * (1 - LeastImprovement))
                best.CopyFrom(current);

            _iterations++;
            progress = effort.Progress(Work - workBefore);
        }
        return best;
    }

    private void Change(Tour tour)
    {
        var estimator = new RecourseEstimator(context, LeastOptimism + OptimismRange * random.NextShare());
        var placerShare = Math.Min(MostPlacerShare, LeastPlacerShare + PlacerShareBonus / tour.Length);
        var placesDepots = PlacerWork < placerShare * Work && OneIn(2);
        _scans += ScansPerPosition * tour.Length;

        if (tour.StopCount >= FewestStopsToReverse && OneIn(ReversalOneIn))
            ReverseSegment(tour);
        else
            RuinAndRecreate(tour, estimator, placesDepots);

        if (placesDepots)
            _placer.Place(tour, estimator);
        tour.DropUselessDepotStops();
    }

    private void RuinAndRecreate(Tour tour, RecourseEstimator estimator, bool placesDepots)
    {
        _removal.Apply(tour, _unassigned);
        OrderForInsertion(CollectionsMarshal.AsSpan(_unassigned));
        _scans += _unassigned.Count * (ScansPerInsertionAndPosition * tour.Length + ScansPerInsertion);
        if (placesDepots && OneIn(2))
            _insertion.InsertIgnoringEnergy(tour, _unassigned);
        else
            _insertion.Insert(tour, _unassigned, estimator);
    }

    /// <summary>Reverses a segment so that two near targets meet, or makes one of four random reversals.</summary>
    private void ReverseSegment(Tour tour)
    {
        var lastStop = tour.StopCount;
        var one = 1 + random.Next(lastStop);
        var neighbour = PositionOfRandomNeighbour(tour, one);
        var joinsNeighbours = neighbour > 0;
        var other = joinsNeighbours ? neighbour : 1 + random.Next(lastStop);
        var earlier = Math.Min(one, other);
        var later = Math.Max(one, other);
        switch (joinsNeighbours ? 0 : random.Next(4))
        {
            case 0: // What lies between, so that the two meet (2-opt).
                tour.Reverse(Math.Min(earlier + 1, later), later);
                break;
            case 1: // The tour's beginning.
                tour.Reverse(1, later);
                break;
            case 2: // The tour's end.
                tour.Reverse(earlier, lastStop);
                break;
            default: // What follows the later one moves ahead of the earlier one, keeping its direction.
                tour.Reverse(earlier, lastStop);
                tour.Reverse(earlier, earlier + (lastStop - later) - 1);
                break;
        }
    }

    /// <summary>-1 if none is drawn, or if the one drawn is not on the tour.</summary>
    private int PositionOfRandomNeighbour(Tour tour, int position)
    {
        var neighbours = context.Matrix.NeighboursOf(tour.Places[position]);
        if (neighbours.Length == 0 || OneIn(RandomReversalOneIn))
            return -1;
        return tour.PositionOf(neighbours[random.Next(Math.Min(NeighboursToJoin, neighbours.Length))]);
    }

    /// <summary>At random, or the targets farthest from a depot first, as those fit in the fewest trips.</summary>
    private void OrderForInsertion(Span<int> targets)
    {
        for (var i = targets.Length - 1; i > 0; i--)
        {
            var other = random.Next(i + 1);
            (targets[i], targets[other]) = (targets[other], targets[i]);
        }

        // A line is tried in either direction.
        foreach (ref var target in targets)
        {
            if (context.Twin[target] != target && OneIn(2))
                target = context.Twin[target];
        }
        if (OneIn(FarthestFirstOneIn))
            targets.Sort((a, b) => EnergyToDepot(b).CompareTo(EnergyToDepot(a)));
    }

    private double EnergyToDepot(int target) => context.Places.LoadToDepot(context.NodeOf(target)).Mean;

    /// <summary>The energy from a target to the nearest other, up to a full battery.</summary>
    private double ShortestLeg(int target)
    {
        var nearest = context.Matrix.NearestTo(target);
        return nearest < 0 ? context.Full : Math.Min(context.Full, context.Matrix.LeastMean(target, nearest));
    }

    private bool OneIn(int count) => random.Next(count) == 0;
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The search for a mission with no depot: ruin and recreate, with simulated annealing. Under a hard limit a gain in
/// one place needs a saving in another in the same move. Here the limit is only a price on length, steeper beyond it
/// and adjusted so that the search hovers around it; each move can then be local, and the best tour within the limit
/// is kept.
/// </summary>
internal sealed class OrienteeringSearch
{
    private const int Origin = LinkedTour.Origin;

    // The price of length starts at this share of the first tour's reward per unit of the limit. Each adjustment
    // multiplies or divides it by the step, and it stays within the range's factor of where it started.
    private const double StartPriceShare = 0.6;
    private const double PriceStep = 1.002;
    private const double PriceRange = 20;
    private const int IterationsPerAdjustment = 16;

    // The price is higher by this factor beyond the limit, and lower by it within.
    private const double PenaltyFactor = 1.3;

    // Temperatures, in mean rewards.
    private const double StartTemperature = 0.6;
    private const double EndTemperature = 0.05;

    // Ruin: how many of the seed's neighbours may be offered a place, and how many strings of what length may go.
    private const int MostNeighboursOffered = 19;
    private const int MostStrings = 3;
    private const int LongestString = 8;
    private const int LongestRareString = 24;
    private const int RareStringOneIn = 10;

    // Recreate: beside how many of its neighbours on the tour a stop is tried.
    private const int NeighboursTried = 5;

    // A stop is put in if its reward, times a leniency, pays for its detour. The leniency is from 1 up to the most, or
    // in this share of the iterations so high that every stop is put in.
    private const double MostLeniency = 3;
    private const double ForcedShare = 0.3;
    private const double ForcedLeniency = 1e9;

    // The work of an iteration, in the units of Effort.
    private const double WorkPerIteration = 0.3;
    private const double WorkPerUnassignedStop = 0.08;
    private const double WorkPerStop = 0.001;

    // Rewards that differ by less than this share of the mean reward are equal.
    private const double RewardTolerance = 1e-9;

    // Keeps a division by the limit finite.
    private const double LeastLimit = 1e-9;

    private readonly SeededRandom _random;
    private readonly double[] _rewards;
    private readonly StopLengths _lengths;
    private readonly Func<int, int[]> _neighboursOf;
    private readonly double _limit;
    private readonly double _meanReward;
    private readonly List<int> _unassigned = [];
    private double _price;

    private OrienteeringSearch(OrienteeringProblem problem, SeededRandom random)
    {
        _random = random;
        _rewards = problem.Rewards;
        _lengths = problem.Lengths;
        _neighboursOf = problem.NeighboursOf;
        _limit = problem.Limit;
        _meanReward = _rewards.Sum() / TargetCount;
    }

    private int TargetCount => _rewards.Length - 1;

    /// <summary>The best tour found from this one; a heat of 1 explores widely, and one near 0 stays close.</summary>
    public static Tour Improve(PlanningContext context, Tour start, Effort effort, SeededRandom random, double heat)
    {
        var problem = OrienteeringProblem.Of(context, start);
        var first = new LinkedTour(problem.Lengths, problem.Rewards);
        foreach (var target in start.Stops)
            first.Insert(1 + Array.BinarySearch(context.Targets, target), after: first.Previous[Origin]);

        var best = new OrienteeringSearch(problem, random).Anneal(first, effort, heat);
        var places = new List<int>();
        for (var stop = best.Next[Origin]; stop != Origin; stop = best.Next[stop])
            places.Add(problem.Places[stop]);
        return new Tour(context).Set([.. places]);
    }

    private LinkedTour Anneal(LinkedTour current, Effort effort, double heat)
    {
        var best = new LinkedTour(_lengths, _rewards);
        var candidate = new LinkedTour(_lengths, _rewards);
        var startPrice = StartPriceShare * Math.Max(current.Reward, _meanReward) / Math.Max(_limit, LeastLimit);
        _price = startPrice;
        var temperature = 0.0;
        var work = 0.0;
        var workOnLengths = _lengths.Work;
        for (var iteration = 0; ; iteration++)
        {
            if (current.Length <= _limit && IsBetter(current, best))
                best.CopyFrom(current);

            if (iteration % IterationsPerAdjustment == 0)
            {
                var progress = effort.Progress(work + _lengths.Work - workOnLengths);
                if (progress >= 1)
                    return best;
                var step = current.Length > _limit ? PriceStep : 1 / PriceStep;
                _price = Math.Clamp(_price * step, startPrice / PriceRange, startPrice * PriceRange);
                temperature = Temperature(heat, progress, _price / startPrice);
            }

            candidate.CopyFrom(current);
            Ruin(candidate);
            Recreate(candidate);
            if (Value(candidate) > Value(current) + temperature * Math.Log(1 - _random.NextShare()))
                (current, candidate) = (candidate, current);
            work += WorkPerIteration + WorkPerUnassignedStop * _unassigned.Count + WorkPerStop * _rewards.Length;
        }
    }

    /// <summary>More reward, or as much in less length.</summary>
    private bool IsBetter(LinkedTour tour, LinkedTour than)
    {
        var tolerance = RewardTolerance * _meanReward;
        if (tour.Reward > than.Reward + tolerance)
            return true;
        return tour.Reward > than.Reward - tolerance && tour.Length < than.Length;
    }

    /// <summary>It falls geometrically, and also with the price once that is below half of where it started.</summary>
    private double Temperature(double heat, double progress, double relativePrice)
    {
        var cooling = Math.Pow(EndTemperature / StartTemperature, progress);
        return heat * StartTemperature * cooling * _meanReward * Math.Min(1, relativePrice * 2);
    }

    private double Value(LinkedTour tour) => tour.Reward - Penalty(tour.Length);

    private double Penalty(double length) =>
        (length - _limit) * (length > _limit ? _price * PenaltyFactor : _price / PenaltyFactor);

    /// <summary>Lists some stops near a random one that are off the tour, and takes strings near it off too.</summary>
    private void Ruin(LinkedTour tour)
    {
        _unassigned.Clear();
        var seed = 1 + _random.Next(TargetCount);
        var neighbours = _neighboursOf(seed);

        // Both loops take the seed itself first, as index -1.
        var offered = Math.Min(neighbours.Length, _random.Next(MostNeighboursOffered + 1));
        for (var i = -1; i < offered; i++)
        {
            var stop = i < 0 ? seed : neighbours[i];
            if (!tour.Holds(stop))
                _unassigned.Add(stop);
        }

        var longest = 1 + _random.Next(_random.Next(RareStringOneIn) == 0 ? LongestRareString : LongestString);
        var strings = _random.Next(MostStrings + 1);
        for (var i = -1; i < neighbours.Length && strings > 0; i++)
        {
            var stop = i < 0 ? seed : neighbours[i];
            if (tour.Holds(stop))
            {
                RemoveStringAround(tour, stop, 1 + _random.Next(longest));
                strings--;
            }
        }
    }

    private void RemoveStringAround(LinkedTour tour, int stop, int length)
    {
        for (var back = _random.Next(length); back > 0 && tour.Previous[stop] != Origin; back--)
            stop = tour.Previous[stop];
        for (var removed = 0; removed < length && stop != Origin; removed++)
        {
            var next = tour.Next[stop];
            tour.Remove(stop);
            _unassigned.Add(stop);
            stop = next;
        }
    }

    /// <summary>Puts stops in leniently and prunes afterwards, as a far cluster pays only as a whole.</summary>
    private void Recreate(LinkedTour tour)
    {
        InsertInRandomOrder(tour);
        foreach (var stop in _unassigned)
        {
            if (tour.Holds(stop))
                TryTwoOpt(tour, stop);
        }
        Prune(tour);
    }

    private void InsertInRandomOrder(LinkedTour tour)
    {
        var isForced = _random.NextShare() < ForcedShare;
        var leniency = isForced ? ForcedLeniency : 1 + (MostLeniency - 1) * _random.NextShare();
        for (var i = 0; i < _unassigned.Count; i++)
        {
            var other = i + _random.Next(_unassigned.Count - i);
            (_unassigned[i], _unassigned[other]) = (_unassigned[other], _unassigned[i]);
            var stop = _unassigned[i];
            var (after, detour) = CheapestPosition(tour, stop);
            if (leniency * _rewards[stop] > _price * detour)
                tour.Insert(stop, after);
        }
    }

    /// <summary>Takes out again the stops just put in that do not pay, until all that are left do.</summary>
    private void Prune(LinkedTour tour)
    {
        bool pruned;
        do
        {
            pruned = false;
            foreach (var stop in _unassigned)
            {
                if (!tour.Holds(stop))
                    continue;
                var penaltySaved = Penalty(tour.Length) - Penalty(tour.Length - tour.Saving(stop));
                if (penaltySaved > _rewards[stop])
                {
                    tour.Remove(stop);
                    pruned = true;
                }
            }
        } while (pruned);
    }

    /// <summary>At either end of the tour or beside a neighbour; anywhere if no neighbour is on the tour.</summary>
    private (int After, double Detour) CheapestPosition(LinkedTour tour, int stop)
    {
        var best = Origin;
        var least = tour.Detour(stop, Origin);
        Try(tour.Previous[Origin]);

        var tried = 0;
        foreach (var near in _neighboursOf(stop))
        {
            if (!tour.Holds(near))
                continue;
            Try(near);
            Try(tour.Previous[near]);
            tried++;
            if (tried == NeighboursTried)
                break;
        }
        if (tried == 0)
        {
            var likeliest = Origin;
            var leastBound = least;
            for (var after = tour.Next[Origin]; after != Origin; after = tour.Next[after])
            {
                var bound = tour.LeastDetour(stop, after);
                if (bound < leastBound)
                {
                    likeliest = after;
                    leastBound = bound;
                }
            }
            Try(likeliest);
        }
        return (best, least);

        void Try(int after)
        {
            var detour = tour.Detour(stop, after);
            if (detour < least)
            {
                best = after;
                least = detour;
            }
        }
    }

    /// <summary>Makes the first 2-opt move that joins a stop to a nearer neighbour and looks shorter.</summary>
    private void TryTwoOpt(LinkedTour tour, int stop)
    {
        var next = tour.Next[stop];
        var previous = tour.Previous[stop];
        var ahead = tour.Between(stop, next);
        var behind = tour.Between(previous, stop);
        foreach (var near in _neighboursOf(stop))
        {
            var joined = tour.Between(stop, near);
            if (joined >= ahead && joined >= behind)
                return;
            if (!tour.Holds(near) || near == next || near == previous)
                continue;

            var nearNext = tour.Next[near];
            if (joined + tour.Between(next, nearNext) < ahead + tour.Between(near, nearNext))
            {
                tour.TwoOpt(stop, near);
                return;
            }
            var nearPrevious = tour.Previous[near];
            if (joined + tour.Between(previous, nearPrevious) < behind + tour.Between(nearPrevious, near))
            {
                tour.TwoOpt(previous, nearPrevious);
                return;
            }
        }
    }
}

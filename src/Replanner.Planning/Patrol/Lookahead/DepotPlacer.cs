using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Puts the cheapest depot stops into an order of targets, skipping targets that cost more than they bring: a shortest
/// path over (targets passed, depot). It is optimal, among each target's nearest depots, where depots refill fully and
/// trips are routine.
/// </summary>
internal sealed class DepotPlacer(PlanningContext context)
{
    private const int NoLabel = -1;

    // A trip takes no more targets once its mean is so many standard deviations above a full battery.
    private const double HopelessDeviations = 4;

    // The longest leg from depot to depot that is tried, in full batteries.
    private const double LongestTransfer = 2;

    private readonly int _firstDepot = context.Places.TargetCount;

    // A row of the table has a column for each depot, and a last one for where the vehicle is.
    private readonly int _columns = context.Places.DepotCount + 1;
    private readonly List<StopLabel> _labels = [];
    private readonly List<int> _order = [];
    private readonly List<int> _stops = [];

    // The inner loop's legs: by position in the order, the one from the target before; and by target, its ways out.
    private readonly List<Load> _legsInOrder = [];
    private readonly WaysOut?[] _waysOut = new WaysOut[context.Places.TargetCount];

    // The index of the cheapest label for each number of targets passed (the row) and each place (the column).
    private int[] _table = [];
    private RecourseEstimator _estimator;
    private StopLabel _bestEnding;

    // Of the targets of the trip that is being tried; see PlanningContext.Peak.
    private Load _peak;

    /// <summary>How many trips it has costed: the search counts them as work.</summary>
    public long TripsCosted { get; private set; }

    /// <summary>Replaces the tour's depot stops, keeping the order of its targets.</summary>
    public void Place(Tour tour, RecourseEstimator estimator)
    {
        Begin(tour, estimator);
        var rewardLeft = _order.Sum(target => context.Reward[target]);
        for (var passed = 0; passed < _order.Count && !context.IsOutOfTime(passed); passed++)
        {
            var target = _order[passed];
            TransferBetweenDepots(passed);
            TryTripsFrom(context.Here, passed, rewardLeft);
            foreach (var depot in context.Matrix.DepotsNear(target))
                TryTripsFrom(depot, passed, rewardLeft);
            SkipTarget(passed);
            rewardLeft -= context.Reward[target];
        }
        if (context.Places.HasFixedEnd)
            TryEndingsFromDepots();
        tour.Set(TraceStops());
    }

    /// <summary>The end may be too far from the last target for one charge.</summary>
    private void TryEndingsFromDepots()
    {
        var passed = _order.Count;
        TransferBetweenDepots(passed);
        for (var depot = _firstDepot; depot < context.End; depot++)
        {
            var label = LabelAt(passed, depot);
            if (label != NoLabel && context.Leg(depot, context.End) is { Hops: > 0 } leg)
                TryTrip(label, leg, context.End, passed, passed, isNeeded: true, rewardMissed: 0);
        }
    }

    private void Begin(Tour tour, RecourseEstimator estimator)
    {
        _order.Clear();
        _legsInOrder.Clear();
        for (var position = 1; position <= tour.StopCount && !context.IsOutOfTime(position); position++)
        {
            if (!tour.IsTarget(position))
                continue;
            var target = tour.Places[position];
            var followsDepot = _order.Count > 0 && !tour.IsTarget(position - 1);
            _legsInOrder.Add(followsDepot ? context.Leg(_order[^1], target) : tour.Legs[position]);
            _order.Add(target);
        }

        var cells = (_order.Count + 1) * _columns;
        if (_table.Length < cells)
            _table = new int[(context.Targets.Length + 1) * _columns];
        Array.Fill(_table, NoLabel, 0, cells);
        _labels.Clear();
        _estimator = estimator;
        _bestEnding = new StopLabel(double.PositiveInfinity, default, context.End, NoLabel, 0, 0);
        Offer(0, new StopLabel(0, context.Start, context.Here, NoLabel, 0, 0));
    }

    /// <summary>Lets the labels of a row fly from depot to depot until none improves.</summary>
    private void TransferBetweenDepots(int passed)
    {
        var improved = true;
        for (var round = 0; improved && round < _columns; round++)
        {
            improved = false;
            for (var column = 0; column < _columns; column++)
            {
                var label = _table[passed * _columns + column];
                if (label != NoLabel && !_labels[label].IsTransferred)
                    improved |= TryTransfers(label, passed);
            }
        }
    }

    private bool TryTransfers(int label, int passed)
    {
        CollectionsMarshal.AsSpan(_labels)[label].IsTransferred = true;
        var from = _labels[label].Place;
        var longest = LongestTransfer * context.Full;
        var improved = false;
        for (var depot = _firstDepot; depot < context.End; depot++)
        {
            // Most transfers are ruled out before their way is found.
            var leastMean = context.Matrix.LeastMean(from, depot);
            var leastCost = _labels[label].Cost + context.EnergyPrice * leastMean;
            if (leastMean >= longest || leastCost >= CostAt(passed, depot))
            {
                TripsCosted += leastMean > 0 && leastMean < longest ? 1 : 0;
                continue;
            }

            var leg = context.Leg(from, depot);
            if (leg.Hops > 0 && leg.Mean < longest)
                improved |= TryTrip(label, leg, depot, passed, passed, isNeeded: true, rewardMissed: 0);
        }
        return improved;
    }

    /// <summary>Tries every trip that leaves a place with the next targets, and ends at a depot or for good.</summary>
    private void TryTripsFrom(int place, int first, double rewardLeft)
    {
        var label = LabelAt(first, place);
        if (label == NoLabel)
            return;

        var load = default(Load);
        var isHard = false;
        _peak = default;
        for (var last = first; last < _order.Count; last++)
        {
            var target = _order[last];
            load += last == first ? context.Leg(place, target) : _legsInOrder[last];
            _peak = context.Peak(_peak, load, target);
            isHard |= context.IsHard[target];
            rewardLeft -= context.Reward[target];
            if (load.Mean - HopelessDeviations * load.Deviation >= context.Full)
                return;

            var ways = _waysOut[target] ??= WaysOutFrom(target);
            foreach (var (depot, leg) in ways.ToDepots)
                TryTrip(label, load + leg, depot, first, last + 1, isHard, rewardMissed: 0);
            if (_labels[label].Cost + rewardLeft < _bestEnding.Cost)
                TryTrip(label, load + ways.ToEnd, context.End, first, last + 1, isHard, rewardLeft);
        }
    }

    private WaysOut WaysOutFrom(int target) =>
        new(
            Array.ConvertAll(context.Matrix.DepotsNear(target), depot => (depot, context.Leg(target, depot))),
            context.Leg(target, context.End)
        );

    /// <summary>Carries the labels of a row to the next, at the cost of the target's reward.</summary>
    private void SkipTarget(int passed)
    {
        var reward = context.Reward[_order[passed]];
        foreach (var label in _table.AsSpan(passed * _columns, _columns))
        {
            if (label != NoLabel)
                Offer(passed + 1, _labels[label] with { Cost = _labels[label].Cost + reward });
        }
    }

    /// <summary>Extends a label by one trip over the targets from first up to passed. True if a depot gains.</summary>
    private bool TryTrip(int label, in Load load, int to, int first, int passed, bool isNeeded, double rewardMissed)
    {
        TripsCosted++;
        ref readonly var before = ref CollectionsMarshal.AsSpan(_labels)[label];
        var isLast = to == context.End;
        var costToBeat = isLast ? _bestEnding.Cost : CostAt(passed, to);
        var cost = before.Cost + context.EnergyPrice * load.Mean + context.TripPrice + rewardMissed;
        if (cost >= costToBeat)
            return false;

        var depot = context.Depots[before.Place];
        var need = passed > first ? Load.Greater(load, _peak) : load;
        if (Departure.Routine(context, depot, before.Charge, need) is not { } departure)
        {
            departure = Departure.Fullest(depot, before.Charge);
            cost += _estimator.CostOf(need, departure.Charge.Mean, isNeeded, isLast && context.Places.EndsOpen);
        }
        cost += context.EnergyPrice * departure.LapEnergy;

        var isCheaper = cost < costToBeat;
        if (!isCheaper)
            return false;
        if (isLast)
        {
            _bestEnding = new StopLabel(cost, default, to, label, first, passed);
            return false;
        }
        var charge = load.Hops > 0 ? context.Depots[to]!.ChargeAfter(departure.Charge, load) : departure.Charge;
        return Offer(passed, new StopLabel(cost, charge, to, label, first, passed));
    }

    /// <summary>Keeps a label if it is the cheapest in its cell.</summary>
    private bool Offer(int passed, in StopLabel label)
    {
        if (label.Cost >= CostAt(passed, label.Place))
            return false;
        _table[Cell(passed, label.Place)] = _labels.Count;
        _labels.Add(label);
        return true;
    }

    private double CostAt(int passed, int place)
    {
        var label = LabelAt(passed, place);
        return label == NoLabel ? double.PositiveInfinity : CollectionsMarshal.AsSpan(_labels)[label].Cost;
    }

    private int LabelAt(int passed, int place) => _table[Cell(passed, place)];

    private int Cell(int passed, int place) =>
        passed * _columns + (place == context.Here ? _columns - 1 : place - _firstDepot);

    /// <summary>The targets and depot stops on the way to the best ending, in order.</summary>
    private ReadOnlySpan<int> TraceStops()
    {
        _stops.Clear();
        for (var label = _bestEnding; label.Previous != NoLabel; label = _labels[label.Previous])
        {
            if (label.Place != context.End)
                _stops.Add(label.Place);
            for (var i = label.EndTarget - 1; i >= label.FirstTarget; i--)
                _stops.Add(_order[i]);
        }
        _stops.Reverse();
        return CollectionsMarshal.AsSpan(_stops);
    }

    /// <summary>The legs with which a trip may end after a target.</summary>
    private sealed record WaysOut((int Depot, Load Leg)[] ToDepots, Load ToEnd);

    /// <summary>A way to be at a place between two trips.</summary>
    /// <param name="Cost">Of the tour so far.</param>
    /// <param name="Charge">What the vehicle has there, after recharging.</param>
    /// <param name="Place">A depot, here or the end.</param>
    /// <param name="Previous">The label that the last trip left.</param>
    /// <param name="FirstTarget">Where in the order that trip's targets begin.</param>
    /// <param name="EndTarget">Where they end, exclusive.</param>
    private record struct StopLabel(double Cost, Charge Charge, int Place, int Previous, int FirstTarget, int EndTarget)
    {
        /// <summary>Whether the legs from it to other depots have been tried.</summary>
        public bool IsTransferred { get; set; }
    }
}

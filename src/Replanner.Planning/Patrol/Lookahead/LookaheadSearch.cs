namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>One search: it repairs the previous tour or builds a first one, and then improves it.</summary>
internal sealed class LookaheadSearch
{
    // The factor on the annealing's temperatures: a first search explores widely, and a repair stays close.
    private const double FirstHeat = 1;
    private const double RepairHeat = 0.1;

    // The work left to the general search once the orienteering search has had its turn.
    private const double PolishingWork = 2e3;

    // Flying the nearer trips first may cost this share of a charge.
    private const double ChargesForOrder = 0.1;

    // Keeping the author's order may cost this share of a trip. It is tried for up to so many targets.
    private const double ChargesForAuthorsOrder = 0.001;
    private const int MostPlacesCompared = 500;

    private readonly Situation _situation;
    private readonly PlanningContext _context;
    private readonly CostEvaluator _evaluator;
    private readonly SeededRandom _random;
    private readonly TourSearch _tours;

    // These places' share of all that is still to be planned, and so of the time. Only a first tour may take longer.
    private readonly double _share;
    private readonly Deadline _timeToImprove;

    public LookaheadSearch(DistanceMatrix matrix, in Situation situation, Deadline deadline)
    {
        var own = matrix.Places.IsWhole ? situation.Targets.Count : matrix.Places.TargetCount;
        var all = situation.Targets.Count + situation.TargetsOfOthers;
        _share = own < all ? Math.Max(1.0, own) / all : 1;
        _timeToImprove = _share < 1 ? deadline.Part(_share) : deadline;

        _situation = situation;
        _context = new PlanningContext(matrix, situation, deadline);
        _evaluator = new CostEvaluator(_context);
        _random = new SeededRandom(situation.Seed);
        _tours = new TourSearch(_context, _evaluator, _random);
        HasConsideredAll = matrix.Places.IsWhole;
    }

    /// <summary>False if there was no room, or no time, for every sought target.</summary>
    public bool HasConsideredAll { get; private set; }

    /// <summary>Null if no target has a way there and back.</summary>
    public Tour? Run()
    {
        if (_context.Targets.Length == 0)
            return null;

        var previous = PreviousStops();
        var best = Repairs(previous).Select(tour => _evaluator.Evaluate(tour)).MinBy(tour => tour.Cost)!;
        if (_situation.OnlyMoved && best.HasStops && HoldsAllTargets(best, previous))
            return best;

        var keepsOrder = _situation.Graph.Problem.KeepsOrder;
        if (keepsOrder)
            best = Cheaper(best.HasStops ? Landing() : best, InAuthorsOrder());
        else
            best = Cheaper(best, _tours.Complete(previous));
        HasConsideredAll &= !_context.WasCutShort;
        if (keepsOrder)
            return best;

        best = Improved(best);
        if (
            _situation is { Previous.IsEmpty: true, Graph.Paths: not null }
            && _context.Targets.Length <= MostPlacesCompared
        )
        {
            best = AuthorsIfAsCheap(best);
        }

        return _situation.MayBeginWith is null ? best : NearestTripFirst(best);
    }

    /// <summary>The tour with no stops.</summary>
    public Tour Landing() => _evaluator.Evaluate(new Tour(_context));

    public Route RouteOf(Tour tour) =>
        RouteBuilder.Build(_context, _evaluator, tour, _situation) with
        {
            IsWholeMission = HasConsideredAll,
            IsComplete = true,
        };

    private static Tour Cheaper(Tour known, Tour other) => other.Cost < known.Cost ? other : known;

    /// <summary>No search follows, so one trip that proves too risky must not spoil the others.</summary>
    private Tour InAuthorsOrder()
    {
        bool IsForwards(int target) => _context.NodeOf(target) >= _context.NodeOf(_context.Twin[target]);
        Tour Ordered() => new Tour(_context).Set([.. _context.Targets.Where(IsForwards).OrderBy(_context.NodeOf)]);
        var hopeful = _tours.WithDepots(Ordered());
        return double.IsFinite(hopeful.Cost) ? hopeful : _tours.WithDepots(Ordered(), onlyRoutineTrips: true);
    }

    /// <summary>A tour costs about the same backwards, and nobody wants their route turned round for nothing.</summary>
    private Tour AuthorsIfAsCheap(Tour best)
    {
        var authors = InAuthorsOrder();
        var mayCost =
            best.Cost
            + ChargesForAuthorsOrder
                * _context.EnergyPrice
                * Math.Min(_context.Full, best.LoadBetween(0, best.Length - 1).Mean);
        return authors.Cost <= mayCost ? authors : best;
    }

    private Tour Improved(Tour best)
    {
        var isFirst = _situation.Previous.IsEmpty;
        var heat = isFirst ? FirstHeat : RepairHeat;
        var work = LookaheadWork.For(_context.Targets.Length, isFirst, _timeToImprove, _share);
        if (_context.TurnsAnywhere && _context.Depots[_context.Here] is not null)
            work = Math.Max(work, LookaheadWork.ForRepacking(_context.Targets.Length));

        var effort = new Effort(work, _timeToImprove);
        if (_context.Places.DepotCount == 0 && _situation.Graph.Problem.Legs.IsEmpty)
        {
            var found = OrienteeringSearch.Improve(_context, best, effort, _random, heat);
            best = Cheaper(best, _evaluator.Evaluate(found));
            effort = new Effort(Math.Min(work, PolishingWork), _timeToImprove);
        }
        return _tours.Improve(best, effort, heat);
    }

    /// <summary>
    /// The guard allows more once a sortie has shown the drain and the wind. So the trips from the vehicle's depot and
    /// back are flown in the order of their farthest targets, where that costs little.
    /// </summary>
    private Tour NearestTripFirst(Tour tour)
    {
        if (!_context.Places.DepotAt.TryGetValue(_context.Node, out var depot))
            return tour;

        var trips = new List<int[]>();
        var start = 0;
        while (start < tour.Length - 1 && tour.TripEnd(start) is var end && end > start + 1 && ComesBack(end))
        {
            trips.Add(tour.Places[(start + 1)..end]);
            start = end;
        }

        var ordered = trips.OrderBy(trip =>
            trip.Max(target => _context.Leg(depot, target).Mean + _context.Leg(target, depot).Mean)
        );
        var rest = tour.Stops[Math.Min(start, tour.StopCount)..];
        var reordered = new Tour(_context).Set([.. ordered.SelectMany(trip => trip.Append(depot)), .. rest]);
        reordered.DropUselessDepotStops();
        if (trips.Count > 1 && !reordered.Legs[1].IsReachable)
            reordered.Reverse(1, reordered.TripEnd(0) - 1);
        return _evaluator.Evaluate(reordered).Cost <= tour.Cost + ChargesForOrder * _context.EnergyPrice * _context.Full
            ? reordered
            : tour;

        bool ComesBack(int position) =>
            tour.Places[position] == depot || (position == tour.Length - 1 && _situation.Graph.End == _context.Node);
    }

    private bool HoldsAllTargets(Tour tour, int[] stops) =>
        stops.All(place => place >= _context.Places.TargetCount || tour.Holds[place]);

    /// <summary>
    /// Going on as before, landing, or turning back to the nearest depot with or without the present trip's targets.
    /// </summary>
    private IEnumerable<Tour> Repairs(int[] stops)
    {
        List<int[]> choices = [stops, []];
        if (stops.Length > 0 && _context.Places.TryGetNearestDepot(_context.Node, out var depot))
        {
            choices.Add([depot, .. stops]);
            choices.Add([depot, .. stops.SkipWhile(place => place < _context.Places.TargetCount)]);
        }

        foreach (var choice in choices)
        {
            var tour = new Tour(_context).Set(choice);
            tour.DropUselessDepotStops();
            yield return tour;
        }
    }

    /// <summary>The sought targets and the depots that the previous route passes.</summary>
    private int[] PreviousStops()
    {
        var places = _context.Places;
        var stops = new List<int>();
        var seen = new bool[_context.End];
        foreach (var step in _situation.Previous.Span)
        {
            if (places.TargetAt.TryGetValue(step.Node, out var target) && _context.Reward[target] > 0 && !seen[target])
            {
                seen[target] = true;
                seen[_context.Twin[target]] = true;
                stops.Add(target);
            }
            if (places.DepotAt.TryGetValue(step.Node, out var depot) && _context.Leg(_context.Here, depot).IsReachable)
                stops.Add(depot);
        }
        return [.. stops];
    }
}

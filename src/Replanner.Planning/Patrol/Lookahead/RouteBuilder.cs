namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Spells a tour out hop by hop, with its laps, and with the energies below which the first trip should not go on.
/// </summary>
internal sealed class RouteBuilder
{
    // A route's expected attempts are the most of its first so many trips.
    private const int TripsCountedForAttempts = 3;

    private readonly PlanningContext _context;
    private readonly PatrolGraph _graph;
    private readonly Tour _tour;

    // At mean costs and gains, from where the vehicle is.
    private readonly List<RouteStep> _steps;

    // For each node of the first trip but its ends, the least energy above the reserve with which to go on.
    private double[] _limits = [];

    private RouteBuilder(PlanningContext context, Tour tour, in Situation situation)
    {
        _context = context;
        _graph = situation.Graph;
        _tour = tour;
        _steps = [new RouteStep(situation.Node, situation.Energy, situation.Energy)];
    }

    private int Hops => _steps.Count - 1;

    public static Route Build(PlanningContext context, CostEvaluator evaluator, Tour tour, in Situation situation)
    {
        var trips = new List<Trip>();
        evaluator.Evaluate(tour, trips);

        var builder = new RouteBuilder(context, tour, situation);
        foreach (var trip in trips)
        {
            builder.AddLaps(trip);
            builder.AddTrip(trip);
        }

        return new Route([.. builder._steps.Select(builder.Annotated)], RouteMode.Normal)
        {
            Attempts = (int)trips.Take(TripsCountedForAttempts).Max(builder.AttemptsOf),
        };
    }

    private void AddLaps(Trip trip)
    {
        var wanted = Math.Min(_graph.Capacity, trip.Departure.Wanted + _graph.Reserve);
        for (var lap = 0; lap < Depot.MostLaps && _steps[^1].Departure < wanted; lap++)
            FlyThrough(_context.Depots[_tour.Places[trip.Start]]!.Lap);
    }

    private void AddTrip(Trip trip)
    {
        var startsNow = Hops == 0;
        var hopsToLastTarget = 0;
        for (var position = trip.Start + 1; position <= trip.End; position++)
        {
            FlyThrough(_context.Matrix.NodesOf(_tour.Places[position - 1], _tour.Places[position]));
            if (_tour.IsTarget(position))
                hopsToLastTarget = Hops;
        }

        // Every recharge brings a new search, so only a trip that starts now needs limits. A vehicle that can be
        // turned anywhere needs none.
        if (startsNow && !_context.TurnsAnywhere)
            _limits = Limits(hopsToLastTarget, trip.Policy);
    }

    private void FlyThrough(IEnumerable<int> nodes)
    {
        foreach (var node in nodes)
            _steps.Add(_steps[^1].NextAtMeans(node, _graph));
    }

    private double[] Limits(int hopsToLastTarget, RecoursePolicy? policy)
    {
        var limits = new double[Math.Max(0, Hops - 1)];
        var rest = default(Load);
        for (var i = limits.Length - 1; i >= 0; i--)
        {
            rest += _context.Places.AsPlanned(_graph.LoadOf(_steps[i + 1].Node, _steps[i + 2].Node));
            if (policy is not null)
                limits[i] = rest.Mean + policy.GoOnFrom[i];
            else if (i + 1 < hopsToLastTarget)
                limits[i] = rest.Need(_context.Deviations);
            else
                limits[i] = double.NegativeInfinity; // It is on its way back already.
        }
        return limits;
    }

    /// <summary>A step with its limit for turning back, if it has one. The last step does not recharge.</summary>
    private RouteStep Annotated(RouteStep step, int index)
    {
        if (index == Hops)
            return step with { Departure = step.Arrival };
        if (index > 0 && index <= _limits.Length)
            return step with { TurnBackBelow = Math.Max(0, _limits[index - 1] + _graph.Reserve) };
        return step;
    }

    private double AttemptsOf(Trip trip) =>
        trip.Policy?.AttemptsAt(_context.Full - _tour.LoadBetween(trip.Start, trip.End).Mean) ?? 1;
}

using System.Runtime.InteropServices;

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
    private readonly List<int> _edges = [];

    // The energy after those edges at mean costs and gains, the reserve included.
    private double _energy;

    // For each node of the first trip but its ends, the least energy above the reserve with which to go on.
    private double[] _limits = [];

    private RouteBuilder(PlanningContext context, Tour tour, in Situation situation)
    {
        _context = context;
        _graph = situation.Graph;
        _tour = tour;
        _energy = situation.Energy;
    }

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

        var route = Route.Along(CollectionsMarshal.AsSpan(builder._edges), situation, RouteMode.Normal);
        return route with
        {
            Steps = [.. route.Steps.Select(builder.Annotated)],
            IsWholeMission = context.Matrix.IsWhole,
            Attempts = (int)trips.Take(TripsCountedForAttempts).Max(builder.AttemptsOf),
        };
    }

    private void AddLaps(Trip trip)
    {
        var wanted = Math.Min(_graph.Capacity, trip.Departure.Wanted + _graph.Reserve);
        for (var lap = 0; lap < Depot.MostLaps && _energy < wanted; lap++)
        {
            var firstEdge = _edges.Count;
            _edges.AddRange(_context.Depots[_tour.Places[trip.Start]]!.Lap);
            FlyAtMeans(firstEdge);
        }
    }

    private void AddTrip(Trip trip)
    {
        var firstEdge = _edges.Count;
        var hopsToLastTarget = 0;
        for (var position = trip.Start + 1; position <= trip.End; position++)
        {
            _context.AddEdges(_tour.Places[position - 1], _tour.Places[position], _edges);
            if (_tour.IsTarget(position))
                hopsToLastTarget = _edges.Count;
        }

        // Every recharge brings a new search, so only a trip that starts now needs limits.
        if (firstEdge == 0)
            _limits = Limits(hopsToLastTarget, trip.Policy);
        FlyAtMeans(firstEdge);
    }

    private void FlyAtMeans(int firstEdge)
    {
        var costs = _graph.Costs(Estimate.Mean);
        var gains = _graph.Gains(Estimate.Mean);
        foreach (var edge in CollectionsMarshal.AsSpan(_edges)[firstEdge..])
        {
            var arrival = Math.Max(0, _energy - costs[edge]);
            _energy = Math.Min(_graph.Capacity, arrival + gains[_graph.Head[edge]]);
        }
    }

    private double[] Limits(int hopsToLastTarget, RecoursePolicy? policy)
    {
        var limits = new double[Math.Max(0, _edges.Count - 1)];
        var rest = default(Load);
        for (var i = limits.Length - 1; i >= 0; i--)
        {
            rest += _context.Matrix.AsPlanned(_graph.LoadOf(_edges[i + 1]));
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
        if (index == _edges.Count)
            return step with { Departure = step.Arrival };
        if (index > 0 && index <= _limits.Length)
            return step with { TurnBackBelow = Math.Max(0, _limits[index - 1] + _graph.Reserve) };
        return step;
    }

    private double AttemptsOf(Trip trip) =>
        trip.Policy?.AttemptsAt(_context.Full - _tour.LoadBetween(trip.Start, trip.End).Mean) ?? 1;
}

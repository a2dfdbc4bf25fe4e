namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Puts targets into a tour one by one, each where it is cheapest. Costs here are in energy.</summary>
internal sealed class CheapestInsertion(PlanningContext context)
{
    private const int None = -1;

    // A detour below this share of a full battery counts as none.
    private const double NegligibleDetourShare = 1e-9;

    // A risky trip is not looked at if its mean would exceed its energy by this factor.
    private const double MostOverload = 1.5;

    private readonly List<TripSummary> _trips = [];

    /// <summary>Where the detour is least, whatever the battery says. Depot stops must be placed afterwards.</summary>
    public void InsertIgnoringEnergy(Tour tour, List<int> targets)
    {
        foreach (var (done, target) in targets.Index())
        {
            if (context.IsOutOfTime(done))
                return;
            if (tour.Holds[target])
                continue;
            var best = 1;
            var position = context.Matrix.NextDetourBelow(double.PositiveInfinity, tour, target, 1, tour.Length);
            while (position < tour.Length)
            {
                best = position;
                var least = tour.Detour(target, position).Mean;
                position = context.Matrix.NextDetourBelow(least, tour, target, position + 1, tour.Length);
            }
            tour.Insert(best, target);
        }
    }

    /// <summary>Into a trip that has room, or as a trip of its own from a depot stop; or not at all.</summary>
    public void Insert(Tour tour, List<int> targets, RecourseEstimator estimator)
    {
        SummariseTrips(tour);
        foreach (var target in targets)
        {
            if (tour.Holds[target])
                continue;
            var ownTrip = CheapestOwnTrip(tour, target, estimator);
            var (trip, position) = CheapestExistingTrip(tour, target, ownTrip.Cost, estimator);
            if (trip != None)
            {
                _trips[trip] = _trips[trip].With(tour.Detour(target, position), context.IsHard[target]);
                tour.Insert(position, target);
            }
            else if (ownTrip.Depot != None)
            {
                tour.Insert(ownTrip.Position, ownTrip.Depot);
                tour.Insert(ownTrip.Position, target);
                SummariseTrips(tour);
            }
        }
    }

    /// <summary>
    /// The cheapest way out and back from a depot at which the tour stops. If leaving the target out costs less, there
    /// is no depot and that is the cost.
    /// </summary>
    private OwnTrip CheapestOwnTrip(Tour tour, int target, RecourseEstimator estimator)
    {
        var best = new OwnTrip(None, None, context.Reward[target] / context.EnergyPrice);
        foreach (var depot in context.Matrix.DepotsNear(target))
        {
            var load = context.Leg(depot, target) + context.Leg(target, depot);
            var cost = load.Mean;
            if (!context.Covers(context.Full, load))
                cost += estimator.CostOf(load, context.Full, context.IsHard[target], false) / context.EnergyPrice;
            if (cost < best.Cost)
            {
                var position = PositionAfterStopAt(tour, depot);
                if (position != None)
                    best = new OwnTrip(depot, position, cost);
            }
        }
        return best;
    }

    /// <summary>The trip, and the position in the tour, where a target costs least and less than a limit.</summary>
    private (int Trip, int Position) CheapestExistingTrip(
        Tour tour,
        int target,
        double costLimit,
        RecourseEstimator estimator
    )
    {
        var best = (Trip: None, Position: None);
        var least = costLimit;
        var position = 1;
        for (var i = 0; i < _trips.Count; i++)
        {
            var trip = _trips[i];
            var end = position + trip.Legs;
            var mostDetour = MostDetour(trip, context.IsHard[target]);
            while (true)
            {
                position = context.Matrix.NextDetourBelow(Math.Min(least, mostDetour), tour, target, position, end);
                if (position >= end)
                    break;
                var detour = tour.Detour(target, position);
                var cost = detour.Mean + AddedRecourseCost(trip, detour, target, estimator) / context.EnergyPrice;
                if (cost < least)
                {
                    least = cost;
                    best = (i, position);
                }
                position++;
            }
        }
        return best;
    }

    /// <summary>A generous limit on a trip's detour, which spares looking closer at most positions.</summary>
    private double MostDetour(in TripSummary trip, bool forHardTarget)
    {
        var mayBeRisky = trip.IsHard || forHardTarget || trip.Load.Hops < RecourseEstimator.MostHopsWithoutNeed;
        var room = mayBeRisky
            ? MostOverload * trip.Energy - trip.Load.Mean
            : trip.Energy - trip.Load.Need(context.Deviations) + trip.Load.Deviation;
        return Math.Max(NegligibleDetourShare * context.Full, room);
    }

    /// <summary>What a detour costs, in reward, by making a trip risky or riskier.</summary>
    private double AddedRecourseCost(in TripSummary trip, in Load detour, int target, RecourseEstimator estimator)
    {
        if (detour.Mean <= NegligibleDetourShare * context.Full)
            return 0;
        var longer = trip.Load + detour;
        if (context.Covers(trip.Energy, longer))
            return 0;

        var after = estimator.CostOf(longer, trip.Energy, trip.IsHard || context.IsHard[target], trip.EndsOpen);
        if (double.IsInfinity(after) || context.Covers(trip.Energy, trip.Load))
            return after;
        var before = estimator.CostOf(trip.Load, trip.Energy, isNeeded: true, trip.EndsOpen);
        return Math.Max(0, after - before);
    }

    /// <summary>The position after the tour's last stop at a depot, which may be where it begins; or none.</summary>
    private int PositionAfterStopAt(Tour tour, int depot)
    {
        var lastStop = tour.Places.AsSpan(0, tour.Length).LastIndexOf(depot);
        if (lastStop > 0)
            return lastStop + 1;
        return context.Places.Nodes[depot] == context.Node ? 1 : None;
    }

    private void SummariseTrips(Tour tour)
    {
        _trips.Clear();
        var charge = context.Start;
        var start = 0;
        while (start < tour.Length - 1)
        {
            var end = tour.TripEnd(start);
            var load = tour.LoadBetween(start, end);
            var isHard = false;
            foreach (var place in tour.Places.AsSpan(start..end))
                isHard |= context.IsHard[place];
            var energy = context.Depots[tour.Places[start]] is { HasLap: true } ? context.Full : charge.Cautious;
            var endsOpen = end == tour.Length - 1 && context.Places.EndsOpen;
            _trips.Add(new TripSummary(end - start, load, energy, isHard, endsOpen));

            if (context.Depots[tour.Places[end]] is { } next)
                charge = next.ChargeAfter(charge, load);
            start = end;
        }
    }

    /// <summary>A trip for one target, from a depot and back, to be put in at a position of the tour.</summary>
    private readonly record struct OwnTrip(int Depot, int Position, double Cost);

    /// <summary>What inserting needs to know of a trip.</summary>
    /// <param name="Legs">How many legs it has, and so how many positions to insert at.</param>
    /// <param name="Load">What it takes.</param>
    /// <param name="Energy">What it can set out with.</param>
    /// <param name="IsHard">Whether it has a hard target.</param>
    /// <param name="EndsOpen">Whether it is an expendable vehicle's last.</param>
    private readonly record struct TripSummary(int Legs, Load Load, double Energy, bool IsHard, bool EndsOpen)
    {
        public TripSummary With(in Load detour, bool isHard) =>
            new(Legs + 1, Load + detour, Energy, IsHard || isHard, EndsOpen);
    }
}

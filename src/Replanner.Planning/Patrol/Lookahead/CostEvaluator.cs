namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Costs tours: the reward that a tour is expected to miss, plus the price of its energy.</summary>
internal sealed class CostEvaluator(PlanningContext context)
{
    // A trip that is short of energy by more standard deviations than this is not worth working out.
    private const double HopelessDeviations = 3.5;

    // A stake below this share of the total reward is what rounding left of nothing.
    private const double NegligibleStakeShare = 1e-9;

    // Stakes and risk caps are rounded down to so many steps per doubling, so that similar tours share their policies.
    private const int StakeStepsPerDoubling = 1;
    private const int RiskCapStepsPerDoubling = 4;

    private readonly Dictionary<RecourseTerms, RecoursePolicy> _policies = [];
    private readonly DepotLinks _depotLinks = new(context);
    private readonly List<int> _nodes = [];
    private readonly List<double> _rewards = [];

    /// <summary>
    /// The hops of all the policies asked for so far, which the search counts as work. Those found in the shared cache
    /// count too, so that what other searches have left there cannot change the result.
    /// </summary>
    public int RecourseHops { get; private set; }

    /// <summary>Sets the tour's cost, which is infinite if it cannot be flown, and lists its trips if asked.</summary>
    public Tour Evaluate(Tour tour, List<Trip>? trips = null)
    {
        // The stake is the reward of the trips still to come, which a loss would forfeit.
        var (stake, riskyTrips) = RewardAndRiskyTrips(tour);
        var cost = context.TotalReward - stake;
        var charge = context.Start;
        var start = 0;
        while (start < tour.Length - 1 && cost < double.PositiveInfinity)
        {
            var end = tour.TripEnd(start);
            var load = tour.LoadBetween(start, end);
            var depot = context.Depots[tour.Places[start]];
            stake -= RewardOf(tour.Places.AsSpan(start..end));

            var need = context.TurnsAnywhere ? PeakOf(tour, start, end) : load;
            var trip = Departure.Routine(context, depot, charge, need) is { } routine
                ? new TripCost(routine, null, context.EnergyPrice * load.Mean)
                : EvaluateRisky(tour.Places.AsSpan(start..(end + 1)), need, charge, stake, Math.Max(1, riskyTrips));
            cost +=
                trip.Cost + context.EnergyPrice * trip.Departure.LapEnergy + (load.Hops > 0 ? context.TripPrice : 0);
            trips?.Add(new Trip(start, end, trip.Departure, trip.Policy));

            charge = trip.Departure.Charge;
            if (load.Hops > 0 && context.Depots[tour.Places[end]] is { } next)
                charge = next.ChargeAfter(charge, load);
            start = end;
        }
        tour.Cost = cost;
        return tour;
    }

    private Load PeakOf(Tour tour, int start, int end)
    {
        var flown = default(Load);
        var peak = default(Load);
        for (var position = start + 1; position < end; position++)
        {
            flown += tour.Legs[position];
            peak = context.Peak(peak, flown, tour.Places[position]);
        }
        return Load.Greater(flown + tour.Legs[end], peak);
    }

    /// <summary>The reward on a tour, and how many of its trips are risky with the most that they can have.</summary>
    private (double Reward, int RiskyTrips) RewardAndRiskyTrips(Tour tour)
    {
        var reward = 0.0;
        var riskyTrips = 0;
        var start = 0;
        while (start < tour.Length - 1)
        {
            var end = tour.TripEnd(start);
            reward += RewardOf(tour.Places.AsSpan(start..end));
            var leavesFull = start > 0 || context.Depots[tour.Places[start]] is { Fills: true };
            if (!context.Covers(leavesFull ? context.Full : context.Start.Mean, tour.LoadBetween(start, end)))
                riskyTrips++;
            start = end;
        }
        return (reward, riskyTrips);
    }

    /// <summary>The cheaper way to fly a risky trip: after laps that fill the battery, or with what it has.</summary>
    private TripCost EvaluateRisky(
        ReadOnlySpan<int> places,
        in Load load,
        in Charge charge,
        double stake,
        int riskyTrips
    )
    {
        var depot = context.Depots[places[0]];
        var fullest = Departure.Fullest(depot, charge);
        if (context.TurnsAnywhere)
        {
            var attempts = Attempts.CostOf(context, load, fullest.Charge.Mean);
            return new TripCost(fullest, null, context.EnergyPrice * load.Mean + attempts);
        }
        if (IsHopeless(load, fullest.Charge.Mean))
            return new TripCost(Departure.WithoutLaps(charge), null, double.PositiveInfinity);

        var riskCap = context.RiskPerRiskyTrip(riskyTrips);
        double? retryCost = depot is { Fills: true } ? null : RetryCost(places, stake, riskCap);
        var (policy, cost) = PolicyAndCost(places, load, fullest.Charge, stake, riskCap, retryCost);

        // A trip that is under way cannot wait for better luck, so it may take more than its share of the risk.
        var isUnderWay = places[0] == context.Here && depot is null;
        if (double.IsInfinity(cost) && riskyTrips > 1 && isUnderWay)
            (policy, cost) = PolicyAndCost(places, load, fullest.Charge, stake, context.RiskPerRiskyTrip(1), retryCost);

        if (fullest.LapEnergy == 0 || IsHopeless(load, charge.Mean))
            return new TripCost(fullest, policy, cost);
        var costWithoutLaps = PolicyAndCost(places, load, charge, stake, riskCap, retryCost).Cost;
        return costWithoutLaps < cost + context.EnergyPrice * fullest.LapEnergy
            ? new TripCost(Departure.WithoutLaps(charge), policy, costWithoutLaps)
            : new TripCost(fullest, policy, cost);
    }

    /// <summary>The cost of flying the same targets from the nearest depot, or of giving them up.</summary>
    private double RetryCost(ReadOnlySpan<int> places, double stake, double riskCap)
    {
        var hasDepot = context.Places.TryGetNearestDepot(context.NodeOf(places[0]), out var depot);

        // Giving up forfeits the later trips too if this one only leads to them, or the depot is cut off from them.
        var forfeitsLater = places.Length == 2 || (hasDepot && stake > 0 && !_depotLinks.Leads(depot, places[^1]));
        var givenUp = RewardOf(places) + (forfeitsLater ? stake : 0);
        if (!hasDepot || !context.Depots[depot]!.Fills)
            return givenUp;

        int[] retry = [depot, .. places[1..]];
        var load = default(Load);
        for (var i = 1; i < retry.Length; i++)
            load += context.Leg(retry[i - 1], retry[i]);

        if (context.Covers(context.Full, load))
            return Math.Min(givenUp, context.EnergyPrice * load.Mean);
        if (IsHopeless(load, context.Full))
            return givenUp;
        return Math.Min(givenUp, PolicyAndCost(retry, load, Charge.Exactly(context.Full), stake, riskCap, null).Cost);
    }

    /// <summary>Whether a trip that is not routine with this energy cannot be flown by luck either.</summary>
    private bool IsHopeless(in Load load, double energy)
    {
        if (load.Variance <= 0)
            return true;
        var leastMargin = context.MayCountOnLuck ? -HopelessDeviations * load.Deviation : context.Tolerance;
        return energy - load.Mean <= leastMargin;
    }

    /// <summary>A risky trip's policy, and the expected cost of setting out under it with a charge.</summary>
    private (RecoursePolicy Policy, double Cost) PolicyAndCost(
        ReadOnlySpan<int> places,
        in Load load,
        in Charge charge,
        double stake,
        double riskCap,
        double? retryCost
    )
    {
        var pathHash = (ulong)context.NodeOf(places[0]);
        var largestReward = 0.0;
        foreach (var place in places[1..])
        {
            pathHash = SeededRandom.Derive(pathHash, place);
            largestReward = Math.Max(largestReward, context.Reward[place]);
        }

        // Retries are priced by this trip's own targets.
        var energyPrice = Math.Max(context.EnergyPrice, context.ChargePrice * largestReward / context.Full);
        var terms = new RecourseTerms(
            pathHash,
            stake < NegligibleStakeShare * context.TotalReward ? 0 : RoundedDown(stake, StakeStepsPerDoubling),
            RoundedDown(riskCap, RiskCapStepsPerDoubling),
            retryCost,
            energyPrice
        );
        if (!_policies.TryGetValue(terms, out var policy))
        {
            RecourseHops += load.Hops;
            var shared = context.Places.Policies;
            policy = shared.Find(terms) ?? shared.Keep(terms, Solve(places, terms));
            _policies[terms] = policy;
        }

        // An uncertain start counts as a somewhat poor one. Flying the trip once costs the usual price of energy.
        // What the policy's stake was rounded down by is forfeited all the same if the mission ends on the trip.
        var margin = charge.Cautious - load.Mean;
        var cost = policy.CostAt(margin) + policy.EndingChanceAt(margin) * Math.Max(0, stake - terms.Stake);
        return (policy, cost - (energyPrice - context.EnergyPrice) * load.Mean);
    }

    private RecoursePolicy Solve(ReadOnlySpan<int> places, RecourseTerms terms)
    {
        _nodes.Clear();
        _rewards.Clear();
        for (var i = 1; i < places.Length; i++)
        {
            // The last hop of a leg collects the reward.
            _nodes.AddRange(context.Matrix.NodesOf(places[i - 1], places[i]));
            while (_rewards.Count < _nodes.Count)
                _rewards.Add(0);
            if (_rewards.Count > 0)
                _rewards[^1] += context.Reward[places[i]];
        }
        var solver = new RecourseSolver(context.Places, context.NodeOf(places[0]), _nodes, _rewards, terms);
        return solver.Solve(context.Full);
    }

    private double RewardOf(ReadOnlySpan<int> places)
    {
        var reward = 0.0;
        foreach (var place in places)
            reward += context.Reward[place];
        return reward;
    }

    private static double RoundedDown(double value, int stepsPerDoubling) =>
        Math.Pow(2, Math.Floor(Math.Log2(value) * stepsPerDoubling) / stepsPerDoubling);

    /// <summary>How a trip is flown, and what it is expected to cost apart from its laps.</summary>
    private readonly record struct TripCost(Departure Departure, RecoursePolicy? Policy, double Cost);
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>A sortie of a tour as it is expected to go.</summary>
/// <param name="Start">The position that it leaves.</param>
/// <param name="End">The position that it reaches.</param>
/// <param name="Departure">How it sets out.</param>
/// <param name="Gamble">Null if it is routine.</param>
internal readonly record struct Sortie(int Start, int End, Departure Departure, Gamble? Gamble);

/// <summary>Judges tours. A tour's cost is the reward that it is expected to miss, plus the price of its energy.</summary>
internal sealed class Appraiser(Outlook outlook)
{
    // A sortie that is short by more standard deviations than this is not worth working out.
    private const double HopelessDeviations = 3.5;

    private readonly Dictionary<GambleTerms, Gamble> _gambles = [];
    private readonly List<int> _edges = [];
    private readonly List<double> _rewards = [];

    /// <summary>The hops of all the gambles asked for so far: the search counts them as work.</summary>
    public int GambleHops { get; private set; }

    /// <summary>Sets the tour's cost, which is infinite if it cannot be flown, and lists its sorties if asked.</summary>
    public Tour Appraise(Tour tour, List<Sortie>? sorties = null)
    {
        var (stake, gambles) = (0.0, 0);
        for (int start = 0, end; start < tour.Length - 1; start = end)
        {
            end = tour.SortieEnd(start);
            stake += RewardOf(tour.Places.AsSpan(start..end));
            var fills = outlook.Stations[tour.Places[start]] is { Fills: true };
            gambles += outlook.Covers(
                start == 0 && !fills ? outlook.Start.Mean : outlook.Full,
                tour.LoadBetween(start, end)
            )
                ? 0
                : 1;
        }

        var (cost, charge) = (outlook.TotalReward - stake, outlook.Start);
        for (int start = 0, end; start < tour.Length - 1 && cost < double.PositiveInfinity; start = end)
        {
            end = tour.SortieEnd(start);
            var (load, station) = (tour.LoadBetween(start, end), outlook.Stations[tour.Places[start]]);
            stake -= RewardOf(tour.Places.AsSpan(start..end));
            var (departure, gamble, price) = Departure.Routine(outlook, station, charge, load) is { } routine
                ? (routine, null, outlook.EnergyPrice * load.Mean)
                : Risk(tour.Places.AsSpan(start..(end + 1)), load, charge, stake, Math.Max(1, gambles));
            cost += price + outlook.EnergyPrice * departure.LapEnergy;
            sorties?.Add(new Sortie(start, end, departure, gamble));
            charge =
                load.Hops > 0 && outlook.Stations[tour.Places[end]] is { } next
                    ? next.After(departure.Charge, load)
                    : departure.Charge;
        }
        tour.Cost = cost;
        return tour;
    }

    private (Departure, Gamble?, double Cost) Risk(
        ReadOnlySpan<int> places,
        in Load load,
        in Charge charge,
        double stake,
        int gambles
    )
    {
        var (station, asItIs) = (outlook.Stations[places[0]], new Departure(0, 0, charge));
        var fullest = Departure.Fullest(station, charge);
        if (IsHopeless(load, fullest.Charge.Mean))
            return (asItIs, null, double.PositiveInfinity);

        var cap = outlook.RiskFor(gambles);
        var retry = station is { Fills: true } ? (double?)null : RetryCost(places, stake, cap);
        var (gamble, cost) = Solve(places, load, fullest.Charge, stake, cap, retry);

        // A sortie that is under way cannot wait for better luck, so it may take more than its share.
        if (double.IsInfinity(cost) && gambles > 1 && places[0] == outlook.Here && station is null)
            (gamble, cost) = Solve(places, load, fullest.Charge, stake, outlook.RiskFor(1), retry);
        if (fullest.LapEnergy == 0 || IsHopeless(load, charge.Mean))
            return (fullest, gamble, cost);
        var withoutLaps = Solve(places, load, charge, stake, cap, retry).Cost;
        return withoutLaps < cost + outlook.EnergyPrice * fullest.LapEnergy
            ? (asItIs, gamble, withoutLaps)
            : (fullest, gamble, cost);
    }

    /// <summary>The cost of flying the same targets from the nearest depot, or of giving them up.</summary>
    private double RetryCost(ReadOnlySpan<int> places, double stake, double cap)
    {
        var givenUp = RewardOf(places) + (places.Length == 2 ? stake : 0);
        var home = outlook.Atlas.ToDepot.Paths.RootOf(outlook.NodeOf(places[0]));
        if (!outlook.Atlas.DepotAt.TryGetValue(home, out var depot) || !outlook.Stations[depot]!.Fills)
            return givenUp;

        int[] again = [depot, .. places[1..]];
        var load = default(Load);
        for (var i = 1; i < again.Length; i++)
            load += outlook.Legs[again[i - 1]][again[i]];
        return Math.Min(
            givenUp,
            outlook.Covers(outlook.Full, load) ? outlook.EnergyPrice * load.Mean
                : IsHopeless(load, outlook.Full) ? givenUp
                : Solve(again, load, Charge.Exactly(outlook.Full), stake, cap, null).Cost
        );
    }

    private bool IsHopeless(in Load load, double energy) =>
        load.Variance <= 0
        || energy - load.Mean <= (outlook.MayGamble ? -HopelessDeviations * load.Deviation : outlook.Rounding);

    private (Gamble Gamble, double Cost) Solve(
        ReadOnlySpan<int> places,
        in Load load,
        in Charge charge,
        double stake,
        double cap,
        double? retry
    )
    {
        var (path, largest) = ((ulong)outlook.NodeOf(places[0]), 0.0);
        foreach (var place in places[1..])
            (path, largest) = (SeededRandom.Derive(path, place), Math.Max(largest, outlook.Reward[place]));

        // Retries are priced by this sortie's own targets. Stake and cap are rounded, so that similar tours share their gambles.
        var price = Math.Max(outlook.EnergyPrice, outlook.ChargePrice * largest / outlook.Full);
        var terms = new GambleTerms(
            path,
            stake < 1e-9 * outlook.TotalReward ? 0 : Rounded(stake, 1),
            Rounded(cap, 4),
            retry,
            price
        );
        if (!_gambles.TryGetValue(terms, out var gamble))
        {
            GambleHops += load.Hops;
            _gambles[terms] = gamble = outlook.Atlas.Gambles.Find(terms)
                ?? outlook.Atlas.Gambles.Keep(terms, WorkOut(places, terms));
        }

        // An uncertain start counts as a somewhat poor one.
        var cost = gamble.CostAt(charge.Mean - Math.Sqrt(charge.Variance) - load.Mean);
        return (gamble, cost - (price - outlook.EnergyPrice) * load.Mean);
    }

    private Gamble WorkOut(ReadOnlySpan<int> places, GambleTerms terms)
    {
        _edges.Clear();
        _rewards.Clear();
        for (var i = 1; i < places.Length; i++)
        {
            outlook.AddEdges(places[i - 1], places[i], _edges);
            _rewards.AddRange(Enumerable.Repeat(0.0, _edges.Count - _rewards.Count));
            if (_rewards.Count > 0)
                _rewards[^1] += outlook.Reward[places[i]];
        }
        return new GambleSolver(outlook, outlook.NodeOf(places[0]), _edges, _rewards, terms).Solve(outlook.Full);
    }

    private double RewardOf(ReadOnlySpan<int> places)
    {
        var reward = 0.0;
        foreach (var place in places)
            reward += outlook.Reward[place];
        return reward;
    }

    private static double Rounded(double value, int stepsPerDoubling) =>
        Math.Pow(2, Math.Floor(Math.Log2(value) * stepsPerDoubling) / stepsPerDoubling);
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Puts loose targets into a tour, each where it is cheapest.</summary>
internal sealed class Inserter(Outlook outlook)
{
    private readonly List<Room> _sorties = [];

    /// <summary>Where the detour is least, whatever the battery says. Depot stops must be placed afterwards.</summary>
    public void InsertBlindly(Tour tour, List<int> targets)
    {
        foreach (var target in targets)
        {
            if (tour.Holds[target])
                continue;
            var (best, least) = (1, double.PositiveInfinity);
            for (
                var position = 1;
                (position = Scan(tour, target, position, tour.Length, least)) < tour.Length;
                position++
            )
            {
                (best, least) = (position, Detour(tour, target, position).Mean);
            }

            tour.Insert(best, target);
        }
    }

    /// <summary>Into a sortie that has room, or as a sortie of its own from a depot stop; or not at all.</summary>
    public void Insert(Tour tour, List<int> targets, LuckGuess guess)
    {
        Survey(tour);
        foreach (var target in targets)
        {
            if (tour.Holds[target])
                continue;
            var (best, least, depot) = CheapestOwnSortie(tour, target, guess);
            var (sorties, chosen, position) = (_sorties, -1, 1);
            for (var i = 0; i < sorties.Count; i++)
            {
                var sortie = sorties[i];
                var (end, room) = (position + sortie.Legs, sortie.MostDetour(outlook, outlook.IsHard[target]));
                for (; (position = Scan(tour, target, position, end, Math.Min(least, room))) < end; position++)
                {
                    var detour = Detour(tour, target, position);
                    var cost = detour.Mean + AddedLuck(sortie, detour, target, guess) / outlook.EnergyPrice;
                    if (cost < least)
                        (best, least, chosen) = (position, cost, i);
                }
            }

            if (chosen >= 0)
            {
                sorties[chosen] = sorties[chosen].With(Detour(tour, target, best), outlook.IsHard[target]);
                tour.Insert(best, target);
            }
            else if (depot >= 0)
            {
                tour.Insert(best, depot);
                tour.Insert(best, target);
                Survey(tour);
            }
        }
    }

    /// <summary>With no depot, the cost is that of leaving the target out. Costs here are in energy.</summary>
    private (int Position, double Cost, int Depot) CheapestOwnSortie(Tour tour, int target, LuckGuess guess)
    {
        var best = (Position: 0, Cost: outlook.Reward[target] / outlook.EnergyPrice, Depot: -1);
        foreach (var depot in outlook.Atlas.NearDepots[target])
        {
            var loop = outlook.Legs[depot][target] + outlook.Legs[target][depot];
            var cost =
                loop.Mean
                + (
                    outlook.Covers(outlook.Full, loop)
                        ? 0
                        : guess.Of(loop, outlook.Full, outlook.IsHard[target], false) / outlook.EnergyPrice
                );
            if (cost < best.Cost && AfterStopAt(tour, depot) is > 0 and var position)
                best = (position, cost, depot);
        }
        return best;
    }

    /// <summary>The first position in a range where the target's detour is below a limit, or the range's end. The search's inner loop.</summary>
    private int Scan(Tour tour, int target, int position, int end, double limit)
    {
        var (places, legs, from, into) = (
            tour.Places,
            tour.Legs,
            outlook.Atlas.From[target],
            outlook.Atlas.Into[target]
        );
        if (position == 1 && Detour(tour, target, 1).Mean < limit)
            return 1;
        for (position = Math.Max(2, position); position < end; position++)
        {
            if (into[places[position - 1]] + from[places[position]] - legs[position].Mean < limit)
                break;
        }
        return position;
    }

    private Load Detour(Tour tour, int target, int position) =>
        outlook.Legs[tour.Places[position - 1]][target]
        + outlook.Legs[target][tour.Places[position]]
        - tour.Legs[position];

    private double AddedLuck(in Room sortie, in Load detour, int target, LuckGuess guess)
    {
        var (_, load, energy, isHard, endsOpen) = sortie;
        if (detour.Mean <= 1e-9 * outlook.Full || outlook.Covers(energy, load + detour))
            return 0;
        var after = guess.Of(load + detour, energy, isHard || outlook.IsHard[target], endsOpen);
        return double.IsInfinity(after) || outlook.Covers(energy, load)
            ? after
            : Math.Max(0, after - guess.Of(load, energy, true, endsOpen));
    }

    /// <summary>The position after the last stop at a depot, or 0 if the tour makes none.</summary>
    private int AfterStopAt(Tour tour, int depot) =>
        tour.Places.AsSpan(0, tour.Length).LastIndexOf(depot) is > 0 and var position ? position + 1
        : outlook.Atlas.Nodes[depot] == outlook.Node ? 1
        : 0;

    private void Survey(Tour tour)
    {
        _sorties.Clear();
        var charge = outlook.Start;
        for (int start = 0, end; start < tour.Length - 1; start = end)
        {
            end = tour.SortieEnd(start);
            var (load, isHard) = (tour.LoadBetween(start, end), false);
            foreach (var place in tour.Places.AsSpan(start..end))
                isHard |= outlook.IsHard[place];
            var energy = outlook.Stations[tour.Places[start]] is { Lap.Length: > 0 }
                ? outlook.Full
                : charge.Mean - Math.Sqrt(charge.Variance);
            _sorties.Add(new Room(end - start, load, energy, isHard, end == tour.Length - 1 && outlook.Atlas.EndsOpen));
            charge = outlook.Stations[tour.Places[end]]?.After(charge, load) ?? charge;
        }
    }

    /// <summary>A sortie, and the energy that it can set out with.</summary>
    private readonly record struct Room(int Legs, Load Load, double Energy, bool IsHard, bool EndsOpen)
    {
        public Room With(in Load detour, bool isHard) =>
            this with
            {
                Legs = Legs + 1,
                Load = Load + detour,
                IsHard = IsHard || isHard,
            };

        /// <summary>A generous limit, which spares looking closer at most positions.</summary>
        public double MostDetour(Outlook outlook, bool forHardTarget) =>
            Math.Max(
                1e-9 * outlook.Full,
                IsHard || forHardTarget || Load.Hops < LuckGuess.MostHopsWithoutNeed
                    ? 1.5 * Energy - Load.Mean
                    : Energy - Load.Need(outlook.Deviations) + Load.Deviation
            );
    }
}

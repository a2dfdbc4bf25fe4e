using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Large-neighbourhood search with simulated annealing: ruin part of the tour, rebuild it, and keep it if it is not much worse.</summary>
internal sealed class TourSearch(Outlook outlook, Appraiser appraiser, SeededRandom random)
{
    private readonly Ruin _ruin = new(outlook, random);
    private readonly Inserter _inserter = new(outlook);
    private readonly DepotPlacer _placer = new(outlook);
    private readonly List<int> _loose = [];
    private double _scanned;
    private int _iterations;

    private double PlacerWork => 0.035 * _placer.Sorties;

    private double Work => _iterations + 0.011 * _scanned + PlacerWork + 14.0 * appraiser.GambleHops;

    /// <summary>A tour with these stops in this order, the other targets put in, and depot stops placed anew.</summary>
    public Tour Complete(ReadOnlySpan<int> stops, double daring)
    {
        var tour = new Tour(outlook).Set(stops);
        _loose.Clear();
        _loose.AddRange(
            outlook
                .Targets.Where(target => !tour.Holds[target])
                .OrderByDescending(target => outlook.Legs[outlook.Here][target].Mean)
        );
        _inserter.InsertBlindly(tour, _loose);
        return WithDepots(tour, daring);
    }

    public Tour WithDepots(Tour tour, double daring)
    {
        _placer.Place(tour, new LuckGuess(outlook, daring));
        return appraiser.Appraise(tour);
    }

    /// <summary>The best tour found from this one.</summary>
    /// <param name="best">Where to start; it is overwritten.</param>
    /// <param name="effort">How long to go on.</param>
    /// <param name="heat">1 to explore widely, near 0 to stay close to the start.</param>
    public Tour Improve(Tour best, Effort effort, double heat)
    {
        var (current, candidate, workBefore) = (new Tour(outlook), new Tour(outlook), Work);
        current.CopyFrom(best);
        // While targets are left out the search first trades targets, and then, from the best it found, energy.
        var legPrice = outlook.EnergyPrice * outlook.Targets.Average(NearestLeg);
        var (reward, tradeUntil) = (
            outlook.TotalReward / outlook.Targets.Length,
            best.Cost > 0 && outlook.Targets.Any(target => !best.Holds[target]) ? 0.5 : 0
        );
        for (double progress; (progress = effort.Progress(Work - workBefore)) < 1; _iterations++)
        {
            if (progress >= tradeUntil && tradeUntil > 0 && current.Cost > best.Cost + 20 * legPrice)
                current.CopyFrom(best);
            var temperature =
                heat
                * (
                    progress < tradeUntil
                        ? 0.15 * reward * Math.Pow(0.03, progress / tradeUntil)
                        : 1.5 * legPrice * Math.Pow(0.02, (progress - tradeUntil) / (1 - tradeUntil))
                );

            candidate.CopyFrom(current);
            Change(candidate);
            if (appraiser.Appraise(candidate).Cost < current.Cost - temperature * Math.Log(1 - random.NextShare()))
                (current, candidate) = (candidate, current);
            if (current.Cost < best.Cost * (1 - 1e-9))
                best.CopyFrom(current);
        }
        return best;
    }

    private void Change(Tour tour)
    {
        var guess = new LuckGuess(outlook, 3 * random.NextShare() - 2);
        var placeDepots = PlacerWork < Math.Min(0.4, 0.1 + 30.0 / tour.Length) * Work && random.Next(2) == 0;
        _scanned += 4 * tour.Length;
        if (tour.Length > 4 && random.Next(8) == 0)
        {
            Reorder(tour);
        }
        else
        {
            _ruin.Apply(tour, _loose);
            Sort(CollectionsMarshal.AsSpan(_loose));
            _scanned += _loose.Count * (0.5 * tour.Length + 60);
            if (placeDepots && random.Next(2) == 0)
                _inserter.InsertBlindly(tour, _loose);
            else
                _inserter.Insert(tour, _loose, guess);
        }

        if (placeDepots)
            _placer.Place(tour, guess);
        tour.Tidy();
    }

    /// <summary>Reverses a stretch so that two near targets meet, or swaps the last sorties with earlier ones.</summary>
    private void Reorder(Tour tour)
    {
        var first = 1 + random.Next(tour.Length - 2);
        var neighbours = outlook.Atlas.Neighbours[tour.Places[first]];
        var met =
            neighbours.Length == 0 || random.Next(3) == 0
                ? -1
                : tour.PositionOf(neighbours[random.Next(Math.Min(8, neighbours.Length))]);
        var other = met > 0 ? met : 1 + random.Next(tour.Length - 2);
        (first, other) = (Math.Min(first, other), Math.Max(first, other));
        switch (met > 0 ? 0 : random.Next(4))
        {
            case 0:
                tour.Reverse(Math.Min(first + 1, other), other);
                break;
            case 1:
                tour.Reverse(1, other);
                break;
            case 2:
                tour.Reverse(first, tour.Length - 2);
                break;
            default:
                tour.Reverse(first, tour.Length - 2);
                tour.Reverse(first, first + tour.Length - 3 - other);
                break;
        }
    }

    /// <summary>At random, or with the targets farthest from a depot first, as those have the fewest places.</summary>
    private void Sort(Span<int> targets)
    {
        for (var i = targets.Length - 1; i > 0; i--)
        {
            var other = random.Next(i + 1);
            (targets[i], targets[other]) = (targets[other], targets[i]);
        }
        foreach (ref var target in targets)
            target = outlook.Twin[target] != target && random.Next(2) == 0 ? outlook.Twin[target] : target;
        if (random.Next(3) == 0)
        {
            targets.Sort(
                (a, b) =>
                    outlook
                        .Atlas.ToDepot.Loads[outlook.NodeOf(b)]
                        .Mean.CompareTo(outlook.Atlas.ToDepot.Loads[outlook.NodeOf(a)].Mean)
            );
        }
    }

    private double NearestLeg(int target) =>
        Math.Min(
            outlook.Full,
            outlook.Atlas.Neighbours[target] is [var nearest, ..] ? outlook.Legs[target][nearest].Mean : outlook.Full
        );
}

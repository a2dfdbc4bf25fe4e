using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Puts the cheapest depot stops into an order of targets, skipping those that cost more than they bring: a shortest path over
/// (targets passed, depot). It is optimal, among each target's nearest depots, where depots refill fully and sorties are routine.
/// </summary>
internal sealed class DepotPlacer(Outlook outlook)
{
    private readonly int _firstDepot = outlook.Atlas.TargetCount;
    private readonly int _slots = outlook.Atlas.DepotCount + 1;
    private readonly List<Label> _labels = [];
    private readonly List<int> _order = [];
    private readonly List<int> _stops = [];
    private int[] _best = [];
    private LuckGuess _guess;
    private Label _ending;

    /// <summary>How many sorties it has costed: the search counts them as work.</summary>
    public long Sorties { get; private set; }

    public void Place(Tour tour, LuckGuess guess)
    {
        _order.Clear();
        foreach (var place in tour.Stops)
        {
            if (place < _firstDepot)
                _order.Add(place);
        }
        if (_best.Length < (_order.Count + 1) * _slots)
            _best = new int[(outlook.Targets.Length + 1) * _slots];
        Array.Fill(_best, -1, 0, (_order.Count + 1) * _slots);
        _labels.Clear();
        (_guess, _ending) = (guess, new Label(double.PositiveInfinity, default, outlook.End, -1, 0, 0));

        Offer(0, new Label(0, outlook.Start, outlook.Here, -1, 0, 0));
        var rewardLeft = _order.Sum(target => outlook.Reward[target]);
        for (var passed = 0; passed < _order.Count; passed++)
        {
            Transfer(passed);
            var (target, row) = (_order[passed], passed * _slots);
            foreach (var depot in (ReadOnlySpan<int>)[outlook.Here, .. outlook.Atlas.NearDepots[target]])
            {
                if (_best[row + Slot(depot)] is >= 0 and var label)
                    SetOut(label, passed, rewardLeft);
            }
            foreach (var label in _best.AsSpan(row, _slots))
            {
                if (label >= 0)
                    Offer(passed + 1, _labels[label] with { Cost = _labels[label].Cost + outlook.Reward[target] });
            }
            rewardLeft -= outlook.Reward[target];
        }
        tour.Set(Trace());
    }

    /// <summary>Lets the labels of a row hop from depot to depot until none improves.</summary>
    private void Transfer(int passed)
    {
        for (var (improved, round) = (true, 0); improved && round < _slots; round++)
        {
            improved = false;
            for (var slot = 0; slot < _slots; slot++)
            {
                var index = _best[passed * _slots + slot];
                if (index < 0 || _labels[index].Transferred)
                    continue;
                CollectionsMarshal.AsSpan(_labels)[index].Transferred = true;
                var from = _labels[index].Place;
                for (var depot = _firstDepot; depot < outlook.End; depot++)
                {
                    if (outlook.Legs[from][depot].Hops > 0 && outlook.Legs[from][depot].Mean < 2 * outlook.Full)
                        improved |= Fly(index, outlook.Legs[from][depot], depot, passed, passed, isNeeded: true, 0);
                }
            }
        }
    }

    /// <summary>Tries every sortie that leaves a label with the next targets.</summary>
    private void SetOut(int label, int first, double rewardLeft)
    {
        var (from, load, isHard) = (_labels[label].Place, default(Load), false);
        for (var last = first; last < _order.Count; last++)
        {
            var target = _order[last];
            (load, isHard, rewardLeft) = (
                load + outlook.Legs[from][target],
                isHard || outlook.IsHard[target],
                rewardLeft - outlook.Reward[target]
            );
            if (load.Mean - 4 * load.Deviation >= outlook.Full)
                return;
            foreach (var depot in outlook.Atlas.NearDepots[target])
                Fly(label, load + outlook.Legs[target][depot], depot, first, last + 1, isHard, 0);
            if (_labels[label].Cost + rewardLeft < _ending.Cost)
                Fly(label, load + outlook.Legs[target][outlook.End], outlook.End, first, last + 1, isHard, rewardLeft);
            from = target;
        }
    }

    private bool Fly(int label, in Load load, int to, int first, int passed, bool isNeeded, double rewardMissed)
    {
        Sorties++;
        ref readonly var before = ref CollectionsMarshal.AsSpan(_labels)[label];
        var cost = before.Cost + outlook.EnergyPrice * load.Mean + rewardMissed;
        if (cost >= (to == outlook.End ? _ending.Cost : CostAt(passed, to)))
            return false;

        var station = outlook.Stations[before.Place];
        if (Departure.Routine(outlook, station, before.Charge, load) is not { } departure)
        {
            departure = Departure.Fullest(station, before.Charge);
            cost += _guess.Of(load, departure.Charge.Mean, isNeeded, to == outlook.End && outlook.Atlas.EndsOpen);
        }
        cost += outlook.EnergyPrice * departure.LapEnergy;
        if (to != outlook.End)
        {
            return cost < CostAt(passed, to)
                && Offer(
                    passed,
                    new Label(
                        cost,
                        load.Hops > 0 ? outlook.Stations[to]!.After(departure.Charge, load) : departure.Charge,
                        to,
                        label,
                        first,
                        passed
                    )
                );
        }

        if (cost < _ending.Cost)
            _ending = new Label(cost, default, to, label, first, passed);
        return false;
    }

    private bool Offer(int passed, in Label label)
    {
        if (label.Cost >= CostAt(passed, label.Place))
            return false;
        _best[passed * _slots + Slot(label.Place)] = _labels.Count;
        _labels.Add(label);
        return true;
    }

    private double CostAt(int passed, int place) =>
        _best[passed * _slots + Slot(place)] is >= 0 and var label
            ? CollectionsMarshal.AsSpan(_labels)[label].Cost
            : double.PositiveInfinity;

    private int Slot(int place) => place == outlook.Here ? _slots - 1 : place - _firstDepot;

    private ReadOnlySpan<int> Trace()
    {
        _stops.Clear();
        for (var label = _ending; label.Before >= 0; label = _labels[label.Before])
        {
            if (label.Place != outlook.End)
                _stops.Add(label.Place);
            for (var i = label.EndTarget - 1; i >= label.FirstTarget; i--)
                _stops.Add(_order[i]);
        }
        _stops.Reverse();
        return CollectionsMarshal.AsSpan(_stops);
    }

    /// <summary>A way to be at a place: its cost, and the sortie over targets from First up to End that led there.</summary>
    private record struct Label(double Cost, Charge Charge, int Place, int Before, int FirstTarget, int EndTarget)
    {
        public bool Transferred { get; set; }
    }
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The search for a mission with no depot, which is the orienteering problem. Under a hard limit a gain in one place needs a
/// saving in another in the same move. Here the limit is only a price on length, steeper beyond it and adjusted so that the
/// search hovers around it; each move can then be local, and the best sortie within the limit is kept.
/// </summary>
internal sealed class OneChargeSearch
{
    // The price of length is this much higher beyond the limit, and this much lower within it.
    private const double Kink = 1.3;

    // Temperatures, in mean rewards.
    private const double Hot = 0.6;
    private const double Cold = 0.05;

    private const int LongestString = 8;
    private const int NewcomersSeen = 20;
    private const int NeighboursTried = 5;
    private const double ForcedShare = 0.3;

    private readonly SeededRandom _random;
    private readonly int[] _places;
    private readonly double[] _rewards;
    private readonly double[] _lengths;
    private readonly int[][] _neighbours;
    private readonly double _limit;
    private readonly List<int> _loose = [];
    private double _price;
    private double _work;

    private OneChargeSearch(Outlook outlook, Tour start, SeededRandom random)
    {
        _random = random;
        _places = [outlook.Here, .. outlook.Targets];
        _rewards = [.. _places.Select(place => outlook.Reward[place])];
        var stopOf = new int[outlook.End];
        for (var stop = 1; stop < _places.Length; stop++)
            stopOf[_places[stop]] = stop;
        _neighbours =
        [
            [],
            .. outlook.Targets.Select(target =>
                outlook.Atlas.Neighbours[target].Select(near => stopOf[near]).Where(stop => stop > 0).ToArray()
            ),
        ];

        // The spare for bad luck grows with the root of the variance. Its tangent lies above it and makes lengths add up.
        var deviation = Math.Max(start.LoadBetween(0, start.Length - 1).Deviation, 1e-3 * outlook.Full);
        var isUncertain = _places.Any(place =>
            outlook.Legs[outlook.Here][place == outlook.Here ? outlook.End : place].Variance > 0
        );
        var spare = isUncertain ? Math.Min(outlook.Deviations, 8) * deviation / 2 : 0;
        _limit = outlook.Start.Mean - spare - 4 * outlook.Rounding;
        _lengths = new double[_places.Length * _places.Length];
        for (var from = 0; from < _places.Length; from++)
        {
            var legs = outlook.Legs[_places[from]];
            for (var to = 0; to < _places.Length; to++)
            {
                var leg = legs[to == 0 ? outlook.End : _places[to]];
                _lengths[from * _places.Length + to] = Math.Min(
                    2 * outlook.Full,
                    leg.Mean + spare * leg.Variance / (deviation * deviation)
                );
            }
        }
    }

    /// <summary>The best tour found from this one; a heat of 1 explores widely, and one near 0 stays close.</summary>
    public static Tour Improve(Outlook outlook, Tour start, Effort effort, SeededRandom random, double heat)
    {
        var search = new OneChargeSearch(outlook, start, random);
        var ring = new Ring(search._lengths, search._rewards);
        foreach (var target in start.Stops)
            ring.Insert(1 + Array.BinarySearch(outlook.Targets, target), ring.Previous[0]);

        var (best, stops) = (search.Anneal(ring, effort, heat), new List<int>());
        for (var stop = best.Next[0]; stop != 0; stop = best.Next[stop])
            stops.Add(search._places[stop]);
        return new Tour(outlook).Set([.. stops]);
    }

    private Ring Anneal(Ring current, Effort effort, double heat)
    {
        var (best, candidate) = (new Ring(_lengths, _rewards), new Ring(_lengths, _rewards));
        var (meanReward, temperature) = (_rewards.Sum() / (_places.Length - 1), 0.0);
        var startPrice = _price = 0.6 * Math.Max(current.Reward, meanReward) / Math.Max(_limit, 1e-9);
        for (var iteration = 0; ; iteration++)
        {
            if (
                current.Length <= _limit
                && (
                    current.Reward > best.Reward + 1e-9 * meanReward
                    || (current.Reward > best.Reward - 1e-9 * meanReward && current.Length < best.Length)
                )
            )
            {
                best.CopyFrom(current);
            }

            if (iteration % 16 == 0)
            {
                var progress = effort.Progress(_work);
                if (progress >= 1)
                    return best;
                _price = Math.Clamp(
                    _price * (current.Length > _limit ? 1.002 : 1 / 1.002),
                    startPrice / 20,
                    startPrice * 20
                );
                temperature =
                    heat * Hot * Math.Pow(Cold / Hot, progress) * meanReward * Math.Min(1, _price / startPrice * 2);
            }

            candidate.CopyFrom(current);
            Ruin(candidate);
            Rebuild(candidate);
            if (Value(candidate) > Value(current) + temperature * Math.Log(1 - _random.NextShare()))
                (current, candidate) = (candidate, current);
            _work += 0.3 + 0.08 * _loose.Count + 0.001 * _places.Length;
        }
    }

    private double Value(Ring ring) => ring.Reward - Toll(ring.Length);

    private double Toll(double length) => (length - _limit) * (length > _limit ? _price * Kink : _price / Kink);

    private void Ruin(Ring ring)
    {
        _loose.Clear();
        var seed = 1 + _random.Next(_places.Length - 1);
        var neighbours = _neighbours[seed];
        for (var (i, reach) = (-1, Math.Min(neighbours.Length, _random.Next(NewcomersSeen))); i < reach; i++)
        {
            if (!ring.Holds(i < 0 ? seed : neighbours[i]))
                _loose.Add(i < 0 ? seed : neighbours[i]);
        }

        var longest = 1 + _random.Next(_random.Next(10) == 0 ? 3 * LongestString : LongestString);
        for (var (i, strings) = (-1, _random.Next(4)); i < neighbours.Length && strings > 0; i++)
        {
            var stop = i < 0 ? seed : neighbours[i];
            if (!ring.Holds(stop))
                continue;
            var length = 1 + _random.Next(longest);
            for (var back = _random.Next(length); back > 0 && ring.Previous[stop] != 0; back--)
                stop = ring.Previous[stop];
            for (strings--; length > 0 && stop != 0; length--)
            {
                _loose.Add(stop);
                stop = ring.Next[stop];
                ring.Remove(_loose[^1]);
            }
        }
    }

    /// <summary>Puts in the loose stops that pay. Sometimes it puts in all and then prunes, as a far cluster pays only as a whole.</summary>
    private void Rebuild(Ring ring)
    {
        var leniency = _random.NextShare() < ForcedShare ? 1e9 : 1 + 2 * _random.NextShare();
        for (var i = 0; i < _loose.Count; i++)
        {
            var other = i + _random.Next(_loose.Count - i);
            (_loose[i], _loose[other]) = (_loose[other], _loose[i]);
            var (after, detour) = CheapestPlace(ring, _loose[i]);
            if (leniency * _rewards[_loose[i]] > _price * detour)
                ring.Insert(_loose[i], after);
        }

        foreach (var stop in _loose)
        {
            if (ring.Holds(stop))
                Uncross(ring, stop);
        }
        for (var pruned = true; pruned; )
        {
            pruned = false;
            foreach (var stop in _loose)
            {
                if (ring.Holds(stop) && Toll(ring.Length) - Toll(ring.Length - ring.Saving(stop)) > _rewards[stop])
                {
                    ring.Remove(stop);
                    pruned = true;
                }
            }
        }
    }

    private (int After, double Detour) CheapestPlace(Ring ring, int stop)
    {
        var (best, least, tried) = (0, ring.Detour(stop, 0), 0);
        Try(ring.Previous[0]);
        foreach (var near in _neighbours[stop])
        {
            if (!ring.Holds(near))
                continue;
            Try(near);
            Try(ring.Previous[near]);
            if (++tried == NeighboursTried)
                break;
        }
        for (var after = ring.Next[0]; tried == 0 && after != 0; after = ring.Next[after])
            Try(after);
        return (best, least);

        void Try(int after)
        {
            var detour = ring.Detour(stop, after);
            if (detour < least)
                (best, least) = (after, detour);
        }
    }

    /// <summary>Makes the first 2-opt move that joins a stop to a nearer neighbour and looks shorter.</summary>
    private void Uncross(Ring ring, int stop)
    {
        var (next, previous) = (ring.Next[stop], ring.Previous[stop]);
        var (ahead, behind) = (ring.Between(stop, next), ring.Between(previous, stop));
        foreach (var near in _neighbours[stop])
        {
            var joined = ring.Between(stop, near);
            if (joined >= ahead && joined >= behind)
                return;
            if (!ring.Holds(near) || near == next || near == previous)
                continue;
            var (nearNext, nearPrevious) = (ring.Next[near], ring.Previous[near]);
            if (joined + ring.Between(next, nearNext) < ahead + ring.Between(near, nearNext))
                ring.Cross(stop, near);
            else if (joined + ring.Between(previous, nearPrevious) < behind + ring.Between(nearPrevious, near))
                ring.Cross(previous, nearPrevious);
            else
                continue;
            return;
        }
    }
}

using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Sharing;

/// <summary>
/// One chain of simulated annealing over the vehicles' rough tours. Each move changes one tour or two, mostly so that
/// some target comes next to a near one.
/// </summary>
internal sealed class SharingAnnealing
{
    // The temperature starts at this over the number of targets, and falls to the cooling's share of that. A repair is
    // colder by its heat.
    private const double StartTemperature = 0.5;
    private const double Cooling = 0.01;
    private const double RepairHeat = 0.3;
    private const int MovesPerTemperature = 100;

    // Vehicles under way keep their targets unless a change saves this share of the cost.
    private const double WorthChanging = 0.03;

    // The work of a move, in the units of Effort.
    private const double WorkPerMove = 0.1;
    private const double PlacesPerUnitOfWork = 200;

    // One move in so many aims at an end of a random tour, and not at a neighbour.
    private const int TourEndOneIn = 10;

    // A segment's length is drawn up to the longest; the power favours short ones.
    private const int LongestSegment = 12;
    private const double SegmentLengthPower = 4;

    // Keeps a division by the longest time finite.
    private const double LeastSeconds = 1e-9;

    // Each entry is as likely as any other.
    private static readonly Move[] Moves =
    [
        Move.ToggleRecharge,
        Move.Reverse,
        .. Enumerable.Repeat(Move.Reconnect, 3),
        .. Enumerable.Repeat(Move.Relocate, 5),
    ];

    private readonly CrewCosts[] _costs;
    private readonly int[] _twin;
    private readonly int[][] _neighbours;
    private readonly SeededRandom _random;
    private readonly List<int>[] _start;
    private readonly List<int>[] _tours;
    private readonly TourTime[] _times;

    // The longest time at the start, which is the unit of cost.
    private readonly double _scale;

    // A move works on copies of the tour that it takes from and of the one that it aims at; the second stays empty if
    // they are the same tour.
    private List<int> _source = [];
    private List<int> _destination = [];
    private double _cost;

    /// <param name="costs">Of each vehicle.</param>
    /// <param name="twin">By place: the other end of its line, or the place itself.</param>
    /// <param name="neighbours">By place: those nearest it.</param>
    /// <param name="start">The tours to begin with. They are not changed.</param>
    /// <param name="random">This chain's own.</param>
    public SharingAnnealing(CrewCosts[] costs, int[] twin, int[][] neighbours, List<int>[] start, SeededRandom random)
    {
        _costs = costs;
        _twin = twin;
        _neighbours = neighbours;
        _random = random;
        _start = start;
        _tours = Array.ConvertAll(start, tour => tour.ToList());
        _times = [.. _tours.Select((tour, crew) => Time(crew, tour))];
        _scale = Math.Max(LeastSeconds, _times.Max(time => time.Seconds));
        _cost = Cost();
    }

    private enum Move
    {
        /// <summary>Adds or removes a recharge before the target.</summary>
        ToggleRecharge,

        /// <summary>Reverses a short segment.</summary>
        Reverse,

        /// <summary>Within a tour, 2-opt. Between two, they exchange their ends or two segments.</summary>
        Reconnect,

        /// <summary>Moves a segment, reversed or not.</summary>
        Relocate,
    }

    public (List<int>[] Tours, double Cost) Run(bool isFirst, Effort effort)
    {
        var heat = isFirst ? 1 : RepairHeat;
        var startCost = _cost;
        var work = 0.0;
        for (var progress = 0.0; progress < 1; progress = effort.Progress(work))
        {
            var temperature = heat * StartTemperature / _twin.Length * Math.Pow(Cooling, progress);
            for (var move = 0; move < MovesPerTemperature; move++)
            {
                var (sourceCrew, destinationCrew) = Propose();
                work += WorkPerMove + (_source.Count + _destination.Count) / PlacesPerUnitOfWork;
                AcceptOrReject(sourceCrew, destinationCrew, temperature);
            }
        }

        var keepsStart = !isFirst && _cost > (1 - WorthChanging) * startCost;
        return keepsStart ? (_start, startCost) : (_tours, _cost);
    }

    private TourTime Time(int crew, List<int> tour) => _costs[crew].Time(CollectionsMarshal.AsSpan(tour));

    /// <summary>The times' 8-norm stands in for the longest time, and still rewards shortening the others.</summary>
    private double Cost()
    {
        var sumOfPowers = 0.0;
        var penalty = 0.0;
        foreach (var time in _times)
        {
            var square = time.Seconds * time.Seconds / (_scale * _scale);
            sumOfPowers += square * square * square * square;
            penalty += time.Penalty;
        }
        return Math.Sqrt(Math.Sqrt(Math.Sqrt(sumOfPowers))) + penalty;
    }

    private void AcceptOrReject(int sourceCrew, int destinationCrew, double temperature)
    {
        var changesTwoTours = destinationCrew != sourceCrew;
        var sourceTime = _times[sourceCrew];
        var destinationTime = _times[destinationCrew];
        _times[sourceCrew] = Time(sourceCrew, _source);
        if (changesTwoTours)
            _times[destinationCrew] = Time(destinationCrew, _destination);

        var cost = Cost();
        if (!_random.Accepts(_cost - cost, temperature))
        {
            _times[sourceCrew] = sourceTime;
            _times[destinationCrew] = destinationTime;
            return;
        }

        _cost = cost;
        (_tours[sourceCrew], _source) = (_source, _tours[sourceCrew]);
        if (changesTwoTours)
            (_tours[destinationCrew], _destination) = (_destination, _tours[destinationCrew]);
    }

    /// <summary>Makes a random move on copies of one or two tours, and returns whose they are.</summary>
    private (int SourceCrew, int DestinationCrew) Propose()
    {
        var place = _random.Next(_twin.Length);
        var (sourceCrew, from) = Find(place);
        var (destinationCrew, to) = RandomDestination(place);
        var isSameTour = sourceCrew == destinationCrew;
        _source.Clear();
        _source.AddRange(_tours[sourceCrew]);
        _destination.Clear();
        if (!isSameTour)
            _destination.AddRange(_tours[destinationCrew]);

        var drawnLength = 1 + (int)(Math.Pow(_random.NextShare(), SegmentLengthPower) * LongestSegment);
        var length = Math.Min(_source.Count - from, drawnLength);
        switch (_random.Pick(Moves))
        {
            case Move.ToggleRecharge:
                ToggleRechargeBefore(from);
                break;
            case Move.Reverse:
                Reverse(_source, from, length);
                break;
            case Move.Reconnect when isSameTour:
                Reverse(_source, Math.Min(from, to), Math.Abs(from - to));
                break;
            case Move.Reconnect:
                ExchangeEndsOrSegments(from, length, to);
                break;
            case Move.Relocate when isSameTour:
                // Taking the segment out shifts what follows it.
                Relocate(from, length, _source, to > from ? Math.Max(from, to - length) : to);
                break;
            case Move.Relocate:
                Relocate(from, length, _destination, to);
                break;
        }
        return (sourceCrew, destinationCrew);
    }

    /// <summary>Just before or just after a neighbour of a place, or at either end of a random tour.</summary>
    private (int Crew, int Position) RandomDestination(int place)
    {
        if (_random.Next(TourEndOneIn) == 0)
        {
            var anyCrew = _random.Next(_tours.Length);
            return (anyCrew, _random.Next(2) == 0 ? 0 : _tours[anyCrew].Count);
        }
        var (crew, position) = Find(_random.Pick(_neighbours[place]));
        return (crew, position + _random.Next(2));
    }

    private void ToggleRechargeBefore(int position)
    {
        if (position > 0 && _source[position - 1] == CrewCosts.Recharge)
            _source.RemoveAt(position - 1);
        else
            _source.Insert(position, CrewCosts.Recharge);
    }

    private void ExchangeEndsOrSegments(int from, int length, int to)
    {
        var destinationEnd = _destination.Count - to;
        if (_random.Next(2) == 0)
            Exchange(_source, from, _source.Count - from, _destination, to, destinationEnd);
        else
            Exchange(_source, from, length, _destination, to, Math.Min(destinationEnd, length));
    }

    private void Relocate(int from, int length, List<int> into, int to)
    {
        Exchange(_source, from, length, into, to, 0);
        if (_random.Next(2) == 1)
            Reverse(into, to, length);
    }

    private static void Exchange(List<int> one, int at, int count, List<int> other, int otherAt, int otherCount)
    {
        var moved = one.GetRange(at, count);
        one.RemoveRange(at, count);
        one.InsertRange(at, CollectionsMarshal.AsSpan(other).Slice(otherAt, otherCount));
        other.RemoveRange(otherAt, otherCount);
        other.InsertRange(otherAt, moved);
    }

    /// <summary>Reverses a segment, and the direction of each line in it.</summary>
    private void Reverse(List<int> tour, int from, int count)
    {
        tour.Reverse(from, count);
        foreach (ref var place in CollectionsMarshal.AsSpan(tour).Slice(from, count))
        {
            if (place != CrewCosts.Recharge)
                place = _twin[place];
        }
    }

    /// <summary>Where a place or its twin is. One of the two is always on some tour.</summary>
    private (int Crew, int Position) Find(int place)
    {
        for (var crew = 0; ; crew++)
        {
            var position = CollectionsMarshal.AsSpan(_tours[crew]).IndexOfAny(place, _twin[place]);
            if (position >= 0)
                return (crew, position);
        }
    }
}

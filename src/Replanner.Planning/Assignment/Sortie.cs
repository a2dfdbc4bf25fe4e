using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment;

/// <summary>A site, to be watched in one of its windows.</summary>
internal readonly record struct SiteVisit(int Site, DurationSegment Timing);

/// <summary>An orbit round one site, and all that is watched from it.</summary>
internal sealed record Stop(int Centre, SiteVisit[] Visits)
{
    public DurationSegment Timing { get; } = CombinedTiming(Visits);

    private static DurationSegment CombinedTiming(SiteVisit[] visits)
    {
        var timing = DurationSegment.Empty;
        foreach (var visit in visits)
            timing = timing.Alongside(visit.Timing);
        return timing;
    }
}

/// <summary>Where and when a vehicle is free to go on. Vehicles with equal starts are interchangeable.</summary>
/// <param name="Airframe">Its type.</param>
/// <param name="Node">Its base, or the orbit that it is committed to.</param>
/// <param name="Elapsed">For a vehicle under way, the time from its take-off until it leaves that orbit.</param>
internal sealed record VehicleStart(Airframe Airframe, int Node, DurationSegment Elapsed)
{
    public bool IsUnderWay => Node != Airframe.Base;
}

/// <summary>One vehicle's stops from its start to its base. It is immutable.</summary>
internal sealed class Sortie
{
    private readonly AssignmentInstance _instance;

    /// <summary>By index: the timing from take-off to the end of the stop before that one.</summary>
    private readonly DurationSegment[] _before;

    /// <summary>By index: the timing from the arrival at that stop to the landing.</summary>
    private readonly DurationSegment[] _after;

    public Sortie(AssignmentInstance instance, VehicleStart start, Stop[] stops)
    {
        _instance = instance;
        Start = start;
        Stops = stops;

        // By index: the seconds of the flight to that stop, and last of the flight home.
        var flights = new double[stops.Length + 1];
        for (var i = 0; i < flights.Length; i++)
            flights[i] = instance.Metres(NodeAt(i - 1), NodeAt(i)) / start.Airframe.Speed;

        _before = new DurationSegment[stops.Length + 1];
        _before[0] = start.Elapsed;
        for (var i = 0; i < stops.Length; i++)
            _before[i + 1] = _before[i].Then(flights[i], stops[i].Timing);

        _after = new DurationSegment[stops.Length + 1];
        _after[^1] = DurationSegment.Empty;
        for (var i = stops.Length - 1; i >= 0; i--)
        {
            _after[i] = stops[i].Timing.Then(flights[i + 1], _after[i + 1]);
            VisitCount += stops[i].Visits.Length;
        }

        Timing = start.Elapsed.Then(flights[0], _after[0]);

        // A vehicle under way must come home even if it is late, so with no stops its cost is never infinite.
        if (stops.Length > 0)
            Cost = CostIfFeasible(Timing);
        else if (start.IsUnderWay)
            Cost = start.Airframe.CostOfFlight(Timing.MinSeconds);
    }

    public VehicleStart Start { get; }

    public Stop[] Stops { get; }

    /// <summary>The number of its sites.</summary>
    public int VisitCount { get; }

    /// <summary>From take-off to landing.</summary>
    public DurationSegment Timing { get; }

    /// <summary>Infinite if it breaks a window or the range, and 0 if the vehicle stays at its base.</summary>
    public double Cost { get; }

    /// <summary>Whether the vehicle never leaves its base.</summary>
    public bool IsUnused => Stops.Length == 0 && !Start.IsUnderWay;

    public IEnumerable<int> Sites => Stops.SelectMany(stop => stop.Visits).Select(visit => visit.Site);

    /// <summary>
    /// The cost of the sortie that <see cref="With"/> would make, in constant time. If that cannot be below the cost to
    /// beat, the result may be infinite.
    /// </summary>
    public double CostWith(int index, bool joins, int centre, DurationSegment visit, double toBeat)
    {
        var stop = joins ? Stops[index].Timing.Alongside(visit) : visit;
        var next = joins ? index + 1 : index;

        // Most insertions break a window even with no travel.
        if (_before[index].EarliestEnd > stop.LatestStart || stop.EarliestEnd > _after[next].LatestStart)
            return double.PositiveInfinity;

        // A way round the zones is dear to find, and no shorter than the straight line.
        var from = NodeAt(index - 1);
        var to = NodeAt(next);
        if (_instance.HasFence)
        {
            var atLeast = CostOver(
                index,
                next,
                stop,
                _instance.SightMetres(from, centre),
                _instance.SightMetres(centre, to)
            );
            if (atLeast >= toBeat)
                return double.PositiveInfinity;
        }
        return CostOver(index, next, stop, _instance.Metres(from, centre), _instance.Metres(centre, to));
    }

    /// <summary>
    /// The cost with the stops from one index up to another replaced by one, so many metres from both ends.
    /// </summary>
    public double CostOver(int index, int next, DurationSegment stop, double metresThere, double metresOn)
    {
        var speed = Start.Airframe.Speed;
        return CostIfFeasible(_before[index].Then(metresThere / speed, stop).Then(metresOn / speed, _after[next]));
    }

    /// <summary>This sortie with one more visit.</summary>
    /// <param name="index">The stop at or before which the visit is made.</param>
    /// <param name="joins">True to make it from that stop, and false for a new stop before it.</param>
    /// <param name="centre">The site that is orbited.</param>
    /// <param name="visit">The site that is watched, and when.</param>
    public Sortie With(int index, bool joins, int centre, SiteVisit visit)
    {
        var stop = new Stop(centre, joins ? [.. Stops[index].Visits, visit] : [visit]);
        var next = joins ? index + 1 : index;
        return new Sortie(_instance, Start, [.. Stops.AsSpan(0, index), stop, .. Stops.AsSpan(next)]);
    }

    /// <summary>This sortie without some sites; the same object if it has none of them.</summary>
    public Sortie Without(Func<int, bool> isDropped)
    {
        if (!Array.Exists(Stops, stop => Array.Exists(stop.Visits, visit => isDropped(visit.Site))))
            return this;

        var stops = Stops
            .Select(stop => new Stop(stop.Centre, Array.FindAll(stop.Visits, visit => !isDropped(visit.Site))))
            .Where(stop => stop.Visits.Length > 0);
        return new Sortie(_instance, Start, [.. stops]);
    }

    /// <summary>A step with its times for each stop, and one for the flight home.</summary>
    public IEnumerable<Step> Timetable()
    {
        if (IsUnused)
            yield break;

        var depart = FirstDeparture();
        for (var i = 0; i <= Stops.Length; i++)
        {
            var arrive = depart + Travel(NodeAt(i - 1), NodeAt(i));
            var leave = arrive;
            List<Watch> watches = [];
            foreach (var (site, timing) in i < Stops.Length ? Stops[i].Visits : [])
            {
                var from = Math.Max(arrive, timing.EarliestEnd - timing.BusySeconds);
                var until = from + timing.BusySeconds;
                watches.Add(new Watch(site, from, until));
                leave = Math.Max(leave, until);
            }

            yield return new Step(NodeAt(i), Orbit: new Orbit(depart, arrive, leave, [.. watches]));
            depart = leave;
        }
    }

    /// <summary>A vehicle takes off as early as it can without having to wait in the air for longer.</summary>
    private double FirstDeparture()
    {
        var ready = Start.Elapsed.EarliestEnd;
        if (Start.IsUnderWay)
            return ready;
        var startWithoutWaiting = Timing.EarliestEnd - Timing.BusySeconds;
        return Math.Max(ready, Math.Min(Timing.LatestStart, startWithoutWaiting));
    }

    /// <summary>The centre of a stop. Before the first is the vehicle's start, and after the last its base.</summary>
    private int NodeAt(int index)
    {
        if (index < 0)
            return Start.Node;
        return index < Stops.Length ? Stops[index].Centre : Start.Airframe.Base;
    }

    private double Travel(int from, int to) => _instance.Metres(from, to) / Start.Airframe.Speed;

    private double CostIfFeasible(DurationSegment whole) =>
        whole.IsFeasible && whole.MinSeconds <= Start.Airframe.Endurance
            ? Start.Airframe.CostOfFlight(whole.MinSeconds)
            : double.PositiveInfinity;
}

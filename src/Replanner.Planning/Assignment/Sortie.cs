using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment;

/// <summary>
/// A stretch of a sortie in three numbers: begun at time t, no later than <paramref name="Latest"/>, it ends at the later of t + Busy and
/// Earliest. Two stretches join into one of the same form, so any change to a sortie is judged in constant time.
/// </summary>
internal readonly record struct Stretch(double Busy, double Earliest, double Latest)
{
    public static Stretch Nothing => new(0, 0, double.PositiveInfinity);

    public bool IsPossible => Latest >= 0;

    /// <summary>The least time that it can take.</summary>
    public double Seconds => Math.Max(Busy, Earliest - Latest);

    public Stretch Then(double travel, Stretch next) =>
        new(
            Busy + travel + next.Busy,
            Math.Max(Earliest + travel + next.Busy, next.Earliest),
            Earliest + travel > next.Latest ? -1 : Math.Min(Latest, next.Latest - travel - Busy)
        );

    /// <summary>Both at once, as two sites are watched from one orbit.</summary>
    public Stretch Beside(Stretch other) =>
        new(Math.Max(Busy, other.Busy), Math.Max(Earliest, other.Earliest), Math.Min(Latest, other.Latest));
}

/// <summary>A site, to be watched in one of its windows.</summary>
internal readonly record struct Turn(int Site, Stretch Timing);

/// <summary>An orbit round one site, and all that is watched from it.</summary>
internal sealed record Stop(int Centre, Turn[] Turns)
{
    public Stretch Timing { get; } = Turns.Aggregate(Stretch.Nothing, (all, turn) => all.Beside(turn.Timing));
}

/// <summary>Where and when a vehicle is free to go on.</summary>
/// <param name="Airframe">What it is.</param>
/// <param name="Node">Its base, or the orbit that it is bound to.</param>
/// <param name="Past">For a vehicle under way, from its take-off until it leaves that orbit.</param>
internal sealed record Outset(Airframe Airframe, int Node, Stretch Past)
{
    public bool IsUnderWay => Node != Airframe.Base;
}

/// <summary>One vehicle's orbits from its outset to its base. It never changes.</summary>
internal sealed class Sortie
{
    private readonly Board _board;
    private readonly Stretch[] _before,
        _after;

    public Sortie(Board board, Outset outset, Stop[] stops)
    {
        (_board, Outset, Stops, _before, _after) = (
            board,
            outset,
            stops,
            new Stretch[stops.Length + 1],
            new Stretch[stops.Length + 1]
        );
        (_before[0], _after[^1]) = (outset.Past, Stretch.Nothing);
        for (int i = 0, j = stops.Length - 1; j >= 0; i++, j--)
        {
            _before[i + 1] = _before[i].Then(Travel(NodeAt(i - 1), NodeAt(i)), stops[i].Timing);
            _after[j] = stops[j].Timing.Then(Travel(NodeAt(j), NodeAt(j + 1)), _after[j + 1]);
        }
        Whole = outset.Past.Then(Travel(outset.Node, NodeAt(0)), _after[0]);

        // A vehicle that is late must come home all the same.
        Cost =
            stops.Length > 0 ? CostOf(Whole)
            : outset.IsUnderWay ? outset.Airframe.FixedCost + outset.Airframe.CostPerSecond * Whole.Seconds
            : 0;
    }

    public Outset Outset { get; }

    public Stop[] Stops { get; }

    public Stretch Whole { get; }

    /// <summary>Infinite if it breaks a window or the range.</summary>
    public double Cost { get; }

    public IEnumerable<int> Sites => Stops.SelectMany(stop => stop.Turns).Select(turn => turn.Site);

    /// <summary>The cost with a new orbit before the stop at an index; or, if it joins, with a further turn at that stop.</summary>
    public double CostWith(int index, bool joins, int centre, Stretch turn)
    {
        var (timing, next) = joins ? (Stops[index].Timing.Beside(turn), index + 1) : (turn, index);
        return _before[index].Earliest > timing.Latest || timing.Earliest > _after[next].Latest
            ? double.PositiveInfinity
            : CostOf(
                _before[index]
                    .Then(Travel(NodeAt(index - 1), centre), timing)
                    .Then(Travel(centre, NodeAt(next)), _after[next])
            );
    }

    public Sortie With(int index, bool joins, int centre, Turn turn) =>
        new(
            _board,
            Outset,
            [
                .. Stops.AsSpan(0, index),
                new Stop(centre, joins ? [.. Stops[index].Turns, turn] : [turn]),
                .. Stops.AsSpan(joins ? index + 1 : index),
            ]
        );

    public Sortie Without(Func<int, bool> isDropped) =>
        !Array.Exists(Stops, stop => Array.Exists(stop.Turns, turn => isDropped(turn.Site)))
            ? this
            : new(
                _board,
                Outset,
                [
                    .. Stops
                        .Select(stop => new Stop(stop.Centre, Array.FindAll(stop.Turns, turn => !isDropped(turn.Site))))
                        .Where(stop => stop.Turns.Length > 0),
                ]
            );

    /// <summary>It takes off as early as it can without having to wait in the air for longer.</summary>
    public IEnumerable<Step> Timetable()
    {
        var time = Outset.IsUnderWay
            ? Outset.Past.Earliest
            : Math.Max(Outset.Past.Earliest, Math.Min(Whole.Latest, Whole.Earliest - Whole.Busy));
        for (var i = 0; i <= Stops.Length && (Stops.Length > 0 || Outset.IsUnderWay); i++)
        {
            var arrive = time + Travel(NodeAt(i - 1), NodeAt(i));
            Watch[] watches =
            [
                .. (i < Stops.Length ? Stops[i].Turns : [])
                    .Select(turn => (turn, From: Math.Max(arrive, turn.Timing.Earliest - turn.Timing.Busy)))
                    .Select(watch => new Watch(watch.turn.Site, watch.From, watch.From + watch.turn.Timing.Busy)),
            ];
            yield return new Step(
                NodeAt(i),
                Orbit: new Orbit(
                    time,
                    arrive,
                    time = watches.Select(watch => watch.Until).Append(arrive).Max(),
                    [.. watches]
                )
            );
        }
    }

    private int NodeAt(int index) =>
        index < 0 ? Outset.Node
        : index < Stops.Length ? Stops[index].Centre
        : Outset.Airframe.Base;

    private double Travel(int from, int to) => _board.Metres[from][to] / Outset.Airframe.Speed;

    private double CostOf(Stretch whole) =>
        whole.IsPossible && whole.Seconds <= Outset.Airframe.Endurance
            ? Outset.Airframe.FixedCost + Outset.Airframe.CostPerSecond * whole.Seconds
            : double.PositiveInfinity;
}

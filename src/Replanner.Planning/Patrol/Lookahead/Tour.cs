namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>The places of the rest of a mission in order: here, targets and depot stops, the end. Depot stops cut it into sorties.</summary>
internal sealed class Tour
{
    private readonly Outlook _outlook;

    public Tour(Outlook outlook)
    {
        _outlook = outlook;
        (Places, Legs) = (new int[2 * outlook.Targets.Length + 8], new Load[2 * outlook.Targets.Length + 8]);
        Holds = new bool[outlook.Here + 1];
        Set([]);
    }

    public int[] Places { get; private set; }

    /// <summary>The leg that reaches each position.</summary>
    public Load[] Legs { get; private set; }

    public int Length { get; private set; }

    /// <summary>By place: whether a target, or its twin, is on it.</summary>
    public bool[] Holds { get; }

    public double Cost { get; set; } = double.PositiveInfinity;

    /// <summary>The places between here and the end.</summary>
    public ReadOnlySpan<int> Stops => Places.AsSpan(1, Length - 2);

    public bool IsTarget(int position) => Places[position] < _outlook.Atlas.TargetCount;

    /// <summary>The position of the depot stop, or of the end, that closes the sortie leaving a position.</summary>
    public int SortieEnd(int start)
    {
        while (IsTarget(++start)) { }
        return start;
    }

    /// <summary>The position of a target or its twin, or -1.</summary>
    public int PositionOf(int target) => Places.AsSpan(0, Length).IndexOfAny(target, _outlook.Twin[target]);

    public Load LoadBetween(int start, int end)
    {
        var load = default(Load);
        for (var position = start + 1; position <= end; position++)
            load += Legs[position];
        return load;
    }

    public Tour Set(ReadOnlySpan<int> stops)
    {
        Array.Clear(Holds);
        Reserve(stops.Length + 2);
        (Places[0], Length) = (_outlook.Here, stops.Length + 2);
        stops.CopyTo(Places.AsSpan(1));
        Places[Length - 1] = _outlook.End;
        for (var position = 1; position < Length; position++)
        {
            Join(position);
            Mark(Places[position], IsTarget(position));
        }
        return this;
    }

    public void CopyFrom(Tour other)
    {
        Reserve(other.Length);
        other.Places.AsSpan(0, other.Length).CopyTo(Places);
        other.Legs.AsSpan(0, other.Length).CopyTo(Legs);
        other.Holds.CopyTo(Holds, 0);
        (Length, Cost) = (other.Length, other.Cost);
    }

    public void Insert(int position, int place)
    {
        Reserve(Length + 1);
        Move(position, position + 1);
        Places[position] = place;
        Mark(place, IsTarget(position));
        Join(position);
        Join(position + 1);
    }

    public void Remove(int position, int count = 1)
    {
        foreach (var place in Places.AsSpan(position, count))
            Mark(place, false);
        Move(position + count, position);
        Join(position);
    }

    /// <summary>Flies the positions from first to last the other way round.</summary>
    public void Reverse(int first, int last)
    {
        Places.AsSpan(first, last - first + 1).Reverse();
        foreach (ref var place in Places.AsSpan(first, last - first + 1))
            place = _outlook.Twin[place];
        for (var position = first; position <= last + 1; position++)
            Join(position);
    }

    /// <summary>Drops the depot stops that gain nothing: those with no hop before them, or no target after them.</summary>
    public void Tidy()
    {
        while (Length > 2 && !IsTarget(Length - 2))
            Remove(Length - 2);
        for (var position = Length - 2; position > 0; position--)
        {
            if (Legs[position].Hops == 0 && !IsTarget(position) && !IsTarget(position - 1))
                Remove(position);
        }
    }

    private void Mark(int place, bool isHeld) => Holds[place] = Holds[_outlook.Twin[place]] = isHeld;

    private void Join(int position) => Legs[position] = _outlook.Legs[Places[position - 1]][Places[position]];

    private void Move(int from, int to)
    {
        Array.Copy(Places, from, Places, to, Length - from);
        Array.Copy(Legs, from, Legs, to, Length - from);
        Length += to - from;
    }

    private void Reserve(int length)
    {
        if (Places.Length < length)
            (Places, Legs) = ([.. Places, .. new int[length]], [.. Legs, .. new Load[length]]);
    }
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The places of the rest of a mission in order: here, targets and depot stops, the end. Depot stops cut it into
/// trips. A position is an index into this order.
/// </summary>
internal sealed class Tour
{
    // Room at first for each target with a depot stop, and so many more places.
    private const int SpareCapacity = 8;

    private readonly PlanningContext _context;

    /// <summary>A tour with no stops: from here straight to the end.</summary>
    public Tour(PlanningContext context)
    {
        _context = context;
        var capacity = 2 * context.Targets.Length + SpareCapacity;
        Places = new int[capacity];
        Legs = new Load[capacity];
        Holds = new bool[context.Here + 1];
        Set([]);
    }

    /// <summary>By position, up to <see cref="Length"/>.</summary>
    public int[] Places { get; private set; }

    /// <summary>The leg that reaches each position.</summary>
    public Load[] Legs { get; private set; }

    /// <summary>The number of positions, here and the end included.</summary>
    public int Length { get; private set; }

    /// <summary>By place: whether a target, or its twin, is on the tour.</summary>
    public bool[] Holds { get; }

    /// <summary>As last set by the <see cref="CostEvaluator"/>.</summary>
    public double Cost { get; set; } = double.PositiveInfinity;

    /// <summary>The places between here and the end.</summary>
    public ReadOnlySpan<int> Stops => Places.AsSpan(1, StopCount);

    /// <summary>The number of stops, which is also the position of the last.</summary>
    public int StopCount => Length - 2;

    public bool HasStops => StopCount > 0;

    public bool HasTargets => Holds.Contains(true);

    public bool IsTarget(int position) => Places[position] < _context.Places.TargetCount;

    /// <summary>The position of the depot stop, or of the end, that closes the trip leaving a position.</summary>
    public int TripEnd(int start)
    {
        var end = start + 1;
        while (IsTarget(end))
            end++;
        return end;
    }

    /// <summary>The position of a target or its twin, or -1.</summary>
    public int PositionOf(int target) => Places.AsSpan(0, Length).IndexOfAny(target, _context.Twin[target]);

    /// <summary>What inserting a target at a position would add.</summary>
    public Load Detour(int target, int position) =>
        _context.Leg(Places[position - 1], target) + _context.Leg(target, Places[position]) - Legs[position];

    public Load LoadBetween(int start, int end)
    {
        var load = default(Load);
        for (var position = start + 1; position <= end; position++)
            load += Legs[position];
        return load;
    }

    /// <summary>Replaces all stops.</summary>
    public Tour Set(ReadOnlySpan<int> stops)
    {
        Array.Clear(Holds);
        Length = stops.Length + 2;
        EnsureCapacity(Length);
        Places[0] = _context.Here;
        stops.CopyTo(Places.AsSpan(1));
        Places[Length - 1] = _context.End;
        for (var position = 1; position < Length; position++)
        {
            UpdateLeg(position);
            SetHeld(Places[position], IsTarget(position));
        }
        return this;
    }

    public void CopyFrom(Tour other)
    {
        EnsureCapacity(other.Length);
        other.Places.AsSpan(0, other.Length).CopyTo(Places);
        other.Legs.AsSpan(0, other.Length).CopyTo(Legs);
        other.Holds.CopyTo(Holds, 0);
        Length = other.Length;
        Cost = other.Cost;
    }

    public void Insert(int position, int place)
    {
        EnsureCapacity(Length + 1);
        ShiftTail(position, position + 1);
        Places[position] = place;
        SetHeld(place, IsTarget(position));
        UpdateLeg(position);
        UpdateLeg(position + 1);
    }

    public void Remove(int position, int count = 1)
    {
        foreach (var place in Places.AsSpan(position, count))
            SetHeld(place, false);
        ShiftTail(position + count, position);
        UpdateLeg(position);
    }

    /// <summary>Flies the positions from first to last the other way round.</summary>
    public void Reverse(int first, int last)
    {
        var reversed = Places.AsSpan(first, last - first + 1);
        reversed.Reverse();
        foreach (ref var place in reversed)
            place = _context.Twin[place];
        for (var position = first; position <= last + 1; position++)
            UpdateLeg(position);
    }

    /// <summary>
    /// Drops the depot stops that lead to neither a target nor a fixed end, or have no hop before them.
    /// </summary>
    public void DropUselessDepotStops()
    {
        while (HasStops && !IsTarget(StopCount) && (!_context.Places.HasFixedEnd || Legs[Length - 1].Hops == 0))
            Remove(StopCount);
        for (var position = StopCount; position > 0; position--)
        {
            if (Legs[position].Hops == 0 && !IsTarget(position) && !IsTarget(position - 1))
                Remove(position);
        }
    }

    private void SetHeld(int place, bool isHeld)
    {
        Holds[place] = isHeld;
        Holds[_context.Twin[place]] = isHeld;
    }

    private void UpdateLeg(int position) => Legs[position] = _context.Leg(Places[position - 1], Places[position]);

    /// <summary>Moves everything from one position on so that it begins at another.</summary>
    private void ShiftTail(int from, int to)
    {
        Array.Copy(Places, from, Places, to, Length - from);
        Array.Copy(Legs, from, Legs, to, Length - from);
        Length += to - from;
    }

    private void EnsureCapacity(int length)
    {
        if (Places.Length >= length)
            return;
        Places = [.. Places, .. new int[length]];
        Legs = [.. Legs, .. new Load[length]];
    }
}

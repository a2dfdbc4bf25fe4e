namespace Replanner.Planning.Grids;

/// <summary>A route on a grid that is being changed. Its last place never changes, nor do its first few.</summary>
/// <param name="fixedCount">How many places at its beginning stay.</param>
/// <param name="longest">The most places that it may have.</param>
/// <param name="home">Where it ends, and the one cell at which it may wait.</param>
internal sealed class Walk(int fixedCount, int longest, int home)
{
    private int[] _cells = new int[Math.Min(longest, 64) + 8];

    public int Fixed => fixedCount;

    public int MaxLength => longest;

    public int Home => home;

    public int Length { get; private set; }

    public Span<int> Cells => _cells.AsSpan(0, Length);

    /// <summary>How many places it could have between its fixed ones and its end.</summary>
    public int FreeLength => Length > fixedCount ? Math.Max(0, longest - fixedCount - 1) : 0;

    public int this[int index] => _cells[index];

    public Walk With(ReadOnlySpan<int> cells)
    {
        var walk = new Walk(fixedCount, longest, home);
        walk.Splice(0, 0, cells);
        return walk;
    }

    public void Splice(int at, int removed, ReadOnlySpan<int> added)
    {
        if (Length + added.Length > _cells.Length)
            Array.Resize(ref _cells, 2 * (Length + added.Length));
        if (removed != added.Length)
            Array.Copy(_cells, at + removed, _cells, at + added.Length, Length - at - removed);
        added.CopyTo(_cells.AsSpan(at));
        Length += added.Length - removed;
    }
}

/// <summary>The worth of some walks, kept up to date cell by cell. The order of a walk's cells has no part in it.</summary>
internal interface IWalkScore
{
    double Value { get; }

    void Add(int walk, int cell);

    void Remove(int walk, int cell);

    int Visits(int cell);

    /// <summary>Roughly what is lost by dropping one visit.</summary>
    double Worth(int cell);

    /// <summary>Whether a walk, from an index on, keeps the rules that do depend on order.</summary>
    bool Allows(Walk[] walks, int walk, int from);
}

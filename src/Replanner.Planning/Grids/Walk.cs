namespace Replanner.Planning.Grids;

/// <summary>A route on a grid that is being changed. Its last cell never changes, nor do its first few.</summary>
/// <param name="fixedCount">How many cells at its beginning stay.</param>
/// <param name="maxLength">The most cells that it may have.</param>
/// <param name="home">Where it ends, and the one cell at which it may wait.</param>
internal sealed class Walk(int fixedCount, int maxLength, int home)
{
    private const int MaxInitialCapacity = 64;

    /// <summary>Room for the cells that a move adds before it drops others.</summary>
    private const int SpareCapacity = 8;

    private int[] _cells = new int[Math.Min(maxLength, MaxInitialCapacity) + SpareCapacity];

    public int Fixed => fixedCount;

    public int MaxLength => maxLength;

    public int Home => home;

    public int Length { get; private set; }

    public Span<int> Cells => _cells.AsSpan(0, Length);

    /// <summary>How many cells it could have between its fixed ones and its last.</summary>
    public int FreeLength => Length > fixedCount ? Math.Max(0, maxLength - fixedCount - 1) : 0;

    public int this[int index] => _cells[index];

    /// <summary>A new walk with the same limits and these cells.</summary>
    public Walk With(ReadOnlySpan<int> cells)
    {
        var walk = new Walk(fixedCount, maxLength, home);
        walk.Splice(0, 0, cells);
        return walk;
    }

    /// <summary>Replaces so many cells from an index on by others.</summary>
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

/// <summary>
/// The objective of some walks, kept up to date cell by cell. It does not depend on the cells' order.
/// </summary>
internal interface IWalkScore
{
    double Value { get; }

    void Add(int walk, int cell);

    void Remove(int walk, int cell);

    /// <summary>How often all walks together visit a cell.</summary>
    int Visits(int cell);

    /// <summary>Roughly what is lost by dropping one visit.</summary>
    double Worth(int cell);

    /// <summary>Whether a walk, from an index on, keeps the rules that do depend on order.</summary>
    bool Allows(Walk[] walks, int walk, int from);
}

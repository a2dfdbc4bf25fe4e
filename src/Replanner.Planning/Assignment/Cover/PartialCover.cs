namespace Replanner.Planning.Assignment.Cover;

/// <summary>Columns being chosen and dropped, with the rows that they cover.</summary>
internal sealed class PartialCover(SetCover cover)
{
    private readonly int[] _chosenInGroup = new int[cover.GroupLimits.Length];

    public List<int> Columns { get; } = [];

    /// <summary>For each row, how many of the columns cover it.</summary>
    public int[] TimesCovered { get; } = new int[cover.RowCount];

    public double Cost { get; private set; }

    /// <summary>Whether a column's group, if it has one, is still below its limit.</summary>
    public bool HasRoomFor(int column)
    {
        var group = cover.Columns[column].Group;
        return group == Column.NoGroup || _chosenInGroup[group] < cover.GroupLimits[group];
    }

    public void Add(int column)
    {
        Columns.Add(column);
        Count(cover.Columns[column], by: 1);
    }

    public void Remove(int column)
    {
        Columns.Remove(column);
        Count(cover.Columns[column], by: -1);
    }

    /// <summary>How many of a column's rows nothing covers yet.</summary>
    public int NewRows(int column)
    {
        var count = 0;
        foreach (var row in cover.Columns[column].Rows)
            count += TimesCovered[row] == 0 ? 1 : 0;
        return count;
    }

    /// <summary>Drops the columns that are not needed, the dearest first.</summary>
    public void RemoveRedundant()
    {
        var candidates = Columns.Where(IsRedundant).OrderByDescending(column => cover.Columns[column].Cost).ToList();
        HashSet<int> dropped = [];
        foreach (var column in candidates)
        {
            // Dropping an earlier one may have made this one necessary.
            if (IsRedundant(column) && dropped.Add(column))
                Count(cover.Columns[column], by: -1);
        }
        if (dropped.Count > 0)
            Columns.RemoveAll(dropped.Contains);
    }

    public CoverSolution ToSolution() => cover.SolutionOf([.. Columns]);

    private bool IsRedundant(int column) => Array.TrueForAll(cover.Columns[column].Rows, row => TimesCovered[row] > 1);

    private void Count(Column column, int by)
    {
        Cost += by * column.Cost;
        foreach (var row in column.Rows)
            TimesCovered[row] += by;
        if (column.HasGroup)
            _chosenInGroup[column.Group] += by;
    }
}

using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment.Cover;

/// <summary>A set of rows, at a cost. Of the columns in one group only so many may be chosen; -1 is no group.</summary>
internal sealed record Column(int[] Rows, double Cost, int Group = -1);

/// <summary>Some columns that cover every row, and a proven limit below which no cover costs.</summary>
internal sealed record CoverSolution(int[] Columns, double Cost, double? Bound = null)
{
    public bool IsOptimal => Bound >= Cost - FleetPlan.Noise(Cost);
}

/// <summary>Weighted set cover. Every row has a column that is in no group, so there always is a cover.</summary>
internal sealed class SetCover
{
    public SetCover(int rows, Column[] columns, int[] limits)
    {
        var holders = columns
            .Index()
            .SelectMany(column => column.Item.Rows.Select(row => (row, column.Index)))
            .ToLookup(entry => entry.row, entry => entry.Index);
        (Columns, Limits, Holders) = (
            columns,
            limits,
            [.. Enumerable.Range(0, rows).Select(row => holders[row].ToArray())]
        );
        (Size, HasWholeCosts) = (
            columns.Sum(column => 1.0 + column.Rows.Length),
            columns.All(column => double.IsInteger(column.Cost) && column.Cost < 1e9)
        );
    }

    public Column[] Columns { get; }

    /// <summary>By group.</summary>
    public int[] Limits { get; }

    /// <summary>For each row, the columns that cover it.</summary>
    public int[][] Holders { get; }

    /// <summary>Its entries.</summary>
    public double Size { get; }

    public bool HasWholeCosts { get; }

    /// <summary>By one of the assignment's planners; `auto` starts from a known cover, if there is one.</summary>
    public CoverSolution Solve(string planner, int[]? known, double work, ulong seed, Deadline deadline)
    {
        var greedy = CoverGreedy.Run(this);
        if (planner == "greedy" || Holders.Length == 0)
            return Holders.Length == 0 ? greedy with { Bound = 0 } : greedy;
        if (planner == "annealing")
        {
            return CoverAnnealing.Run(
                this,
                greedy,
                new Effort(Math.Min(work, 50 * Size), deadline),
                new SeededRandom(seed)
            );
        }

        var lagrangian = new LagrangianRelaxation(this);
        var best = lagrangian.Run(
            planner == FleetProblem.Auto && known is not null && Of(known).Cost < greedy.Cost ? Of(known) : greedy,
            planner == FleetProblem.Auto,
            new Effort(work / 2, deadline.Part(0.4))
        );
        if (planner == FleetProblem.Auto && !best.IsOptimal)
        {
            var (core, time) = (lagrangian.Core(best), deadline.Part(0.85));
            best = Chains.Best(
                seed,
                time,
                random =>
                    new RowWeightingSearch(this, core, random).Run(best, new Effort(Math.Min(work, 100 * Size), time)),
                choice => -choice.Cost
            );
        }
        return best.IsOptimal
            ? best
            : new AStar(this, lagrangian.Prices).Run(
                best,
                new Effort(planner == FleetProblem.Auto ? work / 10 : double.MaxValue, deadline)
            );
    }

    public CoverSolution Of(int[] columns) => new(columns, columns.Sum(column => Columns[column].Cost));

    /// <summary>With whole costs, no cover lies between two whole numbers.</summary>
    public double Rounded(double bound) => HasWholeCosts ? Math.Ceiling(bound - 1e-6) : bound;
}

/// <summary>Columns being chosen and dropped.</summary>
internal sealed class PartialCover(SetCover cover)
{
    private readonly int[] _used = new int[cover.Limits.Length];

    public List<int> Columns { get; } = [];

    /// <summary>How many of them cover each row.</summary>
    public int[] Times { get; } = new int[cover.Holders.Length];

    public double Cost { get; private set; }

    public bool HasRoomFor(int column) =>
        cover.Columns[column].Group is var group && (group < 0 || _used[group] < cover.Limits[group]);

    public void Add(int column)
    {
        Columns.Add(column);
        Count(cover.Columns[column], 1);
    }

    public void Remove(int column)
    {
        Columns.Remove(column);
        Count(cover.Columns[column], -1);
    }

    /// <summary>The rows that it would cover and that nothing covers yet.</summary>
    public int Fresh(int column)
    {
        var fresh = 0;
        foreach (var row in cover.Columns[column].Rows)
            fresh += Times[row] == 0 ? 1 : 0;
        return fresh;
    }

    /// <summary>Drops the columns that are not needed, the dearest first.</summary>
    public CoverSolution Trimmed()
    {
        foreach (
            var column in Columns
                .Where(IsSpare)
                .OrderByDescending(column => cover.Columns[column].Cost)
                .ToList()
                .Where(IsSpare)
        )
        {
            Remove(column);
        }

        return cover.Of([.. Columns]);
    }

    private bool IsSpare(int column) => Array.TrueForAll(cover.Columns[column].Rows, row => Times[row] > 1);

    private void Count(Column column, int by)
    {
        Cost += by * column.Cost;
        foreach (var row in column.Rows)
            Times[row] += by;
        if (column.Group >= 0)
            _used[column.Group] += by;
    }
}

using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment.Cover;

/// <summary>A set of rows, at a cost. Of the columns in one group only so many may be chosen.</summary>
internal sealed record Column(int[] Rows, double Cost, int Group = Column.NoGroup)
{
    public const int NoGroup = -1;

    public bool HasGroup => Group != NoGroup;
}

/// <summary>Some columns that cover every row, and a proven limit below which no cover costs.</summary>
internal sealed record CoverSolution(int[] Columns, double Cost, double? Bound = null)
{
    public bool IsOptimal => Bound >= Cost - FleetPlan.Noise(Cost);
}

/// <summary>Weighted set cover. Every row has a column that is in no group, so there always is a cover.</summary>
internal sealed class SetCover
{
    // Limits on each stage. Work is in the units of Effort, and shares are of the time left.
    private const double AnnealingWorkPerEntry = 50;
    private const double TotalToRelaxationWork = 2;
    private const double RelaxationTimeShare = 0.4;
    private const double LocalSearchWorkPerEntry = 100;
    private const double LocalSearchTimeShare = 0.85;
    private const double TotalToProofWork = 10;

    // What a stage takes before it first looks at the time, and the memory of one thread's local search.
    private const double StageWorkPerEntry = 0.1;
    private const double StageWorkPerRow = 1;
    private const double SearchBytesPerEntry = 20;

    // Bounds are rounded up only if all costs are whole and below this, and after allowing this rounding error.
    private const double MaxWholeCost = 1e9;
    private const double RoundingTolerance = 1e-6;

    private readonly bool _hasWholeCosts;

    public SetCover(int rows, Column[] columns, int[] limits)
    {
        Columns = columns;
        GroupLimits = limits;
        Size = columns.Sum(column => 1.0 + column.Rows.Length);
        _hasWholeCosts = columns.All(column => double.IsInteger(column.Cost) && column.Cost < MaxWholeCost);

        var counts = new int[rows];
        foreach (var column in columns)
        {
            foreach (var row in column.Rows)
                counts[row]++;
        }

        ColumnsOfRow = Array.ConvertAll(counts, count => new int[count]);
        for (var column = columns.Length - 1; column >= 0; column--)
        {
            foreach (var row in columns[column].Rows)
                ColumnsOfRow[row][--counts[row]] = column;
        }
    }

    public Column[] Columns { get; }

    /// <summary>For each group, how many of its columns may be chosen.</summary>
    public int[] GroupLimits { get; }

    /// <summary>For each row, the columns that cover it.</summary>
    public int[][] ColumnsOfRow { get; }

    public int RowCount => ColumnsOfRow.Length;

    /// <summary>The entries of the matrix, and one more for each column. Work is counted by it.</summary>
    public double Size { get; }

    /// <summary>
    /// Solves it with one of the assignment's planners. `auto` starts from a known cover, if there is one.
    /// </summary>
    public CoverSolution Solve(string planner, int[]? known, double work, ulong seed, Deadline deadline)
    {
        var greedy = CoverGreedy.Run(this);
        if (RowCount == 0)
            return greedy with { Bound = 0 };

        return planner switch
        {
            "greedy" => greedy,
            _ when !HasTimeForStage(deadline) => CheaperOf(greedy, known),
            "annealing" => Anneal(greedy, work, seed, deadline),
            FleetProblem.Auto => SolveAuto(CheaperOf(greedy, known), work, seed, deadline),
            _ => SolveByAStar(greedy, work, deadline),
        };
    }

    public CoverSolution SolutionOf(int[] columns) => new(columns, columns.Sum(column => Columns[column].Cost));

    /// <summary>With whole costs, no cover lies between two whole numbers.</summary>
    public double RoundUp(double bound) => _hasWholeCosts ? Math.Ceiling(bound - RoundingTolerance) : bound;

    /// <summary>The entries in all columns of a row, if those are of the mean size.</summary>
    public double EntriesAround(int row) => ColumnsOfRow[row].Length * Size / Columns.Length;

    private static Effort RelaxationEffort(double work, Deadline deadline) =>
        new(work / TotalToRelaxationWork, deadline.Part(RelaxationTimeShare));

    private bool HasTimeForStage(Deadline deadline) =>
        deadline.HasTimeFor(StageWorkPerEntry * Size + StageWorkPerRow * RowCount);

    private CoverSolution CheaperOf(CoverSolution greedy, int[]? known)
    {
        if (known is null)
            return greedy;
        var other = SolutionOf(known);
        return other.Cost < greedy.Cost ? other : greedy;
    }

    private CoverSolution Anneal(CoverSolution start, double work, ulong seed, Deadline deadline)
    {
        var effort = new Effort(Math.Min(work, AnnealingWorkPerEntry * Size), deadline);
        return new CoverAnnealing(this, new SeededRandom(seed)).Run(start, effort);
    }

    private CoverSolution SolveByAStar(CoverSolution start, double work, Deadline deadline)
    {
        var relaxation = new LagrangianRelaxation(this);
        var best = relaxation.Run(start, triesGreedy: false, RelaxationEffort(work, deadline));
        if (best.IsOptimal || !HasTimeForStage(deadline))
            return best;
        return new AStar(this, relaxation.Prices).Run(best, new Effort(double.MaxValue, deadline));
    }

    /// <summary>A Lagrangian bound, a local search among the columns that it favours, and a short A*.</summary>
    private CoverSolution SolveAuto(CoverSolution start, double work, ulong seed, Deadline deadline)
    {
        var relaxation = new LagrangianRelaxation(this);
        var bounded = relaxation.Run(start, triesGreedy: true, RelaxationEffort(work, deadline));
        if (bounded.IsOptimal || !HasTimeForStage(deadline))
            return bounded;

        var core = relaxation.CoreColumns(bounded);
        var searchWork = Math.Min(work, LocalSearchWorkPerEntry * Size);
        var searchTime = deadline.Part(LocalSearchTimeShare);
        var best = Chains.Best(
            seed,
            searchTime,
            random => new RowWeightingSearch(this, core, random).Run(bounded, new Effort(searchWork, searchTime)),
            solution => -solution.Cost,
            SearchBytesPerEntry * (Size + RowCount)
        );
        if (best.IsOptimal || !HasTimeForStage(deadline))
            return best;
        return new AStar(this, relaxation.Prices).Run(best, new Effort(work / TotalToProofWork, deadline));
    }
}

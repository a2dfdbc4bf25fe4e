namespace Replanner.Planning.Assignment.Cover;

/// <summary>
/// Best-first search over partial covers. The paper's heuristic can overestimate, so here it only orders equal
/// branches. The estimate is the sum of the uncovered rows' prices, lowered until no column costs less than its rows.
/// </summary>
internal sealed class AStar(SetCover cover, double[] prices)
{
    /// <summary>The search stops at so many nodes, which take about 200 MB.</summary>
    public const int MaxNodes = 2_000_000;
    private const int Root = 0;
    private const ulong StateHashSeed = 1;

    /// <summary>A node that could improve on the best cover by less than this share is not expanded.</summary>
    private const double MinImprovement = 1e-12;

    // The work that an expansion is counted as, beyond one unit of Effort.
    private const double RowsPerWork = 60;
    private const double EntriesPerWork = 500;

    private readonly double[] _prices = MakeAdmissible(cover, [.. prices]);

    /// <summary>The search branches on the uncovered row with the fewest columns.</summary>
    private readonly int[] _branchingOrder =
    [
        .. Enumerable.Range(0, cover.RowCount).OrderBy(row => cover.ColumnsOfRow[row].Length),
    ];
    private readonly List<Node> _nodes = [new Node(Parent: -1, Column: -1, Cost: 0)];
    private readonly PriorityQueue<int, (double Estimate, double CostPerNewRow)> _open = new();

    /// <summary>
    /// Returns the best cover with its proven bound, which is its cost if the search came to its end.
    /// </summary>
    public CoverSolution Run(CoverSolution best, Effort effort)
    {
        var leastCostOfState = new Dictionary<ulong, double>();
        var work = 0.0;
        _open.Enqueue(Root, (_prices.Sum(), 0));
        while (_open.TryDequeue(out var node, out var priority))
        {
            var bound = cover.RoundUp(priority.Estimate);
            if (bound >= best.Cost * (1 - MinImprovement))
                break;
            if (_nodes.Count > MaxNodes || effort.Progress(work) >= 1)
                return best with { Bound = Math.Max(best.Bound ?? 0, bound) };

            var chosen = ColumnsAt(node);
            if (NextUncoveredRow(chosen) is not { } row)
            {
                var optimum = chosen.ToSolution();
                return optimum with { Bound = optimum.Cost };
            }

            work += 1 + cover.RowCount / RowsPerWork + cover.EntriesAround(row) / EntriesPerWork;
            var state = StateHash(chosen);
            if (leastCostOfState.GetValueOrDefault(state, double.PositiveInfinity) <= _nodes[node].Cost)
                continue;
            leastCostOfState[state] = _nodes[node].Cost;
            Expand(node, chosen, row, priority.Estimate, best.Cost);
        }
        return best with { Bound = best.Cost };
    }

    /// <summary>
    /// Scales prices down until no column costs less than its rows, then raises each as far as that allows.
    /// </summary>
    private static double[] MakeAdmissible(SetCover cover, double[] prices)
    {
        foreach (var column in cover.Columns)
        {
            var sum = column.Rows.Sum(row => prices[row]);
            if (sum > column.Cost)
            {
                foreach (var row in column.Rows)
                    prices[row] *= column.Cost / sum;
            }
        }

        double[] slack = [.. cover.Columns.Select(column => column.Cost - column.Rows.Sum(row => prices[row]))];
        foreach (var (row, columns) in cover.ColumnsOfRow.Index())
        {
            var rise = Math.Max(0, columns.Min(column => slack[column]));
            prices[row] += rise;
            foreach (var column in columns)
                slack[column] -= rise;
        }
        return prices;
    }

    private PartialCover ColumnsAt(int node)
    {
        var chosen = new PartialCover(cover);
        for (var at = node; at != Root; at = _nodes[at].Parent)
            chosen.Add(_nodes[at].Column);
        return chosen;
    }

    private int? NextUncoveredRow(PartialCover chosen)
    {
        foreach (var row in _branchingOrder)
        {
            if (chosen.TimesCovered[row] == 0)
                return row;
        }
        return null;
    }

    /// <summary>
    /// Two nodes have the same future if they cover the same rows and use as many columns of each group.
    /// </summary>
    private ulong StateHash(PartialCover chosen)
    {
        ulong hash = 0;
        for (var row = 0; row < cover.RowCount; row++)
        {
            if (chosen.TimesCovered[row] > 0)
                hash += SeededRandom.Derive(StateHashSeed, row);
        }

        // A group's complement is negative, so it hashes apart from every row.
        foreach (var column in chosen.Columns)
        {
            if (cover.Columns[column].HasGroup)
                hash += SeededRandom.Derive(StateHashSeed, ~cover.Columns[column].Group);
        }
        return hash;
    }

    /// <summary>Opens a child for each column of a row that could lead to a cheaper cover.</summary>
    private void Expand(int node, PartialCover chosen, int branchRow, double nodeEstimate, double costToBeat)
    {
        foreach (var index in cover.ColumnsOfRow[branchRow])
        {
            if (!chosen.HasRoomFor(index))
                continue;

            var column = cover.Columns[index];
            var estimate = nodeEstimate + column.Cost;
            foreach (var row in column.Rows)
                estimate -= chosen.TimesCovered[row] == 0 ? _prices[row] : 0;
            if (cover.RoundUp(estimate) >= costToBeat)
                continue;

            _open.Enqueue(_nodes.Count, (estimate, column.Cost / chosen.NewRows(index)));
            _nodes.Add(new Node(node, index, _nodes[node].Cost + column.Cost));
        }
    }

    /// <summary>A partial cover: its parent's columns and one more, and the cost of them all.</summary>
    private readonly record struct Node(int Parent, int Column, double Cost);
}

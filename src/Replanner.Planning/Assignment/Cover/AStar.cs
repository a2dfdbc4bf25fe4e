namespace Replanner.Planning.Assignment.Cover;

/// <summary>
/// Best-first search over partial covers. The paper's heuristic can overestimate, so here it only orders equal branches: the estimate is the sum
/// of the uncovered rows' prices, lowered until no column costs less than its rows. It stops at a fixed number of states, about 200 MB.
/// </summary>
internal sealed class AStar(SetCover cover, double[] prices)
{
    private const int MostStates = 2_000_000;

    private readonly double[] _price = Admissible(cover, [.. prices]);
    private readonly int[] _rowsByChoice =
    [
        .. Enumerable.Range(0, prices.Length).OrderBy(row => cover.Holders[row].Length),
    ];

    /// <summary>Returns the best cover with the bound that has been proven, which is its cost if the search came to its end.</summary>
    public CoverSolution Run(CoverSolution best, Effort effort)
    {
        List<(int Parent, int Column, double Cost)> states = [(-1, -1, 0)];
        var (open, cheapest, work) = (
            new PriorityQueue<int, (double Estimate, double CostPerSite)>([(0, (_price.Sum(), 0))]),
            new Dictionary<ulong, double>(),
            0.0
        );
        while (open.TryDequeue(out var index, out var rank) && cover.Rounded(rank.Estimate) < best.Cost * (1 - 1e-12))
        {
            if (states.Count > MostStates || effort.Progress(work) >= 1)
                return best with { Bound = Math.Max(best.Bound ?? 0, cover.Rounded(rank.Estimate)) };
            var (chosen, cost) = (new PartialCover(cover), states[index].Cost);
            for (var state = states[index]; state.Parent >= 0; state = states[state.Parent])
                chosen.Add(state.Column);
            if (Array.Find(_rowsByChoice, row => chosen.Times[row] == 0) is var next && chosen.Times[next] > 0)
                return cover.Of([.. chosen.Columns]) is var found ? found with { Bound = found.Cost } : best;

            var key = chosen
                .Times.Index()
                .Where(row => row.Item > 0)
                .Select(row => row.Index)
                .Concat(chosen.Columns.Select(column => ~cover.Columns[column].Group).Where(group => group < 0))
                .Aggregate(0ul, (sum, part) => sum + SeededRandom.Derive(1, part));
            work +=
                1 + chosen.Times.Length / 60.0 + cover.Holders[next].Length * cover.Size / cover.Columns.Length / 500;
            if (cheapest.GetValueOrDefault(key, double.PositiveInfinity) <= cost)
                continue;
            cheapest[key] = cost;
            foreach (var column in cover.Holders[next].Where(chosen.HasRoomFor))
            {
                var estimate = rank.Estimate + cover.Columns[column].Cost;
                foreach (var row in cover.Columns[column].Rows)
                    estimate -= chosen.Times[row] == 0 ? _price[row] : 0;
                if (cover.Rounded(estimate) >= best.Cost)
                    continue;
                open.Enqueue(states.Count, (estimate, cover.Columns[column].Cost / chosen.Fresh(column)));
                states.Add((index, column, cost + cover.Columns[column].Cost));
            }
        }
        return best with { Bound = best.Cost };
    }

    private static double[] Admissible(SetCover cover, double[] prices)
    {
        foreach (var column in cover.Columns)
        {
            if (column.Rows.Sum(row => prices[row]) is var sum && sum > column.Cost)
                Array.ForEach(column.Rows, row => prices[row] *= column.Cost / sum);
        }
        double[] slack = [.. cover.Columns.Select(column => column.Cost - column.Rows.Sum(row => prices[row]))];
        foreach (var (row, holders) in cover.Holders.Index())
        {
            var rise = Math.Max(0, holders.Min(column => slack[column]));
            prices[row] += rise;
            Array.ForEach(holders, column => slack[column] -= rise);
        }
        return prices;
    }
}

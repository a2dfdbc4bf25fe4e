namespace Replanner.Planning.Assignment.Cover;

internal static class CoverGreedy
{
    /// <summary>
    /// Takes the column with the least cost for each new row until all are covered. With prices, a column's cost is
    /// reduced by those of its new rows.
    /// </summary>
    public static CoverSolution Run(SetCover cover, double[]? prices = null)
    {
        var chosen = new PartialCover(cover);
        var queue = new PriorityQueue<int, double>(
            Enumerable
                .Range(0, cover.Columns.Length)
                .Select(column => (column, Score(cover.Columns[column], chosen, prices)))
        );

        var uncovered = cover.RowCount;
        while (uncovered > 0 && queue.TryDequeue(out var column, out var queuedScore))
        {
            if (!chosen.HasRoomFor(column))
                continue;
            var score = Score(cover.Columns[column], chosen, prices);
            if (double.IsInfinity(score))
                continue;

            // Scores only rise, so one that has not risen since it was queued is the least.
            if (score > queuedScore)
            {
                queue.Enqueue(column, score);
                continue;
            }
            uncovered -= chosen.NewRows(column);
            chosen.Add(column);
        }

        chosen.RemoveRedundant();
        return chosen.ToSolution();
    }

    /// <summary>
    /// Lower is better, and more new rows make it lower whatever the cost's sign. Infinite with none.
    /// </summary>
    private static double Score(Column column, PartialCover chosen, double[]? prices)
    {
        var cost = column.Cost;
        var newRows = 0;
        foreach (var row in column.Rows)
        {
            if (chosen.TimesCovered[row] == 0)
            {
                cost -= prices?[row] ?? 0;
                newRows++;
            }
        }

        if (newRows == 0)
            return double.PositiveInfinity;
        return cost > 0 ? cost / newRows : cost * newRows;
    }
}

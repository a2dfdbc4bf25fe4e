namespace Replanner.Planning.Assignment.Cover;

internal static class CoverGreedy
{
    /// <summary>Takes the column with the least cost for each fresh row until all are covered. With prices, the cost is what it exceeds its fresh rows' by.</summary>
    public static CoverSolution Run(SetCover cover, double[]? prices = null)
    {
        var chosen = new PartialCover(cover);
        double Score(int column)
        {
            var (cost, fresh) = (cover.Columns[column].Cost, 0);
            foreach (var row in cover.Columns[column].Rows)
                (cost, fresh) = chosen.Times[row] > 0 ? (cost, fresh) : (cost - (prices?[row] ?? 0), fresh + 1);
            return fresh == 0 ? double.PositiveInfinity
                : cost > 0 ? cost / fresh
                : cost * fresh;
        }

        // Scores only rise, so one that is still the least after a recount is the least.
        var queue = new PriorityQueue<int, double>(
            Enumerable.Range(0, cover.Columns.Length).Select(column => (column, Score(column)))
        );
        for (var uncovered = cover.Holders.Length; uncovered > 0 && queue.TryDequeue(out var column, out var known); )
        {
            if (!chosen.HasRoomFor(column) || Score(column) is var score && double.IsInfinity(score))
                continue;
            if (score > known)
            {
                queue.Enqueue(column, score);
                continue;
            }
            uncovered -= chosen.Fresh(column);
            chosen.Add(column);
        }
        return chosen.Trimmed();
    }
}

namespace Replanner.Planning.Assignment.Cover;

/// <summary>The paper names simulated annealing and leaves its section empty. Ours drops a few columns, and covers their rows again with a noisy greedy rule.</summary>
internal static class CoverAnnealing
{
    private const int MostDropped = 4;
    private const double Noise = 0.5,
        Cooling = 0.02;

    public static CoverSolution Run(SetCover cover, CoverSolution start, Effort effort, SeededRandom random)
    {
        var (chosen, current, best, work) = (new PartialCover(cover), start, start, 0.0);
        Array.ForEach(start.Columns, chosen.Add);
        var heat =
            0.3
            * start.Columns.Select(column => cover.Columns[column].Cost).Order().ElementAt(start.Columns.Length / 2);
        while (effort.Progress(work) is < 1 and var progress)
        {
            List<int> rows = [];
            for (var drops = Math.Min(chosen.Columns.Count, 1 + random.Next(MostDropped)); drops > 0; drops--)
            {
                var column = chosen.Columns[random.Next(chosen.Columns.Count)];
                chosen.Remove(column);
                rows.AddRange(cover.Columns[column].Rows);
            }
            foreach (var row in rows.OrderBy(_ => random.NextShare()).Where(row => chosen.Times[row] == 0))
            {
                chosen.Add(
                    cover
                        .Holders[row]
                        .Where(chosen.HasRoomFor)
                        .MinBy(column =>
                            cover.Columns[column].Cost / chosen.Fresh(column) * (1 + Noise * random.NextShare())
                        )
                );
                work += cover.Holders[row].Length * cover.Size / cover.Columns.Length / 600;
            }

            var changed = chosen.Trimmed();
            (best, work) = (changed.Cost < best.Cost ? changed : best, work + 3 + changed.Columns.Length / 10.0);
            if (random.Accepts(current.Cost - changed.Cost, heat * Math.Pow(Cooling, progress)))
                current = changed;
            Array.ForEach([.. changed.Columns.Except(current.Columns)], chosen.Remove);
            Array.ForEach([.. current.Columns.Except(changed.Columns)], chosen.Add);
        }
        return best;
    }
}

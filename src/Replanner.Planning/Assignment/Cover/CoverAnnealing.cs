namespace Replanner.Planning.Assignment.Cover;

/// <summary>
/// The paper names simulated annealing and leaves its section empty. Ours drops a few columns, and covers their rows
/// again with a noisy greedy rule.
/// </summary>
internal sealed class CoverAnnealing(SetCover cover, SeededRandom random)
{
    private const int MaxDropped = 4;

    /// <summary>The greedy rule raises each column's score at random by up to this share.</summary>
    private const double Noise = 0.5;

    /// <summary>The first temperature, as a share of the median cost of the starting columns.</summary>
    private const double Heat = 0.3;

    /// <summary>The last temperature over the first.</summary>
    private const double Cooling = 0.02;

    // The work that each step is counted as, in the units of Effort.
    private const double MoveBaseWork = 3;
    private const double ColumnsPerWork = 10;
    private const double EntriesPerWork = 600;

    private readonly PartialCover _chosen = new(cover);
    private double _work;

    public CoverSolution Run(CoverSolution start, Effort effort)
    {
        Array.ForEach(start.Columns, _chosen.Add);
        var costs = start.Columns.Select(column => cover.Columns[column].Cost);
        var firstTemperature = Heat * costs.Order().ElementAt(start.Columns.Length / 2);

        var current = start;
        var best = start;
        for (var progress = effort.Progress(_work); progress < 1; progress = effort.Progress(_work))
        {
            CoverAgain(DropRandomColumns());
            _chosen.RemoveRedundant();
            var candidate = _chosen.ToSolution();
            _work = _work + MoveBaseWork + candidate.Columns.Length / ColumnsPerWork;

            if (candidate.Cost < best.Cost)
                best = candidate;
            if (random.Accepts(current.Cost - candidate.Cost, firstTemperature * Math.Pow(Cooling, progress)))
                current = candidate;
            else
                Undo(candidate, current);
        }
        return best;
    }

    /// <summary>Returns the rows of the dropped columns.</summary>
    private List<int> DropRandomColumns()
    {
        List<int> rows = [];
        var count = Math.Min(_chosen.Columns.Count, 1 + random.Next(MaxDropped));
        for (var i = 0; i < count; i++)
        {
            var column = _chosen.Columns[random.Next(_chosen.Columns.Count)];
            _chosen.Remove(column);
            rows.AddRange(cover.Columns[column].Rows);
        }
        return rows;
    }

    private void CoverAgain(List<int> rows)
    {
        foreach (var row in rows.OrderBy(_ => random.NextShare()))
        {
            if (_chosen.TimesCovered[row] > 0)
                continue;
            _chosen.Add(cover.ColumnsOfRow[row].Where(_chosen.HasRoomFor).MinBy(NoisyScore));
            _work += cover.EntriesAround(row) / EntriesPerWork;
        }
    }

    private double NoisyScore(int column) =>
        cover.Columns[column].Cost / _chosen.NewRows(column) * (1 + Noise * random.NextShare());

    private void Undo(CoverSolution rejected, CoverSolution current)
    {
        foreach (var column in rejected.Columns.Except(current.Columns))
            _chosen.Remove(column);
        foreach (var column in current.Columns.Except(rejected.Columns))
            _chosen.Add(column);
    }
}

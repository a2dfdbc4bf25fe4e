namespace Replanner.Planning.Assignment.Cover;

/// <summary>
/// Local search among some columns, always a little cheaper than the best cover. A row grows heavier for as long as it is uncovered,
/// until the search gives up other rows for it.
/// </summary>
internal sealed class RowWeightingSearch(SetCover cover, int[] core, SeededRandom random)
{
    private readonly PartialCover _chosen = new(cover);
    private readonly int[][] _holders = core.ToHashSet() is var kept
        ? Array.ConvertAll(cover.Holders, holders => Array.FindAll(holders, kept.Contains))
        : [];
    private readonly long[] _weight = [.. cover.Holders.Select(_ => 1L)];
    private readonly List<int> _uncovered = [.. Enumerable.Range(0, cover.Holders.Length)];

    // For a chosen column the weight that only it covers, and for any other the uncovered weight that it would.
    private readonly long[] _score = [.. cover.Columns.Select(column => (long)column.Rows.Length)];
    private readonly long[] _changedAt = new long[cover.Columns.Length];
    private readonly bool[] _isChosen = new bool[cover.Columns.Length];
    private long _step = 10;
    private double _work;

    public CoverSolution Run(CoverSolution best, Effort effort)
    {
        Array.ForEach(best.Columns, column => Flip(column));
        for (
            var added = -1;
            !best.IsOptimal && (++_step % 64 != 0 || effort.Progress(_work) < 1);
            _work += 0.3 + _chosen.Columns.Count / 400.0
        )
        {
            while (_chosen.Cost > best.Cost * (1 - 1e-9) && _chosen.Columns.Count > 0)
                Flip(Pick(_chosen.Columns, column => column != added || _chosen.Columns.Count == 1, -1));
            if (_uncovered.Count == 0)
            {
                best = cover.Of([.. _chosen.Columns]) with { Bound = best.Bound };
                continue;
            }

            foreach (var row in _uncovered)
            {
                _weight[row]++;
                foreach (var column in _holders[row])
                    _score[column]++;
            }
            var holders = _holders[_uncovered[random.Next(_uncovered.Count)]];
            added = Pick(holders, column => _step - _changedAt[column] > 2, 1) is >= 0 and var rested
                ? rested
                : random.Pick(holders);
            if (!_chosen.HasRoomFor(added))
                Flip(Pick(_chosen.Columns, column => cover.Columns[column].Group == cover.Columns[added].Group, -1));
            Flip(added);
        }
        return best;
    }

    /// <summary>The column with the most, or the least, score for its cost; of equals the one that has rested longest.</summary>
    private int Pick(IReadOnlyList<int> columns, Func<int, bool> isAllowed, int sign)
    {
        var (best, most) = (-1, double.NegativeInfinity);
        for (var i = 0; i < columns.Count; i++)
        {
            var column = columns[i];
            var worth = sign * _score[column] / (cover.Columns[column].Cost + 1e-12);
            if ((worth > most || (worth == most && _changedAt[column] < _changedAt[best])) && isAllowed(column))
                (best, most) = (column, worth);
        }
        return best;
    }

    private void Flip(int column)
    {
        var (isAdded, times) = (_isChosen[column] = !_isChosen[column], _chosen.Times);
        if (isAdded)
            _chosen.Add(column);
        else
            _chosen.Remove(column);
        _changedAt[column] = _step;
        foreach (var row in cover.Columns[column].Rows)
        {
            // The others that cover it: with none, all that could are affected, and with one, that one.
            var (others, change) = (times[row] - (isAdded ? 1 : 0), isAdded ? -_weight[row] : _weight[row]);
            if (others > 1)
                continue;
            foreach (var other in _holders[row])
                _score[other] += other != column && (others == 0 || _isChosen[other]) ? change : 0;
            _work += _holders[row].Length / 700.0;
            if (others == 0 && isAdded)
                _uncovered.Remove(row);
            else if (others == 0)
                _uncovered.Add(row);
        }
    }
}

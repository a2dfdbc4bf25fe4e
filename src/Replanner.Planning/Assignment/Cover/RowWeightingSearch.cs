namespace Replanner.Planning.Assignment.Cover;

/// <summary>
/// Local search among some core columns, whose choice is always a little cheaper than the best cover. A row grows
/// heavier for as long as it is uncovered, until the search gives up other rows for it.
/// </summary>
internal sealed class RowWeightingSearch(SetCover cover, int[] core, SeededRandom random)
{
    private const int None = -1;

    /// <summary>For so many steps after it was dropped, a column is added again only if no other can be.</summary>
    private const int TabuSteps = 2;

    /// <summary>Later than <see cref="TabuSteps"/>, so that a column that has never changed is not tabu.</summary>
    private const int FirstStep = 10;
    private const int StepsPerProgressCheck = 64;

    /// <summary>
    /// In a cover of more entries than this, one step may be long, and the progress is checked at each.
    /// </summary>
    private const double LargeSize = 2e5;

    /// <summary>The share by which the choice is kept cheaper than the best cover.</summary>
    private const double MinImprovement = 1e-9;

    /// <summary>Added to a cost before dividing by it, since a column may be free.</summary>
    private const double TinyCost = 1e-12;

    // The work that each step is counted as, in the units of Effort.
    private const double StepBaseWork = 0.3;
    private const double ChosenColumnsPerWork = 400;
    private const double ScoreUpdatesPerWork = 700;

    private readonly PartialCover _chosen = new(cover);
    private readonly int[][] _coreColumnsOfRow = RestrictToCore(cover, core);
    private readonly long[] _rowWeights = [.. Enumerable.Repeat(1L, cover.RowCount)];

    /// <summary>The search begins with a whole cover, so this begins empty.</summary>
    private readonly List<int> _uncovered = [];

    /// <summary>
    /// For a chosen column the weight that only it covers; for any other, the uncovered weight it would.
    /// </summary>
    private readonly long[] _scores = [.. cover.Columns.Select(column => (long)column.Rows.Length)];

    /// <summary>By column: the step at which it was last added or dropped.</summary>
    private readonly long[] _changedAt = new long[cover.Columns.Length];
    private readonly bool[] _isChosen = new bool[cover.Columns.Length];
    private long _step = FirstStep;
    private int _lastAdded = None;
    private double _work;

    public CoverSolution Run(CoverSolution best, Effort effort)
    {
        Array.ForEach(best.Columns, Flip);
        while (!best.IsOptimal)
        {
            _step++;
            if ((_step % StepsPerProgressCheck == 0 || cover.Size > LargeSize) && effort.Progress(_work) >= 1)
                break;

            if (!TryDropUntilCheaperThan(best.Cost, effort))
                break;
            if (_uncovered.Count == 0)
            {
                best = _chosen.ToSolution() with { Bound = best.Bound };
            }
            else
            {
                RaiseUncoveredWeights();
                CoverRow(_uncovered[random.Next(_uncovered.Count)]);
            }
            _work += StepBaseWork + _chosen.Columns.Count / ChosenColumnsPerWork;
        }
        return best;
    }

    private static int[][] RestrictToCore(SetCover cover, int[] core)
    {
        var isInCore = new bool[cover.Columns.Length];
        foreach (var column in core)
            isInCore[column] = true;
        return Array.ConvertAll(cover.ColumnsOfRow, columns => Array.FindAll(columns, column => isInCore[column]));
    }

    /// <summary>False if the effort ran out. One dear column may have to make room by dropping thousands.</summary>
    private bool TryDropUntilCheaperThan(double cost, Effort effort)
    {
        for (var drops = 1; _chosen.Cost > cost * (1 - MinImprovement) && _chosen.Columns.Count > 0; drops++)
        {
            if (drops % StepsPerProgressCheck == 0 && effort.Progress(_work) >= 1)
                return false;
            var spared = _chosen.Columns.Count > 1 ? _lastAdded : None;
            Flip(BestToDrop(spared, onlyGroup: null));
        }
        return true;
    }

    private void RaiseUncoveredWeights()
    {
        foreach (var row in _uncovered)
        {
            _rowWeights[row]++;
            foreach (var column in _coreColumnsOfRow[row])
                _scores[column]++;
        }
    }

    /// <summary>Adds a row's best column that is not tabu, in place of another if its group is full.</summary>
    private void CoverRow(int row)
    {
        var columns = _coreColumnsOfRow[row];
        _lastAdded = BestToAdd(columns);
        if (_lastAdded == None)
            _lastAdded = random.Pick(columns);

        if (!_chosen.HasRoomFor(_lastAdded))
            Flip(BestToDrop(spared: None, onlyGroup: cover.Columns[_lastAdded].Group));
        Flip(_lastAdded);
    }

    /// <summary>Of the columns that are not tabu, the one with the most score for its cost.</summary>
    private int BestToAdd(int[] columns)
    {
        var best = None;
        var most = double.NegativeInfinity;
        foreach (var column in columns)
        {
            var worth = ScorePerCost(column);
            var isBetter = worth > most || (worth == most && HasRestedLonger(column, best));
            if (isBetter && _step - _changedAt[column] > TabuSteps)
            {
                best = column;
                most = worth;
            }
        }
        return best;
    }

    /// <summary>The chosen column with the least score for its cost.</summary>
    private int BestToDrop(int spared, int? onlyGroup)
    {
        var best = None;
        var least = double.PositiveInfinity;
        foreach (var column in _chosen.Columns)
        {
            if (column == spared || (onlyGroup is not null && cover.Columns[column].Group != onlyGroup))
                continue;
            var worth = ScorePerCost(column);
            if (worth < least || (worth == least && HasRestedLonger(column, best)))
            {
                best = column;
                least = worth;
            }
        }
        return best;
    }

    private double ScorePerCost(int column) => _scores[column] / (cover.Columns[column].Cost + TinyCost);

    private bool HasRestedLonger(int column, int other) => _changedAt[column] < _changedAt[other];

    /// <summary>Adds a column or drops it, and updates the scores of those that share a row with it.</summary>
    private void Flip(int column)
    {
        var isAdded = !_isChosen[column];
        _isChosen[column] = isAdded;
        _changedAt[column] = _step;
        if (isAdded)
            _chosen.Add(column);
        else
            _chosen.Remove(column);

        var timesCovered = _chosen.TimesCovered;
        foreach (var row in cover.Columns[column].Rows)
        {
            // If no other chosen column covers the row, the scores of all that could are affected. If one does, only
            // its score is, and if more do, none.
            var othersCovering = timesCovered[row] - (isAdded ? 1 : 0);
            if (othersCovering > 1)
                continue;

            var change = isAdded ? -_rowWeights[row] : _rowWeights[row];
            foreach (var other in _coreColumnsOfRow[row])
            {
                if (other != column && (othersCovering == 0 || _isChosen[other]))
                    _scores[other] += change;
            }
            _work += _coreColumnsOfRow[row].Length / ScoreUpdatesPerWork;

            if (othersCovering == 0 && !isAdded)
                _uncovered.Add(row);
        }
        if (isAdded)
            ForgetCoveredRows();
    }

    private void ForgetCoveredRows()
    {
        var kept = 0;
        for (var i = 0; i < _uncovered.Count; i++)
        {
            if (_chosen.TimesCovered[_uncovered[i]] == 0)
                _uncovered[kept++] = _uncovered[i];
        }
        _uncovered.RemoveRange(kept, _uncovered.Count - kept);
    }
}

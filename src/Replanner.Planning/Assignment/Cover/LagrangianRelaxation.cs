using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment.Cover;

/// <summary>
/// Gives each row a price in place of its constraint. Any prices prove a bound; subgradient steps bring it near that of
/// the linear program.
/// </summary>
internal sealed class LagrangianRelaxation(SetCover cover)
{
    // The step size is halved after so many rounds without a better bound, and the search ends at the least.
    private const int Patience = 20;
    private const double FirstStepSize = 2;
    private const double MinStepSize = 0.002;

    /// <summary>A bound counts as better if it is so by this share.</summary>
    private const double MinImprovement = 1e-9;

    // A step aims at the best cover's cost, but at no more than this factor on the bound, plus a little for a bound of
    // zero. A cover that has to leave a row to its dear last resort would otherwise make the steps far too long.
    private const double MaxTargetFactor = 1.5;
    private const double MinTarget = 1e-9;

    private const int RoundsPerGreedy = 25;

    // The core has each row's best columns, and the best of all columns, so many of each for a row.
    private const int OwnCoreColumnsPerRow = 6;
    private const int SharedCoreColumnsPerRow = 2;

    // The work that each step is counted as, in the units of Effort.
    private const double RoundEntriesPerWork = 1500;
    private const double GreedyEntriesPerWork = 200;

    /// <summary>By column: its cost less its rows' prices.</summary>
    private readonly double[] _reducedCosts = new double[cover.Columns.Length];

    /// <summary>By row: the prices of the best bound so far.</summary>
    public double[] Prices { get; private set; } =
    [
        .. cover.ColumnsOfRow.Select(columns =>
            columns.Min(column => cover.Columns[column].Cost / cover.Columns[column].Rows.Length)
        ),
    ];

    /// <summary>Returns the cover with its bound, or a better one that the prices led the greedy rule to.</summary>
    public CoverSolution Run(CoverSolution best, bool triesGreedy, Effort effort)
    {
        var prices = Prices.ToArray();
        var subgradient = new int[prices.Length];
        var bound = 0.0;
        var stepSize = FirstStepSize;
        var failures = 0;
        var work = 0.0;
        for (var round = 0; stepSize > MinStepSize && LeavesGap(bound, best); round++)
        {
            if (round > 0 && effort.Progress(work) >= 1)
                break;

            var value = SolveRelaxed(prices, subgradient);
            if (value > bound + MinImprovement * Math.Abs(bound))
            {
                bound = value;
                Prices = [.. prices];
                failures = 0;
            }
            else
            {
                failures++;
                if (failures % Patience == 0)
                    stepSize /= 2;
            }

            if (triesGreedy && (round + 1) % RoundsPerGreedy == 0)
            {
                var found = CoverGreedy.Run(cover, prices);
                if (found.Cost < best.Cost)
                    best = found;
                work += cover.Size / GreedyEntriesPerWork;
            }

            var target = Math.Min(best.Cost, MaxTargetFactor * bound + MinTarget);
            MovePrices(prices, subgradient, stepSize * (target - value));
            work += cover.Size / RoundEntriesPerWork;
        }
        return best with { Bound = Math.Min(best.Cost, cover.RoundUp(bound)) };
    }

    /// <summary>
    /// The columns with the least reduced costs, for each row and overall, and those of a known cover.
    /// </summary>
    public int[] CoreColumns(CoverSolution known)
    {
        IEnumerable<int> Cheapest(IEnumerable<int> columns, int count) =>
            columns.OrderBy(column => _reducedCosts[column]).Take(count);

        SolveRelaxed(Prices, new int[Prices.Length]);
        var byRow = cover.ColumnsOfRow.SelectMany(columns => Cheapest(columns, OwnCoreColumnsPerRow));
        var overall = Cheapest(Enumerable.Range(0, cover.Columns.Length), SharedCoreColumnsPerRow * cover.RowCount);
        return [.. byRow.Union(overall).Union(known.Columns)];
    }

    /// <summary>One subgradient step: an uncovered row's price rises, and that of one covered twice falls.</summary>
    private static void MovePrices(double[] prices, int[] subgradient, double wantedIncrease)
    {
        var squaredNorm = 0.0;
        for (var row = 0; row < prices.Length; row++)
        {
            var isStuckAtZero = prices[row] == 0 && subgradient[row] < 0;
            if (!isStuckAtZero)
                squaredNorm += (double)subgradient[row] * subgradient[row];
        }

        var step = wantedIncrease / Math.Max(1, squaredNorm);
        for (var row = 0; row < prices.Length; row++)
            prices[row] = Math.Max(0, prices[row] + step * subgradient[row]);
    }

    private bool LeavesGap(double bound, CoverSolution best) =>
        cover.RoundUp(bound) < best.Cost - FleetPlan.Noise(best.Cost);

    /// <summary>
    /// Takes the columns of negative reduced cost, as far as their groups allow. Returns the bound that this proves,
    /// and fills in the subgradient.
    /// </summary>
    private double SolveRelaxed(double[] prices, int[] subgradient)
    {
        List<int> worthwhile = [];
        for (var column = 0; column < _reducedCosts.Length; column++)
        {
            var reducedCost = cover.Columns[column].Cost;
            foreach (var row in cover.Columns[column].Rows)
                reducedCost -= prices[row];
            _reducedCosts[column] = reducedCost;
            if (reducedCost < 0)
                worthwhile.Add(column);
        }
        if (cover.GroupLimits.Length > 0)
            worthwhile.Sort((a, b) => _reducedCosts[a].CompareTo(_reducedCosts[b]));

        var value = prices.Sum();
        var chosen = new PartialCover(cover);
        foreach (var column in worthwhile)
        {
            if (!chosen.HasRoomFor(column))
                continue;
            chosen.Add(column);
            value += _reducedCosts[column];
        }

        for (var row = 0; row < subgradient.Length; row++)
            subgradient[row] = 1 - chosen.TimesCovered[row];
        return value;
    }
}

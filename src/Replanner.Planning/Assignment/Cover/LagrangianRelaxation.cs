namespace Replanner.Planning.Assignment.Cover;

/// <summary>Gives each row a price in place of its constraint. Any prices prove a bound; subgradient steps bring it near that of the linear program.</summary>
internal sealed class LagrangianRelaxation(SetCover cover)
{
    private const int Patience = 20,
        RoundsPerGreedy = 25,
        CorePerRow = 6;

    private readonly double[] _reduced = new double[cover.Columns.Length];

    /// <summary>The best so far.</summary>
    public double[] Prices { get; private set; } =
    [
        .. cover.Holders.Select(holders =>
            holders.Min(column => cover.Columns[column].Cost / cover.Columns[column].Rows.Length)
        ),
    ];

    /// <summary>Returns the cover with its bound, or a better one that the prices led the greedy rule to.</summary>
    public CoverSolution Run(CoverSolution best, bool triesGreedy, Effort effort)
    {
        var (prices, slopes, bound, stride, work) = (Prices.ToArray(), new int[Prices.Length], 0.0, 2.0, 0.0);
        for (
            var (round, failures) = (0, 0);
            stride > 0.002
                && cover.Rounded(bound) < best.Cost - Fleet.FleetPlan.Noise(best.Cost)
                && (round == 0 || effort.Progress(work) < 1);
            round++, work += cover.Size / 1500
        )
        {
            var value = Relax(prices, slopes);
            if (value > bound + 1e-9 * Math.Abs(bound))
                (bound, Prices, failures) = (value, [.. prices], 0);
            else if (++failures % Patience == 0)
                stride /= 2;
            if (triesGreedy && round % RoundsPerGreedy == RoundsPerGreedy - 1)
            {
                (best, work) = (
                    CoverGreedy.Run(cover, prices) is var found && found.Cost < best.Cost ? found : best,
                    work + cover.Size / 200
                );
            }

            // A cover that has to leave a row to its dear last resort would make the steps far too long.
            var norm = prices.Zip(slopes, (price, slope) => price == 0 && slope < 0 ? 0.0 : slope * slope).Sum();
            var step = stride * (Math.Min(best.Cost, 1.5 * bound + 1e-9) - value) / Math.Max(1, norm);
            for (var row = 0; row < prices.Length; row++)
                prices[row] = Math.Max(0, prices[row] + step * slopes[row]);
        }
        return best with { Bound = Math.Min(best.Cost, cover.Rounded(bound)) };
    }

    /// <summary>The columns that the prices favour for each row, and those of a cover.</summary>
    public int[] Core(CoverSolution known)
    {
        Relax(Prices, new int[Prices.Length]);
        var favoured = Enumerable.Range(0, _reduced.Length).OrderBy(column => _reduced[column]).Take(2 * Prices.Length);
        return
        [
            .. cover
                .Holders.SelectMany(holders => holders.OrderBy(column => _reduced[column]).Take(CorePerRow))
                .Union(favoured)
                .Union(known.Columns),
        ];
    }

    private double Relax(double[] prices, int[] slopes)
    {
        List<int> worthwhile = [];
        for (var column = 0; column < _reduced.Length; column++)
        {
            var reduced = cover.Columns[column].Cost;
            foreach (var row in cover.Columns[column].Rows)
                reduced -= prices[row];
            if ((_reduced[column] = reduced) < 0)
                worthwhile.Add(column);
        }

        var (value, chosen) = (prices.Sum(), new PartialCover(cover));
        if (cover.Limits.Length > 0)
            worthwhile.Sort((a, b) => _reduced[a].CompareTo(_reduced[b]));
        foreach (var column in worthwhile.Where(chosen.HasRoomFor))
        {
            chosen.Add(column);
            value += _reduced[column];
        }
        for (var row = 0; row < slopes.Length; row++)
            slopes[row] = 1 - chosen.Times[row];
        return value;
    }
}

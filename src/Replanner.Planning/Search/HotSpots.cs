namespace Replanner.Planning.Search;

/// <summary>Generates probability maps.</summary>
internal static class HotSpots
{
    /// <summary>A curve ends where it is this low. A product of two lower values would underflow, and slowly.</summary>
    private const double Negligible = 1e-150;

    /// <summary>A map that sums to 1: bell curves of one spread, in cells, about random centres.</summary>
    public static double[] Map(int width, int height, int count, double spread, ulong seed)
    {
        // A bell is the product of one curve across and one down.
        var curve = Curve(spread, Math.Max(width, height));
        var reach = curve.Length - 1;
        var random = new SeededRandom(seed);
        var map = new double[width * height];
        for (var spot = 0; spot < count; spot++)
        {
            var centreX = random.Next(width);
            var centreY = random.Next(height);
            var firstX = Math.Max(0, centreX - reach);
            var across = new double[Math.Min(width - 1, centreX + reach) - firstX + 1];
            for (var i = 0; i < across.Length; i++)
                across[i] = curve[Math.Abs(firstX + i - centreX)];

            for (var y = Math.Max(0, centreY - reach); y <= Math.Min(height - 1, centreY + reach); y++)
                AddTo(map.AsSpan(y * width + firstX, across.Length), across, curve[Math.Abs(y - centreY)]);
        }

        var sum = map.Sum();
        for (var cell = 0; cell < map.Length; cell++)
            map[cell] /= sum;
        return map;
    }

    /// <summary>The curve's height at each whole distance from its centre.</summary>
    private static double[] Curve(double spread, int mostCells)
    {
        var heights = Enumerable.Range(0, mostCells).Select(cells => Math.Exp(-Math.Pow(cells / spread, 2) / 2));
        return [.. heights.TakeWhile(height => height > Negligible)];
    }

    private static void AddTo(Span<double> row, double[] values, double factor)
    {
        for (var i = 0; i < row.Length; i++)
            row[i] += values[i] * factor;
    }
}

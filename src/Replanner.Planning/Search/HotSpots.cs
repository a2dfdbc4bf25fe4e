namespace Replanner.Planning.Search;

internal static class HotSpots
{
    /// <summary>A map that sums to 1: bell curves of one spread, in cells, about random centres.</summary>
    public static double[] Map(int width, int height, int count, double spread, ulong seed)
    {
        var random = new SeededRandom(seed);
        (int X, int Y)[] centres =
        [
            .. Enumerable.Range(0, count).Select(_ => (random.Next(width), random.Next(height))),
        ];
        double[] map =
        [
            .. Enumerable
                .Range(0, width * height)
                .Select(cell =>
                    centres.Sum(centre =>
                        Math.Exp(
                            -(Math.Pow(cell % width - centre.X, 2) + Math.Pow(cell / width - centre.Y, 2))
                                / (2 * spread * spread)
                        )
                    )
                ),
        ];
        var sum = map.Sum();
        return Array.ConvertAll(map, value => value / sum);
    }
}

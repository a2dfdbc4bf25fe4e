namespace Replanner.Planning.Search;

/// <summary>Generates probability maps.</summary>
internal static class HotSpots
{
    /// <summary>A map that sums to 1: bell curves of one spread, in cells, about random centres.</summary>
    public static double[] Map(int width, int height, int count, double spread, ulong seed)
    {
        var random = new SeededRandom(seed);
        var centres = new (int X, int Y)[count];
        for (var i = 0; i < count; i++)
            centres[i] = (X: random.Next(width), Y: random.Next(height));

        var map = new double[width * height];
        for (var cell = 0; cell < map.Length; cell++)
        {
            foreach (var centre in centres)
            {
                var squaredDistance = Math.Pow(cell % width - centre.X, 2) + Math.Pow(cell / width - centre.Y, 2);
                map[cell] += Math.Exp(-squaredDistance / (2 * spread * spread));
            }
        }

        var sum = map.Sum();
        return Array.ConvertAll(map, value => value / sum);
    }
}

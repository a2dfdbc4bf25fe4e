namespace Replanner.Planning.Grids;

/// <summary>Selection in linear time, as sorting a million cells takes too long.</summary>
internal static class Largest
{
    private const ulong PivotSeed = 1;

    /// <summary>The sum of the largest few values, or of all if there are no more. It reorders them.</summary>
    public static double Sum(Span<double> values, long count)
    {
        var taken = (int)Math.Min(count, values.Length);
        var random = new SeededRandom(PivotSeed);
        var undecided = values;
        var wanted = taken;
        while (wanted > 0 && wanted < undecided.Length)
        {
            var pivot = undecided[random.Next(undecided.Length)];
            var above = MoveToFront(undecided, least: Math.BitIncrement(pivot));
            if (wanted <= above)
            {
                undecided = undecided[..above];
                continue;
            }

            var notBelow = above + MoveToFront(undecided[above..], least: pivot);
            undecided = undecided[notBelow..];
            wanted -= notBelow;
        }

        var sum = 0.0;
        foreach (var value in values[..taken])
            sum += value;
        return sum;
    }

    /// <summary>Puts first the values that are at least so large, and returns their number.</summary>
    private static int MoveToFront(Span<double> values, double least)
    {
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] >= least)
            {
                (values[count], values[i]) = (values[i], values[count]);
                count++;
            }
        }
        return count;
    }
}

namespace Replanner.Study;

/// <summary>Dynamic programming over sets of targets, keeping only the sets that the energy allows.</summary>
internal static class HeldKarp
{
    // Up to here the result is exact; past it, the states of a size with the least energy are dropped.
    private const int StatesPerSize = 5000;

    /// <summary>The most targets that one charge can visit, in order. Takes up to 128.</summary>
    public static List<int> LongestPath(int[] targets, Func<int, double> energyAt, Func<int, int, double> cost)
    {
        List<Path> paths =
        [
            .. targets.Select((target, i) => new Path(UInt128.One << i, target, energyAt(target), null)),
        ];
        var longer = Extend(paths, targets, cost);
        while (longer.Count > 0)
        {
            paths = longer;
            longer = Extend(paths, targets, cost);
        }

        var order = new List<int>();
        for (var path = paths.MaxBy(path => path.Energy); path is not null; path = path.Before)
            order.Insert(0, path.Last);
        return order;
    }

    /// <summary>The paths with one more target: for each set and last target, the one with most energy left.</summary>
    private static List<Path> Extend(List<Path> paths, int[] targets, Func<int, int, double> cost)
    {
        var best = new Dictionary<(UInt128 Set, int Last), Path>();
        foreach (var path in paths)
        {
            for (var i = 0; i < targets.Length; i++)
            {
                var set = path.Set | UInt128.One << i;
                if (set == path.Set)
                    continue;
                var energy = path.Energy - cost(path.Last, targets[i]);
                var energyToBeat = best.GetValueOrDefault((set, i))?.Energy ?? 0;
                if (energy > energyToBeat)
                    best[(set, i)] = new Path(set, targets[i], energy, path);
            }
        }
        return [.. best.Values.OrderByDescending(path => path.Energy).Take(StatesPerSize)];
    }

    private sealed record Path(UInt128 Set, int Last, double Energy, Path? Before);
}

namespace Replanner.Benchmarks.Battery;

/// <summary>Clarke and Wright's savings method, which packs targets into sorties from home.</summary>
internal sealed class Savings(Day day, double homeFactor, double usableWh)
{
    /// <summary>A target that does not fit a sortie of its own is left out.</summary>
    public List<List<Point>> Pack(IEnumerable<Point> targets)
    {
        var sorties = targets.Select(target => new List<Point> { target }).Where(Fits).ToList();
        var pairs = sorties.SelectMany(_ => sorties, (first, second) => (From: first[0], To: second[0])).ToList();
        foreach (var (from, to) in pairs.OrderByDescending(pair => Saving(pair.From, pair.To)))
        {
            var first = sorties.Find(sortie => sortie[0] == from || sortie[^1] == from);
            var second = sorties.Find(sortie => sortie[0] == to || sortie[^1] == to);
            if (first is null || second is null || first == second)
                continue;

            List<Point> joined =
            [
                .. first[^1] == from ? first : Reversed(first),
                .. second[0] == to ? second : Reversed(second),
            ];
            var cheaper = new[] { joined, Reversed(joined) }.MinBy(Need)!;
            if (!Fits(cheaper))
                continue;
            sorties.Remove(first);
            sorties.Remove(second);
            sorties.Add(cheaper);
        }
        return sorties;
    }

    private static List<Point> Reversed(List<Point> sortie) => [.. Enumerable.Reverse(sortie)];

    private double Saving(Point from, Point to) => day.CostOf(-1 * from) + day.CostOf(to) - day.CostOf(to - from);

    private bool Fits(List<Point> sortie) => Need(sortie) < usableWh;

    private double Need(List<Point> sortie)
    {
        var outward = sortie.Prepend(default).Zip(sortie, (from, to) => day.CostOf(to - from)).Sum();
        return outward + homeFactor * day.CostOf(-1 * sortie[^1]);
    }
}

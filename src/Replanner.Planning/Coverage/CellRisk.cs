namespace Replanner.Planning.Coverage;

/// <summary>How exposed each cell is, under either scoring.</summary>
internal static class CellRisk
{
    public static double[] Of(CoverageProblem problem)
    {
        var grid = problem.Grid;
        var (risk, partial) = (new double[grid.Count], new Dictionary<int, List<Sensor>>());
        foreach (var sensor in problem.Sensors)
        {
            for (
                var y = (int)Math.Clamp(sensor.Y - sensor.Radius, 0, grid.Height);
                y < Math.Min(grid.Height, sensor.Y + sensor.Radius);
                y++
            )
            {
                for (
                    var x = (int)Math.Clamp(sensor.X - sensor.Radius, 0, grid.Width);
                    x < Math.Min(grid.Width, sensor.X + sensor.Radius);
                    x++
                )
                {
                    var (cell, local) = (y * grid.Width + x, sensor with { X = sensor.X - x, Y = sensor.Y - y });
                    if (problem.ScoresAsPublished)
                        risk[cell] += Published(sensor, x, y);
                    else if (
                        double.Hypot(Math.Max(local.X, 1 - local.X), Math.Max(local.Y, 1 - local.Y)) <= local.Radius
                    )
                    {
                        risk[cell] = 1;
                    }
                    else if (
                        double.Hypot(local.X - Math.Clamp(local.X, 0, 1), local.Y - Math.Clamp(local.Y, 0, 1))
                        < local.Radius
                    )
                    {
                        (partial.TryGetValue(cell, out var discs) ? discs : partial[cell] = []).Add(local);
                    }
                }
            }
        }
        foreach (var (cell, discs) in partial.Where(pair => risk[pair.Key] == 0))
            risk[cell] = AreaOfUnion(discs);
        return risk;
    }

    private static double Published(Sensor sensor, int x, int y)
    {
        var wide = Math.Min(x + 1, sensor.X + sensor.Radius) - Math.Max(x, sensor.X - sensor.Radius);
        var tall = Math.Min(y + 1, sensor.Y + sensor.Radius) - Math.Max(y, sensor.Y - sensor.Radius);
        return wide > 0 && tall > 0 ? 1 - wide * tall / (1 + 4 * sensor.Radius * sensor.Radius) : 0;
    }

    /// <summary>Within the unit square, exactly: between two places where outlines meet, the same arcs bound the union, and they can be integrated.</summary>
    private static double AreaOfUnion(List<Sensor> discs)
    {
        double[] cuts =
        [
            .. discs
                .SelectMany((disc, i) => Meetings(disc, discs[..i]))
                .Where(x => x is > 0 and < 1)
                .Append(0)
                .Append(1)
                .Distinct()
                .Order(),
        ];
        var area = 0.0;
        foreach (var (left, right) in cuts.Zip(cuts.Skip(1)))
        {
            // Off the middle, where a disc may just touch an edge.
            var (probe, width, top) = (left + 0.37 * (right - left), right - left, (At: 0.0, Area: 0.0));
            (double At, double Area) Edge(Sensor disc, int side) =>
                (disc.Y + side * HalfChord(disc, probe - disc.X)) switch
                {
                    <= 0 => (0, 0),
                    >= 1 => (1, width),
                    var at => (
                        at,
                        disc.Y * width + side * (UnderArc(disc, right - disc.X) - UnderArc(disc, left - disc.X))
                    ),
                };
            foreach (
                var (low, high) in discs
                    .Where(disc => Math.Abs(probe - disc.X) < disc.Radius)
                    .Select(disc => (Edge(disc, -1), Edge(disc, 1)))
                    .Order()
            )
            {
                if (high.At > top.At)
                    (area, top) = (area + high.Area - (low.At > top.At ? low.Area : top.Area), high);
            }
        }
        return Math.Clamp(area, 0, 1);
    }

    private static IEnumerable<double> Meetings(Sensor disc, List<Sensor> others)
    {
        foreach (var half in (double[])[disc.Radius, HalfChord(disc, disc.Y), HalfChord(disc, 1 - disc.Y)])
        {
            yield return disc.X - half;
            yield return disc.X + half;
        }
        foreach (var other in others)
        {
            var (dx, dy) = (other.X - disc.X, other.Y - disc.Y);
            var apart = double.Hypot(dx, dy);
            var along = (apart * apart + disc.Radius * disc.Radius - other.Radius * other.Radius) / (2 * apart);
            yield return disc.X + (along * dx + HalfChord(disc, along) * dy) / apart;
            yield return disc.X + (along * dx - HalfChord(disc, along) * dy) / apart;
        }
    }

    private static double HalfChord(Sensor disc, double offset) =>
        Math.Sqrt(Math.Max(0, disc.Radius * disc.Radius - offset * offset));

    private static double UnderArc(Sensor disc, double offset) =>
        (
            offset * HalfChord(disc, offset)
            + disc.Radius * disc.Radius * Math.Asin(Math.Clamp(offset / disc.Radius, -1, 1))
        ) / 2;
}

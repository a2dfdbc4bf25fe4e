namespace Replanner.Planning.Coverage;

/// <summary>How exposed each cell is, under either scoring.</summary>
internal static class CellRisk
{
    /// <summary>
    /// Where a strip is probed, as a share of its width: off the middle, where a disc may just touch an edge.
    /// </summary>
    private const double ProbeShare = 0.37;

    public static double[] Of(CoverageProblem problem) =>
        problem.ScoresAsPublished ? Published(problem) : Geometric(problem);

    /// <summary>
    /// The paper's scoring, which takes each sensor for the square round its disc and sums over them.
    /// </summary>
    private static double[] Published(CoverageProblem problem)
    {
        var risk = new double[problem.Grid.Count];
        foreach (var (sensor, x, y) in CellsNearSensors(problem))
        {
            var width = Math.Min(x + 1, sensor.X + sensor.Radius) - Math.Max(x, sensor.X - sensor.Radius);
            var height = Math.Min(y + 1, sensor.Y + sensor.Radius) - Math.Max(y, sensor.Y - sensor.Radius);
            if (width > 0 && height > 0)
                risk[y * problem.Grid.Width + x] += 1 - width * height / (1 + 4 * sensor.Radius * sensor.Radius);
        }
        return risk;
    }

    /// <summary>The share of each cell's area that is inside any disc.</summary>
    private static double[] Geometric(CoverageProblem problem)
    {
        var risk = new double[problem.Grid.Count];
        var partlyCovered = new Dictionary<int, List<Sensor>>();
        foreach (var (sensor, x, y) in CellsNearSensors(problem))
        {
            var cell = y * problem.Grid.Width + x;
            var disc = sensor with { X = sensor.X - x, Y = sensor.Y - y };
            if (ContainsUnitSquare(disc))
            {
                risk[cell] = 1;
            }
            else if (OverlapsUnitSquare(disc))
            {
                partlyCovered.TryAdd(cell, []);
                partlyCovered[cell].Add(disc);
            }
        }

        foreach (var (cell, discs) in partlyCovered)
        {
            if (risk[cell] == 0)
                risk[cell] = AreaOfUnion(discs);
        }
        return risk;
    }

    /// <summary>Each sensor with each cell that the square round its disc reaches.</summary>
    private static IEnumerable<(Sensor Sensor, int X, int Y)> CellsNearSensors(CoverageProblem problem)
    {
        var grid = problem.Grid;
        foreach (var sensor in problem.Sensors)
        {
            var firstX = (int)Math.Clamp(sensor.X - sensor.Radius, 0, grid.Width);
            var firstY = (int)Math.Clamp(sensor.Y - sensor.Radius, 0, grid.Height);
            var endX = Math.Min(grid.Width, sensor.X + sensor.Radius);
            var endY = Math.Min(grid.Height, sensor.Y + sensor.Radius);
            for (var y = firstY; y < endY; y++)
            {
                for (var x = firstX; x < endX; x++)
                    yield return (sensor, x, y);
            }
        }
    }

    private static bool ContainsUnitSquare(Sensor disc) =>
        double.Hypot(Math.Max(disc.X, 1 - disc.X), Math.Max(disc.Y, 1 - disc.Y)) <= disc.Radius;

    private static bool OverlapsUnitSquare(Sensor disc) =>
        double.Hypot(disc.X - Math.Clamp(disc.X, 0, 1), disc.Y - Math.Clamp(disc.Y, 0, 1)) < disc.Radius;

    /// <summary>
    /// The exact area of the discs' union within the unit square. The square is cut into upright strips wherever
    /// outlines cross. Within a strip the same arcs bound the union throughout, so they can be integrated.
    /// </summary>
    private static double AreaOfUnion(List<Sensor> discs)
    {
        var crossings = discs.SelectMany((disc, i) => Crossings(disc, discs[..i])).Where(x => x is > 0 and < 1);
        double[] cuts = [.. crossings.Append(0).Append(1).Distinct().Order()];

        var area = 0.0;
        foreach (var (left, right) in cuts.Zip(cuts.Skip(1)))
        {
            var probe = left + ProbeShare * (right - left);
            var bands = discs
                .Where(disc => Math.Abs(probe - disc.X) < disc.Radius)
                .Select(disc => (Low: ArcOf(disc, -1, left, right, probe), High: ArcOf(disc, 1, left, right, probe)))
                .Order();

            // From the lowest disc up, each adds what it has above the highest arc so far.
            var top = (Height: 0.0, AreaBelow: 0.0);
            foreach (var (low, high) in bands)
            {
                if (high.Height > top.Height)
                {
                    var floor = low.Height > top.Height ? low : top;
                    area = area + high.AreaBelow - floor.AreaBelow;
                    top = high;
                }
            }
        }
        return Math.Clamp(area, 0, 1);
    }

    /// <summary>
    /// A disc's lower (side -1) or upper (side 1) arc in a strip, cut off at the unit square's edges.
    /// </summary>
    private static (double Height, double AreaBelow) ArcOf(
        Sensor disc,
        int side,
        double left,
        double right,
        double probe
    )
    {
        var width = right - left;
        var height = disc.Y + side * HalfChord(disc, probe - disc.X);
        if (height <= 0)
            return (0, 0);
        if (height >= 1)
            return (1, width);
        return (
            height,
            disc.Y * width + side * (AreaUnderArc(disc, right - disc.X) - AreaUnderArc(disc, left - disc.X))
        );
    }

    /// <summary>Each x at which a disc ends, or may cross the square's bottom, its top or another disc.</summary>
    private static IEnumerable<double> Crossings(Sensor disc, List<Sensor> others)
    {
        double[] halfWidths = [disc.Radius, HalfChord(disc, disc.Y), HalfChord(disc, 1 - disc.Y)];
        foreach (var half in halfWidths)
        {
            yield return disc.X - half;
            yield return disc.X + half;
        }

        foreach (var other in others)
        {
            var dx = other.X - disc.X;
            var dy = other.Y - disc.Y;
            var apart = double.Hypot(dx, dy);
            var toCommonChord = (apart * apart + disc.Radius * disc.Radius - other.Radius * other.Radius) / (2 * apart);
            var half = HalfChord(disc, toCommonChord);
            yield return disc.X + (toCommonChord * dx + half * dy) / apart;
            yield return disc.X + (toCommonChord * dx - half * dy) / apart;
        }
    }

    /// <summary>Half the length of the chord at a distance from the centre.</summary>
    private static double HalfChord(Sensor disc, double offset) =>
        Math.Sqrt(Math.Max(0, disc.Radius * disc.Radius - offset * offset));

    /// <summary>The integral of <see cref="HalfChord"/> from the centre to an offset.</summary>
    private static double AreaUnderArc(Sensor disc, double offset)
    {
        var angle = Math.Asin(Math.Clamp(offset / disc.Radius, -1, 1));
        return (offset * HalfChord(disc, offset) + disc.Radius * disc.Radius * angle) / 2;
    }
}

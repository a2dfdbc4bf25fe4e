using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>How exposed each cell is, under either scoring. The time does not grow with the sensors' areas.</summary>
internal static class CellRisk
{
    /// <summary>
    /// Risks are summed as whole multiples of this, so that what is taken away leaves exactly nothing.
    /// </summary>
    private const double Unit = 1.0 / (1L << 48);

    public static double[] Of(CoverageProblem problem) =>
        problem.ScoresAsPublished
            ? Published(problem.Grid, problem.Sensors)
            : new DiscUnion(problem.Grid, problem.Sensors).AreaInEachCell();

    /// <summary>
    /// The paper's scoring, which takes each sensor for the square round its disc and sums over them. A square is at
    /// most nine rectangles of like cells, and each is noted only at its corners.
    /// </summary>
    private static double[] Published(Grid grid, IEnumerable<Sensor> sensors)
    {
        var changes = new long[grid.Count];
        void Note(int x, int y, long change)
        {
            if (x < grid.Width && y < grid.Height)
                changes[y * grid.Width + x] += change;
        }

        foreach (var sensor in sensors)
        {
            foreach (var across in Runs(sensor.X, sensor.Radius, grid.Width))
            {
                foreach (var down in Runs(sensor.Y, sensor.Radius, grid.Height))
                {
                    var risk = 1 - across.Overlap * down.Overlap / (1 + 4 * sensor.Radius * sensor.Radius);
                    var units = (long)Math.Round(risk / Unit);
                    Note(across.First, down.First, units);
                    Note(across.End, down.First, -units);
                    Note(across.First, down.End, -units);
                    Note(across.End, down.End, units);
                }
            }
        }
        return RunningSums(changes, grid.Width);
    }

    /// <summary>For each cell, the sum of the changes that are neither to its right nor below it.</summary>
    private static double[] RunningSums(long[] changes, int width)
    {
        var risk = new double[changes.Length];
        long inRow = 0;
        for (var cell = 0; cell < changes.Length; cell++)
        {
            inRow = cell % width == 0 ? changes[cell] : inRow + changes[cell];
            changes[cell] = cell < width ? inRow : inRow + changes[cell - width];
            risk[cell] = changes[cell] * Unit;
        }
        return risk;
    }

    /// <summary>Along one axis: the first cell that a sensor overlaps, those that it spans, and the last.</summary>
    private static IEnumerable<Run> Runs(double centre, double radius, int cells)
    {
        var from = Math.Max(0, centre - radius);
        var to = Math.Min(cells, centre + radius);
        if (from >= to)
            yield break;

        var first = (int)from;
        var last = (int)Math.Ceiling(to) - 1;
        yield return new Run(first, first + 1, Math.Min(to, first + 1) - from);
        if (last > first + 1)
            yield return new Run(first + 1, last, Overlap: 1);
        if (last > first)
            yield return new Run(last, last + 1, to - last);
    }

    /// <summary>The cells from the first up to the end, each of which is overlapped by the same length.</summary>
    private readonly record struct Run(int First, int End, double Overlap);
}

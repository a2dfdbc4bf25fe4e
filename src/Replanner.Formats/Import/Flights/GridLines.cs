using Replanner.Planning;

namespace Replanner.Formats.Import.Flights;

/// <summary>
/// Finds the lines of a survey among waypoints: straight, side by side, evenly apart, and to and fro.
/// </summary>
internal static class GridLines
{
    private const double ParallelWithinDegrees = 10;

    // The points on a line are computed, so they lie much more exactly than lines that are drawn by hand.
    private const double StraightWithinMetres = 1;
    private const double StraightWithinShare = 0.005;

    // Neighbouring gaps differ by at most this factor, and are at least so wide.
    private const double MostGapRatio = 1.5;
    private const double LeastGapMetres = 0.5;

    // Points on a line that are no further apart than so many gaps are a lattice of targets, such as trees.
    private const double LatticeGaps = 2;

    // Two lines are just as well a rectangle that is flown round.
    private const int FewestLines = 3;

    /// <summary>Each grid as its lines, by the indices of their first and last points.</summary>
    /// <param name="points">In the order flown.</param>
    /// <param name="isSurvey">Whether the file says that they are one.</param>
    public static List<List<(int First, int Last)>> In(IReadOnlyList<GeoPosition> points, bool isSurvey)
    {
        var runs = StraightRuns(points);
        List<List<(int, int)>> grids = [];
        for (var start = 0; start < runs.Count; start++)
        {
            var lines = LinesFrom(runs, start, points, out var gap);
            var isGrid = isSurvey ? lines.Count > 1 : lines.Count >= FewestLines && AreLines(lines, gap);
            if (lines.Count == 1 || IsBetterFromNext(runs, start, lines, points))
                continue;
            if (isGrid)
                grids.Add(lines.ConvertAll(line => (line.First, line.Last)));
            if (isGrid || lines.Count >= FewestLines)
                start += 2 * lines.Count - 1;
        }
        return grids;
    }

    private static List<Run> StraightRuns(IReadOnlyList<GeoPosition> points)
    {
        List<Run> runs = [];
        for (var i = 1; i < points.Count; i++)
        {
            var piece = Run.Between(points, i - 1, i);
            if (runs.Count > 0 && (piece.Length == 0 || runs[^1].GoesOnWith(piece)))
                runs[^1] = Run.Between(points, runs[^1].First, i);
            else
                runs.Add(piece);
        }
        return runs;
    }

    /// <summary>Every other run from one on, for as long as they form a grid.</summary>
    private static List<Run> LinesFrom(List<Run> runs, int start, IReadOnlyList<GeoPosition> points, out double gap)
    {
        List<Run> lines = [runs[start]];
        var first = runs[start];
        gap = 0;
        for (var next = start + 2; next < runs.Count && lines[^1].IsOppositeTo(runs[next]); next += 2)
        {
            var (east, north) = points[lines[^1].Last].OffsetOf(points[runs[next].First]);
            var sideways = (east * first.North - north * first.East) / first.Length;
            var isEven = gap == 0 || sideways / gap is > 1 / MostGapRatio and < MostGapRatio;
            if (!isEven || Math.Abs(sideways) < LeastGapMetres)
                break;
            gap = sideways;
            lines.Add(runs[next]);
        }
        gap = Math.Abs(gap);
        return lines;
    }

    /// <summary>The turns of a grid can look like the lines of another, but they are shorter.</summary>
    private static bool IsBetterFromNext(
        List<Run> runs,
        int start,
        List<Run> lines,
        IReadOnlyList<GeoPosition> points
    ) =>
        LinesFrom(runs, start + 1, points, out _) is { Count: > 1 } others
        && others.Sum(line => line.Length) > lines.Sum(line => line.Length);

    private static bool AreLines(List<Run> lines, double gap) =>
        lines.Sum(line => line.Length) / lines.Sum(line => line.Last - line.First) > LatticeGaps * gap;

    private readonly record struct Run(int First, int Last, double East, double North)
    {
        public double Length => double.Hypot(East, North);

        public static Run Between(IReadOnlyList<GeoPosition> points, int first, int last)
        {
            var (east, north) = points[first].OffsetOf(points[last]);
            return new Run(first, last, east, north);
        }

        public bool GoesOnWith(Run next)
        {
            var sideways = Math.Abs(next.East * North - next.North * East) / Length;
            return Dot(next) > 0 && sideways < StraightWithinMetres + StraightWithinShare * next.Length;
        }

        public bool IsOppositeTo(Run other) =>
            -Dot(other) > Math.Cos(double.DegreesToRadians(ParallelWithinDegrees)) * Length * other.Length;

        private double Dot(Run other) => East * other.East + North * other.North;
    }
}

using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Coverage;

/// <summary>
/// Judges a coverage plan from the rules alone, sharing no arithmetic with the planners. It measures areas in strips,
/// to about 0.00001.
/// </summary>
internal static class CoverageChecker
{
    // The paper's weights, stated again so that a mistake in the planners' copy shows.
    private const double CoverWeight = 0.9;
    private const double BorderWeight = 0.1;
    private const double RepeatWeight = 0.25;
    private const double RiskWeight = 0.5;

    private const int Strips = 2000;

    /// <summary>From a cell's centre to its corners, rounded up.</summary>
    private const double HalfDiagonal = 0.71;

    public static Judgement Check(CoverageProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        var width = problem.Grid.Width;
        var paths = routes
            .Select(route => route.Select(step => new Cell(step.Node % width, step.Node / width)).ToList())
            .ToList();

        List<string> violations = [];
        foreach (var (vehicle, path, route) in problem.Vehicles.Zip(paths, routes))
        {
            var own = Violations(problem, vehicle, path).Concat(problem.Closed.Violations(route, problem.NodeId));
            violations.AddRange(own.Select(violation => $"{vehicle.Id}: {violation}"));
        }
        return new Judgement(Objective(problem, paths), violations);
    }

    private static IEnumerable<string> Violations(CoverageProblem problem, Surveyor vehicle, List<Cell> path)
    {
        if (path.Count == 0 || path.Count > vehicle.Battery)
            yield return $"has {path.Count} cells, and must have from 1 to {vehicle.Battery}";
        if (path.Count > 0 && !(IsBorder(problem, path[0]) && IsBorder(problem, path[^1])))
            yield return "does not start and end on the border";
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            if (Math.Max(Math.Abs(from.X - to.X), Math.Abs(from.Y - to.Y)) != 1)
                yield return $"{to.X},{to.Y} is no neighbour of {from.X},{from.Y}";
        }
    }

    private static double Objective(CoverageProblem problem, List<List<Cell>> paths)
    {
        var width = problem.Grid.Width;
        var height = problem.Grid.Height;
        var visitors = paths.SelectMany(path => path.Distinct()).CountBy(cell => cell).ToDictionary();

        var borderCells = width * height - Math.Max(0, width - 2) * Math.Max(0, height - 2);
        var borderShare = (double)visitors.Keys.Count(cell => IsBorder(problem, cell)) / borderCells;

        var ownRepeatPairs = paths.Sum(path =>
            path.CountBy(cell => cell).Sum(same => same.Value * (same.Value - 1L) / 2)
        );
        var sharedVisits = paths.Sum(path => path.Count(cell => visitors[cell] > 1));
        var repeats = ownRepeatPairs + sharedVisits / 2;

        var risk = paths.Average(path => path.Count == 0 ? 0 : path.Average(cell => Risk(problem, cell)));
        return CoverWeight * visitors.Count / (width * height)
            + BorderWeight * (1 - borderShare)
            - RepeatWeight * repeats
            - RiskWeight * risk;
    }

    private static bool IsBorder(CoverageProblem problem, Cell cell) =>
        cell.X == 0 || cell.Y == 0 || cell.X == problem.Grid.Width - 1 || cell.Y == problem.Grid.Height - 1;

    private static double Risk(CoverageProblem problem, Cell cell) =>
        problem.ScoresAsPublished
            ? problem.Sensors.Sum(sensor => PublishedRisk(sensor, cell))
            : AreaInsideDiscs(problem, cell);

    private static double PublishedRisk(Sensor sensor, Cell cell)
    {
        double Overlap(double centre, int from) =>
            Math.Clamp(centre + sensor.Radius, from, from + 1) - Math.Clamp(centre - sensor.Radius, from, from + 1);

        var area = Overlap(sensor.X, cell.X) * Overlap(sensor.Y, cell.Y);
        return area > 0 ? 1 - area / (1 + Math.Pow(2 * sensor.Radius, 2)) : 0;
    }

    private static double AreaInsideDiscs(CoverageProblem problem, Cell cell)
    {
        double Clearance(Sensor sensor) =>
            double.Hypot(sensor.X - cell.X - 0.5, sensor.Y - cell.Y - 0.5) - sensor.Radius;

        var near = problem.Sensors.Where(sensor => Clearance(sensor) < HalfDiagonal).ToList();
        if (near.Count == 0)
            return 0;
        if (near.Exists(sensor => Clearance(sensor) < -HalfDiagonal))
            return 1;
        return Enumerable
            .Range(0, Strips)
            .Average(strip => LengthInsideDiscs(near, cell.X, y: cell.Y + (strip + 0.5) / Strips));
    }

    /// <summary>How much of the level line from left to left + 1 is inside any disc.</summary>
    private static double LengthInsideDiscs(List<Sensor> discs, int left, double y)
    {
        (double From, double To) Chord(Sensor disc)
        {
            var half = Math.Sqrt(Math.Max(0, Math.Pow(disc.Radius, 2) - Math.Pow(y - disc.Y, 2)));
            return (disc.X - half, disc.X + half);
        }

        var length = 0.0;
        double reached = left;
        foreach (var chord in discs.Select(Chord).OrderBy(chord => chord.From))
        {
            var end = Math.Min(left + 1, chord.To);
            length += Math.Max(0, end - Math.Max(reached, chord.From));
            reached = Math.Max(reached, end);
        }
        return length;
    }

    private readonly record struct Cell(int X, int Y);
}

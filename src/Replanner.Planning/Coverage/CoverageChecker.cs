using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Coverage;

/// <summary>Judges a coverage plan from the rules alone, sharing no arithmetic with the planners. It measures areas in strips, to about 0.00001.</summary>
internal static class CoverageChecker
{
    private const int Strips = 2000;

    public static Judgement Check(CoverageProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        var (width, height, violations) = (problem.Grid.Width, problem.Grid.Height, new List<string>());
        bool IsBorder((int X, int Y) cell) => cell.X == 0 || cell.Y == 0 || cell.X == width - 1 || cell.Y == height - 1;
        var paths = routes
            .Select(route => route.Select(step => (X: step.Node % width, Y: step.Node / width)).ToList())
            .ToList();
        foreach (var (vehicle, path) in problem.Vehicles.Zip(paths))
        {
            if (path.Count == 0 || path.Count > vehicle.Battery)
                violations.Add($"{vehicle.Id}: has {path.Count} cells, and must have from 1 to {vehicle.Battery}");
            if (path.Count > 0 && !(IsBorder(path[0]) && IsBorder(path[^1])))
                violations.Add($"{vehicle.Id}: does not start and end on the border");
            violations.AddRange(
                path.Zip(path.Skip(1))
                    .Where(hop =>
                        Math.Max(Math.Abs(hop.First.X - hop.Second.X), Math.Abs(hop.First.Y - hop.Second.Y)) != 1
                    )
                    .Select(hop =>
                        $"{vehicle.Id}: {hop.Second.X},{hop.Second.Y} is no neighbour of {hop.First.X},{hop.First.Y}"
                    )
            );
        }

        var users = paths.SelectMany(path => path.Distinct()).CountBy(cell => cell).ToDictionary();
        var repeats =
            paths.Sum(path => path.CountBy(cell => cell).Sum(same => same.Value * (same.Value - 1L) / 2))
            + paths.Sum(path => path.Count(cell => users[cell] > 1)) / 2;
        var risk = paths.Average(path =>
            path.Count == 0
                ? 0
                : path.Average(cell => problem.ScoresAsPublished ? BySquares(problem, cell) : ByDiscs(problem, cell))
        );
        var border = width * height - Math.Max(0, width - 2) * Math.Max(0, height - 2);
        return new Judgement(
            0.9 * users.Count / (width * height)
                + 0.1 * (1 - (double)users.Keys.Count(IsBorder) / border)
                - 0.25 * repeats
                - 0.5 * risk,
            violations
        );
    }

    private static double BySquares(CoverageProblem problem, (int X, int Y) cell) =>
        problem.Sensors.Sum(sensor =>
        {
            double Overlap(double centre, int from) =>
                Math.Clamp(centre + sensor.Radius, from, from + 1) - Math.Clamp(centre - sensor.Radius, from, from + 1);
            return Overlap(sensor.X, cell.X) * Overlap(sensor.Y, cell.Y) is > 0 and var area
                ? 1 - area / (1 + Math.Pow(2 * sensor.Radius, 2))
                : 0;
        });

    private static double ByDiscs(CoverageProblem problem, (int X, int Y) cell)
    {
        double Clearance(Sensor sensor) =>
            double.Hypot(sensor.X - cell.X - 0.5, sensor.Y - cell.Y - 0.5) - sensor.Radius;
        var near = problem.Sensors.Where(sensor => Clearance(sensor) < 0.71).ToList();
        return near.Count == 0 ? 0
            : near.Exists(sensor => Clearance(sensor) < -0.71) ? 1
            : Enumerable
                .Range(0, Strips)
                .Average(strip =>
                {
                    var (y, length, reached) = (cell.Y + (strip + 0.5) / Strips, 0.0, (double)cell.X);
                    foreach (
                        var (x, half) in near.Select(sensor =>
                                (
                                    sensor.X,
                                    Half: Math.Sqrt(Math.Max(0, Math.Pow(sensor.Radius, 2) - Math.Pow(y - sensor.Y, 2)))
                                )
                            )
                            .OrderBy(chord => chord.X - chord.Half)
                    )
                    {
                        var end = Math.Min(cell.X + 1, x + half);
                        (length, reached) = (
                            length + Math.Max(0, end - Math.Max(reached, x - half)),
                            Math.Max(reached, end)
                        );
                    }
                    return length;
                });
    }
}

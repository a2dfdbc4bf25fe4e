using Replanner.Planning.Search;

namespace Replanner.Benchmarks;

/// <summary>
/// The probability that the usual patterns cover, from the first vehicle's station and back within the horizon. They get every advantage:
/// vehicles may share a cell, and each pattern is tried in many sizes and places, of which the best counts.
/// </summary>
internal static class SearchPatterns
{
    /// <summary>Each step goes to the richest fresh neighbour, or else towards the fresh cell that pays most for its distance.</summary>
    public static double Greedy(SearchProblem problem)
    {
        var (grid, home, left) = (problem.Grid, problem.Vehicles[0].Station, problem.Probabilities.ToArray());
        left[home] = 0;
        var total = left.Sum();
        foreach (var _ in problem.Vehicles)
        {
            for (int time = 1, at = home; time < problem.Horizon; time++)
            {
                int[] moves =
                [
                    .. grid.Neighbours[at].Append(at).Where(cell => time + grid.Apart(cell, home) < problem.Horizon),
                ];
                var goal = moves.Any(cell => left[cell] > 0)
                    ? moves.MaxBy(cell => left[cell])
                    : Enumerable.Range(0, grid.Count).MaxBy(cell => left[cell] / (1 + grid.Apart(at, cell)));
                left[at = moves.MinBy(cell => grid.Apart(cell, goal))] = 0;
            }
        }
        return total - left.Sum();
    }

    /// <summary>One square spiral, of which each vehicle flies the next stretch.</summary>
    public static double Spiral(SearchProblem problem) =>
        Centres(problem)
            .Max(centre =>
                Fly(
                    problem,
                    Enumerable
                        .Range(0, problem.Grid.Count)
                        .OrderBy(cell =>
                            (
                                problem.Grid.Apart(cell, centre),
                                Math.Atan2(
                                    problem.Grid.Y(cell) - problem.Grid.Y(centre),
                                    problem.Grid.X(cell) - problem.Grid.X(centre)
                                )
                            )
                        )
                )
            );

    /// <summary>The rows of a square, of which each vehicle flies the next few.</summary>
    public static double Lawnmower(SearchProblem problem) =>
        Centres(problem)
            .Max(centre =>
                Enumerable
                    .Range(10, 25)
                    .Max(reach =>
                        Fly(
                            problem,
                            Enumerable
                                .Range(0, problem.Grid.Count)
                                .Where(cell => problem.Grid.Apart(cell, centre) <= reach)
                                .OrderBy(cell =>
                                    (
                                        problem.Grid.Y(cell),
                                        problem.Grid.X(cell) * (problem.Grid.Y(cell) % 2 == 0 ? 1 : -1)
                                    )
                                )
                        )
                    )
            );

    /// <summary>The station, the likeliest cell, and the map's centre of mass.</summary>
    private static int[] Centres(SearchProblem problem)
    {
        var (grid, map) = (problem.Grid, problem.Probabilities);
        int Mean(Func<int, int> of) =>
            (int)Math.Round(map.Select((probability, cell) => probability * of(cell)).Sum() / map.Sum());
        return
        [
            problem.Vehicles[0].Station,
            map.Index().MaxBy(cell => cell.Item).Index,
            Mean(grid.Y) * grid.Width + Mean(grid.X),
        ];
    }

    private static double Fly(SearchProblem problem, IEnumerable<int> pattern)
    {
        var (grid, home, cells, flown) = (
            problem.Grid,
            problem.Vehicles[0].Station,
            new Queue<int>(pattern),
            new HashSet<int>()
        );
        foreach (var _ in problem.Vehicles)
        {
            for (int time = 1, at = home; time < problem.Horizon; time++)
            {
                while (cells.TryPeek(out var done) && done == at)
                    cells.Dequeue();
                var goal =
                    cells.TryPeek(out var next)
                    && time - 1 + grid.Apart(at, next) + grid.Apart(next, home) < problem.Horizon
                        ? next
                        : home;
                flown.Add(
                    at += Math.Sign(grid.X(goal) - grid.X(at)) + grid.Width * Math.Sign(grid.Y(goal) - grid.Y(at))
                );
            }
        }
        return flown.Where(cell => cell != home).Sum(cell => problem.Probabilities[cell]);
    }
}

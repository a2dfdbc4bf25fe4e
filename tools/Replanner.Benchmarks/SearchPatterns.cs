using Replanner.Planning.Search;

namespace Replanner.Benchmarks;

/// <summary>
/// The probability that the usual patterns cover, from the first vehicle's station and back within the horizon. They
/// get every advantage: vehicles may share a cell, and each pattern is tried in many sizes and places, of which the
/// best counts.
/// </summary>
internal static class SearchPatterns
{
    // The lawnmower's squares reach from this many cells from their centre, to this many.
    private const int LeastReach = 10;
    private const int MostReach = 34;

    /// <summary>
    /// Each step goes to the richest fresh neighbour, or else towards the fresh cell that pays most for its distance.
    /// </summary>
    public static double Greedy(SearchProblem problem)
    {
        var grid = problem.Grid;
        var home = problem.Vehicles[0].Station;
        var unsearched = problem.Probabilities.ToArray();
        unsearched[home] = 0;
        var total = unsearched.Sum();
        foreach (var _ in problem.Vehicles)
        {
            var at = home;
            for (var time = 1; time < problem.Horizon; time++)
            {
                int[] moves =
                [
                    .. grid.NeighboursOf(at).Append(at).Where(cell => time + grid.Apart(cell, home) < problem.Horizon),
                ];
                var goal = moves.Any(cell => unsearched[cell] > 0)
                    ? moves.MaxBy(cell => unsearched[cell])
                    : Enumerable.Range(0, grid.Count).MaxBy(cell => unsearched[cell] / (1 + grid.Apart(at, cell)));
                at = moves.MinBy(cell => grid.Apart(cell, goal));
                unsearched[at] = 0;
            }
        }
        return total - unsearched.Sum();
    }

    /// <summary>One square spiral, of which each vehicle flies the next stretch.</summary>
    public static double Spiral(SearchProblem problem) =>
        Centres(problem).Max(centre => Fly(problem, SpiralAround(problem, centre)));

    /// <summary>The rows of a square, of which each vehicle flies the next few.</summary>
    public static double Lawnmower(SearchProblem problem)
    {
        var best = 0.0;
        foreach (var centre in Centres(problem))
        {
            for (var reach = LeastReach; reach <= MostReach; reach++)
                best = Math.Max(best, Fly(problem, RowsAround(problem, centre, reach)));
        }
        return best;
    }

    /// <summary>Every cell, ring by ring, and round each ring by its bearing.</summary>
    private static IEnumerable<int> SpiralAround(SearchProblem problem, int centre)
    {
        var grid = problem.Grid;
        return Enumerable
            .Range(0, grid.Count)
            .OrderBy(cell => grid.Apart(cell, centre))
            .ThenBy(cell => Math.Atan2(grid.Y(cell) - grid.Y(centre), grid.X(cell) - grid.X(centre)));
    }

    /// <summary>The cells of a square, row by row, and every other row backwards.</summary>
    private static IEnumerable<int> RowsAround(SearchProblem problem, int centre, int reach)
    {
        var grid = problem.Grid;
        return Enumerable
            .Range(0, grid.Count)
            .Where(cell => grid.Apart(cell, centre) <= reach)
            .OrderBy(grid.Y)
            .ThenBy(cell => grid.Y(cell) % 2 == 0 ? grid.X(cell) : -grid.X(cell));
    }

    /// <summary>The station, the likeliest cell, and the map's centre of mass.</summary>
    private static int[] Centres(SearchProblem problem)
    {
        var grid = problem.Grid;
        var map = problem.Probabilities;
        int Mean(Func<int, int> coordinate) =>
            (int)Math.Round(map.Select((probability, cell) => probability * coordinate(cell)).Sum() / map.Sum());

        var likeliest = map.Index().MaxBy(cell => cell.Item).Index;
        var centreOfMass = Mean(grid.Y) * grid.Width + Mean(grid.X);
        return [problem.Vehicles[0].Station, likeliest, centreOfMass];
    }

    /// <summary>
    /// Each vehicle follows the pattern for as long as it can still get home; the next takes it up there.
    /// </summary>
    private static double Fly(SearchProblem problem, IEnumerable<int> pattern)
    {
        var grid = problem.Grid;
        var home = problem.Vehicles[0].Station;
        var ahead = new Queue<int>(pattern);
        var flown = new HashSet<int>();
        foreach (var _ in problem.Vehicles)
        {
            var at = home;
            for (var time = 1; time < problem.Horizon; time++)
            {
                while (ahead.TryPeek(out var reached) && reached == at)
                    ahead.Dequeue();
                var hasTimeForNext =
                    ahead.TryPeek(out var next)
                    && time - 1 + grid.Apart(at, next) + grid.Apart(next, home) < problem.Horizon;
                var goal = hasTimeForNext ? next : home;
                at += Math.Sign(grid.X(goal) - grid.X(at)) + grid.Width * Math.Sign(grid.Y(goal) - grid.Y(at));
                flown.Add(at);
            }
        }
        return flown.Where(cell => cell != home).Sum(cell => problem.Probabilities[cell]);
    }
}

using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>
/// Coverage's part in annealing. Walks begin and end at <see cref="Grid.Outside"/>, which lets their real ends slide
/// along the border.
/// </summary>
internal sealed class CoverageAnnealing(
    CoverageProblem problem,
    Grid open,
    FleetSituation situation,
    StepAllowance allowance
) : WalkSearch(open)
{
    /// <summary>
    /// However large the battery, no route is planned with more cells than this many times the grid's.
    /// </summary>
    private const int MaxPassesOverGrid = 2;

    /// <summary>The work of looking through the border or the grid, in the units of Effort.</summary>
    private const double CellsPerWork = 100;

    protected override double Scale { get; } =
        CoverageProblem.CoverWeight / problem.Grid.Count
        + CoverageProblem.RiskWeight
            * problem.Risk.Average()
            / problem.Vehicles.Sum(vehicle => (double)vehicle.Battery);

    /// <summary>
    /// Each vehicle's earlier route as far as it still fits, and then the shortest way to the border. A vehicle with no
    /// route gets one border cell of its own.
    /// </summary>
    public Walk[] Start()
    {
        var wanted = situation.Tracks.Zip(problem.Vehicles, (track, vehicle) =>
            track.IsOut ? 0 : Math.Clamp(vehicle.Battery - track.Fixed, 0, MaxPassesOverGrid * Grid.Count)
        );
        var granted = allowance.Divide([.. wanted]);
        return [.. situation.Tracks.Select((track, vehicle) => StartingWalk(track, vehicle, granted[vehicle]))];
    }

    /// <summary>The walks without their ends outside the grid.</summary>
    public int[][] Routes(Walk[] walks) => Array.ConvertAll(walks, walk => walk.Cells.Trim(Grid.Outside).ToArray());

    protected override IWalkScore NewScore() => new CoverageScore(problem);

    /// <summary>
    /// A vehicle that has not set out gets one unvisited border cell, the safer of two. One under way gets the shortest
    /// way to the border over unvisited cells.
    /// </summary>
    protected override Walk? Reseed(Walk[] walks, int index, IWalkScore score, SeededRandom random, Grace grace)
    {
        bool IsUnvisited(int cell) => score.Visits(cell) == 0;

        if (grace.IsSpent)
            return null;
        grace.Spend(Grid.Border.Length / CellsPerWork);

        var past = walks[index];
        var freeBorder = Array.FindAll(Grid.Border, IsUnvisited);
        if (freeBorder.Length == 0)
            return null;

        var hasSetOut = past.Fixed > 1;
        if (!hasSetOut)
        {
            var first = random.Pick(freeBorder);
            var second = random.Pick(freeBorder);
            var safer = problem.Risk[second] < problem.Risk[first] ? second : first;
            return past.With([Grid.Outside, safer, Grid.Outside]);
        }

        grace.Spend(Grid.Count / CellsPerWork);
        var at = past.Cells[^1];
        var way = Grid.Descend(at, Grid.MovesTo(freeBorder, IsUnvisited, until: at), random);
        if (way is null || past.Fixed + way.Count >= past.MaxLength)
            return null;
        return past.With([.. past.Cells, .. way, Grid.Outside]);
    }

    private Walk StartingWalk(Track track, int vehicle, int steps)
    {
        // An earlier route is never cut short for being too long to write.
        var battery = Math.Min(problem.Vehicles[vehicle].Battery, Math.Max(track.Route.Length, track.Fixed + steps));
        var movesToBorder = Grid.MovesHome(Grid.Outside);

        // The ends outside the grid count as cells of the walk: one among the fixed ones, and two in all.
        var empty = new Walk(track.Fixed + 1, battery + 2, Grid.Outside);
        List<int> cells = [Grid.Outside, .. track.Past.Select(step => step.Node)];
        if (track.IsOut || (track.Fixed > 0 && movesToBorder[track.Node] > Grid.Count))
            return empty.With([.. cells]);

        foreach (var step in track.Route[track.Fixed..])
        {
            if (!Grid.Joins(cells[^1], step.Node) || cells.Count + movesToBorder[step.Node] > battery)
                break;
            cells.Add(step.Node);
        }

        if (cells.Count == 1)
            cells.Add(Grid.Border[(long)vehicle * Grid.Border.Length / situation.Tracks.Length]);
        else
            cells.AddRange(Grid.Descend(cells[^1], movesToBorder)!);
        cells.Add(Grid.Outside);
        return empty.With([.. cells]);
    }
}

using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>Coverage's part in annealing. Walks begin and end outside the grid, which lets their ends slide along the border.</summary>
internal sealed class CoverageAnnealing(CoverageProblem problem, FleetSituation situation)
    : WalkSearch(problem.Grid.Without(situation.Blocked))
{
    protected override double Scale { get; } =
        CoverageProblem.CoverWeight / problem.Grid.Count
        + CoverageProblem.RiskWeight
            * problem.Risk.Average()
            / problem.Vehicles.Sum(vehicle => (double)vehicle.Battery);

    /// <summary>Each vehicle's earlier route as far as it still fits, and then the way to the border; or one cell of its own there.</summary>
    public Walk[] Start()
    {
        var toBorder = Grid.MovesTo(Grid.Border);
        return
        [
            .. situation.Tracks.Select(
                (track, vehicle) =>
                {
                    var battery = Math.Min(problem.Vehicles[vehicle].Battery, 2 * Grid.Count + track.Fixed);
                    List<int> cells = [Grid.Outside, .. track.Past.Select(step => step.Node)];
                    if (!track.IsOut && (track.Fixed == 0 || toBorder[track.Node] <= Grid.Count))
                    {
                        foreach (
                            var cell in track
                                .Route[track.Fixed..]
                                .Select(step => step.Node)
                                .TakeWhile(cell =>
                                    Grid.Joins(cells[^1], cell) && cells.Count + toBorder[cell] <= battery
                                )
                        )
                        {
                            cells.Add(cell);
                        }
                        cells.AddRange(
                            cells.Count == 1
                                ? [Grid.Border[(long)vehicle * Grid.Border.Length / situation.Tracks.Length]]
                                : Grid.Descend(cells[^1], toBorder)!
                        );
                        cells.Add(Grid.Outside);
                    }
                    return new Walk(track.Fixed + 1, battery + 2, Grid.Outside).With([.. cells]);
                }
            ),
        ];
    }

    public int[][] Routes(Walk[] walks) => Array.ConvertAll(walks, walk => walk.Cells.Trim(Grid.Outside).ToArray());

    protected override IWalkScore NewScore() => new CoverageScore(problem);

    /// <summary>A lone cell of the border, the safer of two; or for a vehicle under way the shortest way there over fresh cells.</summary>
    protected override Walk? Reseed(Walk[] walks, int index, IWalkScore score, SeededRandom random)
    {
        var (past, fresh) = (walks[index], Array.FindAll(Grid.Border, cell => score.Visits(cell) == 0));
        if (fresh.Length == 0)
            return null;
        if (past.Fixed == 1)
        {
            return past.With([
                Grid.Outside,
                new[] { random.Pick(fresh), random.Pick(fresh) }.MinBy(cell => problem.Risk[cell]),
                Grid.Outside,
            ]);
        }

        var at = past.Cells[^1];
        return
            Grid.Descend(at, Grid.MovesTo(fresh, cell => score.Visits(cell) == 0, at), random) is { } way
            && past.Fixed + way.Count < past.Longest
            ? past.With([.. past.Cells, .. way, Grid.Outside])
            : null;
    }
}

using Replanner.Planning.Grids;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Coverage;

/// <summary>The border cells that are worth measuring from a place, where there are too many to measure all.</summary>
internal static class BorderSample
{
    /// <summary>So many are taken from all along the border, in case the fence closes the nearest.</summary>
    private const int SpreadCells = 256;

    /// <summary>On each side of the grid, so many are taken either way from the one that faces the place.</summary>
    private const int NearCells = 8;

    public static IEnumerable<int> Around(Grid grid, Ground ground, GeoPosition position)
    {
        var border = grid.Border;
        if (border.Length <= SpreadCells)
            return border;

        // The mission's plane has its origin at the first cell's centre.
        var (east, north) = ground.Origin.OffsetOf(position);
        var last = ground.PointOf(grid.Count - 1);
        var columns = IndicesNear(east / last.East, grid.Width);
        var rows = IndicesNear(north / last.North, grid.Height);

        // The list of the border alternates between the left and the right side, so they are taken in pairs.
        var spread = Enumerable
            .Range(0, SpreadCells)
            .Select(i => border[(int)((long)(i / 2) * (border.Length - 2) / (SpreadCells / 2 - 1)) + i % 2]);
        return columns
            .SelectMany(x => new[] { x, grid.Count - grid.Width + x })
            .Concat(rows.SelectMany(y => new[] { y * grid.Width, (y + 1) * grid.Width - 1 }))
            .Union(spread);
    }

    private static IEnumerable<int> IndicesNear(double share, int count)
    {
        var nearest = count == 1 ? 0 : (int)Math.Round(Math.Clamp(share, 0, 1) * (count - 1));
        return Enumerable.Range(nearest - NearCells, 2 * NearCells + 1).Where(index => index >= 0 && index < count);
    }
}

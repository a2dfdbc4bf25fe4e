using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a search or a coverage takes.</summary>
internal static class GridDemand
{
    private const double BytesPerCell = 200;

    public static IEnumerable<Need> OfSearch(MissionSpec spec) => [OfCells(spec.Search.Width, spec.Search.Height)];

    public static IEnumerable<Need> OfCoverage(MissionSpec spec) =>
        [OfCells(spec.Coverage.Width, spec.Coverage.Height)];

    private static Need OfCells(uint width, uint height)
    {
        var cells = Math.Min((double)width * height, GridReader.MostCells);
        return new Need("width", $"{cells} cells", BytesPerCell * cells);
    }
}

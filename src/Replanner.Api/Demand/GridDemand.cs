using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a grid takes, in a search or a coverage.</summary>
internal sealed class GridDemand
{
    // For each cell: the tables of the problem and of one plan, and those of each thread's annealing.
    private const double BytesPerCell = 120;
    private const double ChainBytesPerCell = 16;
    private const double WorkPerCell = 0.12;

    // To find the closed cells, one in so many is judged, and so many more wherever a line of them meets a boundary.
    private const double CellsPerJudged = 64;
    private const double JudgedPerCrossing = 6;
    private const double WorkPerJudged = 5;
    private const double WorkPerJudgedAndBattery = 0.1;

    /// <summary>The cells at the edge of the batteries' reach, for each cell of the grid's shorter side.</summary>
    private const double BatteryEdgeCells = 8;

    private readonly double _width;
    private readonly double _height;

    public GridDemand(uint width, uint height, int vehicles)
    {
        Vehicles = Math.Clamp(vehicles, 1, GridReader.MostVehicles);
        var isPossible =
            (double)width * height <= Math.Min(GridReader.MostCells, GridReader.MostCellsOfAllVehicles / Vehicles);
        _width = isPossible ? width : 0;
        _height = isPossible ? height : 0;
    }

    /// <summary>0 for a grid that its reader will refuse.</summary>
    public double Cells => _width * _height;

    public double BorderCells => Math.Min(Cells, 2 * (_width + _height));

    public int Vehicles { get; }

    public IEnumerable<Need> OfCells()
    {
        var driver = $"{Cells} cells";
        yield return new Need("width", driver, BytesPerCell * Cells, WorkPerCell * Cells);
        yield return FleetDemand.OfChains("width", driver, ChainBytesPerCell * Cells);
    }

    /// <summary>Finding the cells that the fence and the batteries close.</summary>
    /// <param name="ground">Null if the grid has none.</param>
    /// <param name="fence">The mission's.</param>
    /// <param name="batteries">The different batteries; 0 unless every vehicle has one.</param>
    public IEnumerable<Need> OfClosing(GridGround? ground, FenceSize fence, int batteries)
    {
        if (ground is not { CellSizeM: > 0 and < double.PositiveInfinity } || (!fence.Exists && batteries == 0))
            yield break;

        // The lines of cells run along the longer side.
        var lines = Math.Min(_width, _height);
        var isTall = _width < _height;
        var lineMetres =
            !isTall && ground.CellHeightM is > 0 and < double.PositiveInfinity ? ground.CellHeightM : ground.CellSizeM;
        var crossings = fence.Extent(isEastward: isTall, mostEach: lines * lineMetres) / lineMetres;
        var atBatteryEdge = batteries == 0 ? 0 : Math.Min(Cells, BatteryEdgeCells * lines);
        var judged = Math.Min(Cells, Cells / CellsPerJudged + JudgedPerCrossing * crossings + atBatteryEdge);
        var work = WorkPerJudged * judged + WorkPerJudgedAndBattery * batteries * atBatteryEdge;
        yield return new Need("fence", $"finding which of {Cells} cells can be flown", Cells, work);
        yield return fence.WithWays(atBatteryEdge);
    }
}

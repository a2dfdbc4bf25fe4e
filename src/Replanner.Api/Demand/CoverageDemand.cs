using Replanner.Planning.Coverage;
using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a coverage takes.</summary>
internal static class CoverageDemand
{
    private const double BytesPerBorderCell = 30;
    private const double WorkPerBorderCell = 0.1;

    /// <summary>Within a fence, each is looked at to see where a vehicle with no station can enter.</summary>
    private const double WorkPerFencedBorderCell = 2;
    private const double BytesPerCellAndVehicle = 0.5;

    // The outline of the sensors' discs: where each meets each other, and each cell that it passes through.
    private const double WorkPerPairOfSensors = 0.06;
    private const double WorkPerOutlineCell = 0.15;
    private const double OutlineCellsPerRadius = 8;

    // A proof's tables, and how much more the paper's searches take than they count.
    private const double BytesPerState = 10;
    private const double FrontierOverhead = 1.3;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var coverage = spec.Coverage;
        var grid = new GridDemand(coverage.Width, coverage.Height, coverage.Vehicles.Count);
        var vehicles = coverage.Vehicles.Take(grid.Vehicles).ToList();
        var batteries = vehicles.TrueForAll(vehicle => vehicle.Capacity > 0)
            ? vehicles.DistinctBy(vehicle => (vehicle.Capacity, vehicle.EnergyModel)).Count()
            : 0;
        var battery = vehicles.Sum(vehicle => (double)vehicle.Battery);
        var border = grid.BorderCells;
        var fence = new FenceSize(coverage.Fence);
        var borderWork = fence.Exists && batteries == 0 ? WorkPerFencedBorderCell : WorkPerBorderCell;
        return
        [
            .. grid.OfCells(),
            .. grid.OfClosing(coverage.Ground, fence, batteries),
            FleetDemand.OfSteps("vehicles", Math.Min(battery, grid.Cells + grid.Vehicles)),
            new Need("width", $"{border} border cells", BytesPerBorderCell * border, borderWork * border),
            Need.Ceiling("vehicles", $"{grid.Vehicles} vehicles", BytesPerCellAndVehicle * grid.Cells * grid.Vehicles),
            OfSensors(coverage, grid),
            Need.Ceiling("vehicles", "the planner's states", PlannerBytes(spec.Planner, grid.Cells, battery)),
        ];
    }

    private static Need OfSensors(Coverage coverage, GridDemand grid)
    {
        var sensors = coverage.Sensors.Take(GridReader.MostSensors).ToList();
        if (coverage.Scoring == Scoring.Published)
            return new Need("sensors", $"{sensors.Count} sensors", Bytes: 0);

        // Only small discs can all keep their outlines; large ones hide each other's.
        double Radius(V1.Sensor sensor) =>
            sensor.RadiusM > 0 ? sensor.RadiusM / (coverage.Ground?.CellSizeM ?? 1) : sensor.Radius;
        var allOutlines = OutlineCellsPerRadius * sensors.Select(Radius).Where(radius => radius > 0).Sum();
        var outline = Math.Min(
            allOutlines,
            grid.BorderCells + OutlineCellsPerRadius * Math.Sqrt(grid.Cells * sensors.Count)
        );
        var work = WorkPerPairOfSensors * sensors.Count * sensors.Count + WorkPerOutlineCell * outline;
        return new Need("sensors", $"{sensors.Count} sensors", Bytes: 0, work);
    }

    private static double PlannerBytes(string planner, double cells, double battery)
    {
        if (!FleetDemand.IsAutoOrExact(planner))
            return FrontierOverhead * FrontierSearch.MaxBytes;
        var states = Math.Min(battery * battery * cells, CoverageBranchAndBound.MaxStates);
        return battery <= CoverageBranchAndBound.MaxDepth ? BytesPerState * states : 0;
    }
}

using Replanner.Planning.Search;
using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a search takes.</summary>
internal static class SearchDemand
{
    // The moves home from each cell to each station, which must be searched for if any cell is closed.
    private const double BytesPerCellAndStation = 4;
    private const double WorkPerCellAndStation = 0.008;
    private const double WorkPerCellAndStationIfClosed = 0.04;
    private const double WorkPerCellAndHotSpot = 0.002;

    // A proof's tables, and the paths of `dijkstra`.
    private const double BytesPerState = 9;
    private const double TranspositionBytes = 17e6;
    private const double BytesPerLabel = 40;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var search = spec.Search;
        var grid = new GridDemand(search.Width, search.Height, search.Vehicles.Count);
        var vehicles = search.Vehicles.Take(grid.Vehicles).ToList();
        var fence = new FenceSize(search.Fence);
        var batteries = vehicles.TrueForAll(vehicle => vehicle.Capacity > 0)
            ? vehicles.DistinctBy(vehicle => (vehicle.Capacity, vehicle.EnergyModel)).Count()
            : 0;
        var timePoints = vehicles.Sum(vehicle =>
            (double)Math.Min(GridReader.LongestHorizon, vehicle.HasHorizon ? vehicle.Horizon : search.Horizon)
        );

        var stations = vehicles.DistinctBy(vehicle => vehicle.Station).Count();
        var workPerMove = fence.Exists || batteries > 0 ? WorkPerCellAndStationIfClosed : WorkPerCellAndStation;
        var moves = grid.Cells * stations;
        var spots = Math.Min(search.HotSpots?.Count ?? 0, GridReader.MostHotSpots);
        var spotCells = Math.Min(spots * grid.Cells, GridReader.MostHotSpotsTimesCells);
        return
        [
            .. grid.OfCells(),
            .. grid.OfClosing(search.Ground, fence, batteries),
            FleetDemand.OfSteps("horizon", timePoints),
            new Need(
                "vehicles",
                $"the ways to {stations} stations",
                BytesPerCellAndStation * moves,
                workPerMove * moves
            ),
            new Need("hotSpots", $"{spots} hot spots", Bytes: 0, WorkPerCellAndHotSpot * spotCells),
            Need.Ceiling("horizon", "the planner's tables", PlannerBytes(spec.Planner, grid.Cells, timePoints)),
        ];
    }

    private static double PlannerBytes(string planner, double cells, double timePoints)
    {
        var states = cells * timePoints;
        if (planner == SearchProblem.DijkstraPlanner)
            return BytesPerLabel * Math.Min(states, SearchDijkstra.MaxLabels);
        var isProven =
            FleetDemand.IsAutoOrExact(planner)
            && timePoints <= SearchBranchAndBound.MaxDepth
            && states <= SearchBranchAndBound.MaxStates;
        return isProven ? TranspositionBytes + BytesPerState * states : 0;
    }
}

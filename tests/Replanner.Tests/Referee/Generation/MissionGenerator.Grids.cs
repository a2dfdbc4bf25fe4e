using Replanner.V1;

namespace Replanner.Tests.Referee;

internal sealed partial class MissionGenerator
{
    private void DrawSearch()
    {
        DrawPlanner("dijkstra", "auto");
        var grid = DrawGrid();
        var capacity = DrawCapacity(2, 4);
        var search = new Search
        {
            Width = grid.Width,
            Height = grid.Height,
            Ground = grid.Ground,
            Horizon = (uint)_random.Next(6, 17),
            Probabilities = { _world.Places.Select(_ => _random.NextDouble() / _world.Places.Count) },
            Safety = DrawSafety(),
        };
        var count = DrawFleetSize();
        for (var i = 0; i < count; i++)
        {
            var vehicle = AddAnyVehicle(_random.Pick(grid.Border), capacity);
            AddStation(vehicle.Start, capacity);
            var stated = new SearchVehicle
            {
                Id = vehicle.Id,
                Station = vehicle.Start,
                Capacity = vehicle.CapacityWh,
                EnergyModel = vehicle.StatedModel,
            };
            if (vehicle.HasBattery)
                stated.Energy = vehicle.StartWh;
            search.Vehicles.Add(stated);
        }
        search.Wind = DrawWind();
        search.Fence = DrawFence();
        _world.Spec.Search = search;
    }

    private void DrawCoverage()
    {
        DrawPlanner("local-beam", "auto");
        var grid = DrawGrid();
        var capacity = DrawCapacity(2, 4);
        var coverage = new Coverage
        {
            Width = grid.Width,
            Height = grid.Height,
            Ground = grid.Ground,
            Safety = DrawSafety(),
        };
        if (_random.Chance(0.5))
        {
            coverage.Sensors.Add(
                new Sensor
                {
                    X = _random.Between(0, grid.Width),
                    Y = _random.Between(0, grid.Height),
                    Radius = _random.Between(0.5, 1.5),
                }
            );
        }

        var hasStations = _random.Chance(0.8);
        if (!hasStations)
            _world.Pads.AddRange(grid.Border);
        var count = DrawFleetSize();
        for (var i = 0; i < count; i++)
        {
            var vehicle = hasStations
                ? AddAnyVehicle(_random.Pick(grid.Border), capacity)
                : AddVehicleWithoutBattery(start: "");
            if (hasStations)
                AddStation(vehicle.Start, capacity);
            var stated = new CoverageVehicle
            {
                Id = vehicle.Id,
                Battery = (uint)_random.Next(4, 17),
                Station = vehicle.Start,
                Capacity = vehicle.CapacityWh,
                EnergyModel = vehicle.StatedModel,
            };
            if (vehicle.HasBattery)
                stated.Energy = vehicle.StartWh;
            coverage.Vehicles.Add(stated);
        }
        coverage.Wind = DrawWind();
        coverage.Fence = DrawFence();
        _world.Spec.Coverage = coverage;
    }

    /// <summary>Adds the cells as places, with the grid's north-west corner at the origin.</summary>
    private DrawnGrid DrawGrid()
    {
        var width = (uint)_random.Next(3, 6);
        var height = (uint)_random.Next(3, 6);
        var cellM = _random.Between(100, 300);
        List<string> border = [];
        for (var y = 0; y < height; y++)
        {
            for (var x = 0; x < width; x++)
            {
                _world.Places[$"{x},{y}"] = new Point(x + 0.5, -(y + 0.5)) * cellM;
                if (x == 0 || y == 0 || x == width - 1 || y == height - 1)
                    border.Add($"{x},{y}");
            }
        }
        var ground = new GridGround { Origin = _world.Projection.ToGeo(default), CellSizeM = cellM };
        return new DrawnGrid(width, height, ground, border);
    }

    private sealed record DrawnGrid(uint Width, uint Height, GridGround Ground, List<string> Border);
}

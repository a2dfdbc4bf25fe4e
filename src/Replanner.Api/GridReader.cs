using System.Globalization;
using Replanner.Planning;
using Replanner.Planning.Coverage;
using Replanner.Planning.Grids;
using Replanner.Planning.Search;

namespace Replanner.Api;

/// <summary>Turns a search or a coverage into its model, and refuses one that cannot be true.</summary>
internal static class GridReader
{
    private const int MostCells = 1_000_000,
        MostVehicles = 100,
        MostCellsOfAllVehicles = 20_000_000,
        LongestHorizon = 100_000,
        MostSensors = 1000;

    public static SearchProblem Read(V1.Search search)
    {
        Fields.Ids("vehicles", search.Vehicles, vehicle => vehicle.Id, MostVehicles);
        var (grid, horizon) = (
            ReadGrid(search.Width, search.Height, search.Vehicles.Count, search.Ground),
            Count(search.Horizon, LongestHorizon, "horizon")
        );
        var vehicles = Fields.Each("vehicles", search.Vehicles, (vehicle, _) =>
            new Searcher(
                vehicle.Id,
                ReadCell(vehicle.Station.Length > 0 ? vehicle.Station : "0,0", grid, "station"),
                vehicle.HasHorizon ? Count(vehicle.Horizon, LongestHorizon, "horizon") : horizon
            )
        );
        var (vns, usual) = (search.Vns ?? new(), new VnsSettings());
        return new SearchProblem(
            grid,
            ReadMap(search, grid),
            horizon,
            search.HasAlpha ? Require.Between(search.Alpha, 0, 1, "alpha") : 1,
            search.Strict,
            [.. vehicles]
        )
        {
            GoesOnAfterFind = search.ContinueAfterFind,
            Vns = new VnsSettings(
                vns.HasNeighbourhoods ? Count(vns.Neighbourhoods, 1e9, "vns.neighbourhoods") : usual.Neighbourhoods,
                vns.HasSearches ? Count(vns.Searches, 1e9, "vns.searches") : usual.Searches,
                vns.HasSize ? Require.Between(vns.Size, 0, 1, "vns.size") : null
            ),
        };
    }

    public static CoverageProblem Read(V1.Coverage coverage)
    {
        Fields.Ids("vehicles", coverage.Vehicles, vehicle => vehicle.Id, MostVehicles);
        if (coverage.Sensors.Count > MostSensors)
        {
            throw new InvalidInputException(
                "sensors",
                $"there are {coverage.Sensors.Count}, and at most {MostSensors} are possible"
            );
        }

        return new CoverageProblem(
            ReadGrid(coverage.Width, coverage.Height, coverage.Vehicles.Count, coverage.Ground),
            [.. Fields.Each("sensors", coverage.Sensors, (sensor, _) => ReadSensor(sensor, coverage.Ground))],
            [
                .. Fields.Each("vehicles", coverage.Vehicles, (vehicle, _) =>
                    new Surveyor(vehicle.Id, Count(vehicle.Battery, MostCells, "battery"))
                ),
            ],
            Enum.IsDefined(coverage.Scoring)
                ? coverage.Scoring == V1.Scoring.Published
                : throw new InvalidInputException("scoring", "is of a kind that this version does not know")
        );
    }

    public static V1.GeoPoint? CentreOf(int cell, uint width, V1.GridGround? ground)
    {
        if (ground is null)
            return null;
        var centre = PatrolReader
            .ReadPosition(ground.Origin)
            .At((cell % width + 0.5) * ground.CellSizeM, -(cell / width + 0.5) * HeightOf(ground));
        return new V1.GeoPoint(ground.Origin) { LatitudeDeg = centre.LatitudeDeg, LongitudeDeg = centre.LongitudeDeg };
    }

    private static int Count(uint value, double most, string field) =>
        value == 0
            ? throw new InvalidInputException(field, "must be at least 1")
            : (int)Require.Between(value, 1, most, field);

    private static double HeightOf(V1.GridGround ground) =>
        ground.HasCellHeightM ? ground.CellHeightM : ground.CellSizeM;

    private static Grid ReadGrid(uint width, uint height, int vehicles, V1.GridGround? ground)
    {
        var cells = (long)Count(width, MostCells, "width") * Count(height, MostCells, "height");
        if (cells > MostCells || cells * vehicles > MostCellsOfAllVehicles)
        {
            throw new InvalidInputException(
                "width",
                $"the grid has {cells} cells; with {vehicles} vehicles at most {Math.Min(MostCells, MostCellsOfAllVehicles / vehicles)} are possible"
            );
        }

        if (ground is not null)
        {
            Fields.Under("ground.origin", () => PatrolReader.ReadPosition(ground.Origin ?? new()));
            Require.Between(Require.Positive(ground.CellSizeM, "ground.cellSizeM"), 0, 5e5 / width, "ground.cellSizeM");
            Require.Between(
                Require.Positive(HeightOf(ground), "ground.cellHeightM"),
                0,
                5e5 / height,
                "ground.cellHeightM"
            );
        }
        return new Grid((int)width, (int)height);
    }

    private static int ReadCell(string id, Grid grid, string field) =>
        id.Split(',') is [var left, var right]
        && int.TryParse(left, CultureInfo.InvariantCulture, out var x)
        && int.TryParse(right, CultureInfo.InvariantCulture, out var y)
        && x >= 0
        && y >= 0
        && x < grid.Width
        && y < grid.Height
            ? y * grid.Width + x
            : throw new InvalidInputException(
                field,
                $"{Fields.Quote(id)} is no cell; they run from \"0,0\" to \"{grid.Id(grid.Count - 1)}\""
            );

    private static double[] ReadMap(V1.Search search, Grid grid)
    {
        if (search.HotSpots is { } spots)
        {
            return search.Probabilities.Count > 0
                ? throw new InvalidInputException("hotSpots", "give this or probabilities, not both")
                : HotSpots.Map(
                    grid.Width,
                    grid.Height,
                    Count(spots.Count, Math.Min(1000, 5e7 / grid.Count), "hotSpots.count"),
                    Require.Between(spots.Spread, 0.1, 1e6, "hotSpots.spread"),
                    spots.Seed
                );
        }
        if (search.Probabilities.Count != grid.Count)
        {
            throw new InvalidInputException(
                "probabilities",
                $"has {search.Probabilities.Count} values, and a grid of {grid.Width} by {grid.Height} has {grid.Count} cells"
            );
        }

        return
        [
            .. search.Probabilities.Select(
                (value, i) => value is >= 0 and <= 1 ? value : Require.Between(value, 0, 1, $"probabilities[{i}]")
            ),
        ];
    }

    private static Sensor ReadSensor(V1.Sensor sensor, V1.GridGround? ground)
    {
        if (ground is null && (sensor.Geo is not null || sensor.RadiusM != 0))
        {
            throw new InvalidInputException(
                sensor.Geo is null ? "radiusM" : "geo",
                "needs the grid to be tied to the ground"
            );
        }

        var (x, y) = (sensor.X, sensor.Y);
        if (sensor.Geo is not null)
        {
            var (east, north) = PatrolReader
                .ReadPosition(ground!.Origin)
                .OffsetOf(Fields.Under("geo", () => PatrolReader.ReadPosition(sensor.Geo)));
            (x, y) = (east / ground.CellSizeM, -north / HeightOf(ground));
        }

        // In cells that are not square the disc is taken at its widest.
        var radius =
            sensor.RadiusM == 0
                ? Require.Positive(sensor.Radius, "radius")
                : Require.Positive(sensor.RadiusM, "radiusM") / Math.Min(ground!.CellSizeM, HeightOf(ground));
        return new Sensor(
            Require.Between(x, -1e6, 1e6, "x"),
            Require.Between(y, -1e6, 1e6, "y"),
            Require.Between(radius, 0, 1e6, "radius")
        );
    }
}

using System.Globalization;
using Replanner.Planning;
using Replanner.Planning.Coverage;
using Replanner.Planning.Grids;
using Replanner.Planning.Search;

namespace Replanner.Api;

/// <summary>Turns a search or a coverage into its model, and refuses one that cannot be true.</summary>
internal static class GridReader
{
    public const int MostCells = 1_000_000;
    public const int MostVehicles = 100;

    public const int MostCellsOfAllVehicles = 20_000_000;
    public const int LongestHorizon = 100_000;
    public const int MostSensors = 1000;
    private const int MostVnsRounds = 1_000_000_000;
    private const double MaxGridSideMetres = 5e5;

    // Each hot spot is added to every cell, so their product is limited too.
    public const int MostHotSpots = 1000;
    public const double MostHotSpotsTimesCells = 5e7;

    // In cells. The greatest length bounds a hot spot's spread, and a sensor's coordinates and radius.
    private const double MinHotSpotSpread = 0.1;
    private const double MaxLengthInCells = 1e6;

    public static SearchProblem Read(V1.Search search)
    {
        Fields.Ids("vehicles", search.Vehicles, vehicle => vehicle.Id, MostVehicles);
        var grid = ReadGrid(search.Width, search.Height, search.Vehicles.Count, search.Ground);
        var horizon = Count(search.Horizon, LongestHorizon, "horizon");
        var vehicles = Fields.Each("vehicles", search.Vehicles, (vehicle, _) =>
            new Searcher(
                vehicle.Id,
                ReadCell(vehicle.Station.Length > 0 ? vehicle.Station : "0,0", grid, "station"),
                vehicle.HasHorizon ? Count(vehicle.Horizon, LongestHorizon, "horizon") : horizon
            )
        );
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
            Vns = ReadVns(search),
        };
    }

    public static CoverageProblem Read(V1.Coverage coverage)
    {
        Fields.Ids("vehicles", coverage.Vehicles, vehicle => vehicle.Id, MostVehicles);
        Fields.AtMost("sensors", coverage.Sensors.Count, MostSensors);
        var grid = ReadGrid(coverage.Width, coverage.Height, coverage.Vehicles.Count, coverage.Ground);
        var sensors = Fields.Each("sensors", coverage.Sensors, (sensor, _) => ReadSensor(sensor, coverage.Ground));
        var vehicles = Fields.Each("vehicles", coverage.Vehicles, (vehicle, _) =>
            new Surveyor(vehicle.Id, Count(vehicle.Battery, MostCells, "battery"))
        );
        if (!Enum.IsDefined(coverage.Scoring))
            throw new InvalidInputException("scoring", "is of a kind that this version does not know");
        return new CoverageProblem(grid, [.. sensors], [.. vehicles], coverage.Scoring == V1.Scoring.Published);
    }

    /// <summary>Null if the grid is not tied to the ground.</summary>
    public static V1.GeoPoint? CentreOf(int cell, uint width, V1.GridGround? ground)
    {
        if (ground is null)
            return null;
        var centre = PositionOf(cell, width, PatrolReader.ReadPosition(ground.Origin), ground);
        return new V1.GeoPoint(ground.Origin) { LatitudeDeg = centre.LatitudeDeg, LongitudeDeg = centre.LongitudeDeg };
    }

    /// <summary>A cell's centre. Rows run south from the origin.</summary>
    public static GeoPosition PositionOf(int cell, uint width, GeoPosition origin, V1.GridGround ground) =>
        origin.At(east: (cell % width + 0.5) * ground.CellSizeM, north: -(cell / width + 0.5) * HeightOf(ground));

    private static VnsSettings ReadVns(V1.Search search)
    {
        var defaults = new VnsSettings();
        var vns = search.Vns ?? new();
        return new VnsSettings(
            vns.HasNeighbourhoods
                ? Count(vns.Neighbourhoods, MostVnsRounds, "vns.neighbourhoods")
                : defaults.Neighbourhoods,
            vns.HasSearches ? Count(vns.Searches, MostVnsRounds, "vns.searches") : defaults.Searches,
            vns.HasSize ? Require.Between(vns.Size, 0, 1, "vns.size") : null
        );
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
        var mostCells = Math.Min(MostCells, MostCellsOfAllVehicles / vehicles);
        if (cells > mostCells)
        {
            throw new InvalidInputException(
                "width",
                $"the grid has {cells} cells; with {vehicles} vehicles at most {mostCells} are possible"
            );
        }

        if (ground is not null)
        {
            Fields.Under("ground.origin", () => PatrolReader.ReadPosition(ground.Origin ?? new()));
            Fields.PositiveUpTo(ground.CellSizeM, MaxGridSideMetres / width, "ground.cellSizeM");
            Fields.PositiveUpTo(HeightOf(ground), MaxGridSideMetres / height, "ground.cellHeightM");
        }
        return new Grid((int)width, (int)height);
    }

    /// <summary>Reads "X,Y".</summary>
    public static int ReadCell(string id, Grid grid, string field)
    {
        if (
            id.Split(',') is [var column, var row]
            && TryReadIndex(column, grid.Width, out var x)
            && TryReadIndex(row, grid.Height, out var y)
        )
        {
            return y * grid.Width + x;
        }

        throw new InvalidInputException(
            field,
            $"{Fields.Quote(id)} is no cell; they run from \"0,0\" to \"{grid.Id(grid.Count - 1)}\""
        );
    }

    private static bool TryReadIndex(string text, int count, out int index) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out index) && index >= 0 && index < count;

    private static double[] ReadMap(V1.Search search, Grid grid)
    {
        if (search.HotSpots is { } spots)
        {
            if (search.Probabilities.Count > 0)
                throw new InvalidInputException("hotSpots", "give this or probabilities, not both");
            var mostSpots = Math.Min(MostHotSpots, MostHotSpotsTimesCells / grid.Count);
            var count = Count(spots.Count, mostSpots, "hotSpots.count");
            var spread = Require.Between(spots.Spread, MinHotSpotSpread, MaxLengthInCells, "hotSpots.spread");
            return HotSpots.Map(grid.Width, grid.Height, count, spread, spots.Seed);
        }
        if (search.Probabilities.Count != grid.Count)
        {
            throw new InvalidInputException(
                "probabilities",
                $"has {search.Probabilities.Count} values, "
                    + $"and a grid of {grid.Width} by {grid.Height} has {grid.Count} cells"
            );
        }

        double[] map = [.. search.Probabilities];
        for (var i = 0; i < map.Length; i++)
        {
            // Tested here first, so that a field's name is built only for a bad value.
            if (map[i] is not (>= 0 and <= 1))
                Require.Between(map[i], 0, 1, $"probabilities[{i}]");
        }
        return map;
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

        var x = sensor.X;
        var y = sensor.Y;
        if (sensor.Geo is not null)
        {
            var origin = PatrolReader.ReadPosition(ground!.Origin);
            var position = Fields.Under("geo", () => PatrolReader.ReadPosition(sensor.Geo));
            var (east, north) = origin.OffsetOf(position);
            x = east / ground.CellSizeM;
            y = -north / HeightOf(ground);
        }

        // In cells that are not square the disc is taken at its widest.
        var radius =
            sensor.RadiusM == 0
                ? Require.Positive(sensor.Radius, "radius")
                : Require.Positive(sensor.RadiusM, "radiusM") / Math.Min(ground!.CellSizeM, HeightOf(ground));
        return new Sensor(
            Require.Between(x, -MaxLengthInCells, MaxLengthInCells, "x"),
            Require.Between(y, -MaxLengthInCells, MaxLengthInCells, "y"),
            Require.Between(radius, 0, MaxLengthInCells, "radius")
        );
    }
}

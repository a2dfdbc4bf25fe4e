using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Api;

/// <summary>Reads what ties a search, coverage, recon or assignment to the ground: batteries, fence and wind.</summary>
internal sealed class GroundReader
{
    // Null if the mission has no positions.
    private Func<int, GeoPosition>? _positionOf;
    private Func<int, double> _heightOf = _ => 0;
    private string _needed = "";

    private V1.Fence? _fence;
    private V1.Safety? _safety;
    private V1.Wind? _wind;
    private Aircraft[] _aircraft = [];
    private IEnumerable<int> _spareStations = [];

    /// <summary>Null for a mission with no positions.</summary>
    public static FleetGround? Read(V1.MissionSpec spec, FleetProblem problem)
    {
        var reader = new GroundReader();
        if (spec.Search is { } search)
            reader.Take(search, problem);
        else if (spec.Coverage is { } coverage)
            reader.Take(coverage, problem);
        else if (spec.Recon is { } recon)
            reader.Take(recon, problem);
        else
            reader.Take(spec.Assignment, problem);
        return reader.Build();
    }

    private void Take(V1.Search search, FleetProblem problem)
    {
        TakeLimits(search.Fence, search.Safety, search.Wind);
        TakeGrid(search.Ground, search.Width);
        _aircraft = Fields.Each("vehicles", search.Vehicles, (vehicle, i) =>
            ReadAircraft(
                problem.StartOf(i),
                vehicle.Capacity,
                vehicle.HasEnergy ? vehicle.Energy : null,
                vehicle.EnergyModel
            )
        );
    }

    private void Take(V1.Coverage coverage, FleetProblem problem)
    {
        TakeLimits(coverage.Fence, coverage.Safety, coverage.Wind);
        TakeGrid(coverage.Ground, coverage.Width);
        _aircraft = Fields.Each("vehicles", coverage.Vehicles, (vehicle, _) =>
            ReadAircraft(
                StationOf(vehicle, problem),
                vehicle.Capacity,
                vehicle.HasEnergy ? vehicle.Energy : null,
                vehicle.EnergyModel
            )
        );
    }

    private void Take(V1.Recon recon, FleetProblem problem)
    {
        TakeLimits(recon.Fence, recon.Safety, recon.Wind);
        TakePoints([.. recon.Nodes.Select(node => node.Geo)], "every node");
        _aircraft = Fields.Each("vehicles", recon.Vehicles, (vehicle, i) =>
            ReadAircraft(
                problem.StartOf(i),
                vehicle.Capacity,
                vehicle.HasEnergy ? vehicle.Energy : null,
                vehicle.EnergyModel
            )
        );
    }

    private void Take(V1.Assignment assignment, FleetProblem problem)
    {
        TakeLimits(assignment.Fence, assignment.Safety, assignment.Wind);
        TakePoints(
            [.. assignment.Bases.Select(home => home.Geo), .. assignment.Sites.Select(site => site.Geo)],
            "every site"
        );
        _spareStations = Enumerable.Range(0, assignment.Bases.Count);
        if (assignment.Options.Count > 0)
        {
            _aircraft = [.. Enumerable.Repeat(ReadAircraft(null, 0, null, null), assignment.Options.Count)];
            return;
        }

        _aircraft = Fields.Each("vehicles", assignment.Vehicles, (vehicle, i) =>
        {
            var speed = vehicle.HasSpeedMps ? vehicle.SpeedMps : EnergyModel.DefaultSpeed;
            if (vehicle.EnergyModel is { HasCruiseSpeedMps: true } given && given.CruiseSpeedMps != speed)
                throw new InvalidInputException("energyModel.cruiseSpeedMps", "must be left out, or equal speedMps");

            var model = vehicle.EnergyModel?.Clone();
            if (model is not null)
                model.CruiseSpeedMps = speed;
            var energy = vehicle.HasEnergy ? vehicle.Energy : (double?)null;
            var aircraft = ReadAircraft(problem.StartOf(i), vehicle.Capacity, energy, model);
            return aircraft with { Model = aircraft.Model with { Speed = speed } };
        });
    }

    private void TakeLimits(V1.Fence? fence, V1.Safety? safety, V1.Wind? wind)
    {
        _fence = fence;
        _safety = safety;
        _wind = wind;
    }

    private void TakeGrid(V1.GridGround? ground, uint width)
    {
        _needed = "needs the grid to be tied to the ground";
        if (ground is null)
            return;
        var origin = PatrolReader.ReadPosition(ground.Origin);
        var height = HeightOf(ground.Origin);
        _positionOf = cell => GridReader.PositionOf(cell, width, origin, ground);
        _heightOf = _ => height;
    }

    private void TakePoints(V1.GeoPoint?[] points, string which)
    {
        _needed = $"needs {which} to have its geo";
        if (points.Contains(null))
            return;
        var positions = Array.ConvertAll(points, point => PatrolReader.ReadPosition(point!));
        _positionOf = node => positions[node];
        _heightOf = node => HeightOf(points[node]!);
    }

    private int? StationOf(V1.CoverageVehicle vehicle, FleetProblem problem)
    {
        if (vehicle.Station.Length == 0)
            return vehicle.Capacity > 0 ? 0 : null;
        if (_positionOf is null)
            throw new InvalidInputException("station", _needed);
        return GridReader.ReadCell(vehicle.Station, ((Planning.Coverage.CoverageProblem)problem).Grid, "station");
    }

    private Aircraft ReadAircraft(int? station, double capacity, double? energy, V1.EnergyModel? model)
    {
        if (capacity == 0 && energy is null && model is null)
            return new Aircraft(station, 0, 0, EnergyModel.DistanceOnly);
        if (capacity == 0)
            throw new InvalidInputException("capacity", "is required with an energy or an energyModel");
        if (_positionOf is null)
            throw new InvalidInputException("capacity", _needed);
        if (model is null)
            throw new InvalidInputException("energyModel", "is required with a capacity; give its whPerKm");

        PatrolReader.ReadCapacity(capacity);
        return new Aircraft(
            station,
            capacity,
            Require.Energy(energy ?? capacity, capacity, "energy"),
            Fields.Under("energyModel", () => EnergyModelReader.Read(model, isFreeFlight: true))
        );
    }

    private FleetGround? Build()
    {
        var safety = ReadSafety();
        if (_positionOf is null)
        {
            if (_fence?.Zones.Count > 0)
                throw new InvalidInputException("fence", _needed);
            if (_wind?.SpeedMps > 0)
                throw new InvalidInputException("wind", _needed);
            return null;
        }

        var fence = FreeFlightReader.ReadFence(_fence, _positionOf(0));
        var wind = FreeFlightReader.ReadWind(_wind, _aircraft.Min(aircraft => aircraft.Model.Cruise.MostAirspeed));
        var stations = _aircraft.Select(aircraft => aircraft.Station).OfType<int>().Concat(_spareStations);
        var ground = new Ground(_positionOf, fence) { HeightOf = _heightOf };
        return new FleetGround(ground, [.. _aircraft], stations.ToHashSet(), safety, wind);
    }

    private Safety ReadSafety()
    {
        var capacities = _aircraft
            .Where(aircraft => aircraft.HasBattery)
            .Select(aircraft => aircraft.Capacity)
            .ToList();

        // An operator who states a reserve must not be left to think that it is kept.
        if (capacities.Count == 0 && _safety is { Reserve: not 0 })
            throw new InvalidInputException("safety.reserve", "needs a vehicle with a capacity and an energyModel");
        var smallest = capacities.DefaultIfEmpty(double.PositiveInfinity).Min();
        return Fields.Under("safety", () => PatrolReader.ReadSafety(_safety ?? new(), smallest));
    }

    /// <summary>An altitude above sea level says nothing of the climb, as the ground's is not known.</summary>
    private static double HeightOf(V1.GeoPoint point) =>
        point.AltitudeFrame == V1.AltitudeFrame.SeaLevel ? 0 : point.AltitudeM;
}

using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>Draws a small mission of any kind. This part has what the kinds share: places, vehicles, fence.</summary>
internal sealed partial class MissionGenerator
{
    private const double LeastSpacingM = 120;
    private const double AmpleRangeKm = 60;

    /// <summary>A flight with the default planner takes as long as some hundreds with a cheap one.</summary>
    private const double DearPlannerShare = 0.002;

    /// <summary>What a zone at the start leaves free about a place that must stay usable.</summary>
    private const double KeptClearM = 15;

    private readonly Random _random;
    private readonly World _world;
    private readonly double _whPerKm;

    private MissionGenerator(Random random)
    {
        _random = random;
        var projection = new Projection(random.Between(-60, 60), random.Between(-170, 170));
        _world = new World(projection) { IsAmple = random.Chance(0.2) };
        _world.Spec.Seed = (ulong)random.Next();
        _whPerKm = random.Between(8, 25);
    }

    public static World Draw(Random random)
    {
        var generator = new MissionGenerator(random);
        Action draw = random.NextDouble() switch
        {
            < 0.36 => generator.DrawFreePatrol,
            < 0.44 => generator.DrawEdgePatrol,
            < 0.58 => generator.DrawSearch,
            < 0.72 => generator.DrawCoverage,
            < 0.86 => generator.DrawRecon,
            _ => generator.DrawAssignment,
        };
        draw();
        generator.DropIdleReserve();
        return generator._world;
    }

    /// <summary>A mission in which no vehicle has a battery may not state a reserve.</summary>
    private void DropIdleReserve()
    {
        var spec = _world.Spec;
        var safety = spec.Search?.Safety ?? spec.Coverage?.Safety ?? spec.Recon?.Safety ?? spec.Assignment?.Safety;
        if (safety is not null && !_world.Vehicles.Any(vehicle => vehicle.HasBattery))
            safety.Reserve = 0;
    }

    private void DrawPlanner(string cheap, string dear, double dearShare = DearPlannerShare) =>
        _world.Spec.Planner = _random.Chance(dearShare) ? dear : cheap;

    private int DrawFleetSize() => _random.Chance(0.35) ? 2 : 1;

    /// <summary>Adds a place within a radius of the origin, and apart from the others.</summary>
    private string AddPlace(string id, double radiusM)
    {
        var point = _random.Offset(0, radiusM);
        while (_world.Places.Values.Any(other => other.DistanceTo(point) < LeastSpacingM))
            point = _random.Offset(0, radiusM);
        _world.Places[id] = point;
        return id;
    }

    /// <summary>Makes a place a landing site that charges any battery to the full.</summary>
    private void AddStation(string id, double capacityWh)
    {
        if (_world.Depots.TryAdd(id, new Distribution { Mean = capacityWh }))
            _world.Pads.Add(id);
    }

    /// <summary>The capacity of every battery in the mission; it also sets the reserve.</summary>
    private double DrawCapacity(double leastKm, double mostKm)
    {
        var capacity = _whPerKm * (_world.IsAmple ? AmpleRangeKm : _random.Between(leastKm, mostKm));
        _world.ReserveWh = capacity * _random.Between(0.15, 0.25);
        return capacity;
    }

    private Safety DrawSafety()
    {
        var safety = new Safety { Reserve = _world.ReserveWh };
        if (_random.Chance(0.3))
            safety.MaxLossProbability = _random.Pick([0, 0.01]);
        return safety;
    }

    private EnergyModel DrawModel()
    {
        var model = new EnergyModel
        {
            WhPerKm = _whPerKm,
            CruiseSpeedMps = _random.Between(9, 15),
            Uncertainty = _random.Pick([0, 0.05, 0.1, 0.2]),
            RechargeSeconds = _random.Between(0, 20),
        };
        if (_random.Chance(0.5))
            model.HoverPowerW = _whPerKm * model.CruiseSpeedMps * 3.6 * _random.Between(0.6, 1.1);
        if (_random.Chance(0.4))
        {
            model.TakeOffWh = _whPerKm * _random.Between(0.01, 0.06);
            model.LandingWh = _whPerKm * _random.Between(0.01, 0.04);
        }
        if (_random.Chance(0.15))
            model.SharedUncertainty = _random.Between(0.03, 0.1);
        if (_random.Chance(0.04))
            model.WindUncertaintyMps = _random.Between(0.3, 1);
        return model;
    }

    /// <summary>Adds a vehicle that most often has a battery, and otherwise only keeps to the fence.</summary>
    private VehicleProfile AddAnyVehicle(string start, double capacityWh) =>
        _random.Chance(0.85) ? AddVehicle(start, capacityWh, DrawModel()) : AddVehicleWithoutBattery(start);

    private VehicleProfile AddVehicleWithoutBattery(string start) =>
        AddVehicle(start, 0, new EnergyModel { CruiseSpeedMps = 10 });

    private VehicleProfile AddVehicle(string start, double capacityWh, EnergyModel model)
    {
        var mayFlyHome = !_world.IsAlongEdges && _random.Chance(0.7);
        var vehicle = new VehicleProfile($"v{_world.Vehicles.Count + 1}", start, model)
        {
            CapacityWh = capacityWh,
            StartWh = capacityWh * (_random.Chance(0.8) ? 1 : _random.Between(0.6, 1)),
            SharedFactor = 1 + model.SharedUncertainty * _random.Between(-1, 1),
            SampleSeconds = _random.NextDouble() switch
            {
                < 0.07 => double.PositiveInfinity,
                < 0.4 => _random.Between(10, 20),
                _ => 0,
            },
            StampsSamples = _random.Chance(0.6),
            Content = _random.NextDouble() switch
            {
                < 0.1 => SampleContent.PositionOnly,
                < 0.25 => SampleContent.EnergyThenPosition,
                _ => SampleContent.PositionAndEnergy,
            },
            PatienceSeconds = mayFlyHome ? _random.Between(3, 20) : double.PositiveInfinity,
        };
        _world.Vehicles.Add(vehicle);
        return vehicle;
    }

    private Wind? DrawWind()
    {
        if (!_random.Chance(0.3))
            return null;
        var wind = new Wind { SpeedMps = _random.Between(1, 4), FromDeg = _random.Between(0, 360) };
        _world.Wind = Point.Heading(double.DegreesToRadians(wind.FromDeg)) * -wind.SpeedMps;
        return wind;
    }

    /// <summary>Draws zones between the places, and an inclusion fence about them all.</summary>
    private Fence? DrawFence()
    {
        var fence = new Fence();
        List<Point> places = [.. _world.Places.Values];
        var keptClear = _world.IsAmple ? places : [.. _world.LandingSites.Select(site => _world.Places[site])];

        // Two zones could shut a target in between them.
        var attempts = _world.IsAmple ? 1 : _random.Pick([0, 0, 1, 2, 3]);
        for (var i = 0; i < attempts; i++)
        {
            var centre = _random.Pick(places).Towards(_random.Pick(places), _random.Between(0.3, 0.7));
            var shape = _random.ShapeAbout(centre, _random.Between(30, 180));
            if (keptClear.Any(place => shape.SignedDistance(place) < KeptClearM))
                continue;
            _world.Airspace.Zones.Add(shape);
            fence.Zones.Add(new Zone(shape.ToZone(_world.Projection)) { Exclusion = true });
        }
        if (_random.Chance(0.2))
        {
            _world.Airspace.Inclusion = DrawShapeAround(places, _world.IsAmple ? 400 : _random.Between(30, 200));
            fence.Zones.Add(_world.Airspace.Inclusion.ToZone(_world.Projection));
        }
        return fence.Zones.Count > 0 ? fence : null;
    }

    private Shape DrawShapeAround(List<Point> places, double roomM)
    {
        var west = places.Min(place => place.East) - roomM;
        var east = places.Max(place => place.East) + roomM;
        var south = places.Min(place => place.North) - roomM;
        var north = places.Max(place => place.North) + roomM;
        if (_random.Chance(0.5))
            return new Polygon(new(west, south), new(east, south), new(east, north), new(west, north));
        var centre = new Point((west + east) / 2, (south + north) / 2);
        return new Circle(centre, places.Max(centre.DistanceTo) + roomM);
    }

    /// <summary>Pairs that join all the places: a random tree, and some of the rest.</summary>
    private IEnumerable<(string From, string To)> DrawConnections()
    {
        List<string> ids = [.. _world.Places.Keys];
        for (var to = 1; to < ids.Count; to++)
        {
            var parent = _random.Next(to);
            for (var from = 0; from < to; from++)
            {
                if (from == parent || _random.Chance(0.4))
                    yield return (ids[from], ids[to]);
            }
        }
    }
}

using Replanner.V1;

namespace Replanner.Tests.Referee;

internal sealed partial class MissionGenerator
{
    /// <summary>Less than the spacing of places, so that an orbit watches only its own site.</summary>
    private const double SensorRadiusM = 50;

    private const double AmpleWindowSeconds = 3000;

    private void DrawRecon()
    {
        // For one vehicle `exact` is the cheapest planner, and for two a very small genetic search is.
        var count = DrawFleetSize();
        DrawPlanner(count == 1 ? "exact" : "genetic", "auto");
        var radiusM = _random.Between(400, 900);
        var capacity = DrawCapacity(2.5, 5);
        var recon = new Recon
        {
            Base = AddPlace("base", radiusM / 2),
            Genetic = new GeneticTuning { Population = 8, Generations = 3 },
            Safety = DrawSafety(),
        };
        AddStation(recon.Base, capacity);
        recon.Nodes.Add(new ReconNode { Id = recon.Base, Geo = _world.GeoOf(recon.Base) });
        foreach (var id in AddTargets("n", radiusM))
        {
            recon.Nodes.Add(
                new ReconNode
                {
                    Id = id,
                    Geo = _world.GeoOf(id),
                    Information = _random.Next(1, 4),
                    TransmitSuccess = _random.Pick([0, 0.9, 1]),
                }
            );
        }
        foreach (var (from, to) in DrawConnections())
        {
            recon.Edges.Add(
                new ReconEdge
                {
                    From = from,
                    To = to,
                    BothWays = true,
                    Survival = _random.Pick([0.98, 0.99, 1]),
                }
            );
        }
        for (var i = 0; i < count; i++)
        {
            var vehicle = AddAnyVehicle(recon.Base, capacity);
            var stated = new ReconVehicle
            {
                Id = vehicle.Id,
                Capacity = vehicle.CapacityWh,
                EnergyModel = vehicle.StatedModel,
            };
            if (vehicle.HasBattery)
                stated.Energy = vehicle.StartWh;
            recon.Vehicles.Add(stated);
        }
        recon.Wind = DrawWind();
        recon.Fence = DrawFence();
        _world.Spec.Recon = recon;
    }

    private void DrawAssignment()
    {
        DrawPlanner("greedy", "auto", dearShare: 0.2);
        var radiusM = _random.Between(400, 900);
        var capacity = DrawCapacity(2.5, 6);
        var assignment = new Assignment { SensorRadiusM = SensorRadiusM, Safety = DrawSafety() };
        var bases = _random.Chance(0.3) ? 2 : 1;
        for (var i = 1; i <= bases; i++)
        {
            var id = AddPlace($"base{i}", radiusM);
            AddStation(id, capacity);
            assignment.Bases.Add(new Base { Id = id, Geo = _world.GeoOf(id) });
        }
        assignment.Sites.Add(AddTargets("s", radiusM).Select(DrawSite));

        var count = DrawFleetSize();
        for (var i = 0; i < count; i++)
        {
            var vehicle = AddAnyVehicle(_random.Pick(_world.Pads), capacity);
            var stated = new AssignmentVehicle
            {
                Id = vehicle.Id,
                Base = vehicle.Start,
                RangeKm = _world.IsAmple ? AmpleRangeKm : _random.Between(2, 7),
                SpeedMps = vehicle.Model.CruiseSpeedMps,
                Capacity = vehicle.CapacityWh,
                EnergyModel = vehicle.StatedModel,
            };
            if (vehicle.HasBattery)
                stated.Energy = vehicle.StartWh;
            assignment.Vehicles.Add(stated);
        }
        assignment.Wind = DrawWind();
        assignment.Fence = DrawFence();
        _world.Spec.Assignment = assignment;
    }

    private List<string> AddTargets(string prefix, double radiusM)
    {
        var count = _random.Next(2, 6);
        for (var i = 1; i <= count; i++)
            _world.Targets.Add(AddPlace($"{prefix}{i}", radiusM));
        return _world.Targets;
    }

    private Site DrawSite(string id)
    {
        var site = new Site
        {
            Id = id,
            Geo = _world.GeoOf(id),
            DwellSeconds = _random.Between(0, 25),
        };
        if (_random.Chance(0.3))
        {
            var open = _random.Between(0, 200);
            var length = _world.IsAmple ? AmpleWindowSeconds : _random.Between(60, 400);
            site.Windows.Add(new Window { OpenSeconds = open, CloseSeconds = open + length });
        }
        return site;
    }
}

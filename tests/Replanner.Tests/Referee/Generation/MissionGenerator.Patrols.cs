using Replanner.V1;

namespace Replanner.Tests.Referee;

internal sealed partial class MissionGenerator
{
    private const string Home = "home";

    private void DrawFreePatrol()
    {
        var radiusM = _random.Between(500, 1100);
        var capacity = DrawCapacity(2.5, 6);
        var patrol = DrawPatrolNodes(radiusM, capacity);
        if (_random.Chance(0.2))
            AddLeg(patrol, radiusM);
        foreach (var target in patrol.Nodes.Where(node => node.Reward > 0 && _random.Chance(0.15)))
            target.HoldSeconds = _random.Between(3, 15);
        AddPatrolVehicles(patrol, capacity, DrawModel);
        patrol.Wind = DrawWind();

        // A zone across a leg would rightly cost its targets.
        if (!_world.IsAmple || patrol.Legs.Count == 0)
            patrol.Fence = DrawFence();
    }

    /// <summary>An edge costs what its length does, so that the same vehicle can fly it.</summary>
    private void DrawEdgePatrol()
    {
        _world.HasPositions = _random.Chance(0.5);
        var capacity = DrawCapacity(3, 7);
        var patrol = DrawPatrolNodes(_random.Between(500, 900), capacity);
        var uncertainty = _random.Pick([0, 0.1, 0.2]);
        foreach (var (from, to) in DrawConnections())
        {
            var mean = _whPerKm * _world.Places[from].DistanceTo(_world.Places[to]) / 1000;
            patrol.Edges.Add(
                new Edge
                {
                    From = from,
                    To = to,
                    BothWays = true,
                    Cost = Spread(mean, uncertainty),
                }
            );
        }

        // A mission along edges states no cost of hovering, so there is none.
        var model = new EnergyModel
        {
            WhPerKm = _whPerKm,
            CruiseSpeedMps = 12,
            Uncertainty = uncertainty,
            HoverPowerW = 0,
        };
        AddPatrolVehicles(patrol, capacity, () => model);
    }

    private static Distribution Spread(double mean, double share) =>
        new()
        {
            Min = mean * (1 - share),
            Mean = mean,
            Max = mean * (1 + share),
        };

    private Patrol DrawPatrolNodes(double radiusM, double capacityWh)
    {
        DrawPlanner("max-budget", "lookahead", dearShare: 0.01);
        var patrol = new Patrol { Safety = DrawSafety() };
        _world.Spec.Patrol = patrol;

        var home = AddNode(patrol, Home, radiusM / 2);
        MakePad(home);
        if (_random.Chance(0.7))
            MakeDepot(home, capacityWh);
        if (_random.Chance(0.45))
            MakeDepot(AddNode(patrol, "depot", radiusM), capacityWh);
        if (_random.Chance(0.4))
            MakePad(AddNode(patrol, "pad", radiusM));

        var targets = _random.Next(2, 7);
        for (var i = 1; i <= targets; i++)
            MakeTarget(AddNode(patrol, $"t{i}", radiusM));
        return patrol;
    }

    private void AddLeg(Patrol patrol, double radiusM)
    {
        var leg = new Leg();
        MakeTarget(AddNode(patrol, "leg-a", radiusM));
        leg.NodeIds.Add("leg-a");
        if (_random.Chance(0.5))
            leg.NodeIds.Add(AddNode(patrol, "leg-turn", radiusM).Id);
        MakeTarget(AddNode(patrol, "leg-b", radiusM));
        leg.NodeIds.Add("leg-b");
        patrol.Legs.Add(leg);
    }

    private void AddPatrolVehicles(Patrol patrol, double capacityWh, Func<EnergyModel> drawModel)
    {
        var count = DrawFleetSize();
        for (var i = 0; i < count; i++)
        {
            var vehicle = AddVehicle(i == 0 ? Home : _random.Pick(_world.Pads), capacityWh, drawModel());
            patrol.Vehicles.Add(
                new PatrolVehicle
                {
                    Id = vehicle.Id,
                    Start = vehicle.Start,
                    End = _random.Chance(0.5) ? _random.Pick(_world.Pads) : "",
                    Capacity = capacityWh,
                    Energy = vehicle.StartWh,
                    EnergyModel = _world.IsAlongEdges ? null : vehicle.Model,
                }
            );
        }
    }

    private Node AddNode(Patrol patrol, string id, double radiusM)
    {
        AddPlace(id, radiusM);
        var node = new Node { Id = id, Geo = _world.GeoOf(id) };
        patrol.Nodes.Add(node);
        return node;
    }

    private void MakePad(Node node)
    {
        node.Landing = true;
        _world.Pads.Add(node.Id);
    }

    private void MakeDepot(Node node, double capacityWh)
    {
        node.Recharge = _random.Chance(0.7) ? new Distribution { Mean = capacityWh } : Spread(0.7 * capacityWh, 0.2);
        _world.Depots[node.Id] = node.Recharge;
    }

    private void MakeTarget(Node node)
    {
        node.Reward = _random.Next(1, 4);
        _world.Targets.Add(node.Id);
    }
}

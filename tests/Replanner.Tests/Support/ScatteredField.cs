using Replanner.Api;
using Replanner.Planning.Patrol;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>Seeded patrols in free flight over a square of 2 km, with home at its south-west corner.</summary>
internal sealed class ScatteredField
{
    private const double Side = 2000;

    private readonly Field _field = new();
    private readonly Random _random;

    public ScatteredField(int seed, int targets)
    {
        _random = new Random(seed);
        Spec = _field.Mission([.. Enumerable.Range(0, targets).Select(_ => (Metres(), Metres()))]);
    }

    public MissionSpec Spec { get; }

    public Patrol Patrol => Spec.Patrol;

    public PatrolProblem Problem => MissionDefinition.Read(Spec).Patrol.Problem;

    /// <summary>Rectangles that may overlap, and so shut some targets in. None covers home.</summary>
    public ScatteredField WithZones(int count, double mostMetres = 500)
    {
        for (var i = 0; i < count; i++)
        {
            var west = 20 + Metres();
            var south = Metres();
            var east = west + 5 + mostMetres * _random.NextDouble();
            Patrol.Fence.Zones.Add(_field.NoFly(west, south, east, south + 5 + mostMetres * _random.NextDouble()));
        }
        return this;
    }

    /// <summary>The first targets become depots, and the next ones landing sites.</summary>
    public ScatteredField WithSites(int depots, int landingSites = 0)
    {
        foreach (var (i, node) in Patrol.Nodes.Skip(1).Take(depots + landingSites).Index())
        {
            node.Reward = 0;
            node.Landing = i >= depots;
            node.Recharge = i < depots ? new() { Mean = 100 } : null;
        }
        return this;
    }

    /// <summary>Wind, heights, hovering, take-off and landing, and a leg over the last three nodes.</summary>
    public ScatteredField WithEveryCost()
    {
        Patrol.Wind = new() { FromDeg = 360 * _random.NextDouble(), SpeedMps = 8.9 * _random.NextDouble() };
        var model = Patrol.Vehicles[0].EnergyModel;
        model.ClimbWhPerM = 0.02;
        model.TakeOffWh = 0.5;
        model.LandingWh = 0.3;
        foreach (var node in Patrol.Nodes)
        {
            node.Geo.AltitudeM = 60 * _random.NextDouble();
            node.HoldSeconds = _random.Next(3);
        }

        Patrol.Nodes[^2].Reward = 0;
        Patrol.Legs.Add(new Leg { NodeIds = { Patrol.Nodes.TakeLast(3).Select(node => node.Id) } });
        return this;
    }

    public ScatteredField WithClosedHops(double share)
    {
        foreach (var from in Patrol.Nodes)
        {
            foreach (var to in Patrol.Nodes.Where(to => to.Id != from.Id && _random.NextDouble() < share))
                Patrol.ClosedHops.Add(new V1.Hop { From = from.Id, To = to.Id });
        }
        return this;
    }

    public ScatteredField WithVehicles(int count)
    {
        for (var i = 2; i <= count; i++)
            Patrol.Vehicles.Add(new V1.PatrolVehicle(Patrol.Vehicles[0]) { Id = $"v{i}" });
        return this;
    }

    private double Metres() => Side * _random.NextDouble();
}

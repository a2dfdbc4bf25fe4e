using System.Runtime.InteropServices;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Simulation;

/// <summary>Where a simulated vehicle is and what energy it really has. In free flight it stops for a sample now and then.</summary>
internal sealed class SimulatedBattery(PatrolGraph graph, IWorld world, Reality? reality = null)
{
    private const double SamplesPerCharge = 50;

    private readonly Reality _reality = reality ?? new Reality();
    private readonly Dictionary<Hop, int> _draws = [];

    // The hop under way in free flight: its points from here on, its own error, and the costs still due at its end.
    private List<WayPoint> _way = [];
    private double _luck;
    private double _due;

    public int Node { get; private set; } = graph.Vehicle.Start;

    /// <summary>Null while it is at a node.</summary>
    public GeoPosition? Position => _way.Count > 0 ? _way[0].Position : null;

    public double Energy { get; private set; } = graph.Vehicle.Energy;

    /// <summary>What it believes it has; each look is a new reading.</summary>
    public double Reading =>
        _reality.ReadingNoise == 0
            ? Energy
            : Math.Clamp(
                Energy + graph.Capacity * (Draw(Distribution.Around(1, _reality.ReadingNoise), -1) - 1),
                1e-6,
                graph.Capacity
            );

    public double EnergyFlown { get; private set; }

    /// <summary>The least energy that it has had in the air.</summary>
    public double LowestArrival { get; private set; } = double.PositiveInfinity;

    /// <summary>The world has changed. The hop under way is drawn anew from where the vehicle is.</summary>
    public void Follow(PatrolGraph changed) =>
        (graph, _way) = (changed, Position is { } here ? [changed.Paths!.PointAt(here)] : []);

    public bool CanFlyTo(int node) =>
        Position is { } here
            ? graph.Paths!.From(here, node) is not null
            : node == Node || graph.FindEdge(Node, node) >= 0;

    /// <summary>Flies to the node, or to the next sample on the way. False if the energy ran out.</summary>
    public bool FlyTowards(int node)
    {
        if (node == Node && Position is null)
            return true;
        if (graph.Paths is not { } paths)
            return Spend(Draw(graph.CostOf(graph.FindEdge(Node, node)), node)) && Arrive(node);

        if (_way.Count == 0 || _way[^1].Node != node)
        {
            (_way, _due) = Position is { } here
                ? (paths.From(here, node)!, paths.FixedCost(node, node))
                : (paths.Between(Node, node)!, paths.FixedCost(Node, node));
            _luck = Draw(Distribution.Around(1, paths.Model.Uncertainty), node);
        }

        var stated = _reality.Wind ?? graph.Problem.Wind;
        var wind =
            _reality.WindShiftDeg == 0
                ? stated
                : Wind.From(stated.FromDeg + _reality.WindShiftDeg * EnergyFlown / graph.Capacity, stated.Speed);
        for (var left = graph.Capacity / SamplesPerCharge; _way.Count > 1; _way.RemoveAt(0))
        {
            var cost = paths.Cost(_way[0], _way[1], wind) * _luck;
            if (cost > 1.5 * left)
            {
                _way[0] = paths.PointAt(_way[0].Position.Towards(_way[1].Position, left / cost));
                return Spend(left);
            }
            if (!Spend(cost))
                return false;
            left = Math.Max(left - cost, left / 10);
        }
        _way = [];
        return Spend(_due * _luck) && Arrive(node);
    }

    public void Recharge() =>
        Energy = Math.Max(
            Energy,
            Math.Min(
                graph.Capacity * _reality.ChargeLimit,
                Energy + Draw(graph.Problem.Nodes[Node].Recharge.GetValueOrDefault(), Node)
            )
        );

    private bool Spend(double cost)
    {
        cost = Math.Min(Energy, cost * _reality.Drain);
        (Energy, EnergyFlown, LowestArrival) = (
            Energy - cost,
            EnergyFlown + cost,
            Math.Min(LowestArrival, Energy - cost)
        );
        return Energy > 0;
    }

    private bool Arrive(int node)
    {
        Node = node;
        return true;
    }

    private double Draw(Distribution distribution, int to) =>
        world.Draw(
            distribution,
            new Hop(Node, to),
            CollectionsMarshal.GetValueRefOrAddDefault(_draws, new Hop(Node, to), out _)++
        );
}

using System.Runtime.InteropServices;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Simulation;

/// <summary>
/// Where a simulated vehicle is and what energy it really has. In free flight it follows the path that it is given,
/// and stops for a sample now and then.
/// </summary>
internal sealed class SimulatedBattery(TravelModel model, int start, double energy, IWorld world, Reality? reality)
{
    private const double SamplesPerCharge = 50;

    // A piece of a path that is up to so many times the distance between samples is flown without one.
    private const double LongestUnsampled = 1.5;

    // After a turn at least this share of the distance between samples is flown before the next.
    private const double LeastAfterTurn = 0.1;

    // A gauge never reads 0 in the air, which would count as a loss.
    private const double LowestReading = 1e-6;

    // In place of a node, for the draws of a gauge's noise.
    private const int Gauge = -1;

    private readonly Reality _reality = reality ?? new Reality();
    private readonly Dictionary<Hop, int> _draws = [];

    // The path under way in free flight: its points from here on, its own error, and the costs still due at its end.
    private List<WayPoint> _way = [];
    private long _commandId;
    private double _luck;
    private double _due;

    // The end of a leg that was broken off is not where the mission has it.
    private WayPoint? _arrivedAt;

    public SimulatedBattery(PatrolGraph graph, IWorld world, Reality? reality = null)
        : this(new PatrolTravel(graph), graph.Vehicle.Start, graph.Vehicle.Energy, world, reality) { }

    public TravelModel Model => model;

    public int Node { get; private set; } = start;

    /// <summary>Null while it is at a node.</summary>
    public GeoPosition? Position => _way.Count > 0 ? _way[0].Position : null;

    /// <summary>Where it is, at a node too; null if the mission does not say.</summary>
    public GeoPosition? Place => Position ?? _arrivedAt?.Position ?? model.PositionOf(Node);

    public double Energy { get; private set; } = energy;

    /// <summary>What it believes it has; each look is a new reading.</summary>
    public double Reading
    {
        get
        {
            if (_reality.ReadingNoise == 0)
                return Energy;
            var error = Draw(Distribution.Around(1, _reality.ReadingNoise), Gauge) - 1;
            return Math.Clamp(Energy + model.Capacity * error, LowestReading, model.Capacity);
        }
    }

    public double EnergyFlown { get; private set; }

    /// <summary>The least energy that it has had in the air.</summary>
    public double LowestArrival { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether its costs follow from the path flown, and not from edges.</summary>
    public bool FliesFreely => model.WhPerKm is not null;

    /// <summary>The longest time between two of its samples, in free flight.</summary>
    public double SampleGapSeconds =>
        model.Paths!.Model.CruiseSeconds(LongestUnsampled * model.Capacity / SamplesPerCharge);

    /// <summary>The time that it has been in the air, in free flight.</summary>
    public double SecondsFlown { get; private set; }

    private double Drain => _reality.Drain ?? 1;

    /// <summary>The mission has been changed, and may have new places.</summary>
    public void Follow(TravelModel changed) => model = changed;

    public bool CanFly(Command goTo) =>
        FliesFreely || goTo.Node < 0 || goTo.Node == Node || model.Between(Node, goTo.Node) is not null;

    /// <summary>Flies to the end of a goTo, or to the next sample on the way. False if the energy ran out.</summary>
    public bool Fly(Command goTo)
    {
        if (!FliesFreely)
            return goTo.Node < 0 || FlyTowards(goTo.Node);
        if (goTo.Id != _commandId)
        {
            _commandId = goTo.Id;
            var paths = model.Paths!;
            var ahead = goTo.Path.Skip(1).Select(point => paths.PointAt(point.Position) with { Node = point.Node });
            Begin(
                paths.WithSpeeds([_way.Count > 0 ? _way[0] : _arrivedAt ?? paths.PointOf(Node), .. ahead]),
                goTo.LoiterSeconds
            );
        }
        return FlyOn();
    }

    /// <summary>The same by the shortest way to a node, with no command.</summary>
    public bool FlyTowards(int node)
    {
        if (node == Node && Position is null)
            return true;
        if (!FliesFreely)
            return Spend(Draw(model.Between(Node, node)!.Cost, node)) && Arrive(node);

        if (_way.Count == 0 || _way[^1].Node != node)
            Begin(Position is { } here ? model.Paths!.From(here, node)! : model.Paths!.Between(Node, node)!, 0);
        return FlyOn();
    }

    public void Recharge()
    {
        var charged = Math.Min(model.Capacity * _reality.ChargeLimit, Energy + Draw(model.RechargeAt(Node), Node));
        Energy = Math.Max(Energy, charged);
    }

    private void Begin(List<WayPoint> way, double loiterSeconds)
    {
        var paths = model.Paths!;
        _way = way;
        _due = paths.FixedCost(Node, way) + paths.Model.HoverCost(loiterSeconds);
        _luck = Draw(Distribution.Around(1, paths.Model.Uncertainty), way[^1].Node);
    }

    private bool FlyOn()
    {
        var paths = model.Paths!;
        var wind = RealWind();
        var untilSample = model.Capacity / SamplesPerCharge;
        for (; _way.Count > 1; _way.RemoveAt(0))
        {
            var cost = paths.Cost(_way[0], _way[1], wind) * _luck;
            if (cost > LongestUnsampled * untilSample)
            {
                var reached = paths.PointAt(_way[0].Position.Towards(_way[1].Position, untilSample / cost));
                SecondsFlown += paths.Seconds(_way[0], reached with { Speed = _way[1].Speed }, wind);
                _way[0] = reached;
                return Spend(untilSample);
            }
            SecondsFlown += paths.Seconds(_way[0], _way[1], wind);
            if (!Spend(cost))
                return false;
            untilSample = Math.Max(untilSample - cost, LeastAfterTurn * untilSample);
        }

        var node = _way[0].Node;
        _arrivedAt = node >= 0 ? _way[0] : null;
        _way = [];
        SecondsFlown += paths.Model.CruiseSeconds(_due);
        return Spend(_due * _luck) && (node < 0 || Arrive(node));
    }

    private Wind RealWind()
    {
        var wind = _reality.Wind ?? model.Correction.Wind;
        if (_reality.WindShiftDeg == 0)
            return wind;
        return Wind.From(wind.FromDeg + _reality.WindShiftDeg * EnergyFlown / model.Capacity, wind.Speed);
    }

    private bool Spend(double cost)
    {
        cost = Math.Min(Energy, cost * Drain);
        Energy -= cost;
        EnergyFlown += cost;
        LowestArrival = Math.Min(LowestArrival, Energy);
        return Energy > 0;
    }

    private bool Arrive(int node)
    {
        Node = node;
        return true;
    }

    private double Draw(Distribution distribution, int to)
    {
        var hop = new Hop(Node, to);
        ref var earlierDraws = ref CollectionsMarshal.GetValueRefOrAddDefault(_draws, hop, out _);
        return world.Draw(distribution, hop, earlierDraws++);
    }
}

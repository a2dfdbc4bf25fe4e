using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>A point of a way: where it is, also in metres from the vehicle's start, and its node or -1.</summary>
internal readonly record struct WayPoint(GeoPosition Position, double East, double North, int Node = -1);

/// <summary>Where the hops of a mission in free flight run, and what they cost by the model.</summary>
internal sealed class FlightPaths
{
    private const double SecondsPerHour = 3600;
    private const double MetresPerKm = 1000;

    private static readonly ConditionalWeakTable<
        PatrolProblem,
        ConcurrentDictionary<PatrolVehicle, FlightPaths>
    > Known = [];

    private readonly int _start;
    private readonly GeoPosition _origin;
    private readonly WayPoint[] _points;
    private readonly Airspace? _airspace;
    private readonly Airspace.Access[] _access = [];
    private readonly ConcurrentDictionary<Coordinate, WayPoint> _turns = [];

    // By node: the leg that a hop to it flies, in the order that ends there; null for a plain node.
    private readonly int[]?[] _legTo;

    // By node: whether no hop may end there, as it is inside a leg or at the start of a one-way leg.
    private readonly bool[] _isShut;

    // By node: whether the fence keeps the vehicle from it, or from some part of its leg.
    private readonly bool[] _isFencedOff;

    private FlightPaths(PatrolProblem problem, PatrolVehicle vehicle)
    {
        Problem = problem;
        Model = vehicle.EnergyModel!;
        _start = vehicle.Start;
        _origin = problem.Nodes[vehicle.Start].Position!.Value;
        _points = [.. problem.Nodes.Select((node, i) => PointAt(node.Position!.Value) with { Node = i })];
        _legTo = new int[]?[_points.Length];
        _isShut = new bool[_points.Length];
        _isFencedOff = new bool[_points.Length];
        if (problem.Fence is { Zones.IsEmpty: false } fence)
        {
            _airspace = new Airspace(fence, _origin);
            _access = [.. _points.Select(point => _airspace.Locate(point.East, point.North))];
            for (var node = 0; node < _points.Length; node++)
                _isFencedOff[node] = !FenceAdmits(node);
        }

        foreach (var leg in problem.Legs)
            AddLeg(leg);
    }

    public PatrolProblem Problem { get; }

    public EnergyModel Model { get; }

    public static FlightPaths Of(PatrolProblem problem, PatrolVehicle vehicle) =>
        Known.GetOrCreateValue(problem).GetOrAdd(vehicle, _ => new FlightPaths(problem, vehicle));

    public int TwinOf(int node) => _legTo[node]?[0] ?? node;

    public bool IsFencedOff(int node) => _isFencedOff[node];

    public WayPoint PointAt(GeoPosition position)
    {
        var (east, north) = _origin.OffsetOf(position);
        return new WayPoint(position, east, north);
    }

    /// <summary>A hop's points, both ends included; null if it cannot be flown.</summary>
    public List<WayPoint>? Between(int from, int to) =>
        Way(_points[from], _airspace is null ? null : _access[from], to);

    /// <summary>The same from anywhere, even from outside the fence.</summary>
    public List<WayPoint>? From(GeoPosition position, int to)
    {
        var point = PointAt(position);
        return Way(point, _airspace?.Locate(point.East, point.North), to);
    }

    /// <summary>Null if the hop cannot be flown.</summary>
    public double? Cost(int from, int to, Wind wind)
    {
        // Most hops are straight, and there are as many as pairs of nodes.
        if (_airspace is null && _legTo[to] is null)
            return _isShut[to] ? null : FixedCost(from, to) + Cost(_points[from], _points[to], wind);
        return Between(from, to) is { } way ? FixedCost(from, to) + Cost(way, wind) : null;
    }

    public double Cost(List<WayPoint> way, Wind wind)
    {
        var cost = 0.0;
        for (var i = 1; i < way.Count; i++)
            cost += Cost(way[i - 1], way[i], wind);
        return cost;
    }

    /// <summary>Taking off, climbing, hovering and landing.</summary>
    public double FixedCost(int from, int to)
    {
        var origin = Problem.Nodes[from];
        var height = origin.Height;
        var cost = 0.0;
        foreach (var next in _legTo[to] ?? (ReadOnlySpan<int>)[to])
        {
            var node = Problem.Nodes[next];
            cost += Math.Max(0, node.Height - height) * Model.ClimbWhPerMetre;
            cost += node.HoldSeconds * Model.HoverWatts / SecondsPerHour;
            height = node.Height;
        }

        if (from == _start || origin.Recharge is not null)
            cost += Model.TakeOffWh;
        if (IsLandingSite(to))
            cost += Model.LandingWh;
        return cost;
    }

    public void AddTo(Exposure exposure, IReadOnlyList<WayPoint> way)
    {
        for (var i = 1; i < way.Count; i++)
        {
            exposure.AddCourse(
                Cost(way[i - 1], way[i], default),
                way[i].East - way[i - 1].East,
                way[i].North - way[i - 1].North
            );
        }
    }

    public double Cost(in WayPoint from, in WayPoint to, Wind wind)
    {
        var cost = from.Position.MetresTo(to.Position) * Model.WhPerKm / MetresPerKm;
        var east = to.East - from.East;
        var north = to.North - from.North;
        var length = wind == default ? 0 : Math.Sqrt(east * east + north * north);
        return length == 0 ? cost : cost * wind.Slowing(east / length, north / length, Model.Speed);
    }

    private bool IsLandingSite(int node) =>
        node == _start || Problem.Nodes[node].Landing || Problem.Nodes[node].Recharge is not null;

    /// <summary>A landing site may lie within the fence's margin, as homes often do.</summary>
    private bool FenceAdmits(int node) => _access[node].IsAllowed || (_access[node].IsFenced && IsLandingSite(node));

    private void AddLeg(ImmutableArray<int> leg)
    {
        var leavesFence = LeavesFence(leg);
        foreach (var node in leg)
        {
            var canEndHere = node == leg[^1] || (node == leg[0] && !Problem.KeepsOrder);
            _isShut[node] = !canEndHere;
            _isFencedOff[node] = leavesFence;
        }

        _legTo[leg[^1]] = [.. leg];
        _legTo[leg[0]] = [.. leg.Reverse()];
    }

    private bool LeavesFence(ImmutableArray<int> leg)
    {
        if (_airspace is null)
            return false;
        if (leg.Any(node => _isFencedOff[node]))
            return true;
        for (var i = 1; i < leg.Length; i++)
        {
            if (!_airspace.IsClear(_access[leg[i - 1]].Gate!, _access[leg[i]].Gate!))
                return true;
        }
        return false;
    }

    private List<WayPoint>? Way(WayPoint from, Airspace.Access? access, int to)
    {
        if (_isShut[to] || _isFencedOff[to])
            return null;

        // A leg is entered at its other end.
        var turns = access is null ? [] : _airspace!.Turns(access, _access[TwinOf(to)]);
        if (turns is null)
            return null;

        List<WayPoint> way = [from];
        foreach (var turn in turns)
        {
            // A way from an arbitrary point outside the fence has a turn of its own, which would only fill the cache.
            var isReusable = access!.IsAllowed || from.Node >= 0;
            way.Add(isReusable ? _turns.GetOrAdd(turn, TurnAt) : TurnAt(turn));
        }
        foreach (var node in _legTo[to] ?? (ReadOnlySpan<int>)[to])
            way.Add(_points[node]);
        return way;
    }

    private WayPoint TurnAt(Coordinate turn) => new(_origin.At(turn.X, turn.Y), turn.X, turn.Y);
}

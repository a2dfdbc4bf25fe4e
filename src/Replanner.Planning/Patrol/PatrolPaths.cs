using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol;

/// <summary>The paths of a patrol in free flight. Planners ask for every pair of nodes, so all is in arrays.</summary>
internal sealed class PatrolPaths : FlightPaths
{
    private static readonly ConditionalWeakTable<
        PatrolProblem,
        ConcurrentDictionary<PatrolVehicle, PatrolPaths>
    > Known = [];

    private readonly int _start;
    private readonly WayPoint[] _points;
    private readonly Airspace.Access[] _access = [];
    private readonly int[]?[] _legTo;
    private readonly bool[] _isFencedOff;

    // By node: whether no hop may end there, as it is inside a leg or at the start of a one-way leg.
    private readonly bool[] _isShut;

    private PatrolPaths(PatrolProblem problem, PatrolVehicle vehicle, GeoPosition origin)
        : base(origin, Airspace.Of(problem.Fence, origin), vehicle.EnergyModel!)
    {
        Problem = problem;
        _start = vehicle.Start;
        _points = [.. problem.Nodes.Select((node, i) => PointAt(node.Position!.Value) with { Node = i })];
        _legTo = new int[]?[_points.Length];
        _isShut = new bool[_points.Length];
        _isFencedOff = new bool[_points.Length];
        if (Airspace is { } airspace)
        {
            _access = [.. _points.Select(point => airspace.Locate(point.Coordinate))];
            for (var node = 0; node < _points.Length; node++)
                _isFencedOff[node] = !FenceAdmits(node);
        }

        foreach (var leg in problem.Legs)
            AddLeg(leg);
    }

    public PatrolProblem Problem { get; }

    public static PatrolPaths Of(PatrolProblem problem, PatrolVehicle vehicle) =>
        Known
            .GetOrCreateValue(problem)
            .GetOrAdd(vehicle, _ => new PatrolPaths(problem, vehicle, problem.Nodes[vehicle.Start].Position!.Value));

    public override WayPoint PointOf(int node) => _points[node];

    public override bool LandsAt(int node) => node == _start || Problem.Nodes[node].IsLandingSite;

    public override bool IsFencedOff(int node) => _isFencedOff[node];

    public override double HoldSecondsAt(int node) => Problem.Nodes[node].HoldSeconds;

    /// <summary>Null if the hop cannot be flown.</summary>
    public double? Cost(int from, int to, Wind wind)
    {
        // Most hops are straight, and there are as many as pairs of nodes.
        if (Airspace is null && _legTo[to] is null)
            return _isShut[to] ? null : FixedCost(from, to) + Cost(_points[from], _points[to], wind);
        return Between(from, to) is { } way ? FixedCost(from, to) + Cost(way, wind) : null;
    }

    protected override Airspace.Access AccessOf(int node) => _access[node];

    protected override double HeightOf(int node) => Problem.Nodes[node].Height;

    protected override bool TakesOffAt(int node) => node == _start || Problem.Nodes[node].Recharge is not null;

    protected override int[]? LegTo(int node) => _legTo[node];

    protected override bool MayEndAt(int node) => !_isShut[node] && !_isFencedOff[node];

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
        if (Airspace is null)
            return false;
        if (leg.Any(node => _isFencedOff[node]))
            return true;
        for (var i = 1; i < leg.Length; i++)
        {
            if (!Airspace.IsClear(_access[leg[i - 1]].Gate!, _access[leg[i]].Gate!))
                return true;
        }
        return false;
    }
}

using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>
/// Where the nodes of a patrol in free flight lie, within its fence. All its vehicles share it, whatever they learn.
/// Its size is in proportion to the nodes, and the fence is asked about a node only when that is needed.
/// </summary>
internal sealed class PatrolGround
{
    // Within this distance of where the plane touches the Earth, its north is within about a degree of the true one.
    private const double SharedPlaneMetres = 1e5;

    // So many landing sites keep their ways to every corner of the fence.
    private const int MostHubs = 32;

    private static readonly ConditionalWeakTable<PatrolProblem, ConcurrentDictionary<int, PatrolGround>> Known = [];

    private readonly PatrolProblem _problem;
    private readonly WayPoint[] _points;
    private readonly Airspace.Access?[] _access;

    // By node: the leg that it is on, if any.
    private readonly Leg?[] _legs;
    private readonly int[] _indexOnLeg;

    private PatrolGround(PatrolProblem problem, int originNode)
    {
        _problem = problem;
        Origin = PositionOf(problem, originNode);
        Airspace = Airspace.Of(problem.Fence, Origin);
        _points = [.. Enumerable.Range(0, problem.Nodes.Length).Select(Project)];
        _access = new Airspace.Access[Airspace is null ? 0 : _points.Length];

        _legs = new Leg[_points.Length];
        _indexOnLeg = new int[problem.Legs.IsEmpty ? 0 : _points.Length];
        foreach (var nodes in problem.Legs)
        {
            var leg = new Leg([.. nodes], [.. nodes.Reverse()], LeavesFence(nodes));
            foreach (var (index, node) in nodes.Index())
            {
                _legs[node] = leg;
                _indexOnLeg[node] = index;
            }
        }
    }

    public GeoPosition Origin { get; }

    /// <summary>Null with no fence.</summary>
    public Airspace? Airspace { get; }

    /// <summary>The nodes at which every vehicle's hops may end.</summary>
    public NodeIndex Stops => field ??= IndexOf(_ => true);

    /// <summary>Those of them that are landing sites.</summary>
    public NodeIndex LandingSites => field ??= IndexOf(node => node.IsLandingSite);

    /// <summary>Those of them that are depots.</summary>
    public NodeIndex Depots => field ??= IndexOf(node => node.Recharge is { Max: > 0 });

    private IEnumerable<int> Nodes => Enumerable.Range(0, _points.Length);

    /// <summary>Vehicles share a plane if there is a fence, or if they start near each other.</summary>
    public static PatrolGround Of(PatrolProblem problem, PatrolVehicle vehicle)
    {
        var start = PositionOf(problem, vehicle.Start);
        bool CanShare(PatrolVehicle other) =>
            problem.Fence is not null || PositionOf(problem, other.Start).MetresTo(start) < SharedPlaneMetres;

        var originNode = problem.Vehicles.First(CanShare).Start;
        return Known.GetOrCreateValue(problem).GetOrAdd(originNode, node => new PatrolGround(problem, node));
    }

    public ref readonly WayPoint PointOf(int node) => ref _points[node];

    /// <summary>Where a hop to a node begins its work there: at the other end of its leg, if it has one.</summary>
    public ref readonly WayPoint EntryOf(int node) => ref _points[LegTo(node)?[0] ?? node];

    /// <summary>Only with a fence.</summary>
    public Airspace.Access AccessOf(int node)
    {
        // One that has become a hub must not be replaced by a thread that lost a race.
        if (_access[node] is null)
            Interlocked.CompareExchange(ref _access[node], Airspace!.Locate(_points[node].Coordinate), null);
        return _access[node]!;
    }

    /// <summary>Finds the ways from the first starts and landing sites to every corner of the fence.</summary>
    public void MakeHubs()
    {
        if (Airspace is null)
            return;
        var pads = _problem.Vehicles.SelectMany(vehicle => vehicle.Pads);
        foreach (var site in pads.Union(Nodes.Where(node => _problem.Nodes[node].IsLandingSite)).Take(MostHubs))
            AccessOf(site).MakeHub();
    }

    /// <summary>Ways lead only between nodes of one region.</summary>
    public int RegionOf(int node) => Airspace is null ? 0 : AccessOf(node).Region;

    /// <summary>The leg that a hop to a node flies, in the order that ends there; null for any other node.</summary>
    public int[]? LegTo(int node)
    {
        if (_legs[node] is not { } leg)
            return null;
        if (node == leg.Forwards[^1])
            return leg.Forwards;
        return node == leg.Backwards[^1] ? leg.Backwards : null;
    }

    public bool AreOnOneLeg(int one, int other) => _legs[one] is { } leg && ReferenceEquals(leg, _legs[other]);

    /// <summary>On the last piece of a leg's way from one of its nodes to another; 0 for the cruise speed.</summary>
    public double SpeedBetween(int from, int to)
    {
        if (from == to || !AreOnOneLeg(from, to))
            return 0;
        var laterEnd = _indexOnLeg[from] < _indexOnLeg[to] ? to : _legs[to]!.Forwards[_indexOnLeg[to] + 1];
        return _problem.Nodes[laterEnd].Speed;
    }

    /// <summary>Whether no hop may end at a node, as it is inside a leg or at the start of a one-way leg.</summary>
    public bool IsShut(int node)
    {
        if (_legs[node] is not { } leg)
            return false;
        var isOneWay = _problem.KeepsOrder || _problem.OneWayLegs.Contains(leg.Forwards[0]);
        var isEnd = node == leg.Forwards[^1] || (node == leg.Backwards[^1] && !isOneWay);
        return !isEnd;
    }

    /// <summary>A landing site may lie within the fence's margin, as homes often do.</summary>
    public bool IsFencedOff(int node, bool isLandingSite)
    {
        if (Airspace is null)
            return false;
        if (_legs[node] is { } leg)
            return leg.LeavesFence;
        return isLandingSite ? !AccessOf(node).IsFenced : !AccessOf(node).IsAllowed;
    }

    private static GeoPosition PositionOf(PatrolProblem problem, int node) => problem.Nodes[node].Position!.Value;

    private WayPoint Project(int node)
    {
        var position = PositionOf(_problem, node);
        var (east, north) = Origin.OffsetOf(position);
        return new WayPoint(position, east, north, node);
    }

    private NodeIndex IndexOf(Func<PatrolNode, bool> isWanted)
    {
        bool IsStop(int node) => !IsShut(node) && !IsFencedOff(node, _problem.Nodes[node].IsLandingSite);
        return new NodeIndex(this, Nodes.Where(node => isWanted(_problem.Nodes[node]) && IsStop(node)));
    }

    private bool LeavesFence(ImmutableArray<int> leg)
    {
        if (Airspace is null)
            return false;
        if (!AccessOf(leg[0]).IsAllowed)
            return true;
        for (var i = 1; i < leg.Length; i++)
        {
            if (!Airspace.IsClear(_points[leg[i - 1]].Coordinate, _points[leg[i]].Coordinate))
                return true;
        }
        return false;
    }

    private sealed record Leg(int[] Forwards, int[] Backwards, bool LeavesFence);
}

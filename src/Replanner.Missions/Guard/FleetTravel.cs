using System.Collections.Concurrent;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// How a vehicle of a search, coverage, recon or assignment gets about. A grid may have a million cells, so nothing
/// is worked out before it is asked for.
/// </summary>
internal sealed class FleetTravel : TravelModel
{
    private const double StepsPerCapacity = 4096;

    // The guard asks about the same few nodes many times over, and then the vehicle moves on.
    private const int NodesRemembered = 32;

    private readonly FleetProblem _problem;
    private readonly FleetSituation _situation;
    private readonly int _vehicle;
    private readonly IReadOnlySet<int> _sites;
    private readonly ConcurrentDictionary<int, IWayToLand[]> _ways = [];

    /// <param name="problem">The mission.</param>
    /// <param name="vehicle">Which of its vehicles.</param>
    /// <param name="situation">That at the start, with the hops that have been found shut since.</param>
    public FleetTravel(FleetProblem problem, int vehicle, FleetSituation situation)
    {
        _problem = problem;
        _vehicle = vehicle;
        _situation = situation;
        if (problem.Ground is not { } ground)
        {
            _sites = problem.StartOf(vehicle) is { } start ? new HashSet<int> { start } : problem.OpenEnds;
            return;
        }

        var aircraft = ground.Aircraft[vehicle];
        _sites = aircraft.Station is null ? problem.OpenEnds : ground.Stations;
        Capacity = aircraft.Capacity;
        Paths = new GroundPaths(ground.Ground, aircraft.Model, _sites);
    }

    public override double Capacity { get; }

    public override FlightPaths? Paths { get; }

    public override Safety Safety => _problem.Ground?.Safety ?? new Safety(Safety.DefaultLossProbability);

    public override Correction Correction => new(1, _problem.Ground?.Wind ?? default);

    public override double EnergyStep => Capacity / StepsPerCapacity;

    /// <summary>With no battery, fence or station that the paper lacks, its own rules say how to get home.</summary>
    private bool FliesStraightHome =>
        _problem is { FliesFreely: true, Ground: { } ground }
        && (
            HasBattery
            || ground.Ground.Airspace is not null
            || ground.Aircraft[_vehicle].Station != _problem.StartOf(_vehicle)
        );

    public override bool IsLandingSite(int node) => _sites.Contains(node) && Paths?.IsFencedOff(node) != true;

    public override Distribution RechargeAt(int node) => Distribution.Constant(IsLandingSite(node) ? Capacity : 0);

    public override GeoPosition? PositionOf(int node) => node < 0 ? null : Paths?.PointOf(node).Position;

    public override bool IsOpen(int from, int to) =>
        from == to || from < 0 || (_problem.Joins(from, to) && !_situation.Blocked.Contains(new Hop(from, to)));

    public override FlightPath? Between(int from, int to, double loiterSeconds = 0)
    {
        if (!IsOpen(from, to) || Paths?.IsFencedOff(to) == true)
            return null;
        if (Paths is null || from < 0)
            return new FlightPath(from, to, [], Distribution.Constant(0));

        var points = from == to ? [Paths.PointOf(to), Paths.PointOf(to)] : Paths.Between(from, to);
        return points is null ? null : Along(from, points, Paths.Model.HoverCost(loiterSeconds));
    }

    public override IEnumerable<IWayToLand> WaysFrom(int node)
    {
        if (_ways.Count > NodesRemembered)
            _ways.Clear();
        return _ways.GetOrAdd(node, FindWays);
    }

    public override IEnumerable<int> SitesNear(GeoPosition position)
    {
        var sites = _problem.Ground?.Aircraft[_vehicle].Station is null ? _problem.OpenEndsAround(position) : _sites;
        return Nearest(sites, position).Where(IsLandingSite).Take(NearbySites);
    }

    private IWayToLand[] FindWays(int node)
    {
        if (node < 0)
            return [];
        if (IsLandingSite(node))
            return [new Way(node, [], Distribution.Constant(0))];

        if (FliesStraightHome)
        {
            var straight = SitesNear(PositionOf(node)!.Value).Select(site => WayOver(node, [site])).OfType<Way>();
            IWayToLand[] ways = [.. straight.OrderBy(way => way.Cost.Mean)];
            if (ways.Length > 0)
                return ways;
        }

        var steps = _problem.WayHome(_vehicle, node, _situation) ?? [];
        int[] nodes = [.. steps.Where(step => !step.Transmit).Select(step => step.Node)];
        return nodes.Length > 0 && IsLandingSite(nodes[^1]) && WayOver(node, nodes) is { } home ? [home] : [];
    }

    /// <summary>Its hops are taken to stray together, which overstates the risk. Null if one is shut.</summary>
    private Way? WayOver(int from, int[] nodes)
    {
        var mean = 0.0;
        foreach (var node in nodes)
        {
            if (Between(from, node) is not { } hop)
                return null;
            mean += hop.Cost.Mean;
            from = node;
        }
        return new Way(nodes[^1], nodes, Distribution.Around(mean, Paths?.Model.Uncertainty ?? 0));
    }

    private sealed record Way(int Site, IEnumerable<int> Nodes, Distribution Cost) : IWayToLand
    {
        public double WorstCost => Cost.Max;

        public double Risk(double spare) => Cost.Above(spare);

        public double Need(double energy) => Cost.Mean;
    }
}

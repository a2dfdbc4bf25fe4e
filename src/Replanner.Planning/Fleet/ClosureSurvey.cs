using NetTopologySuite.Geometries;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Fleet;

/// <summary>
/// Finds the nodes that the fence and the batteries close. A grid may have a million, so each line along its longer
/// side is taken in runs: one whose ends are alike, with no boundary near, is alike throughout, and others are halved.
/// </summary>
internal sealed class ClosureSurvey
{
    /// <summary>The most nodes of a run. A row bends with the Earth, but over so few by about a millimetre.</summary>
    private const int MaxRun = 64;

    /// <summary>A run this many metres from the fence's margin is judged node by node.</summary>
    private const double RunHalfWidth = 0.05;

    private readonly FleetGround _ground;
    private readonly FleetWays _ways;
    private readonly Airspace? _airspace;
    private readonly Closure[] _closures;

    /// <summary>Where the vehicles enter the airspace: one for each part of it that any of them can be in.</summary>
    private readonly List<FleetWays.End> _entries = [];

    /// <summary>The stations that the fence leaves open.</summary>
    private readonly FleetWays.End[] _stations;

    /// <summary>One of each type. Empty if the batteries close nothing: a vehicle has none, or none can land.</summary>
    private readonly Battery[] _batteries = [];

    // So many nodes lie on one straight line, and their numbers are so far apart.
    private readonly int _lineLength = 1;
    private readonly int _stride = 1;

    private ClosureSurvey(FleetProblem problem, FleetGround ground)
    {
        if (problem.Cells is { } grid)
        {
            _lineLength = Math.Max(grid.Width, grid.Height);
            _stride = grid.Width < grid.Height ? grid.Width : 1;
        }

        _ground = ground;
        _ways = new FleetWays(ground);
        _airspace = ground.Ground.Airspace;
        _closures = new Closure[problem.NodeCount];
        FindEntries(problem);
        _stations =
        [
            .. ground.Stations.Order().Where(node => ClosureOfStation(node) == Closure.None).Select(_ways.EndAt),
        ];
        if (_stations.Length > 0 && HaveAllBatteries(ground))
        {
            var types = ground.Aircraft.DistinctBy(aircraft => (aircraft.Capacity, aircraft.Model));
            _batteries = [.. types.Select(aircraft => new Battery(aircraft, ground))];
        }
    }

    public static ClosedNodes Run(FleetProblem problem)
    {
        if (problem.Ground is not { } ground || (ground.Ground.Airspace is null && !HaveAllBatteries(ground)))
            return ClosedNodes.None;
        return new ClosureSurvey(problem, ground).JudgeAll();
    }

    private static bool HaveAllBatteries(FleetGround ground) => ground.Aircraft.All(aircraft => aircraft.HasBattery);

    private void FindEntries(FleetProblem problem)
    {
        var entries = _ground.Aircraft.Select(aircraft => aircraft.Station).OfType<int>();
        if (_ground.Aircraft.Any(aircraft => aircraft.Station is null))
            entries = entries.Concat(problem.OpenEnds.Order().Where(node => !_ways.IsFencedOff(node)));
        foreach (var node in entries)
        {
            var end = _ways.EndAt(_ground.Ground.PointOf(node));
            if (!CanBeReached(end))
                _entries.Add(end);
        }
    }

    private bool CanBeReached(FleetWays.End end) => _entries.Exists(entry => _ways.Between(entry, end) is not null);

    private ClosedNodes JudgeAll()
    {
        for (var line = 0; line < _closures.Length / _lineLength; line++)
        {
            var from = Judge(_stride == 1 ? line * _lineLength : line);
            var last = from.Node + (_lineLength - 1) * _stride;
            while (from.Node < last)
            {
                var to = Judge(Math.Min(last, from.Node + MaxRun * _stride));
                JudgeBetween(from, to);
                from = to;
            }
        }

        foreach (var station in _ground.Stations)
            _closures[station] = ClosureOfStation(station);
        return ClosedNodes.Of(_closures);
    }

    /// <summary>Unlike other nodes, a station may lie within the fence's margin.</summary>
    private Closure ClosureOfStation(int node)
    {
        if (_ways.IsFencedOff(node))
            return Closure.FencedOff;
        return CanBeReached(_ways.EndAt(node)) ? Closure.None : Closure.CutOff;
    }

    private void JudgeBetween(Verdict from, Verdict to)
    {
        var steps = (to.Node - from.Node) / _stride;
        if (steps < 2)
            return;

        var metres = from.Point.Distance(to.Point);
        var areEndsAlike = from.Closure == to.Closure && Math.Min(from.HoldsForMetres, to.HoldsForMetres) > metres;
        if (areEndsAlike && IsClearOfMargin(from.Point, to.Point, metres))
        {
            for (var node = from.Node; node < to.Node; node += _stride)
                _closures[node] = from.Closure;
            return;
        }

        var middle = Judge(from.Node + steps / 2 * _stride);
        JudgeBetween(from, middle);
        JudgeBetween(middle, to);
    }

    /// <summary>Whether the margin's boundary crosses no side of a thin rectangle round a line.</summary>
    private bool IsClearOfMargin(Coordinate a, Coordinate b, double metres)
    {
        if (_airspace is null)
            return true;

        var east = (a.Y - b.Y) / metres * RunHalfWidth;
        var north = (b.X - a.X) / metres * RunHalfWidth;
        var leftOfA = new Coordinate(a.X + east, a.Y + north);
        var leftOfB = new Coordinate(b.X + east, b.Y + north);
        var rightOfA = new Coordinate(a.X - east, a.Y - north);
        var rightOfB = new Coordinate(b.X - east, b.Y - north);
        return _airspace.IsClear(leftOfA, leftOfB)
            && _airspace.IsClear(leftOfB, rightOfB)
            && _airspace.IsClear(rightOfB, rightOfA)
            && _airspace.IsClear(rightOfA, leftOfA);
    }

    /// <summary>Judges one node as if it were no station, and records that.</summary>
    private Verdict Judge(int node)
    {
        var point = _ground.Ground.PointOf(node);
        var (closure, holdsForMetres) = ClosureAt(point);
        _closures[node] = closure;
        return new Verdict(node, point.Coordinate, closure, holdsForMetres);
    }

    private (Closure Closure, double HoldsForMetres) ClosureAt(WayPoint point)
    {
        if (_airspace?.IsAllowed(point.Coordinate) == false)
            return (Closure.FencedOff, double.PositiveInfinity);

        var end = _ways.EndAt(point);
        if (!CanBeReached(end))
            return (Closure.CutOff, double.PositiveInfinity);
        if (_batteries.Length == 0 || WayFromNearestStation(end) is not { } way)
            return (Closure.None, double.PositiveInfinity);

        // A node that is on no line speaks for no other, so any battery that lasts settles it.
        if (_lineLength == 1 && Array.Exists(_batteries, battery => battery.SpareMetres(way) >= 0))
            return (Closure.None, 0);

        var spareMetres = _batteries.Max(battery => battery.SpareMetres(way));
        return (spareMetres < 0 ? Closure.BeyondBatteries : Closure.None, Math.Abs(spareMetres));
    }

    private List<WayPoint>? WayFromNearestStation(FleetWays.End end)
    {
        List<WayPoint>? shortest = null;
        var leastMetres = double.PositiveInfinity;
        foreach (var station in _stations)
        {
            if (station.Point.MetresTo(end.Point) >= leastMetres || _ways.Between(station, end) is not { } way)
                continue;
            var metres = FleetWays.MetresOf(way);
            if (metres < leastMetres)
            {
                shortest = way;
                leastMetres = metres;
            }
        }
        return shortest;
    }

    /// <param name="Node">The node that was judged.</param>
    /// <param name="Point">Where it is on the mission's plane.</param>
    /// <param name="Closure">What was found.</param>
    /// <param name="HoldsForMetres">Within this distance, the batteries would give the same verdict.</param>
    private readonly record struct Verdict(int Node, Coordinate Point, Closure Closure, double HoldsForMetres);
}

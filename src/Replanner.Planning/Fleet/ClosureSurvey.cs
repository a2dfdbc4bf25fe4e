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

    /// <summary>The regions of the airspace that some vehicle can be in; null if that may be any.</summary>
    private readonly HashSet<int>? _regions;

    /// <summary>
    /// By place along a line: the metres within which the batteries' verdict on that node of the latest line holds.
    /// </summary>
    private readonly double[] _holdsForMetres;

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
        _holdsForMetres = new double[_lineLength];
        _regions = FindRegions(problem);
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

    /// <summary>A vehicle with no station enters wherever it may end.</summary>
    private HashSet<int>? FindRegions(FleetProblem problem)
    {
        if (_airspace is null)
            return null;

        var stations = _ground.Aircraft.Select(aircraft => aircraft.Station).OfType<int>();
        var regions = stations.Select(node => _ways.EndAt(node).Region).ToHashSet();
        if (_ground.Aircraft.All(aircraft => aircraft.Station is not null))
            return regions;

        // On a narrow grid, and with ready-made sorties, that is at every node.
        if (problem.OpenEnds.Count == problem.NodeCount && _ground.Stations.Count == 0)
            return null;
        var ends = problem.OpenEnds.Select(node => _ways.EndAt(_ground.Ground.PointOf(node)));
        regions.UnionWith(ends.Where(end => end.Access!.IsAllowed).Select(end => end.Region));
        return regions;
    }

    private bool CanBeReached(FleetWays.End end) =>
        end.Region != Airspace.NoRegion && _regions?.Contains(end.Region) != false;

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
            var holdsForMetres = Math.Min(from.HoldsForMetres, to.HoldsForMetres) - metres / 2;
            for (var node = from.Node; node < to.Node; node += _stride)
                Record(node, from.Closure, holdsForMetres);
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
        Record(node, closure, holdsForMetres);
        return new Verdict(node, point.Coordinate, closure, holdsForMetres);
    }

    private int PlaceAlongLine(int node) => _stride == 1 ? node % _lineLength : node / _stride;

    private void Record(int node, Closure closure, double holdsForMetres)
    {
        _closures[node] = closure;
        _holdsForMetres[PlaceAlongLine(node)] = closure is Closure.None or Closure.BeyondBatteries ? holdsForMetres : 0;
    }

    /// <summary>The batteries' verdict on the node beside this one in the line before, if it holds here too.</summary>
    private (Closure Closure, double HoldsForMetres)? VerdictBeside(WayPoint point)
    {
        var holdsForMetres = _holdsForMetres[PlaceAlongLine(point.Node)];
        if (_lineLength == 1 || holdsForMetres <= 0)
            return null;

        var beside = _ground.Ground.PointOf(point.Node - (_stride == 1 ? _lineLength : 1));
        holdsForMetres -= beside.MetresTo(point);
        var holds = holdsForMetres > 0 && _airspace?.IsClear(beside.Coordinate, point.Coordinate) != false;
        return holds ? (_closures[beside.Node], holdsForMetres) : null;
    }

    private (Closure Closure, double HoldsForMetres) ClosureAt(WayPoint point)
    {
        var end = _ways.EndAt(point);
        if (end.Access is { IsAllowed: false })
            return (Closure.FencedOff, double.PositiveInfinity);
        if (!CanBeReached(end))
            return (Closure.CutOff, double.PositiveInfinity);
        if (_batteries.Length == 0)
            return (Closure.None, double.PositiveInfinity);
        if (VerdictBeside(point) is { } verdict)
            return verdict;
        if (WayFromNearestStation(end) is not { } way)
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

        // A way round the zones is dear, so the nearest station in a straight line is tried first.
        var straight = Array.ConvertAll(_stations, station => station.Point.MetresTo(end.Point));
        for (var next = IndexOfLeast(straight); straight[next] < leastMetres; next = IndexOfLeast(straight))
        {
            straight[next] = double.PositiveInfinity;
            if (_ways.Between(_stations[next], end) is not { } way)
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

    private static int IndexOfLeast(double[] values)
    {
        var least = 0;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] < values[least])
                least = i;
        }
        return least;
    }

    /// <param name="Node">The node that was judged.</param>
    /// <param name="Point">Where it is on the mission's plane.</param>
    /// <param name="Closure">What was found.</param>
    /// <param name="HoldsForMetres">Within this distance, the batteries would give the same verdict.</param>
    private readonly record struct Verdict(int Node, Coordinate Point, Closure Closure, double HoldsForMetres);
}

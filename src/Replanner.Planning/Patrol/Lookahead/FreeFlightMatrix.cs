using System.Runtime.InteropServices;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.Planning.Patrol.Graphs;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The legs of one search in free flight. A leg's way is found only if the straight line says that it may be of use,
/// which leaves a few for each place, mostly to its neighbours.
/// </summary>
internal sealed class FreeFlightMatrix : DistanceMatrix
{
    // A long search forgets its legs whenever it has found so many, which take about 10 MB.
    private const int MostLegsKept = 200_000;

    // Once a place has enough near depots, the ways to no more than so many are compared.
    private const int MostDepotsCompared = 8;

    private readonly FreeFlightGraph _graph;
    private readonly StraightHops _straight;
    private readonly double _shareOfMean;
    private readonly int _end;
    private readonly Dictionary<int, Load> _legs = [];

    // By place. The end has no terminal, and all but that are found on first use.
    private readonly StraightHops.Terminal[] _terminals;
    private readonly int[]?[] _neighbours;
    private readonly int[]?[] _nearDepots;

    public FreeFlightMatrix(FreeFlightGraph graph, Places places, int node)
        : base(places, node)
    {
        _graph = graph;
        _straight = graph.Straight;
        _shareOfMean = graph.ShareOfMean(places.Estimate);
        _end = places.End;
        _terminals = [.. places.Nodes.Select(graph.TerminalOf), default, graph.TerminalOf(node)];
        _neighbours = new int[_end][];
        _nearDepots = new int[_end][];
    }

    public override bool IsUncertain => Places.Estimate != Estimate.Worst && _graph.Paths.Model.Uncertainty > 0;

    public override bool IsTabled => false;

    private BoxTree Targets =>
        field ??= new BoxTree([
            .. _terminals.Take(Places.TargetCount).Select(target => Box.Around(target.Entry.East, target.Entry.North)),
        ]);

    public override Load Leg(int from, int to)
    {
        if (_legs.Count >= MostLegsKept)
            _legs.Clear();

        ref var leg = ref CollectionsMarshal.GetValueRefOrAddDefault(_legs, from * (_end + 1) + to, out var isKnown);
        if (!isKnown)
            leg = FindLeg(NodeOf(from), to);
        return leg;
    }

    public override double LeastMean(int from, int to)
    {
        if (to == _end)
            return Leg(from, to).Mean;

        // A node may be two places, with no hop between them.
        return NodeOf(from) == NodeOf(to) ? 0 : _shareOfMean * _straight.Between(_terminals[from], _terminals[to]);
    }

    public override int FirstDetourBelow(double limit, Tour tour, int target, int position, int end)
    {
        var places = tour.Places;
        var legs = tour.Legs;
        for (; position < end; position++)
        {
            var room = limit + legs[position].Mean - LeastMean(places[position - 1], target);
            if (room > 0 && LeastMean(target, places[position]) < room && tour.Detour(target, position).Mean < limit)
                break;
        }
        return position;
    }

    public override int[] NeighboursOf(int place) =>
        _neighbours[place] ??= [.. TargetsAround(place).Take(NeighboursKept).OrderBy(near => Nearness(place, near))];

    public override int NearestTo(int place) => TargetsAround(place).FirstOrDefault(-1);

    public override int[] DepotsNear(int place) => _nearDepots[place] ??= FindNearDepots(place);

    protected override IEnumerable<int> NodesBetween(int from, int to)
    {
        var first = NodeOf(from);
        var last = NodeOf(to);
        if (_graph.IsClosed(first, last))
            return _graph.PathsFrom(first, Estimate.Mean).NodesFromRoot(last);
        return first == last ? [] : [last];
    }

    private Load FindLeg(int node, int to) =>
        to == _end ? Places.LoadToEnd(node) : Places.AsPlanned(_graph.PathLoad(node, NodeOf(to)));

    private double Nearness(int place, int other) => Math.Min(LeastMean(place, other), LeastMean(other, place));

    private IEnumerable<int> TargetsAround(int place) =>
        Targets
            .ByDistanceFrom(_terminals[place].Exit.East, _terminals[place].Exit.North)
            .Select(near => near.Item)
            .Where(target => target != place);

    /// <summary>By their real ways, as the nearest in a straight line may lie beyond a long zone.</summary>
    private int[] FindNearDepots(int place)
    {
        int[] depots = [.. Enumerable.Range(Places.TargetCount, Places.DepotCount).Where(depot => depot != place)];
        var bounds = Array.ConvertAll(depots, depot => Nearness(place, depot));
        Array.Sort(bounds, depots);

        var near = new List<(double Mean, int Depot)>();
        for (var i = 0; i < Math.Min(depots.Length, MostDepotsCompared); i++)
        {
            if (near.Count >= NearDepotsKept && bounds[i] >= near[NearDepotsKept - 1].Mean)
                break;
            near.Add((Math.Min(Leg(place, depots[i]).Mean, Leg(depots[i], place).Mean), depots[i]));
            near.Sort();
        }
        return [.. near.Take(NearDepotsKept).Select(found => found.Depot)];
    }
}

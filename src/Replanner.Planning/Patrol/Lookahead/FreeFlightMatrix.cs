using System.Runtime.CompilerServices;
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

    // A straight way's cost differs from its bound by less than this share of the capacity, as the Earth is round.
    private const double RoundingShare = 1e-6;

    // In a maze straight lines rule nothing out, so a target's ways round zones are found for only so many positions.
    private const int MostDetoursWeighed = 12;

    // The guard takes long over a hop, and a search weighs the likely first ones before the rest.
    private const int MostFirstHopsJudged = 32;

    private const double NanosecondsPerUnitOfWork = 1000;

    private readonly FreeFlightGraph _graph;
    private readonly StraightHops _straight;
    private readonly Predicate<int>? _mayBeginWith;
    private readonly Func<int, int, double>? _homewardMargin;
    private readonly Load _takeoffFall;
    private readonly double _shareOfMean;
    private readonly double _mostMetresPerEnergy;
    private readonly int _end;
    private readonly Dictionary<int, Load> _legs = [];

    // By place. The end has no terminal, and all but that are found on first use.
    private readonly StraightHops.Terminal[] _terminals;
    private readonly int[]?[] _neighbours;
    private readonly int[]?[] _nearDepots;

    private long _nanoseconds;
    private int _detoursWeighed;
    private int _firstHopsJudged;

    public FreeFlightMatrix(FreeFlightGraph graph, Places places, in Situation situation)
        : base(places, situation.Node)
    {
        graph.Ground.MakeHubs();
        _graph = graph;
        _mayBeginWith = situation.MayBeginWith;
        _homewardMargin = situation.HomewardMargin;
        _takeoffFall = new Load(situation.TakeoffFall, situation.TakeoffFall, Variance: 0, Hops: 0);
        _straight = graph.Straight;
        _shareOfMean = graph.ShareOfMean(places.Estimate);
        _mostMetresPerEnergy = 1 / (_shareOfMean * _straight.LeastPerMetre);
        _end = places.End;
        _terminals = [.. places.Nodes.Select(graph.TerminalOf), default, graph.TerminalOf(situation.Node)];
        _neighbours = new int[_end][];
        _nearDepots = new int[_end][];
    }

    public override bool IsUncertain => Places.Estimate != Estimate.Worst && _graph.Paths.Model.Uncertainty > 0;

    public override bool IsTabled => false;

    public override double Work => _nanoseconds / NanosecondsPerUnitOfWork;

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
            leg = AsGuarded(FindLeg(NodeOf(from), to), from, to);
        return leg;
    }

    public override double LeastMean(int from, int to)
    {
        if (to == _end)
            return Leg(from, to).Mean;

        // A node may be two places, with no hop between them.
        return NodeOf(from) == NodeOf(to) ? 0 : _shareOfMean * _straight.Between(_terminals[from], _terminals[to]);
    }

    /// <summary>It passes over all but the cheapest, whose ways are then mostly the only ones to be found.</summary>
    public override int NextDetourBelow(double limit, Tour tour, int target, int position, int end)
    {
        // Each insertion begins at the tour's first position.
        if (position == 1)
            _detoursWeighed = 0;
        if (_detoursWeighed >= MostDetoursWeighed)
            return end;

        var likeliest = end;
        var leastBound = limit;
        for (var next = position; next < end; next++)
        {
            var bound = LeastDetour(tour, target, next, leastBound);
            if (bound < leastBound)
            {
                likeliest = next;
                leastBound = bound;
            }
        }
        if (likeliest == end)
            return end;

        var least = Math.Min(limit, tour.Detour(target, likeliest).Mean);
        var cheapest = least < limit ? likeliest : end;
        if (least - leastBound <= RoundingShare * _graph.Capacity)
            return cheapest;

        // A zone is in the way, so another position may be cheaper after all.
        _detoursWeighed++;
        foreach (var (other, bound) in PositionsBelow(least, tour, target, position..end))
        {
            if (bound >= least || _detoursWeighed >= MostDetoursWeighed)
                break;
            if (other == likeliest)
                continue;

            _detoursWeighed++;
            var detour = tour.Detour(target, other).Mean;
            if (detour < least)
            {
                cheapest = other;
                least = detour;
            }
        }
        return cheapest;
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

    /// <summary>Those whose detours may be below a limit, the likeliest first.</summary>
    private List<(int Position, double Bound)> PositionsBelow(double limit, Tour tour, int target, Range positions)
    {
        var below = new List<(int Position, double Bound)>();
        for (var position = positions.Start.Value; position < positions.End.Value; position++)
        {
            var bound = LeastDetour(tour, target, position, limit);
            if (bound < limit)
                below.Add((position, bound));
        }
        return [.. below.OrderBy(found => found.Bound).Take(MostDetoursWeighed)];
    }

    /// <summary>No more than a detour's mean. One that is plainly not below a limit is not worked out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastDetour(Tour tour, int target, int position, double limit)
    {
        var before = tour.Places[position - 1];
        var replaced = tour.Legs[position].Mean;
        var east = _terminals[target].Entry.East - _terminals[before].Exit.East;
        var north = _terminals[target].Entry.North - _terminals[before].Exit.North;
        var reach = (limit + replaced) * _mostMetresPerEnergy;
        if (east * east + north * north > reach * reach)
            return limit;
        return LeastMean(before, target) + LeastMean(target, tour.Places[position]) - replaced;
    }

    /// <summary>A leg as the guard will see it.</summary>
    private Load AsGuarded(Load leg, int from, int to)
    {
        if (!leg.IsReachable || leg.Hops == 0)
            return leg;

        // Away from a haven, a hop to one is the way back, and is not up to the guard.
        var isTarget = to < Places.TargetCount;
        var isChoice = isTarget || (to != _end && _graph.IsHaven(NodeOf(from)));
        if (from == Places.Here && leg.Hops == 1 && isChoice && !MayBeginWith(NodeOf(to)))
            return Load.Unreachable;
        if (_homewardMargin is null)
            return leg;

        var guarded = isTarget ? leg : WithMargin(leg, NodeOf(from), to);
        return _graph.IsDepot(NodeOf(from)) ? guarded + _takeoffFall : guarded;
    }

    private bool MayBeginWith(int node)
    {
        _firstHopsJudged++;
        return _mayBeginWith is null || _firstHopsJudged > MostFirstHopsJudged || _mayBeginWith(node);
    }

    private Load WithMargin(Load leg, int node, int to)
    {
        var haven = to == _end ? Places.PathsToEndFrom(node).RootOf(node) : NodeOf(to);
        var need = leg.Mean * (1 + _homewardMargin!(node, haven));
        return new Load(need, need, Variance: 0, leg.Hops);
    }

    private Load FindLeg(int node, int to)
    {
        // The graph keeps the ways to the end, so their work would depend on earlier searches.
        if (to == _end)
            return Places.LoadToEnd(node);

        var search = WaySearch.OfThread;
        var workBefore = search.Work;
        var leg = Places.AsPlanned(_graph.PathLoad(node, NodeOf(to)));
        _nanoseconds += search.Work - workBefore;
        return leg;
    }

    private double Nearness(int place, int other) => Math.Min(LeastMean(place, other), LeastMean(other, place));

    private IEnumerable<int> TargetsAround(int place) =>
        Targets
            .ByDistanceFrom(_terminals[place].Exit.East, _terminals[place].Exit.North)
            .Select(near => near.Item)
            .Where(target => target != place);

    /// <summary>By the real ways to them, as the nearest in a straight line may lie beyond a long zone.</summary>
    private int[] FindNearDepots(int place)
    {
        int[] depots = [.. Enumerable.Range(Places.TargetCount, Places.DepotCount).Where(depot => depot != place)];
        var bounds = Array.ConvertAll(depots, depot => LeastMean(place, depot));
        Array.Sort(bounds, depots);

        var near = new List<(double Mean, int Depot)>();
        for (var i = 0; i < Math.Min(depots.Length, MostDepotsCompared); i++)
        {
            if (near.Count >= NearDepotsKept && bounds[i] >= near[NearDepotsKept - 1].Mean)
                break;
            near.Add((Leg(place, depots[i]).Mean, depots[i]));
            near.Sort();
        }
        return [.. near.Take(NearDepotsKept).Select(found => found.Depot)];
    }
}

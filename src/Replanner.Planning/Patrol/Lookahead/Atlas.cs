using System.Runtime.CompilerServices;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The cheapest legs between the places that a tour is made of. Places are numbered: targets, then depots, then the
/// mission's end, then wherever the vehicle is. A node that is both target and depot is two places.
/// </summary>
internal sealed class Atlas
{
    private const int MostPlaces = 2000;
    private const int FewestPlaces = 24;
    private const int MostDepots = 150;
    private const int NeighboursKept = 48;
    private const int DepotsKept = 3;

    // About a second of searching, in edges relaxed. A node counts as thirty.
    private const double SearchWork = 2.5e8;

    private static readonly ConditionalWeakTable<PatrolGraph, Atlas> OfGraph = [];

    private readonly Lock _filling = new();
    private readonly ShortestPaths?[] _paths;
    private int _filled;

    private Atlas(PatrolGraph graph, int[] targets, int[] depots, bool isWhole)
    {
        (Graph, TargetCount, IsWhole, Nodes) = (graph, targets.Length, isWhole, [.. targets, .. depots]);
        Reward = [.. targets.Select(graph.Reward), .. new double[depots.Length + 2]];
        TargetAt = targets.Index().ToDictionary(target => target.Item, target => target.Index);
        DepotAt = depots.Index().ToDictionary(depot => depot.Item, depot => targets.Length + depot.Index);
        Twin =
        [
            .. Enumerable
                .Range(0, Here + 1)
                .Select(place =>
                    place < TargetCount ? TargetAt.GetValueOrDefault(graph.TwinOf(Nodes[place]), place) : place
                ),
        ];
        ToDepot = new Homeward(this, graph.Depots);
        ToLanding = new Homeward(this, graph.LandingSites);
        _paths = new ShortestPaths?[End];
        (Legs, From, Into) = (new Load[End][], new double[End][], new double[End][]);
        (Neighbours, NearDepots, Stations) = (new int[End][], new int[End][], new Station?[End]);
    }

    public PatrolGraph Graph { get; }

    public int TargetCount { get; }

    /// <summary>False if the mission is too large, and only the places nearest the vehicle are here.</summary>
    public bool IsWhole { get; }

    public int End => Nodes.Length;

    public int Here => End + 1;

    public int DepotCount => End - TargetCount;

    /// <summary>Whether a tour may end anywhere, the vehicle being expendable.</summary>
    public bool EndsOpen => IsWhole && !Graph.Problem.Safety.IsGuarded;

    public Estimate Estimate => Graph.Problem.Safety.MaxLossProbability == 0 ? Estimate.Worst : Estimate.Mean;

    public int[] Nodes { get; }

    public double[] Reward { get; }

    /// <summary>By place: the same leg flown the other way; otherwise the place itself. A tour holds one of the two.</summary>
    public int[] Twin { get; }

    public Dictionary<int, int> TargetAt { get; }

    public Dictionary<int, int> DepotAt { get; }

    /// <summary>From each place to each, the end included.</summary>
    public Load[][] Legs { get; }

    /// <summary>The legs' means alone, by the place they leave, and by the place they reach. Scans read these.</summary>
    public double[][] From { get; }

    public double[][] Into { get; }

    /// <summary>The targets nearest each place.</summary>
    public int[][] Neighbours { get; }

    public int[][] NearDepots { get; }

    public Station?[] Stations { get; }

    public Homeward ToDepot { get; }

    public Homeward ToLanding { get; }

    public GambleCache Gambles { get; } = new();

    /// <summary>The graph's atlas, or null if the deadline comes first. What was found by then is kept for the next search.</summary>
    public static Atlas? For(in Situation situation, Deadline deadline)
    {
        if (!OfGraph.TryGetValue(situation.Graph, out var atlas))
            atlas = Choose(situation);
        return atlas.Fill(deadline) ? atlas : null;
    }

    /// <summary>With no risk allowed, a cost is its worst case and nothing is uncertain.</summary>
    public Load AsPlanned(Load load) =>
        Estimate == Estimate.Worst ? new Load(load.Worst, load.Worst, 0, load.Hops) : load;

    /// <summary>The legs from a node to every place and the end, with their paths; no paths where each leg is one hop.</summary>
    public (Load[] Legs, ShortestPaths? Paths) LegsFrom(int node)
    {
        var paths = Graph.IsDirectFrom(node) ? null : ShortestPaths.From(Graph, [node], Estimate);
        var loads = paths?.Loads(Graph);
        if (loads is null)
        {
            Array.Fill(loads = new Load[Graph.NodeCount], Load.Unreachable);
            for (var edge = Graph.FirstEdge[node]; edge < Graph.FirstEdge[node + 1]; edge++)
                loads[Graph.Head[edge]] = Graph.LoadOf(edge);
            loads[node] = default;
        }

        var legs = new Load[End + 1];
        for (var place = 0; place < End; place++)
            legs[place] = AsPlanned(loads[Nodes[place]]);
        legs[End] = EndsOpen ? default : Landing(node).Loads[node];
        return (legs, paths);
    }

    /// <summary>Where a tour ends. With targets outside the atlas still to come, that is a depot if it can be.</summary>
    public Homeward Landing(int node) => !IsWhole && ToDepot.Loads[node].IsReachable ? ToDepot : ToLanding;

    public ShortestPaths? PathsFrom(int place) => _paths[place];

    private static Atlas Choose(in Situation situation)
    {
        var graph = situation.Graph;
        var room = graph.Problem.IsFreeFlight
            ? MostPlaces
            : (int)Math.Clamp(SearchWork / (30.0 * graph.NodeCount + graph.Head.Length), FewestPlaces, MostPlaces);
        int[] targets = [.. NodeSet.TargetsOf(graph.Problem)],
            depots = [.. graph.Depots];
        if (targets.Length + depots.Length <= room && depots.Length <= MostDepots)
            return OfGraph.GetOrAdd(graph, new Atlas(graph, targets, depots, isWhole: true));

        var nearest = ShortestPaths.From(graph, [situation.Node], Estimate.Mean).Order;
        int[] nearDepots = [.. nearest.Where(graph.IsDepot).Take(Math.Min(MostDepots, room / 2))];
        int[] nearTargets = [.. nearest.Where(situation.Targets.Contains).Take(room - nearDepots.Length)];
        return new Atlas(
            graph,
            nearTargets,
            nearDepots,
            nearTargets.Length == situation.Targets.Count && nearDepots.Length == depots.Length
        );
    }

    private bool Fill(Deadline deadline)
    {
        lock (_filling)
        {
            for (; _filled < End; _filled++)
            {
                if (_filled % 16 == 15 && deadline.HasPassed)
                    return false;
                (Legs[_filled], _paths[_filled]) = LegsFrom(Nodes[_filled]);
                From[_filled] = Array.ConvertAll(Legs[_filled], leg => leg.Mean);
            }
            for (; _filled < 2 * End; _filled++)
                Survey(_filled - End);
            return true;
        }
    }

    private void Survey(int place)
    {
        var into = Array.ConvertAll(From, row => row[place]);
        Into[place] = into.AsSpan().SequenceEqual(From[place].AsSpan(0, End)) ? From[place] : into;
        Neighbours[place] = Nearest(place, 0, TargetCount, NeighboursKept);
        NearDepots[place] = Nearest(place, TargetCount, End, DepotsKept);
        Stations[place] = place < TargetCount ? null : Station.At(this, place);
    }

    private int[] Nearest(int place, int first, int end, int count)
    {
        var farthestFirst = new PriorityQueue<int, double>();
        for (var other = first; other < end; other++)
        {
            var distance = Math.Min(From[place][other], Into[place][other]);
            if (other != place && farthestFirst.Count < count)
                farthestFirst.Enqueue(other, -distance);
            else if (other != place)
                farthestFirst.EnqueueDequeue(other, -distance);
        }
        return [.. farthestFirst.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    /// <summary>The cheapest way from every node to one of some sites.</summary>
    public sealed class Homeward
    {
        public Homeward(Atlas atlas, IEnumerable<int> sites)
        {
            Paths = ShortestPaths.To(atlas.Graph, sites, atlas.Estimate);
            Loads = Array.ConvertAll(Paths.Loads(atlas.Graph), atlas.AsPlanned);
        }

        public ShortestPaths Paths { get; }

        public Load[] Loads { get; }
    }
}

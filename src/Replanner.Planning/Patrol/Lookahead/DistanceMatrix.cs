using System.Runtime.CompilerServices;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The cheapest legs between the places that a tour is made of. Places are numbered: targets, then depots, then the
/// mission's end, then wherever the vehicle is. A node that is both target and depot is two places.
/// </summary>
internal sealed class DistanceMatrix
{
    private const int MostPlaces = 2000;
    private const int FewestPlaces = 24;
    private const int MostDepots = 150;
    private const int NeighboursKept = 48;
    private const int NearDepotsKept = 3;
    private const int RowsPerDeadlineCheck = 16;

    // The work allowed for the shortest paths from all places, in edges relaxed: about a second's.
    private const double MostPathWork = 2.5e8;

    // The work of settling one node, in edges relaxed.
    private const double WorkPerNode = 30;

    private static readonly ConditionalWeakTable<PatrolGraph, DistanceMatrix> OfGraph = [];

    private readonly Lock _filling = new();
    private readonly ShortestPaths?[] _paths;
    private int _rowsFilled;
    private int _placesIndexed;

    private DistanceMatrix(PatrolGraph graph, int[] targets, int[] depots, bool isWhole)
    {
        Graph = graph;
        TargetCount = targets.Length;
        IsWhole = isWhole;
        Nodes = [.. targets, .. depots];
        TargetAt = targets.Index().ToDictionary(target => target.Item, target => target.Index);
        DepotAt = depots.Index().ToDictionary(depot => depot.Item, depot => targets.Length + depot.Index);

        Reward = new double[Here + 1];
        Twin = [.. Enumerable.Range(0, Here + 1)];
        for (var target = 0; target < TargetCount; target++)
        {
            Reward[target] = graph.Reward(Nodes[target]);
            Twin[target] = TargetAt.GetValueOrDefault(graph.TwinOf(Nodes[target]), target);
        }

        ToDepot = new PathsToSites(this, graph.Depots);
        ToLanding = new PathsToSites(this, graph.LandingSites);
        _paths = new ShortestPaths?[End];
        Legs = new Load[End][];
        MeansFrom = new double[End][];
        MeansInto = new double[End][];
        Neighbours = new int[End][];
        NearDepots = new int[End][];
        Depots = new Depot?[End];
    }

    public PatrolGraph Graph { get; }

    public int TargetCount { get; }

    /// <summary>False if the mission is too large, and only the places nearest the vehicle are here.</summary>
    public bool IsWhole { get; }

    /// <summary>The place that stands for the mission's end. It is also the number of targets and depots.</summary>
    public int End => Nodes.Length;

    /// <summary>The place that stands for wherever the vehicle is.</summary>
    public int Here => End + 1;

    public int DepotCount => End - TargetCount;

    /// <summary>Whether a tour may end anywhere, the vehicle being expendable.</summary>
    public bool EndsOpen => IsWhole && !Graph.Problem.Safety.IsGuarded;

    public Estimate Estimate => Graph.Problem.Safety.MaxLossProbability == 0 ? Estimate.Worst : Estimate.Mean;

    /// <summary>By place: its node in the graph.</summary>
    public int[] Nodes { get; }

    /// <summary>By place; 0 for all but targets.</summary>
    public double[] Reward { get; }

    /// <summary>
    /// By place: the other end of a line that must be flown whole, which stands for flying it the other way; otherwise
    /// the place itself. A tour holds one of the two.
    /// </summary>
    public int[] Twin { get; }

    /// <summary>By node: its place as a target.</summary>
    public Dictionary<int, int> TargetAt { get; }

    /// <summary>By node: its place as a depot.</summary>
    public Dictionary<int, int> DepotAt { get; }

    /// <summary>From each place to each, the end included.</summary>
    public Load[][] Legs { get; }

    /// <summary>The legs' means alone, by the place that they leave. Compact, for the insertion's inner loop.</summary>
    public double[][] MeansFrom { get; }

    /// <summary>The same, by the place that they reach.</summary>
    public double[][] MeansInto { get; }

    /// <summary>The targets nearest each place, the nearest first.</summary>
    public int[][] Neighbours { get; }

    /// <summary>The depots nearest each place, the nearest first.</summary>
    public int[][] NearDepots { get; }

    /// <summary>By place; null for a target.</summary>
    public Depot?[] Depots { get; }

    public PathsToSites ToDepot { get; }

    public PathsToSites ToLanding { get; }

    public RecourseCache Policies { get; } = new();

    /// <summary>
    /// The graph's matrix, or null if the deadline comes first. What was found by then is kept for the next search.
    /// </summary>
    public static DistanceMatrix? For(in Situation situation, Deadline deadline)
    {
        if (!OfGraph.TryGetValue(situation.Graph, out var matrix))
            matrix = ChoosePlaces(situation);
        return matrix.Fill(deadline) ? matrix : null;
    }

    /// <summary>With no risk allowed, a cost is its worst case and nothing is uncertain.</summary>
    public Load AsPlanned(Load load) =>
        Estimate == Estimate.Worst ? new Load(load.Worst, load.Worst, 0, load.Hops) : load;

    /// <summary>
    /// The legs from a node to every place and the end, with their paths; no paths where each leg is one hop.
    /// </summary>
    public (Load[] Legs, ShortestPaths? Paths) LegsFrom(int node)
    {
        var paths = Graph.IsDirectFrom(node) ? null : ShortestPaths.From(Graph, [node], Estimate);
        var loads = paths?.Loads(Graph) ?? DirectLoadsFrom(node);

        var legs = new Load[End + 1];
        for (var place = 0; place < End; place++)
            legs[place] = AsPlanned(loads[Nodes[place]]);
        legs[End] = EndsOpen ? default : ToEndFrom(node).Loads[node];
        return (legs, paths);
    }

    /// <summary>Where a tour ends. With targets outside the matrix still to come, at a depot if it can.</summary>
    public PathsToSites ToEndFrom(int node) => !IsWhole && ToDepot.Loads[node].IsReachable ? ToDepot : ToLanding;

    public ShortestPaths? PathsFrom(int place) => _paths[place];

    /// <summary>The place of the depot that is cheapest to reach from a node, if the matrix holds it.</summary>
    public bool TryGetNearestDepot(int node, out int depot) =>
        DepotAt.TryGetValue(ToDepot.Paths.RootOf(node), out depot);

    /// <summary>All targets and depots if they fit, shared by later searches; else those nearest the vehicle.</summary>
    private static DistanceMatrix ChoosePlaces(in Situation situation)
    {
        var graph = situation.Graph;
        var room = PlacesAffordable(graph);
        int[] targets = [.. NodeSet.TargetsOf(graph.Problem)];
        int[] depots = [.. graph.Depots];
        if (targets.Length + depots.Length <= room && depots.Length <= MostDepots)
            return OfGraph.GetOrAdd(graph, new DistanceMatrix(graph, targets, depots, isWhole: true));

        var nearest = ShortestPaths.From(graph, [situation.Node], Estimate.Mean).Order;
        int[] nearDepots = [.. nearest.Where(graph.IsDepot).Take(Math.Min(MostDepots, room / 2))];
        int[] nearTargets = [.. nearest.Where(situation.Targets.Contains).Take(room - nearDepots.Length)];
        var isWhole = nearTargets.Length == situation.Targets.Count && nearDepots.Length == depots.Length;
        return new DistanceMatrix(graph, nearTargets, nearDepots, isWhole);
    }

    private static int PlacesAffordable(PatrolGraph graph)
    {
        if (graph.Problem.IsFreeFlight)
            return MostPlaces;
        var workPerPlace = WorkPerNode * graph.NodeCount + graph.Head.Length;
        return (int)Math.Clamp(MostPathWork / workPerPlace, FewestPlaces, MostPlaces);
    }

    private Load[] DirectLoadsFrom(int node)
    {
        var loads = new Load[Graph.NodeCount];
        Array.Fill(loads, Load.Unreachable);
        for (var edge = Graph.FirstEdge[node]; edge < Graph.FirstEdge[node + 1]; edge++)
            loads[Graph.Head[edge]] = Graph.LoadOf(edge);
        loads[node] = default;
        return loads;
    }

    /// <summary>Goes on from where the last call stopped. False if the deadline comes first.</summary>
    private bool Fill(Deadline deadline)
    {
        lock (_filling)
        {
            for (; _rowsFilled < End; _rowsFilled++)
            {
                if ((_rowsFilled + 1) % RowsPerDeadlineCheck == 0 && deadline.HasPassed)
                    return false;
                FillRow(_rowsFilled);
            }
            for (; _placesIndexed < End; _placesIndexed++)
                IndexPlace(_placesIndexed);
            return true;
        }
    }

    private void FillRow(int place)
    {
        (Legs[place], _paths[place]) = LegsFrom(Nodes[place]);
        MeansFrom[place] = Array.ConvertAll(Legs[place], leg => leg.Mean);
    }

    /// <summary>Works out what needs every row: a place's column, and the places nearest it.</summary>
    private void IndexPlace(int place)
    {
        // Where costs are symmetric, one array serves as both row and column.
        var column = Array.ConvertAll(MeansFrom, row => row[place]);
        var isSymmetric = column.AsSpan().SequenceEqual(MeansFrom[place].AsSpan(0, End));
        MeansInto[place] = isSymmetric ? MeansFrom[place] : column;

        Neighbours[place] = Nearest(place, 0, TargetCount, NeighboursKept);
        NearDepots[place] = Nearest(place, TargetCount, End, NearDepotsKept);
        Depots[place] = place < TargetCount ? null : Depot.At(this, place);
    }

    /// <summary>So many of the places from first up to end that are nearest a place, in either direction.</summary>
    private int[] Nearest(int place, int first, int end, int count)
    {
        var farthestFirst = new PriorityQueue<int, double>();
        for (var other = first; other < end; other++)
        {
            if (other == place)
                continue;
            var distance = Math.Min(MeansFrom[place][other], MeansInto[place][other]);
            if (farthestFirst.Count < count)
                farthestFirst.Enqueue(other, -distance);
            else
                farthestFirst.EnqueueDequeue(other, -distance);
        }
        return [.. farthestFirst.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    /// <summary>The cheapest way from every node to one of some sites.</summary>
    public sealed class PathsToSites
    {
        public PathsToSites(DistanceMatrix matrix, IEnumerable<int> sites)
        {
            Paths = ShortestPaths.To(matrix.Graph, sites, matrix.Estimate);
            Loads = Array.ConvertAll(Paths.Loads(matrix.Graph), matrix.AsPlanned);
        }

        public ShortestPaths Paths { get; }

        /// <summary>By node.</summary>
        public Load[] Loads { get; }
    }
}

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// What a tour is made of. Places are numbered: targets, then depots, then the mission's end, then wherever the vehicle
/// is. A node that is both target and depot is two places.
/// </summary>
internal sealed class Places
{
    private readonly Depot?[] _depots;

    public Places(in Situation situation, int[] targets, int[] depots, bool isWhole)
    {
        var graph = situation.Graph;
        Graph = graph;
        TargetCount = targets.Length;
        IsWhole = isWhole;
        Nodes = [.. targets, .. depots];
        TargetAt = targets.Index().ToDictionary(target => target.Item, target => target.Index);
        DepotAt = depots.Index().ToDictionary(depot => depot.Item, depot => targets.Length + depot.Index);
        Estimate = EstimateFor(situation);
        _depots = new Depot[End];

        Reward = new double[Here + 1];
        Twin = [.. Enumerable.Range(0, Here + 1)];
        for (var target = 0; target < TargetCount; target++)
        {
            Reward[target] = graph.Reward(Nodes[target]);
            Twin[target] = TargetAt.GetValueOrDefault(graph.TwinOf(Nodes[target]), target);
        }
    }

    public PatrolGraph Graph { get; }

    public int TargetCount { get; }

    /// <summary>False if the mission is too large, and only a window of it is here.</summary>
    public bool IsWhole { get; }

    /// <summary>The place that stands for the mission's end. It is also the number of targets and depots.</summary>
    public int End => Nodes.Length;

    /// <summary>The place that stands for wherever the vehicle is.</summary>
    public int Here => End + 1;

    public int DepotCount => End - TargetCount;

    /// <summary>Whether a tour may end anywhere, the vehicle being expendable.</summary>
    public bool EndsOpen => IsWhole && !Graph.MustLand;

    /// <summary>Whether a tour must come to one node, so that it may need depot stops after its last target.</summary>
    public bool HasFixedEnd => IsWhole && Graph.End is not null;

    public Estimate Estimate { get; }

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

    public RecourseCache Policies { get; } = new();

    /// <summary>
    /// With no risk allowed a tour holds at worst costs, unless it may count on luck: along edges, a vehicle can be
    /// turned back at every node while even the dearest way is within its means.
    /// </summary>
    public static Estimate EstimateFor(in Situation situation) =>
        situation.Graph.Problem.Safety.MaxLossProbability > 0
        || (situation.Graph.MayCountOnLuck && !situation.MustHoldAtMeans)
            ? Estimate.Mean
            : Estimate.Worst;

    /// <summary>Null for a target.</summary>
    public Depot? DepotOf(int place) => place < TargetCount ? null : _depots[place] ??= Depot.At(this, place);

    /// <summary>At worst costs nothing is uncertain.</summary>
    public Load AsPlanned(Load load) =>
        Estimate == Estimate.Worst ? new Load(load.Worst, load.Worst, 0, load.Hops) : load;

    public Load LoadToDepot(int node) => AsPlanned(Graph.PathsToDepots(Estimate).LoadOf(node));

    public Load LoadToLanding(int node) => AsPlanned(Graph.PathsToHavens(Estimate).LoadOf(node));

    public Load LoadToEnd(int node) => EndsOpen ? default : AsPlanned(PathsToEndFrom(node).LoadOf(node));

    /// <summary>False only if no way leads from a node to the end.</summary>
    public bool MayReachEnd(int node) => EndsOpen || double.IsFinite(Graph.PathsToEnd(Estimate).LeastCostOf(node));

    /// <summary>Where a tour ends. With targets outside the window still to come, at a depot if it can.</summary>
    public ShortestPaths PathsToEndFrom(int node) =>
        !IsWhole && LoadToDepot(node).IsReachable ? Graph.PathsToDepots(Estimate) : Graph.PathsToEnd(Estimate);

    /// <summary>The place of the depot that is cheapest to reach from a node, if it is one of these.</summary>
    public bool TryGetNearestDepot(int node, out int depot) =>
        DepotAt.TryGetValue(Graph.PathsToDepots(Estimate).RootOf(node), out depot);
}

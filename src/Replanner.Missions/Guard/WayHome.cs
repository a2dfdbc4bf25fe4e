using System.Collections.Concurrent;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Guard;

/// <summary>
/// One way from every node to a landing site, with an upper bound on the chance that an energy does not last it.
/// The bound comes from the hops' own distributions, convolved, and is worked out only for nodes where it is in doubt.
/// </summary>
internal sealed class WayHome
{
    /// <summary>Stands for any chance that is too small to compute and yet not 0.</summary>
    public const double LeastRisk = 1e-15;

    // The rounding error allowed for in a sum of costs, as a share of the capacity.
    private const double RoundingShare = 1e-13;

    // A risk from here up counts as 1, and is not stored.
    private const double HopelessRisk = 1 - 1e-9;

    // A cost beyond so many full batteries need not be told apart from a greater one.
    private const double MaxCapacities = 2;

    private readonly PatrolGraph _graph;
    private readonly ShortestPaths _paths;
    private readonly double _step;
    private readonly double _rounding;

    // By node, once it has been asked for.
    private readonly ConcurrentDictionary<int, Way> _ways = new(concurrencyLevel: 1, capacity: 0);

    /// <param name="graph">Where the vehicle can fly.</param>
    /// <param name="paths">The ways, with landing sites for roots.</param>
    /// <param name="step">The energy to whose multiples uncertain costs are rounded up.</param>
    public WayHome(PatrolGraph graph, ShortestPaths paths, double step)
    {
        _graph = graph;
        _paths = paths;
        _step = step;
        _rounding = graph.Capacity * RoundingShare;
    }

    public bool LeadsFrom(int node) => double.IsFinite(WayFrom(node).Mean);

    public int SiteOf(int node) => _paths.RootOf(node);

    public IEnumerable<int> NodesFrom(int node) => _paths.NodesToRoot(node);

    public double Worst(int node) => WayFrom(node).Worst;

    /// <summary>
    /// What decides between ways of equal risk, the lower the better: the mean cost. A way that the energy cannot last
    /// even at its least cost is charged that cost and the energy too.
    /// </summary>
    public double Need(int node, double energy)
    {
        var way = WayFrom(node);
        return energy > way.Best ? way.Mean : energy + way.Best + way.Mean;
    }

    public bool IsCertain(int node, double spare) => spare > WayFrom(node).Worst + _rounding;

    /// <summary>An upper bound on the chance that this energy above the reserve does not last the way.</summary>
    public double Risk(int node, double spare)
    {
        var way = WayFrom(node);
        if (spare > way.Worst + _rounding)
            return 0;
        if (spare <= way.Best + _rounding)
            return 1;
        var stepsAboveBest = (long)((spare - way.Best) / _step);
        return Math.Max(LeastRisk, TailOf(way)[stepsAboveBest]);
    }

    private Way WayFrom(int node)
    {
        if (_ways.TryGetValue(node, out var known))
            return known;

        var pending = new Stack<int>([node]);
        foreach (var next in _paths.NodesToRoot(node).TakeWhile(next => !_ways.ContainsKey(next)))
            pending.Push(next);
        foreach (var next in pending)
            _ways.TryAdd(next, WayOverLinkOf(next));
        return _ways[node];
    }

    /// <summary>For a node whose link, if it has one, has its way already.</summary>
    private Way WayOverLinkOf(int node)
    {
        var link = _paths.LinkOf(node);
        if (link != ShortestPaths.NoLink)
            return new Way(_graph.CostOf(node, link)!.Value, _ways[link]);
        return new Way(_paths.CostOf(node));
    }

    private Tail TailOf(Way way)
    {
        if (way.Tail is { } known)
            return known;
        var pending = new Stack<Way>();
        for (var next = way; next.Tail is null; next = next.Rest!)
            pending.Push(next);
        foreach (var next in pending)
            next.Tail = Prepend(next.FirstHop, next.Rest!.Tail!);
        return way.Tail!;
    }

    /// <summary>
    /// The tail of a way that is one hop longer. The hop's cost above its least is rounded up to whole steps.
    /// </summary>
    private Tail Prepend(Distribution cost, Tail rest)
    {
        if (cost.IsConstant)
            return rest;

        var maxCost = MaxCapacities * _graph.Capacity;
        var steps = (int)Math.Ceiling(Math.Min(cost.Max - cost.Min, maxCost) / _step);
        double[] above = [.. Enumerable.Range(0, steps + 1).Select(k => cost.Above(cost.Min + k * _step))];
        var risks = new double[Math.Min(rest.Risks.Length + steps, (int)(maxCost / _step))];
        for (var i = 0; i < risks.Length; i++)
        {
            // Either the hop alone takes all i steps, or it takes k + 1 of them and the rest of the way fails.
            var risk = above[Math.Min(i, steps)];
            for (var k = Math.Max(0, i - rest.Risks.Length); k < Math.Min(i, steps); k++)
                risk += (above[k] - above[k + 1]) * rest.Risks[i - k - 1];
            risks[i] = Math.Min(1, risk);
        }

        // Only the risks that are neither as good as 1 nor as good as 0 are kept.
        var first = Array.FindIndex(risks, risk => risk < HopelessRisk);
        if (first < 0)
            return new Tail(rest.Hopeless + risks.Length, []);
        var last = Array.FindLastIndex(risks, risk => risk > LeastRisk);
        return new Tail(rest.Hopeless + first, risks[first..Math.Max(first, last + 1)]);
    }

    /// <summary>A node's way, with its total cost and, once that has been asked for, the cost's tail.</summary>
    private sealed class Way
    {
        /// <summary>One with no hops: 0 at a landing site, and infinite where none can be reached.</summary>
        public Way(double cost)
        {
            Best = cost;
            Mean = cost;
            Worst = cost;
            Tail = new Tail(0, []);
        }

        public Way(Distribution firstHop, Way rest)
        {
            FirstHop = firstHop;
            Rest = rest;
            Best = rest.Best + firstHop.Min;
            Mean = rest.Mean + firstHop.Mean;
            Worst = rest.Worst + firstHop.Max;
        }

        public Distribution FirstHop { get; }

        public Way? Rest { get; }

        public double Best { get; }

        public double Mean { get; }

        public double Worst { get; }

        public Tail? Tail { get; set; }
    }

    /// <summary>The risk by whole steps of energy above the way's least cost.</summary>
    /// <param name="Hopeless">For so many steps the risk is 1.</param>
    /// <param name="Risks">The risks for the steps that follow. Beyond them it is next to 0.</param>
    private sealed record Tail(long Hopeless, double[] Risks)
    {
        public double this[long steps]
        {
            get
            {
                if (steps < Hopeless)
                    return 1;
                var index = steps - Hopeless;
                return index < Risks.Length ? Risks[index] : 0;
            }
        }
    }
}

namespace Replanner.Planning.Patrol.Thesis;

/// <summary>
/// The thesis's adapted Bellman-Ford (Algorithm 4): the most energy with which each node can be reached.
/// Round k finds the paths of k hops and looks only at the nodes that improved in round k - 1, so among paths of
/// equal energy the one with the fewest hops wins. Paths may hold cycles, so each is a chain of labels.
/// </summary>
internal sealed class BudgetSearch
{
    private const int FirstPathCapacity = 64;
    private const int RoundsPerDeadlineCheck = 32;

    [ThreadStatic]
    private static BudgetSearch? _ofThread;

    private readonly PathLabelPool _labels = new();
    private NodeState[] _nodes = [];
    private FrontierEntry[] _frontier = [];
    private int[] _improved = [];
    private int[] _path = new int[FirstPathCapacity];
    private int _frontierCount;

    /// <summary>This thread's search. Its buffers are reused, so a result holds only until the next run.</summary>
    public static BudgetSearch OfThread => _ofThread ??= new BudgetSearch();

    /// <summary>The energy on arrival by the best path, or minus infinity if there is none.</summary>
    public double Budget(int node) => _nodes[node].Hops > 0 ? _nodes[node].Arrival : double.NegativeInfinity;

    public int Hops(int node) => _nodes[node].Hops;

    /// <summary>Finds the best path to every node. Past the deadline, any path to a target will do.</summary>
    public void Run(in Situation situation, RouteMode mode, Deadline? deadline = null)
    {
        Begin(situation, situation.Graph.Reserve);
        for (var hops = 1; _frontierCount > 0; hops++)
        {
            Round(situation, mode, hops);
            if (hops % RoundsPerDeadlineCheck == 0 && deadline is { HasPassed: true } && ReachesAny(situation.Targets))
                return;
        }
    }

    /// <summary>The target with the fewest hops among paths whose energy stays above a floor, or -1.</summary>
    /// <param name="situation">Where from.</param>
    /// <param name="mode">At which costs.</param>
    /// <param name="floor">The energy to stay above.</param>
    /// <param name="detours">If false, a node is reached only by its fewest hops, as in a breadth-first search.</param>
    public int RunToNearestTarget(in Situation situation, RouteMode mode, double floor, bool detours = true)
    {
        Begin(situation, floor);
        for (var hops = 1; _frontierCount > 0; hops++)
        {
            if (!detours)
                CloseFrontier();
            var nearest = -1;
            foreach (var node in Round(situation, mode, hops))
            {
                if (situation.Targets.Contains(node) && (nearest < 0 || Budget(node) > Budget(nearest)))
                    nearest = node;
            }
            if (nearest >= 0)
                return nearest;
        }
        return -1;
    }

    public Route RouteTo(int node, in Situation situation, RouteMode mode) =>
        Route.Along(EdgesTo(node), situation, mode);

    /// <summary>The edges of the best path, in order.</summary>
    public ReadOnlySpan<int> EdgesTo(int node)
    {
        var hops = Hops(node);
        if (_path.Length < hops)
            _path = new int[2 * hops];
        var label = _nodes[node].Label;
        for (var i = hops - 1; i > 0; i--)
        {
            _path[i] = label.Edge;
            label = _labels[label.Previous];
        }
        _path[0] = label.Edge;
        return _path.AsSpan(0, hops);
    }

    private void Begin(in Situation situation, double floor)
    {
        var count = situation.Graph.NodeCount;
        if (_nodes.Length < count)
        {
            _nodes = new NodeState[count];
            _frontier = new FrontierEntry[count];
            _improved = new int[count];
        }
        _nodes.AsSpan(0, count).Fill(new NodeState { Arrival = floor });

        // The start has no arrival of its own, so a cycle back to it gains again.
        _nodes[situation.Node].Departure = situation.Energy;
        _frontier[0] = new FrontierEntry(situation.Node, -1, situation.Energy);
        _frontierCount = 1;
        _labels.Clear();
    }

    private bool ReachesAny(NodeSet targets) => targets.Any(target => Hops(target) > 0);

    /// <summary>Lets no later path improve on the nodes of the frontier.</summary>
    private void CloseFrontier()
    {
        foreach (var entry in _frontier.AsSpan(0, _frontierCount))
            _nodes[entry.Node].Arrival = double.PositiveInfinity;
    }

    /// <summary>Extends the frontier by one hop, and returns the nodes that this improved.</summary>
    private ReadOnlySpan<int> Round(in Situation situation, RouteMode mode, int hops)
    {
        var graph = situation.Graph;
        var edges = situation.Edges;

        // The inner loop reads locals, which stay in registers where fields would not.
        var first = edges.FirstEdge;
        var head = edges.Head;
        var costs = edges.Costs(Route.EstimateOf(mode));
        var nodes = _nodes;
        var improved = _improved;
        var improvedCount = 0;
        foreach (var from in _frontier.AsSpan(0, _frontierCount))
        {
            var end = first[from.Node + 1];
            for (var edge = first[from.Node]; edge < end; edge++)
            {
                var arrival = from.Energy - costs[edge];
                ref var to = ref nodes[head[edge]];
                if (arrival <= to.Arrival)
                    continue;
                if (to.Hops != hops)
                {
                    to.Hops = hops;
                    improved[improvedCount++] = head[edge];
                }
                to.Arrival = arrival;
                to.Label = new PathLabel(edge, from.Label);
            }
        }

        Depart(improved.AsSpan(0, improvedCount), graph.Gains(Route.EstimateOf(mode)), graph.Capacity);
        return improved.AsSpan(0, improvedCount);
    }

    /// <summary>Makes the next frontier of the nodes that can now be left with more energy than before.</summary>
    private void Depart(ReadOnlySpan<int> improved, double[] gains, double capacity)
    {
        var count = 0;
        foreach (var node in improved)
        {
            ref var state = ref _nodes[node];
            var departure = gains[node] > 0 ? Math.Min(capacity, state.Arrival + gains[node]) : state.Arrival;
            if (departure <= state.Departure)
                continue;
            if (gains[node] > 0 && !state.Laps.Allows(departure - state.Departure, capacity))
                continue;
            state.Departure = departure;
            _frontier[count++] = new FrontierEntry(node, _labels.Add(state.Label), departure);
        }
        _frontierCount = count;
    }

    /// <summary>The best path to a node so far, and the most energy with which the node has been left.</summary>
    private struct NodeState
    {
        public double Arrival;
        public double Departure;
        public PathLabel Label;
        public int Hops;
        public LapLimit Laps;
    }

    /// <summary>A node to be left in the next round, with the number of its path's label and its energy.</summary>
    private readonly record struct FrontierEntry(int Node, int Label, double Energy);
}

namespace Replanner.Planning.Patrol.Thesis;

/// <summary>The thesis's best-first search (Algorithm 5), keeping scores only.</summary>
internal sealed class BottleneckSearch
{
    [ThreadStatic]
    private static BottleneckSearch? _ofThread;

    // The queue gives the least first, so priorities are negated: the highest low, then the most energy.
    private readonly PriorityQueue<int, (double Low, double Energy)> _queue = new();

    // By node: the most energy with which it has been left.
    private double[] _expandedWith = [];
    private LapLimit[] _laps = [];

    public static BottleneckSearch OfThread => _ofThread ??= new BottleneckSearch();

    /// <summary>
    /// The highest that the lowest energy of a path to a target can be, or null if none can be reached.
    /// </summary>
    public double? HighestLow(in Situation situation, RouteMode mode)
    {
        var graph = situation.Graph;
        var edges = situation.Edges;
        var costs = edges.Costs(Route.EstimateOf(mode));
        var gains = graph.Gains(Route.EstimateOf(mode));
        Reset(graph.NodeCount);
        _queue.Enqueue(situation.Node, (-situation.Energy, -situation.Energy));

        var best = graph.Reserve;
        while (_queue.TryDequeue(out var node, out var priority))
        {
            var lowSoFar = -priority.Low;
            var energy = -priority.Energy;
            if (lowSoFar <= best)
                break;
            if (energy <= _expandedWith[node])
                continue;
            if (gains[node] > 0 && !_laps[node].Allows(energy - _expandedWith[node], graph.Capacity))
                continue;

            _expandedWith[node] = energy;
            for (var edge = edges.FirstEdge[node]; edge < edges.FirstEdge[node + 1]; edge++)
            {
                var to = edges.Head[edge];
                var arrival = energy - costs[edge];
                var low = Math.Min(lowSoFar, arrival);
                if (low <= best)
                    continue;
                var departure = Math.Min(graph.Capacity, arrival + gains[to]);
                if (situation.Targets.Contains(to))
                    best = low;
                else if (departure > _expandedWith[to])
                    _queue.Enqueue(to, (-low, -departure));
            }
        }
        return best > graph.Reserve ? best : null;
    }

    private void Reset(int nodeCount)
    {
        if (_expandedWith.Length < nodeCount)
        {
            _expandedWith = new double[nodeCount];
            _laps = new LapLimit[nodeCount];
        }
        Array.Clear(_expandedWith, 0, nodeCount);
        Array.Clear(_laps, 0, nodeCount);
        _queue.Clear();
    }
}

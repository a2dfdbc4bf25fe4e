namespace Replanner.Planning.Patrol.Thesis;

/// <summary>The thesis's best-first search (Algorithm 5), keeping scores only.</summary>
internal sealed class BottleneckSearch
{
    [ThreadStatic]
    private static BottleneckSearch? _ofThread;

    // The queue gives the least first, so priorities are negated: the highest low, then the most energy.
    private readonly PriorityQueue<int, (double Low, double Energy)> _queue = new();
    private double[] _expandedWith = [];
    private LapLimit[] _laps = [];

    public static BottleneckSearch OfThread => _ofThread ??= new BottleneckSearch();

    /// <summary>The highest that the lowest energy of a path to a target can be, or null if none can be reached.</summary>
    public double? HighestLow(in Situation situation, RouteMode mode)
    {
        var graph = situation.Graph;
        var (costs, gains) = (graph.Costs(Route.EstimateOf(mode)), graph.Gains(Route.EstimateOf(mode)));
        if (_expandedWith.Length < graph.NodeCount)
            (_expandedWith, _laps) = (new double[graph.NodeCount], new LapLimit[graph.NodeCount]);
        Array.Clear(_expandedWith, 0, graph.NodeCount);
        Array.Clear(_laps, 0, graph.NodeCount);
        _queue.Clear();
        _queue.Enqueue(situation.Node, (-situation.Energy, -situation.Energy));

        var best = graph.Reserve;
        while (_queue.TryDequeue(out var node, out var priority) && -priority.Low > best)
        {
            var energy = -priority.Energy;
            if (
                energy <= _expandedWith[node]
                || (gains[node] > 0 && !_laps[node].Allows(energy - _expandedWith[node], graph.Capacity))
            )
            {
                continue;
            }

            _expandedWith[node] = energy;
            for (var edge = graph.FirstEdge[node]; edge < graph.FirstEdge[node + 1]; edge++)
            {
                var (to, arrival) = (graph.Head[edge], energy - costs[edge]);
                var (low, departure) = (
                    Math.Min(-priority.Low, arrival),
                    Math.Min(graph.Capacity, arrival + gains[to])
                );
                if (low > best && situation.Targets.Contains(to))
                    best = low;
                else if (low > best && departure > _expandedWith[to])
                    _queue.Enqueue(to, (-low, -departure));
            }
        }
        return best > graph.Reserve ? best : null;
    }
}

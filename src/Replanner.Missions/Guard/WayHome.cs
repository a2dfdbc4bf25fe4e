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

    private readonly PatrolGraph _graph;
    private readonly ShortestPaths _paths;
    private readonly double _step;
    private readonly double _rounding;
    private readonly (double Best, double Mean, double Worst)[] _sums;
    private readonly Tail?[] _tails;

    public WayHome(PatrolGraph graph, ShortestPaths paths, double step)
    {
        (_graph, _paths, _step, _rounding) = (graph, paths, step, graph.Capacity * 1e-13);
        (_sums, _tails) = (new (double, double, double)[graph.NodeCount], new Tail?[graph.NodeCount]);
        Array.Fill(_sums, (double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity));
        foreach (var node in paths.Order)
        {
            var (cost, rest) =
                paths.Edge[node] < 0 ? default : (graph.CostOf(paths.Edge[node]), _sums[paths.Link[node]]);
            _sums[node] = (rest.Best + cost.Min, rest.Mean + cost.Mean, rest.Worst + cost.Max);
            _tails[node] = paths.Edge[node] < 0 ? new Tail(0, []) : null;
        }
    }

    public bool LeadsFrom(int node) => double.IsFinite(_paths.Cost[node]);

    public int SiteOf(int node) => _paths.RootOf(node);

    public IEnumerable<int> EdgesFrom(int node) => _paths.EdgesToRoot(node);

    public double Worst(int node) => _sums[node].Worst;

    /// <summary>What decides between ways of equal risk: the mean cost, or the least where only luck can help.</summary>
    public double Need(int node, double energy) =>
        energy > _sums[node].Best ? _sums[node].Mean : energy + _sums[node].Best + _sums[node].Mean;

    public bool IsCertain(int node, double spare) => spare > _sums[node].Worst + _rounding;

    public double Risk(int node, double spare) =>
        IsCertain(node, spare) ? 0
        : spare <= _sums[node].Best + _rounding ? 1
        : Math.Max(LeastRisk, TailOf(node)[(long)((spare - _sums[node].Best) / _step)]);

    private Tail TailOf(int node)
    {
        if (_tails[node] is { } known)
            return known;
        var pending = new Stack<int>();
        for (var next = node; _tails[next] is null; next = _paths.Link[next])
            pending.Push(next);
        foreach (var next in pending)
            _tails[next] = Prepend(_graph.CostOf(_paths.Edge[next]), _tails[_paths.Link[next]]!);
        return _tails[node]!;
    }

    /// <summary>The tail of a way that is one hop longer. The hop's cost above its least is rounded up to whole steps.</summary>
    private Tail Prepend(Planning.Distribution cost, Tail rest)
    {
        if (cost.IsConstant)
            return rest;

        // A cost beyond any battery need not be told apart from a greater one.
        var steps = (int)Math.Ceiling(Math.Min(cost.Max - cost.Min, 2 * _graph.Capacity) / _step);
        double[] above = [.. Enumerable.Range(0, steps + 1).Select(k => cost.Above(cost.Min + k * _step))];
        var risks = new double[Math.Min(rest.Risks.Length + steps, (int)(2 * _graph.Capacity / _step))];
        for (var i = 0; i < risks.Length; i++)
        {
            var risk = above[Math.Min(i, steps)];
            for (var k = Math.Max(0, i - rest.Risks.Length); k < Math.Min(i, steps); k++)
                risk += (above[k] - above[k + 1]) * rest.Risks[i - k - 1];
            risks[i] = Math.Min(1, risk);
        }

        var (first, last) = (
            Array.FindIndex(risks, risk => risk < 1 - 1e-9),
            Array.FindLastIndex(risks, risk => risk > LeastRisk)
        );
        return first < 0
            ? new Tail(rest.Hopeless + risks.Length, [])
            : new Tail(rest.Hopeless + first, risks[first..Math.Max(first, last + 1)]);
    }

    /// <summary>The risk by whole steps of energy above the way's least cost: 1 for the first few, then as listed, then next to 0.</summary>
    private sealed record Tail(long Hopeless, double[] Risks)
    {
        public double this[long steps] =>
            steps < Hopeless ? 1
            : steps - Hopeless < Risks.Length ? Risks[steps - Hopeless]
            : 0;
    }
}

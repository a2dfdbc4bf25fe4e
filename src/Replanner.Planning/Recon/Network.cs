using System.Collections.Immutable;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Recon;

/// <summary>The most reliable ways between a recon's nodes, each found when it is first needed. Ways keep to nodes from which the base can be reached.</summary>
internal sealed class Network
{
    private readonly (double[] Chance, int[] Before)?[] _rows;
    private readonly double[]?[] _chances;
    private readonly Lock _lock = new();

    public Network(ReconProblem problem, ImmutableHashSet<Hop> blocked)
    {
        var open = problem.Crossings.Where(crossing => !blocked.Contains(crossing.Key)).ToList();
        var (into, returning) = (
            open.ToLookup(crossing => crossing.Key.To, crossing => crossing.Key.From),
            new HashSet<int> { problem.Base }
        );
        for (var queue = new Queue<int>(returning); queue.TryDequeue(out var node); )
        {
            foreach (var before in into[node].Where(returning.Add))
                queue.Enqueue(before);
        }
        var from = open.Where(crossing => returning.Contains(crossing.Key.To))
            .ToLookup(crossing => crossing.Key.From, crossing => (crossing.Key.To, crossing.Value));
        (Blocked, _rows, _chances) = (
            blocked,
            new (double[], int[])?[problem.NodeCount],
            new double[problem.NodeCount][]
        );
        Next = [.. Enumerable.Range(0, problem.NodeCount).Select(node => from[node].Order().ToArray())];
    }

    public ImmutableHashSet<Hop> Blocked { get; }

    public (int Node, double Survival)[][] Next { get; }

    /// <summary>The chance of reaching each node from one.</summary>
    public double[] From(int node) => _chances[node] ??= Row(node).Chance;

    /// <summary>The nodes after the first; null if there is no way.</summary>
    public List<int>? Way(int from, int to)
    {
        var (before, way) = (Row(from).Before, new List<int>());
        for (var at = to; at != from; at = before[at])
        {
            if (before[at] < 0)
                return null;
            way.Add(at);
        }
        way.Reverse();
        return way;
    }

    private (double[] Chance, int[] Before) Row(int root)
    {
        lock (_lock)
            return _rows[root] ??= Search(root);
    }

    private (double[], int[]) Search(int root)
    {
        var (chance, before, queue) = (new double[Next.Length], new int[Next.Length], new PriorityQueue<int, double>());
        Array.Fill(before, -1);
        queue.Enqueue(root, -(chance[root] = 1));
        while (queue.TryDequeue(out var node, out var priority))
        {
            foreach (var (next, survival) in -priority < chance[node] ? [] : Next[node])
            {
                // A chance too small for a number is still a way.
                if (chance[node] * survival > chance[next] || (before[next] < 0 && next != root))
                {
                    (chance[next], before[next]) = (chance[node] * survival, node);
                    queue.Enqueue(next, -chance[next]);
                }
            }
        }
        return (chance, before);
    }
}

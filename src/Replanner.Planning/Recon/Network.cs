using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Recon;

/// <summary>
/// The most reliable ways between a recon's nodes, each found when it is first needed. Ways keep to nodes from which
/// the base can be reached. A closed node can be left, by a vehicle that is there already, but not entered.
/// </summary>
internal sealed class Network
{
    private const int NoNode = -1;

    /// <summary>By the node where the ways begin.</summary>
    private readonly Tree?[] _trees;

    /// <summary>The trees' chances again, to be read without the lock.</summary>
    private readonly double[]?[] _chances;
    private readonly Lock _lock = new();

    public Network(ReconProblem problem, ImmutableHashSet<Hop> blocked, ClosedNodes closed)
    {
        Blocked = blocked;
        Closed = closed;
        _trees = new Tree[problem.NodeCount];
        _chances = new double[problem.NodeCount][];

        var open = problem
            .Crossings.Where(crossing => !blocked.Contains(crossing.Key) && !closed.Contains(crossing.Key.To))
            .ToList();
        var returning = NodesThatReach(problem.Base, open.Select(crossing => crossing.Key));
        var outOf = open.Where(crossing => returning.Contains(crossing.Key.To))
            .ToLookup(crossing => crossing.Key.From, crossing => (crossing.Key.To, crossing.Value));
        Next = [.. Enumerable.Range(0, problem.NodeCount).Select(node => outOf[node].Order().ToArray())];
    }

    public ImmutableHashSet<Hop> Blocked { get; }

    public ClosedNodes Closed { get; }

    /// <summary>By node: where one hop leads, and the chance of surviving it.</summary>
    public (int Node, double Survival)[][] Next { get; }

    /// <summary>The chance of reaching each node from one.</summary>
    public double[] From(int node) => _chances[node] ??= TreeFrom(node).Chance;

    /// <summary>The nodes after the first; null if there is no way.</summary>
    public List<int>? Way(int from, int to)
    {
        var before = TreeFrom(from).Before;
        List<int> way = [];
        for (var at = to; at != from; at = before[at])
        {
            if (before[at] == NoNode)
                return null;
            way.Add(at);
        }
        way.Reverse();
        return way;
    }

    private static HashSet<int> NodesThatReach(int goal, IEnumerable<Hop> hops)
    {
        var into = hops.ToLookup(hop => hop.To, hop => hop.From);
        HashSet<int> found = [goal];
        var queue = new Queue<int>(found);
        while (queue.TryDequeue(out var node))
        {
            foreach (var before in into[node])
            {
                if (found.Add(before))
                    queue.Enqueue(before);
            }
        }
        return found;
    }

    private Tree TreeFrom(int root)
    {
        lock (_lock)
            return _trees[root] ??= FindTree(root);
    }

    /// <summary>Dijkstra's method, with the likeliest node first.</summary>
    private Tree FindTree(int root)
    {
        var chance = new double[Next.Length];
        var before = new int[Next.Length];
        Array.Fill(before, NoNode);
        chance[root] = 1;

        var queue = new PriorityQueue<int, double>();
        queue.Enqueue(root, -chance[root]);
        while (queue.TryDequeue(out var node, out var priority))
        {
            var isOutdated = -priority < chance[node];
            if (isOutdated)
                continue;

            foreach (var (next, survival) in Next[node])
            {
                // A chance too small for a number is still a way.
                var isFirstWay = before[next] == NoNode && next != root;
                if (isFirstWay || chance[node] * survival > chance[next])
                {
                    chance[next] = chance[node] * survival;
                    before[next] = node;
                    queue.Enqueue(next, -chance[next]);
                }
            }
        }
        return new Tree(chance, before);
    }

    /// <summary>For each node: the chance of reaching it from the root, and the node before it on that way.</summary>
    private sealed record Tree(double[] Chance, int[] Before);
}

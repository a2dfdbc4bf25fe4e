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

        var hasBlockedHop = new bool[problem.NodeCount];
        foreach (var hop in blocked)
            hasBlockedHop[hop.From] = true;
        bool IsOpen(int from, int to) =>
            !closed.Contains(to) && !(hasBlockedHop[from] && blocked.Contains(new Hop(from, to)));

        var returns = NodesThatReach(problem.Base, problem.Lists.Into, IsOpen);
        (int Node, double Survival)[] Usable((int Node, double Survival)[] hops, int from)
        {
            bool IsUsable((int Node, double Survival) hop) => returns[hop.Node] && IsOpen(from, hop.Node);
            return Array.TrueForAll(hops, IsUsable) ? hops : Array.FindAll(hops, IsUsable);
        }
        Next = [.. problem.Lists.OutOf.Select(Usable)];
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

    private static bool[] NodesThatReach(int goal, int[][] into, Func<int, int, bool> isOpen)
    {
        var found = new bool[into.Length];
        found[goal] = true;
        var queue = new Queue<int>([goal]);
        while (queue.TryDequeue(out var node))
        {
            foreach (var before in into[node])
            {
                if (found[before] || !isOpen(before, node))
                    continue;
                found[before] = true;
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

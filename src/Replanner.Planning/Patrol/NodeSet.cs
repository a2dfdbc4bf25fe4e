using System.Collections;
using System.Numerics;

namespace Replanner.Planning.Patrol;

/// <summary>An immutable set of node indices, one bit each.</summary>
internal sealed class NodeSet : IReadOnlyCollection<int>
{
    private const int BitsPerWord = 64;
    private const int WordShift = 6;

    // Node n is bit n % 64 of word n / 64. A shift of a ulong takes its count modulo 64 by itself.
    private readonly ulong[] _bits;

    public NodeSet(int nodeCount, IEnumerable<int> members)
    {
        _bits = new ulong[(nodeCount + BitsPerWord - 1) / BitsPerWord];
        foreach (var node in members)
            _bits[node >> WordShift] |= 1UL << node;
        Count = _bits.Sum(BitOperations.PopCount);
    }

    private NodeSet(ulong[] bits, int count)
    {
        _bits = bits;
        Count = count;
    }

    public int Count { get; }

    public static NodeSet TargetsOf(PatrolProblem problem) =>
        new(
            problem.Nodes.Length,
            Enumerable.Range(0, problem.Nodes.Length).Where(node => problem.Nodes[node].Reward > 0)
        );

    public bool Contains(int node) => (_bits[node >> WordShift] & (1UL << node)) != 0;

    public NodeSet Without(int node)
    {
        if (!Contains(node))
            return this;
        ulong[] bits = [.. _bits];
        bits[node >> WordShift] &= ~(1UL << node);
        return new NodeSet(bits, Count - 1);
    }

    public NodeSet Where(Func<int, bool> keep) => new(_bits.Length * BitsPerWord, Enumerable.Where(this, keep));

    public NodeSet Except(IEnumerable<int> nodes)
    {
        ulong[] bits = [.. _bits];
        foreach (var node in nodes)
            bits[node >> WordShift] &= ~(1UL << node);
        return new NodeSet(bits, bits.Sum(BitOperations.PopCount));
    }

    /// <summary>The first member from this node on, or -1. Walks the set without allocating.</summary>
    public int NextFrom(int node)
    {
        for (var word = node >> WordShift; word < _bits.Length; word++)
        {
            var bits = word == node >> WordShift ? _bits[word] & (ulong.MaxValue << node) : _bits[word];
            if (bits != 0)
                return (word << WordShift) + BitOperations.TrailingZeroCount(bits);
        }
        return -1;
    }

    public IEnumerator<int> GetEnumerator()
    {
        for (var node = NextFrom(0); node >= 0; node = NextFrom(node + 1))
            yield return node;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

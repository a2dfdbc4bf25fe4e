namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>A single sortie as a doubly linked ring, so that a change costs only what it touches. Stop 0 is both start and end.</summary>
/// <param name="lengths">From each stop to each, row by row.</param>
/// <param name="rewards">Of each stop.</param>
internal sealed class Ring(double[] lengths, double[] rewards)
{
    private readonly int _count = rewards.Length;

    /// <summary>-1 for a stop that is not on the ring.</summary>
    public int[] Next { get; } = [0, .. Enumerable.Repeat(-1, rewards.Length - 1)];

    public int[] Previous { get; } = new int[rewards.Length];

    public double Length { get; private set; } = lengths[0];

    public double Reward { get; private set; }

    public bool Holds(int stop) => Next[stop] >= 0;

    public double Between(int from, int to) => lengths[from * _count + to];

    public double Detour(int stop, int after) =>
        Between(after, stop) + Between(stop, Next[after]) - Between(after, Next[after]);

    public double Saving(int stop) =>
        Between(Previous[stop], stop) + Between(stop, Next[stop]) - Between(Previous[stop], Next[stop]);

    public void Insert(int stop, int after)
    {
        var next = Next[after];
        (Length, Reward) = (Length + Detour(stop, after), Reward + rewards[stop]);
        (Next[after], Previous[stop], Next[stop], Previous[next]) = (stop, after, next, stop);
    }

    public void Remove(int stop)
    {
        var (previous, next) = (Previous[stop], Next[stop]);
        (Length, Reward) = (Length - Saving(stop), Reward - rewards[stop]);
        (Next[previous], Previous[next], Next[stop]) = (next, previous, -1);
    }

    /// <summary>Joins a to b and their successors to each other, by reversing what lies between (2-opt).</summary>
    public void Cross(int a, int b)
    {
        var stop = a;
        while (stop != b && (stop = Next[stop]) != 0) { }
        if (b == 0 || stop != b)
            (a, b) = (b, a);

        var (first, after) = (Next[a], Next[b]);
        Length += Between(a, b) + Between(first, after) - Between(a, first) - Between(b, after);
        for (stop = first; stop != after; stop = Previous[stop])
        {
            Length += stop == b ? 0 : Between(Next[stop], stop) - Between(stop, Next[stop]);
            (Next[stop], Previous[stop]) = (Previous[stop], Next[stop]);
        }
        (Next[a], Previous[b], Next[first], Previous[after]) = (b, a, after, first);
    }

    public void CopyFrom(Ring other)
    {
        other.Next.CopyTo(Next, 0);
        other.Previous.CopyTo(Previous, 0);
        (Length, Reward) = (other.Length, other.Reward);
    }
}

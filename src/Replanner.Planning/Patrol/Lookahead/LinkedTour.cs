namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// A tour of one trip as a circular doubly linked list, so that a change costs only what it touches.
/// </summary>
/// <param name="lengths">From each stop to each.</param>
/// <param name="rewards">Of each stop.</param>
internal sealed class LinkedTour(StopLengths lengths, double[] rewards)
{
    /// <summary>The stop that is both start and end. It is always on the tour.</summary>
    public const int Origin = 0;

    private const int NotOnTour = -1;

    /// <summary>By stop; negative for one that is not on the tour.</summary>
    public int[] Next { get; } = [Origin, .. Enumerable.Repeat(NotOnTour, rewards.Length - 1)];

    public int[] Previous { get; } = new int[rewards.Length];

    public double Length { get; private set; } = lengths.Between(Origin, Origin);

    public double Reward { get; private set; }

    public bool Holds(int stop) => Next[stop] >= 0;

    public double Between(int from, int to) => lengths.Between(from, to);

    /// <summary>The length that inserting a stop after another would add.</summary>
    public double Detour(int stop, int after) =>
        Between(after, stop) + Between(stop, Next[after]) - Between(after, Next[after]);

    /// <summary>No more than that, and quick to find.</summary>
    public double LeastDetour(int stop, int after) =>
        lengths.AtLeast(after, stop) + lengths.AtLeast(stop, Next[after]) - Between(after, Next[after]);

    /// <summary>The length that removing a stop would save.</summary>
    public double Saving(int stop) =>
        Between(Previous[stop], stop) + Between(stop, Next[stop]) - Between(Previous[stop], Next[stop]);

    public void Insert(int stop, int after)
    {
        var next = Next[after];
        Length += Detour(stop, after);
        Reward += rewards[stop];
        Link(after, stop);
        Link(stop, next);
    }

    public void Remove(int stop)
    {
        Length -= Saving(stop);
        Reward -= rewards[stop];
        Link(Previous[stop], Next[stop]);
        Next[stop] = NotOnTour;
    }

    /// <summary>Joins a to b and their successors to each other, by reversing what lies between.</summary>
    public void TwoOpt(int a, int b)
    {
        if (!ComesBefore(a, b))
            (a, b) = (b, a);

        var afterA = Next[a];
        var afterB = Next[b];
        Length += Between(a, b) + Between(afterA, afterB) - Between(a, afterA) - Between(b, afterB);
        var stop = afterA;
        while (stop != afterB)
        {
            // Lengths need not be symmetric, so each leg that is turned round counts.
            var next = Next[stop];
            if (stop != b)
                Length += Between(next, stop) - Between(stop, next);
            Next[stop] = Previous[stop];
            Previous[stop] = next;
            stop = next;
        }
        Link(a, b);
        Link(afterA, afterB);
    }

    public void CopyFrom(LinkedTour other)
    {
        other.Next.CopyTo(Next, 0);
        other.Previous.CopyTo(Previous, 0);
        Length = other.Length;
        Reward = other.Reward;
    }

    /// <summary>Whether a is reached no later than b. The origin counts as first.</summary>
    private bool ComesBefore(int a, int b)
    {
        if (b == Origin)
            return false;
        var stop = a;
        while (stop != b)
        {
            stop = Next[stop];
            if (stop == Origin)
                return false;
        }
        return true;
    }

    private void Link(int from, int to)
    {
        Next[from] = to;
        Previous[to] = from;
    }
}

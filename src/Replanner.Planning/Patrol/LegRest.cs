using System.Collections.Immutable;

namespace Replanner.Planning.Patrol;

/// <summary>
/// What is left of a leg that was broken off. Both ends count whole pieces of it, and a share of the next.
/// </summary>
internal readonly record struct LegRest(double From, double To)
{
    public static LegRest Whole(int nodes) => new(0, nodes - 1);

    /// <summary>The indices of the leg's nodes that lie strictly within it.</summary>
    public IEnumerable<int> Inner
    {
        get
        {
            for (var index = (int)From + 1; index < To; index++)
                yield return index;
        }
    }

    /// <summary>A patrol whose legs are only their rests. The end nodes of those move, and wait no longer.</summary>
    /// <param name="stated">The patrol with whole legs.</param>
    /// <param name="rests">By the leg's index.</param>
    public static PatrolProblem Apply(PatrolProblem stated, ImmutableDictionary<int, LegRest> rests)
    {
        if (rests.IsEmpty)
            return stated;

        var nodes = stated.Nodes.ToBuilder();
        var legs = stated.Legs.ToBuilder();
        foreach (var (index, rest) in rests)
        {
            var leg = stated.Legs[index];
            if (rest.From > 0)
                nodes[leg[0]] = Moved(leg[0], rest.From, leg, stated);
            if (rest.To < leg.Length - 1)
                nodes[leg[^1]] = Moved(leg[^1], rest.To, leg, stated);
            legs[index] = [leg[0], .. rest.Inner.Select(inner => leg[inner]), leg[^1]];
        }
        return stated with { Nodes = nodes.ToImmutable(), Legs = legs.ToImmutable() };
    }

    /// <summary>
    /// The index of the node at which the piece with a place ends, and how far along that piece it is.
    /// </summary>
    public static (int End, double Share) PieceAt(double place)
    {
        var end = Math.Max(1, (int)Math.Ceiling(place));
        return (end, place - (end - 1));
    }

    private static PatrolNode Moved(int node, double place, ImmutableArray<int> leg, PatrolProblem stated)
    {
        var (end, share) = PieceAt(place);
        var before = stated.Nodes[leg[end - 1]];
        var after = stated.Nodes[leg[end]];
        return stated.Nodes[node] with
        {
            Position = before.Position!.Value.Towards(after.Position!.Value, share),
            Height = double.Lerp(before.Height, after.Height, share),
            MetresBelowTransit = double.Lerp(before.MetresBelowTransit, after.MetresBelowTransit, share),
            Speed = after.Speed,
            HoldSeconds = 0,
        };
    }
}

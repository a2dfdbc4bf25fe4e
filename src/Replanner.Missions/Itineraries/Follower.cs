using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Missions.Itineraries;

/// <summary>One vehicle's route from its start, and how far along it the vehicle is.</summary>
/// <param name="Route">Its steps, those behind it too.</param>
/// <param name="Done">How many of them are behind it.</param>
/// <param name="IsOut">Whether it is lost or has finished.</param>
internal sealed record Follower(ImmutableArray<Step> Route, int Done, bool IsOut = false)
{
    /// <summary>The indices of the steps behind it that it passed over, as it could not or need not fly them.</summary>
    public ImmutableHashSet<int> Skipped { get; init; } = [];

    /// <summary>How often the guard has kept it from its route since it last got on.</summary>
    public int Refusals { get; init; }

    /// <summary>The node of the last step behind it; -1 before a vehicle with no fixed start has any.</summary>
    public int Node => Done == 0 ? -1 : Route[Done - 1].Node;

    /// <summary>The index of its next step that is not a wait.</summary>
    public int Next
    {
        get
        {
            var next = Done;
            while (next < Route.Length && Route[next] == new Step(Node))
                next++;
            return next;
        }
    }

    public bool HasWork => !IsOut && Next < Route.Length;

    /// <summary>The steps that it has really flown.</summary>
    public ImmutableArray<Step> Flown =>
        Skipped.IsEmpty ? Route[..Done] : [.. Route.Take(Done).Where((_, index) => !Skipped.Contains(index))];

    /// <summary>The steps ahead, after the node where the vehicle is, which need not be on the route.</summary>
    public ImmutableArray<Step> RouteFrom(int node)
    {
        if (node < 0 || node == Node)
            return Route[Math.Max(0, node < 0 ? Done : Done - 1)..];
        return Route[Done..].Insert(0, new Step(node));
    }

    /// <summary>With nothing ahead.</summary>
    public Follower CutShort() => Done == Route.Length ? this : this with { Route = Route[..Done] };

    /// <summary>Past its next step, and any waits before and after it.</summary>
    public Follower Skipping()
    {
        var after = (this with { Done = Next + 1 }).Next;
        return this with { Done = after, Skipped = Skipped.Union(Enumerable.Range(Done, after - Done)), Refusals = 0 };
    }
}

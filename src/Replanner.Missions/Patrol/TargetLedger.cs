using System.Collections.Immutable;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>Every target is in exactly one of three states.</summary>
/// <param name="Sought">Still to be planned for.</param>
/// <param name="Visited">In the order of their first visits.</param>
/// <param name="GivenUp">No longer planned for, with the reason. One that is passed on the way still counts.</param>
/// <param name="Reward">The visited targets' rewards.</param>
internal sealed record TargetLedger(
    NodeSet Sought,
    VisitList Visited,
    ImmutableDictionary<int, string> GivenUp,
    double Reward
)
{
    /// <summary>Sought targets that the planner's whole-mission route leaves out. Luck may yet bring them in.</summary>
    public ImmutableArray<int> Unplanned { get; init; } = [];

    public Score Score => new(Visited.Count, Visited.Count + Sought.Count + GivenUp.Count, Reward);

    public static TargetLedger Of(PatrolProblem problem) => new(NodeSet.TargetsOf(problem), [], [], 0);

    public bool Awaits(int node) => Sought.Contains(node) || GivenUp.ContainsKey(node);

    public TargetLedger Visit(int node, double reward) =>
        this with
        {
            Sought = Sought.Without(node),
            Visited = Visited.Add(node),
            GivenUp = GivenUp.Remove(node),
            Reward = Reward + reward,
        };

    /// <summary>Gives up each sought target for which there is a reason.</summary>
    public TargetLedger GiveUp(Func<int, string?> reasonFor)
    {
        var givenUp = GivenUp.AddRange(
            Sought.Select(node => KeyValuePair.Create(node, reasonFor(node)!)).Where(pair => pair.Value is not null)
        );
        return givenUp.Count == GivenUp.Count
            ? this
            : this with
            {
                Sought = Sought.Where(node => !givenUp.ContainsKey(node)),
                GivenUp = givenUp,
            };
    }

    /// <summary>Seeks again the targets that were given up for a reason.</summary>
    public TargetLedger Reconsider(string reason, PatrolProblem problem)
    {
        int[] again = [.. GivenUp.Where(pair => pair.Value == reason).Select(pair => pair.Key)];
        return again.Length == 0
            ? this
            : this with
            {
                Sought = new NodeSet(problem.Nodes.Length, Sought.Concat(again)),
                GivenUp = GivenUp.RemoveRange(again),
            };
    }

    /// <summary>After a route for one vehicle's share of the targets.</summary>
    public TargetLedger PlannedBy(Route route, PatrolGraph graph, NodeSet share)
    {
        var missed = share.Except(route.Steps.SelectMany(step => new[] { step.Node, graph.TwinOf(step.Node) }));
        var unplanned = missed
            .Concat(Unplanned.Where(node => Sought.Contains(node) && !share.Contains(node)))
            .Order()
            .ToList();
        return unplanned.SequenceEqual(Unplanned.Where(Sought.Contains))
            ? this
            : this with
            {
                Unplanned = [.. unplanned],
            };
    }
}

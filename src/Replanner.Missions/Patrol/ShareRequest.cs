using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.Sharing;

namespace Replanner.Missions.Patrol;

internal sealed record ShareRequest(long Ticket, (int Vehicle, Crew Crew)[] Crews, NodeSet Sought, ulong Seed)
    : PlanRequest(WholeFleet, Ticket)
{
    public override bool IsFirst => Crews.All(member => member.Crew.Targets.Length == 0);

    public override MissionInput.Planned Solve(Deadline deadline)
    {
        // A target that a vehicle is about to reach stays with it.
        var reached = Array.ConvertAll(Crews, member => TargetsAtNodeOf(member.Crew));
        var open = Sought.Except(reached.SelectMany(nodes => nodes));
        var shares = TargetSharing.Share([.. Crews.Select(member => member.Crew)], open, IsFirst, Seed, deadline);
        return Answer(member => reached[member].Union(shares[member]));
    }

    /// <summary>
    /// No target is lost to a failed sharing: each keeps its own, and the rest are dealt out in runs.
    /// </summary>
    public override MissionInput.Planned Failed(string cause)
    {
        var graph = Crews[0].Crew.Graph;
        var unheld = Sought.Except(Crews.SelectMany(member => member.Crew.Targets));
        int[] firstEnds = [.. unheld.Where(target => target <= graph.TwinOf(target))];
        var runLength = (firstEnds.Length + Crews.Length - 1) / Crews.Length;
        return Answer(member =>
        {
            var run = firstEnds.Skip(member * runLength).Take(runLength);
            return Crews[member].Crew.Targets.Union(run.SelectMany(end => new[] { end, graph.TwinOf(end) }));
        });
    }

    private int[] TargetsAtNodeOf(Crew crew) =>
        [.. new[] { crew.Node, crew.Graph.TwinOf(crew.Node) }.Where(Sought.Contains)];

    private SharesPlanned Answer(Func<int, IEnumerable<int>> shareOf) =>
        new(
            Ticket,
            Crews.Index().ToDictionary(member => member.Item.Vehicle, member => shareOf(member.Index).ToArray())
        );
}

/// <summary>Each vehicle's targets.</summary>
internal sealed record SharesPlanned(long Ticket, Dictionary<int, int[]> Shares)
    : MissionInput.Planned(PlanRequest.WholeFleet, Ticket);

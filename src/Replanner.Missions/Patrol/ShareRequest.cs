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
        int[][] reached =
        [
            .. Crews.Select(member =>
                new[] { member.Crew.Node, member.Crew.Graph.TwinOf(member.Crew.Node) }.Where(Sought.Contains).ToArray()
            ),
        ];
        var shares = TargetSharing.Share(
            [.. Crews.Select(member => member.Crew)],
            Sought.Except(reached.SelectMany(nodes => nodes)),
            IsFirst,
            Seed,
            deadline
        );
        return new SharesPlanned(
            Ticket,
            Crews.Select((member, i) => (member.Vehicle, reached[i].Union(shares[i]).ToArray())).ToDictionary()
        );
    }

    public override MissionInput.Planned Failed(string cause) => new SharesPlanned(Ticket, [], cause);
}

/// <summary>Each vehicle's targets, or why there are none.</summary>
internal sealed record SharesPlanned(long Ticket, Dictionary<int, int[]> Shares, string? Failure = null)
    : MissionInput.Planned(PlanRequest.WholeFleet, Ticket);

using System.Collections.Immutable;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>A new version of the problem, in which every node keeps its index.</summary>
/// <param name="Problem">The new version.</param>
/// <param name="Opened">Hops that no longer count as blocked.</param>
internal sealed record PatrolChange(PatrolProblem Problem, ImmutableHashSet<Hop> Opened) : MissionInput.Change;

/// <summary>What an operator's change means for a patrol's targets and routes.</summary>
internal static class PatrolChanges
{
    public static PatrolMission Revise(this PatrolMission mission, ITurn turn, PatrolChange change)
    {
        // Whatever was given up gets another chance, as the change may have made it possible.
        var before = mission.Targets;
        var sought = NodeSet.TargetsOf(change.Problem).Except(before.Visited);
        var earlier = mission.Vehicles.Select(vehicle =>
            vehicle with
            {
                Duty = vehicle.Duty with { Refused = [], Failure = null },
            }
        );
        var joining = Enumerable
            .Range(mission.Vehicles.Length, change.Joining.Count)
            .Select(index => Patroller.AtStart(change.Problem, index));
        mission = mission.WithLegs(change.Problem, mission.LegRests) with
        {
            Vehicles = [.. earlier, .. joining],
            BlockedHops = mission.BlockedHops.Except(change.Opened),
            Targets = new TargetLedger(sought, before.Visited, GivenUp: [], before.Reward),
        };
        mission = mission.Remapped(ReplanReason.Changed);

        // What is out of reach is judged from the start, so it says nothing about a vehicle that has left.
        if (turn.Vehicles.All(vehicle => vehicle.Hops == 0))
            mission = mission.Visit(turn.Vehicles[0].Node).WithoutUnsafeTargets(turn);

        var hadLeftOut = !before.GivenUp.IsEmpty || !before.Unplanned.IsEmpty;
        if (hadLeftOut && mission.Targets.GivenUp.IsEmpty)
            turn.Emit(new MissionEvent.TargetsLeftOut([]));
        return mission.Reshare(turn);
    }
}

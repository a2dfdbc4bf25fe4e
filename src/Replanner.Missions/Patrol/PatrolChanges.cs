using System.Collections.Immutable;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>A new version of the problem, in which every node keeps its index.</summary>
/// <param name="Problem">The new version.</param>
/// <param name="Opened">Hops that no longer count as blocked.</param>
internal sealed record PatrolChange(PatrolProblem Problem, ImmutableHashSet<Hop> Opened) : MissionInput.Change
{
    /// <summary>Each vehicle's latest sampled position, by its index.</summary>
    public Func<int, Planning.GeoPosition?> PositionOf { get; init; } = _ => null;
}

/// <summary>What an operator's word means for vehicles that are under way.</summary>
internal static class PatrolChanges
{
    public static PatrolMission Revise(this PatrolMission mission, Turn turn, PatrolChange change)
    {
        // Whatever was given up gets another chance, as the change may have made it possible.
        var (before, earlier) = (mission.Targets, mission.Vehicles);
        var targets = new TargetLedger(
            NodeSet.TargetsOf(change.Problem).Except(before.Visited),
            before.Visited,
            [],
            before.Reward
        );
        var vehicles = earlier
            .Select(vehicle => vehicle with { Duty = vehicle.Duty with { Refused = [] } })
            .ToImmutableArray()
            .AddRange(
                Enumerable
                    .Range(earlier.Length, change.Joining)
                    .Select(index => Patroller.AtStart(change.Problem, index))
            );
        mission = (
            mission with
            {
                Vehicles = vehicles,
                Problem = change.Problem,
                Blocked = mission.Blocked.Except(change.Opened),
                Targets = targets,
            }
        ).Remapped(ReplanReason.Changed);
        foreach (
            var (index, vehicle) in mission
                .Vehicles.Index()
                .Where(vehicle => !turn.State.Vehicles[vehicle.Index].Joined)
        )
        {
            mission = mission.With(index, vehicle with { RiskLeft = change.Problem.Safety.MaxLossProbability });
        }

        // What is out of reach is judged from the start, so it says nothing about a vehicle that has left.
        if (mission.Vehicles.All(vehicle => vehicle.Hops == 0))
            mission = mission.Visit(mission.NodeOf(0)).WithoutUnsafeTargets(turn);
        if (mission.Targets.GivenUp.IsEmpty && !(before.GivenUp.IsEmpty && before.Unplanned.IsEmpty))
            turn.Emit(new MissionEvent.TargetsLeftOut([]));
        foreach (var (index, vehicle) in earlier.Index())
            mission = mission.KeepToFence(turn, index, vehicle.Graph, change.PositionOf(index));
        return mission.Reshare(turn).Redirect(turn);
    }

    /// <summary>
    /// Gives new orders to every vehicle but those in the middle of something that still holds. Between nodes a vehicle's place
    /// and costs are unknown, so a hop is flown to its end or, if it has been closed, back to its beginning.
    /// </summary>
    public static PatrolMission Redirect(this PatrolMission mission, Turn turn)
    {
        for (var index = 0; index < mission.Vehicles.Length; index++)
        {
            var (dialogue, graph) = (turn.State.Vehicles[index], mission.Vehicles[index].Graph);
            var command = dialogue.Current;
            if (dialogue.Joined && command.Kind == CommandKind.GoTo)
            {
                if (
                    command.Origin is null
                    && command.From != command.Node
                    && graph.FindEdge(command.From, command.Node) < 0
                )
                {
                    turn.Order(index, CommandKind.GoTo, command.From, command.From);
                }
            }
            else if (
                !dialogue.IsDone
                && !(
                    dialogue.Joined
                    && command.Kind == CommandKind.Recharge
                    && graph.IsDepot(command.Node)
                    && !turn.State.Cancelled
                )
            )
            {
                mission = mission.OrderNext(turn, index);
            }
        }
        return mission;
    }
}

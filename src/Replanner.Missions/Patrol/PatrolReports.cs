using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>What a vehicle's completions mean for a patrol, and whether its route still holds.</summary>
internal static class PatrolReports
{
    public static PatrolMission Arrive(
        this PatrolMission mission,
        Turn turn,
        Command command,
        MissionInput.Arrived report,
        Timing timing
    )
    {
        var (index, vehicle, node) = (report.Vehicle, mission.Vehicles[report.Vehicle], command.Node);
        if (report.NodeId != mission.NodeId(node))
        {
            throw new InvalidInputException(
                "nodeId",
                $"command {command.Id} leads to \"{mission.NodeId(node)}\", not to \"{report.NodeId}\""
            );
        }

        if (Require.Energy(report.Energy, vehicle.Graph.Capacity, "energy") == 0)
            return timing == Timing.Late ? mission : mission.RunEmpty(turn, index);

        // Sent to where it already is by a command that has been replaced: the current one still fits.
        if (timing == Timing.Superseded && node == vehicle.Node && command.From != node)
            return mission.With(index, vehicle with { Energy = report.Energy });

        var (onRoute, energy) = (
            timing == Timing.Current && vehicle.Dropped is null,
            timing == Timing.Late ? report.Energy : vehicle.Trusted(node, report.Energy)
        );
        var visitsTarget = mission.Targets.Awaits(node);
        turn.Emit(
            new MissionEvent.Arrived(
                index,
                node,
                energy,
                onRoute ? vehicle.Route!.Steps[vehicle.Step + 1].Arrival : null,
                visitsTarget
            )
        );
        mission = mission.Visit(node);
        if (timing == Timing.Late)
            return mission;

        vehicle = mission.IsFleet && timing == Timing.Current ? vehicle.Timed(command, turn.Now) : vehicle;
        vehicle = (
            onRoute && command.Origin is null && energy == report.Energy ? vehicle.Taught(node, energy) : vehicle
        ).ArrivedAt(node, energy, visitsTarget);
        vehicle = onRoute
            ? vehicle with
            {
                Step = vehicle.Step + 1,
                Dropped = mission.Judge(vehicle, vehicle.Step + 1),
            }
            : vehicle with
            {
                Dropped = vehicle.Dropped ?? new Cause(ReplanReason.OffRoute),
            };
        return mission.With(index, vehicle).Corrected(index).OrderNext(turn, index);
    }

    public static PatrolMission Block(
        this PatrolMission mission,
        Turn turn,
        Command command,
        MissionInput.Blocked report,
        Timing timing
    )
    {
        var (index, graph) = (report.Vehicle, mission.Vehicles[report.Vehicle].Graph);
        var energy = Require.Energy(report.Energy ?? mission.Vehicles[index].Energy, graph.Capacity, "energy");
        var hop = new Hop(command.From, command.Node);

        // A replaced command that began somewhere else could not be flown for that reason alone.
        if (timing == Timing.Superseded && command.From != mission.NodeOf(index))
            return mission;

        turn.Emit(new MissionEvent.EdgeBlocked(index, hop));
        var isTwoWay = graph.FindEdge(hop.From, hop.To) is >= 0 and var edge && graph.IsTwoWay(edge);
        var blocked = mission.Blocked.Union(isTwoWay ? [hop, new Hop(hop.To, hop.From)] : [hop]);
        mission = (mission with { Blocked = blocked }).Remapped(ReplanReason.EdgeBlocked);
        if (timing == Timing.Late)
            return mission;
        return energy == 0
            ? mission.RunEmpty(turn, index)
            : mission.With(index, mission.Vehicles[index] with { Energy = energy }).GoOn(turn, index, timing);
    }

    public static PatrolMission Recharge(
        this PatrolMission mission,
        Turn turn,
        Command command,
        MissionInput.Recharged report,
        Timing timing
    )
    {
        var (index, vehicle) = (report.Vehicle, mission.Vehicles[report.Vehicle]);
        var energy = Require.Energy(report.Energy, vehicle.Graph.Capacity, "energy");
        turn.Emit(new PatrolEvent.Recharged(index, command.Node, energy));
        if (timing == Timing.Late)
            return mission;
        var dropped = vehicle.Dropped
            ?? (
                mission.Planner.PlansWholeMission
                    ? new Cause(
                        ReplanReason.Recharged,
                        new Deviation(vehicle.Route!.Steps[vehicle.Step].Departure, energy)
                    )
                    : null
            );
        return mission
            .With(index, vehicle with { Energy = energy, MayRecharge = false, Dropped = dropped })
            .GoOn(turn, index, timing);
    }

    /// <summary>After a replaced command's completion the vehicle may already be flying the current one.</summary>
    private static PatrolMission GoOn(this PatrolMission mission, Turn turn, int index, Timing timing) =>
        timing == Timing.Current ? mission.OrderNext(turn, index) : mission.Redirect(turn);

    /// <summary>Why the route ends at this step, or null if it goes on.</summary>
    private static Cause? Judge(this PatrolMission mission, Patroller vehicle, int step)
    {
        var route = vehicle.Route!;
        if (step == route.Steps.Length - 1)
            return new Cause(ReplanReason.PathEnded);
        if (vehicle.IsRetreating)
            return null;
        if (vehicle.Energy < route.Steps[step].TurnBackBelow)
            return new Cause(ReplanReason.LowEnergy, new Deviation(route.Steps[step].TurnBackBelow, vehicle.Energy));
        var deviation = mission.Planner.ReplanRule.UnexpectedOutcome(
            route,
            step,
            vehicle.Energy,
            vehicle.LowestEnergy,
            mission.Problem.Thresholds
        );
        return deviation is null ? null : new Cause(ReplanReason.Deviation, deviation);
    }

    private static PatrolMission RunEmpty(this PatrolMission mission, Turn turn, int index)
    {
        turn.Lose(index, mission.NodeOf(index));
        return mission.With(index, mission.Vehicles[index] with { Energy = 0 });
    }
}

using Replanner.Missions.Telemetry;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>What a vehicle's completions mean for a patrol, and whether its route still holds.</summary>
internal static class PatrolReports
{
    /// <summary>A fleet wakes those that stand by whenever anything happens.</summary>
    public static PatrolMission NoteHello(this PatrolMission mission, ITurn turn, int index) =>
        !mission.IsFleet && mission.Vehicles[index].Duty.StandsBy ? mission.ProposeNext(turn, index) : mission;

    public static PatrolMission NoteArrival(this PatrolMission mission, ITurn turn, Arrival arrival)
    {
        var index = arrival.Vehicle;
        var vehicle = mission.Vehicles[index];
        var isOnRoute = arrival.Timing == Timing.Current && vehicle.Dropped is null && !arrival.Command.IsRetreat;
        var expected = isOnRoute ? vehicle.Route!.Steps[vehicle.Step + 1].Arrival : arrival.Expected;
        var visitsTarget = mission.Targets.Awaits(arrival.Node);
        turn.Emit(new MissionEvent.Arrived(index, arrival.Node, arrival.Energy, expected, visitsTarget));
        mission = mission.Visit(arrival.Node);
        if (arrival.Timing == Timing.Late)
            return mission;

        if (mission.IsFleet && arrival.Timing == Timing.Current)
            vehicle = vehicle.Timed(arrival);
        vehicle = vehicle.ArrivedAt(arrival.Node, arrival.Energy, visitsTarget);
        if (isOnRoute)
        {
            vehicle = vehicle with { Step = vehicle.Step + 1 };
            vehicle = vehicle with { Dropped = mission.ReasonToDrop(vehicle, arrival.Energy) };
        }
        else
        {
            vehicle = vehicle with { Dropped = vehicle.Dropped ?? new Cause(ReplanReason.OffRoute) };
        }
        return mission.With(index, vehicle).Corrected(turn.Vehicles[index], index);
    }

    public static PatrolMission NoteBlocked(this PatrolMission mission, int index, Hop hop)
    {
        var blocked = mission.BlockedHops.Add(hop);
        if (mission.Vehicles[index].Graph.IsTwoWay(hop.From, hop.To))
            blocked = blocked.Add(new Hop(hop.To, hop.From));
        return (mission with { BlockedHops = blocked }).Remapped(ReplanReason.EdgeBlocked);
    }

    /// <summary>A planner of whole missions plans the rest from what the vehicle really has.</summary>
    public static PatrolMission NoteRecharge(this PatrolMission mission, ITurn turn, int index)
    {
        var vehicle = mission.Vehicles[index];
        if (vehicle.Dropped is not null || !mission.Planner.PlansWholeMission)
            return mission;
        var energy = new Deviation(vehicle.Route!.Steps[vehicle.Step].Departure, turn.Vehicles[index].Energy);
        return mission.With(index, vehicle with { Dropped = new Cause(ReplanReason.Recharged, energy) });
    }

    public static PatrolMission NoteHandBack(this PatrolMission mission, int index, Deviation energy)
    {
        var vehicle = mission.Vehicles[index];
        var differs = Math.Abs(energy.Measured - energy.Expected) > Reading.Tolerance * vehicle.Graph.Capacity;
        var dropped = vehicle.Dropped ?? (differs ? new Cause(ReplanReason.Deviation, energy) : null);
        return mission.With(index, vehicle with { Dropped = dropped, OnlyMoved = false });
    }

    /// <summary>Why the route ends at the vehicle's step, or null if it goes on.</summary>
    private static Cause? ReasonToDrop(this PatrolMission mission, Patroller vehicle, double energy)
    {
        var route = vehicle.Route!;
        if (vehicle.Step == route.Steps.Length - 1)
            return new Cause(ReplanReason.PathEnded);

        var turnBackBelow = route.Steps[vehicle.Step].TurnBackBelow;
        if (energy < turnBackBelow)
            return new Cause(ReplanReason.LowEnergy, new Deviation(turnBackBelow, energy));

        var deviation = mission.Planner.ReplanRule.UnexpectedOutcome(
            route,
            vehicle.Step,
            energy,
            vehicle.LowestEnergy,
            mission.Problem.Thresholds
        );
        return deviation is null ? null : new Cause(ReplanReason.Deviation, deviation);
    }
}

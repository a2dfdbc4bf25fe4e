using Replanner.Missions.Execution;

namespace Replanner.Missions.Patrol;

/// <summary>How fast a fleet's vehicles really are, against the model and against each other.</summary>
internal static class PatrolPace
{
    // Hops quicker than so many seconds are a simulator's, and say nothing.
    private const double LeastHopSeconds = 0.2;

    /// <summary>With the time that a hop has taken.</summary>
    public static Patroller Timed(this Patroller vehicle, Arrival arrival)
    {
        var cost = vehicle.MeanCostOf(arrival.Command);
        if (cost <= 0)
            return vehicle;
        var duty = vehicle.Duty with
        {
            SpentSeconds = vehicle.Duty.SpentSeconds + Math.Max(0, arrival.Seconds),
            NominalSeconds = vehicle.Duty.NominalSeconds + vehicle.Graph.SecondsFor(cost),
        };
        return vehicle with { Duty = duty };
    }

    /// <summary>0 for anything but a whole hop.</summary>
    public static double MeanCostOf(this Patroller vehicle, Command goTo)
    {
        var isWholeHop = goTo is { IsFromHere: false, Node: >= 0 };
        return isWholeHop && vehicle.Graph.CostOf(goTo.From, goTo.Node) is { } cost ? cost.Mean : 0;
    }

    /// <summary>The fleet's real seconds for each nominal one; null while that is not known.</summary>
    public static double? Rate(this PatrolMission mission, IReadOnlyList<VehicleState> vehicles)
    {
        var spent = mission.Vehicles.Sum(vehicle => vehicle.Duty.SpentSeconds);
        return spent > LeastHopSeconds * vehicles.Sum(vehicle => vehicle.Hops)
            ? spent / mission.NominalSeconds()
            : null;
    }

    /// <summary>
    /// A vehicle's pace against the fleet's. One average hop at the fleet's pace is counted in, so that a single delay
    /// does not decide.
    /// </summary>
    public static double PaceOf(this PatrolMission mission, IReadOnlyList<VehicleState> vehicles, int index)
    {
        if (mission.Rate(vehicles) is not { } rate)
            return 1;
        var duty = mission.Vehicles[index].Duty;
        var averageHop = mission.NominalSeconds() / vehicles.Sum(vehicle => vehicle.Hops);
        return (duty.SpentSeconds / rate + averageHop) / (duty.NominalSeconds + averageHop);
    }

    private static double NominalSeconds(this PatrolMission mission) =>
        mission.Vehicles.Sum(vehicle => vehicle.Duty.NominalSeconds);
}

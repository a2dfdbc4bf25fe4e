using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Missions.Telemetry;

namespace Replanner.Missions.Simulation;

/// <summary>A simulated vehicle.</summary>
internal interface IPilot
{
    /// <summary>The last node that it reached; -1 if none yet.</summary>
    int Node { get; }

    /// <summary>Null if the mission gives it none.</summary>
    SimulatedBattery? Battery { get; }

    /// <summary>Judged from its real state, not from what the loop believes.</summary>
    bool IsLost { get; }

    /// <summary>What it promises when it says hello; null for nothing.</summary>
    double? SampleGapSeconds => null;

    /// <summary>What it would send as a sample now.</summary>
    Reading Sample();

    /// <summary>Its next report on a command, timed: a sample or a find on the way, or the completion.</summary>
    /// <param name="command">What to do.</param>
    /// <param name="until">When it may leave the place, if the command says.</param>
    /// <param name="now">When it begins.</param>
    MissionInput CarryOut(Command command, double? until, double now);

    /// <summary>The mission has been changed, and may have new places.</summary>
    void Follow(MissionKind changed);
}

internal static class Pilots
{
    public static IPilot[] For(MissionKind mission, IWorld world, Reality? reality = null)
    {
        IPilot PilotOf(int vehicle)
        {
            var own = reality?.For(mission, vehicle);
            if (mission is not PatrolMission patrol)
                return new ItineraryPilot(vehicle, (ItineraryMission)mission, world.For(vehicle), own ?? new());

            var start = patrol.Problem.Vehicles[vehicle];
            var model = patrol.GuardOf(vehicle).Model;
            var battery = new SimulatedBattery(model, start.Start, start.Energy, world.For(vehicle), own);
            return new PatrolPilot(vehicle, patrol.Vehicles[vehicle].Graph, battery, own);
        }

        return [.. mission.VehicleIds.Select((_, vehicle) => PilotOf(vehicle))];
    }

    /// <summary>With a position and a time only in free flight.</summary>
    public static Reading Sample(this SimulatedBattery battery)
    {
        if (!battery.FliesFreely)
            return new Reading(battery.Reading, Position: null);
        return new Reading(battery.Reading, battery.Place) { Time = battery.SecondsFlown };
    }

    /// <summary>Whether it has run out or, unless it is expendable, has touched its reserve or is off a site.</summary>
    public static bool IsLost(this SimulatedBattery battery)
    {
        var model = battery.Model;
        if (!model.Safety.IsGuarded)
            return battery.LowestArrival <= 0;
        var isOnSite = battery.Position is null && model.IsLandingSite(battery.Node);
        return battery.LowestArrival <= model.Safety.Reserve || !isOnSite;
    }
}

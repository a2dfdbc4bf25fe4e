using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Simulation;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>One whole flight of a mission in process, as a watcher would see it.</summary>
internal sealed record SimulatedFlight(List<Event> Events, MissionState End, bool IsLost)
{
    public MissionStatus Status => StatusWriter.Write(End);

    public List<string> Arrivals => [.. Events.Select(happened => happened.VehicleArrived?.NodeId).OfType<string>()];

    public Finish Finish => Events.Select(happened => happened.CommandIssued?.Command.Finish).OfType<Finish>().Last();

    public static SimulatedFlight Of(MissionSpec spec, Reality? reality = null, ulong seed = 1)
    {
        var mission = MissionDefinition.Read(spec.Clone()).Mission;
        var pilots = Pilots.For(mission, new SeededWorld(seed), reality);
        var turns = Flight.Turns(mission, pilots).ToList();
        return new(
            [.. turns.SelectMany(turn => EventWriter.Write(turn))],
            turns[^1].State,
            pilots.Any(pilot => pilot.IsLost)
        );
    }
}

using Replanner.Missions.Itineraries;
using Replanner.Missions.Telemetry;
using Replanner.Planning;
using Replanner.Planning.Fleet;

namespace Replanner.Missions.Simulation;

/// <summary>
/// Survives each step with the problem's own chance. In a fleet with no battery a step takes a second, or as long as
/// its timetable says.
/// </summary>
internal sealed class ItineraryPilot : IPilot
{
    private readonly int _vehicle;
    private readonly IWorld _world;
    private readonly Reality _reality;
    private ItineraryMission _mission;
    private int _hopsLeft;
    private int _steps;
    private long _survivedId;
    private bool _hasFound;
    private bool _isDown;

    public ItineraryPilot(int vehicle, ItineraryMission mission, IWorld world, Reality reality)
    {
        _vehicle = vehicle;
        _mission = mission;
        _world = world;
        _reality = reality;
        _hopsLeft = reality.Losses.GetValueOrDefault(mission.Problem.VehicleIds[vehicle], int.MaxValue);
        var start = mission.VehicleAtStart(vehicle);
        Node = start.Node;
        if (mission.Problem.Ground?.Aircraft[vehicle].HasBattery == true)
            Battery = new SimulatedBattery(mission.GuardOf(vehicle).Model, start.Node, start.Energy, world, reality);
    }

    public int Node { get; private set; }

    public SimulatedBattery? Battery { get; }

    public bool IsLost => _isDown || Battery?.IsLost() == true;

    public Reading Sample() => Battery?.Sample() ?? new Reading(0, _mission.GuardOf(_vehicle).Model.PositionOf(Node));

    public void Follow(MissionKind changed)
    {
        _mission = (ItineraryMission)changed;
        Battery?.Follow(changed.GuardOf(_vehicle).Model);
    }

    public MissionInput CarryOut(Command command, double? until, double now)
    {
        if (command.Kind == CommandKind.Recharge)
        {
            Battery!.Recharge();
            var seconds = Battery.Model.Paths!.Model.RechargeSeconds;
            return new MissionInput.Recharged(_vehicle, command.Id, Battery.Reading) { Now = now + seconds };
        }
        if (!_hasFound && _mission.NodeId(command.Node) == _reality.TargetAt)
        {
            _hasFound = true;
            return new MissionInput.Found(_vehicle, _reality.TargetAt) { Now = now };
        }

        var secondsBefore = Battery?.SecondsFlown;
        _isDown = !Survives(command) || (command.Kind == CommandKind.GoTo && Battery?.Fly(command) == false);
        if (_isDown)
            return new MissionInput.Lost(_vehicle) { Now = now };

        var slowness = _reality.Slowness.GetValueOrDefault(_mission.Problem.VehicleIds[_vehicle], 1);
        var flying = Battery?.SecondsFlown - secondsBefore;
        if (Battery?.Position is not null)
            return new MissionInput.Sampled(_vehicle, Sample()) { Now = now + slowness * flying!.Value };
        var duration = until - now ?? flying ?? SecondsWithoutBattery(command);
        return Completion(command) with { Now = now + slowness * Math.Max(0, duration) };
    }

    /// <summary>Beside vehicles that have a battery it must keep their pace, or they would seem to be slow.</summary>
    private double SecondsWithoutBattery(Command command)
    {
        if (_mission.Problem.Ground is not { } ground || !ground.Aircraft.Any(aircraft => aircraft.HasBattery))
            return 1;
        var metres = command.Path.Zip(command.Path.Skip(1), (from, to) => from.Position.MetresTo(to.Position)).Sum();
        return metres / ground.Aircraft[_vehicle].Model.Speed;
    }

    private MissionInput Completion(Command command)
    {
        if (command.Kind == CommandKind.Transmit)
            return new MissionInput.Transmitted(_vehicle, command.Id);
        if (command.Node >= 0)
            Node = command.Node;
        return new MissionInput.Arrived(_vehicle, command.Id, _mission.NodeId(command.Node), Battery?.Reading ?? 0);
    }

    /// <summary>Drawn once for each command. A way back to the same node, or out of a zone, is no crossing.</summary>
    private bool Survives(Command command)
    {
        var step = new Step(command.Node, Transmit: command.Kind == CommandKind.Transmit);
        if (command.Id == _survivedId || command.Node < 0)
            return true;
        _survivedId = command.Id;

        var luck = _world is SeededWorld seeded ? SeededRandom.Share(SeededRandom.Derive(seeded.Seed, _steps++)) : 0;
        if (step.Transmit)
            return luck < _mission.Problem.Survival(Node, step);
        return _hopsLeft-- != 0 && (command.Node == Node || luck < _mission.Problem.Survival(Node, step));
    }
}

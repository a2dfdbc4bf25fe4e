using Replanner.Missions.Patrol;
using Replanner.Missions.Telemetry;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Simulation;

internal sealed class PatrolPilot(int vehicle, PatrolGraph graph, SimulatedBattery battery, Reality? reality = null)
    : IPilot
{
    private readonly double _slowness = reality?.Slowness.GetValueOrDefault(graph.Vehicle.Id, 1) ?? 1;
    private readonly bool _sendsSamples = reality?.SendsSamples ?? true;
    private int _hopsLeft = reality?.Losses.GetValueOrDefault(graph.Vehicle.Id, int.MaxValue) ?? int.MaxValue;
    private bool _isDown;

    public SimulatedBattery Battery => battery;

    public int Node => battery.Node;

    public bool IsLost => _isDown || battery.IsLost();

    public double? SampleGapSeconds => battery.FliesFreely && _sendsSamples ? battery.SampleGapSeconds : null;

    public Reading Sample() => battery.Sample();

    public void Follow(MissionKind changed)
    {
        graph = ((PatrolMission)changed).Vehicles[vehicle].Graph;
        battery.Follow(changed.GuardOf(vehicle).Model);
    }

    public MissionInput CarryOut(Command command, double? until, double now)
    {
        if (command.Kind != CommandKind.GoTo)
        {
            battery.Recharge();
            var seconds = graph.Vehicle.EnergyModel?.RechargeSeconds ?? 0;
            return new MissionInput.Recharged(vehicle, command.Id, battery.Reading) { Now = now + seconds };
        }
        if (!battery.CanFly(command))
            return new MissionInput.Blocked(vehicle, command.Id) { Now = now };

        var flownBefore = battery.EnergyFlown;
        var report = Fly(command);
        return report with { Now = now + _slowness * graph.SecondsFor(battery.EnergyFlown - flownBefore) };
    }

    private MissionInput Fly(Command command)
    {
        _isDown = _hopsLeft == 0;
        if (_isDown || !battery.Fly(command))
            return new MissionInput.Lost(vehicle);
        while (battery.Position is not null)
        {
            if (_sendsSamples)
                return new MissionInput.Sampled(vehicle, Sample());
            if (!battery.Fly(command))
                return new MissionInput.Lost(vehicle);
        }

        _hopsLeft--;
        var nodeId = command.Node < 0 ? Command.EmergencyLandingId : graph.Problem.Nodes[command.Node].Id;
        return new MissionInput.Arrived(vehicle, command.Id, nodeId, battery.Reading);
    }
}

using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Simulation;

/// <summary>A simulated vehicle.</summary>
internal interface IPilot
{
    /// <summary>Where it is; -1 if nowhere yet.</summary>
    int Node { get; }

    double Reading { get; }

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
    public static IPilot[] For(MissionKind mission, IWorld world, Reality? reality = null) =>
        mission is PatrolMission patrol
            ?
            [
                .. patrol.Vehicles.Select(
                    (vehicle, i) =>
                        new PatrolPilot(
                            i,
                            vehicle.Graph,
                            new SimulatedBattery(vehicle.Graph, world.For(i), reality),
                            reality
                        )
                ),
            ]
            :
            [
                .. mission.VehicleIds.Select(
                    (_, i) =>
                        new ItineraryPilot(
                            i,
                            ((ItineraryMission)mission).Problem,
                            world.For(i),
                            reality ?? new Reality()
                        )
                ),
            ];
}

internal sealed class PatrolPilot(int vehicle, PatrolGraph graph, SimulatedBattery battery, Reality? reality = null)
    : IPilot
{
    private readonly double _slowness = reality?.Slowness.GetValueOrDefault(graph.Vehicle.Id, 1) ?? 1;
    private int _hopsLeft = reality?.Losses.GetValueOrDefault(graph.Vehicle.Id, int.MaxValue) ?? int.MaxValue;
    private bool _isDown;

    public SimulatedBattery Battery => battery;

    public int Node => battery.Node;

    public double Reading => battery.Reading;

    /// <summary>Judged from its real state, not from what the loop believes.</summary>
    public bool IsLost =>
        _isDown
        || (
            graph.Problem.Safety.IsGuarded
                ? battery.LowestArrival <= graph.Reserve || !graph.IsLandingSite(battery.Node)
                : battery.LowestArrival <= 0
        );

    public void Follow(MissionKind changed) => battery.Follow(graph = ((PatrolMission)changed).Vehicles[vehicle].Graph);

    public MissionInput CarryOut(Command command, double? until, double now)
    {
        if (command.Kind != CommandKind.GoTo)
        {
            battery.Recharge();
            return new MissionInput.Recharged(vehicle, command.Id, battery.Reading)
            {
                Now = now + (graph.Vehicle.EnergyModel?.RechargeSeconds ?? 0),
            };
        }
        if (!battery.CanFlyTo(command.Node))
            return new MissionInput.Blocked(vehicle, command.Id) { Now = now };

        var before = battery.EnergyFlown;
        _isDown = _hopsLeft == 0;
        MissionInput report =
            _isDown || !battery.FlyTowards(command.Node) ? new MissionInput.Lost(vehicle)
            : battery.Position is { } position ? new MissionInput.Sampled(vehicle, battery.Reading, position)
            : new MissionInput.Arrived(vehicle, command.Id, graph.Problem.Nodes[command.Node].Id, battery.Reading);
        _hopsLeft -= report is MissionInput.Arrived ? 1 : 0;
        return report with { Now = now + _slowness * graph.SecondsFor(battery.EnergyFlown - before) };
    }
}

/// <summary>A step takes a second, or as long as its timetable says, and is survived with the problem's own chance.</summary>
internal sealed class ItineraryPilot(int vehicle, FleetProblem problem, IWorld world, Reality reality) : IPilot
{
    private int _hopsLeft = reality.Losses.GetValueOrDefault(problem.VehicleIds[vehicle], int.MaxValue);
    private int _steps;
    private bool _hasFound;

    public int Node { get; private set; } = problem.StartOf(vehicle) ?? -1;

    public double Reading => 0;

    public void Follow(MissionKind changed) => problem = ((ItineraryMission)changed).Problem;

    public MissionInput CarryOut(Command command, double? until, double now)
    {
        var step = new Step(command.Node, command.Kind == CommandKind.Transmit);
        if (!_hasFound && problem.NodeId(command.Node) == reality.TargetAt && (_hasFound = true))
            return new MissionInput.Found(vehicle, reality.TargetAt) { Now = now };
        var luck = world is SeededWorld seeded ? SeededRandom.Share(SeededRandom.Derive(seeded.Seed, _steps++)) : 0;
        if ((!step.Transmit && _hopsLeft-- == 0) || luck >= problem.Survival(Node, step))
            return new MissionInput.Lost(vehicle) { Now = now };

        Node = command.Node;
        now += reality.Slowness.GetValueOrDefault(problem.VehicleIds[vehicle], 1) * Math.Max(0, until - now ?? 1);
        return step.Transmit
            ? new MissionInput.Transmitted(vehicle, command.Id) { Now = now }
            : new MissionInput.Arrived(vehicle, command.Id, problem.NodeId(Node), 0) { Now = now };
    }
}

using System.Diagnostics;
using Replanner.Api.Client;
using Replanner.V1;

namespace Replanner.Load.Large;

/// <summary>
/// One large patrol in free flight on a fresh daemon. The vehicle learns as it flies. A fence is there from the start
/// or comes in flight, and then targets are added, hops are found shut and zones fall on its way.
/// </summary>
/// <param name="nodes">How many, on 10 by 10 km.</param>
/// <param name="shape">The fence's.</param>
/// <param name="corners">The fence's, without the zones that fall on the vehicle's way.</param>
/// <param name="isFencedInFlight">Whether the mission begins with no fence.</param>
internal sealed class LargeFlight(int nodes, string shape, int corners, bool isFencedInFlight)
{
    private const string MissionId = "large";
    private const double SideMetres = 10_000;
    private const int Depots = 5;
    private const int Rounds = 6;
    private const int CommandsBetweenChanges = 20;
    private const double SmallZoneRadiusM = 8;

    private readonly Estate _estate = new(SideMetres, new Random(1));

    public async Task<LargeFigures> RunAsync(Server daemon, CancellationToken cancellation)
    {
        using var channel = DaemonAddress.Connect(daemon.Address);
        var missions = new MissionService.MissionServiceClient(channel);
        Zone[] zones = [.. _estate.Zones(shape, corners)];
        var spec = Mission(isFencedInFlight ? [] : zones);

        var clock = Stopwatch.StartNew();
        await missions.CreateMissionAsync(new() { Spec = spec }, cancellationToken: cancellation);
        using var link = new VehicleService.VehicleServiceClient(channel).Link(cancellationToken: cancellation);
        var vehicle = new TimedVehicle(link, spec.Patrol.Vehicles[0], spec.Patrol.Nodes[0].Geo);
        await vehicle.GreetAsync(MissionId);
        var firstSeconds = clock.Elapsed.TotalSeconds;

        async Task ChangeAsync(IEnumerable<Change> changes) =>
            await missions.ChangeMissionAsync(
                new() { MissionId = MissionId, Changes = { changes } },
                cancellationToken: cancellation
            );
        clock.Restart();
        await FlyAsync(vehicle, isFencedInFlight ? zones : [], ChangeAsync);
        var flightSeconds = clock.Elapsed.TotalSeconds;

        clock.Restart();
        spec = Mission(zones);
        var plan = (await missions.PlanMissionAsync(new() { Spec = spec }, cancellationToken: cancellation)).Plan;
        return new LargeFigures(firstSeconds, vehicle.LongestToAnswer, vehicle.LongestToWork, flightSeconds)
        {
            PlanSeconds = clock.Elapsed.TotalSeconds,
            Plan = plan,
            PeakMegabytes = daemon.PeakMegabytes,
        };
    }

    private async Task FlyAsync(TimedVehicle vehicle, Zone[] zonesToCome, Func<IEnumerable<Change>, Task> change)
    {
        for (var round = 0; round < Rounds; round++)
        {
            await FlyOnToTargetAsync(vehicle);
            var small = new Zone
            {
                Exclusion = true,
                Centre = vehicle.Command.GoTo.Geo,
                RadiusM = SmallZoneRadiusM,
            };
            Zone[] zones = round == 0 ? [small, .. zonesToCome] : [small];
            await vehicle.TimeAsync(
                () => change(zones.Select(zone => new Change { AddZone = zone })),
                divertsVehicle: true
            );

            await FlyOnToTargetAsync(vehicle);
            var added = new Change { AddNode = new AddNode { Node = Target($"added{round}") } };
            await vehicle.TimeAsync(() => change([added]), divertsVehicle: false);

            await FlyOnToTargetAsync(vehicle);
            await vehicle.ReportBlockedAsync();
        }
    }

    private static async Task FlyOnToTargetAsync(TimedVehicle vehicle)
    {
        for (var done = 0; done < CommandsBetweenChanges || !IsBoundForTarget(vehicle.Command); done++)
        {
            if (vehicle.Command.Finish is { } finish)
                throw new IOException($"the flight ended early: {finish}");
            await vehicle.CompleteAsync();
        }
    }

    private static bool IsBoundForTarget(Command command) => command.GoTo?.NodeId.StartsWith('t') == true;

    private Node Target(string id) =>
        new()
        {
            Id = id,
            Reward = 1,
            Geo = _estate.Anywhere(),
        };

    /// <summary>A battery lasts about 40 km, and the vehicle is unsure of its drain and the wind.</summary>
    private MissionSpec Mission(Zone[] zones)
    {
        Node Depot(int index) =>
            new()
            {
                Id = $"d{index}",
                Recharge = new Distribution { Mean = 1000 },
                Geo = index == 0 ? Estate.At(0, 0) : _estate.Anywhere(),
            };
        var vehicle = new PatrolVehicle
        {
            Id = "v1",
            Start = "d0",
            Capacity = 1000,
            EnergyModel = new EnergyModel
            {
                WhPerKm = 20,
                Uncertainty = 0.1,
                SharedUncertainty = 0.2,
                WindUncertaintyMps = 2,
            },
        };
        var patrol = new Patrol
        {
            Nodes =
            {
                Enumerable.Range(0, Depots).Select(Depot),
                Enumerable.Range(Depots, nodes - Depots).Select(i => Target($"t{i}")),
            },
            Vehicles = { vehicle },
            Safety = new Safety { Reserve = 200 },
            Fence = new Fence { Zones = { zones } },
        };
        return new MissionSpec { Id = MissionId, Patrol = patrol };
    }
}

/// <param name="FirstSeconds">From CreateMission to the first goTo.</param>
/// <param name="AnswerMilliseconds">The longest wait in flight for any answer.</param>
/// <param name="WorkMilliseconds">The longest wait for a command that is no hold.</param>
/// <param name="FlightSeconds">All the waits together.</param>
internal sealed record LargeFigures(
    double FirstSeconds,
    double AnswerMilliseconds,
    double WorkMilliseconds,
    double FlightSeconds
)
{
    /// <summary>For PlanMission on a mission of the same size and fence.</summary>
    public required double PlanSeconds { get; init; }

    public required Plan Plan { get; init; }

    public required double PeakMegabytes { get; init; }
}

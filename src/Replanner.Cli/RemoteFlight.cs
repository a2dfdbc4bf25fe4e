using Grpc.Core;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Missions.Simulation;
using Replanner.V1;
using Replanner.Vehicles;

namespace Replanner.Cli;

/// <summary>A mission on a daemon, flown by simulated vehicles and watched.</summary>
/// <param name="channel">To the daemon.</param>
/// <param name="definition">The mission.</param>
/// <param name="note">Is told why a call, a link or the watch waits.</param>
internal sealed class RemoteFlight(ChannelBase channel, MissionDefinition definition, Action<string>? note = null)
{
    private const int StatusAttempts = 12;

    private readonly MissionService.MissionServiceClient _missions = channel.Missions(note);

    public string MissionId => definition.Spec.Id;

    /// <summary>
    /// Always makes a new mission: a simulated vehicle must never join one that a real vehicle may fly.
    /// </summary>
    public static async Task<RemoteFlight> CreateAsync(
        ChannelBase channel,
        MissionDefinition definition,
        Action<string>? note,
        CancellationToken cancellation
    )
    {
        var missions = channel.Missions(note);
        var spec = definition.Spec;
        var wanted = spec.Id;
        for (var copy = 2; wanted.Length > 0 && await ExistsAsync(missions, spec.Id, cancellation); copy++)
            spec.Id = $"{wanted}-{copy}";

        var created = await missions.CreateMissionAsync(new() { Spec = spec }, cancellationToken: cancellation);
        spec.Id = created.Mission.Id;
        return new RemoteFlight(channel, definition, note);
    }

    // Behind a proxy a list would hold only one daemon's missions.
    private static async Task<bool> ExistsAsync(
        MissionService.MissionServiceClient missions,
        string id,
        CancellationToken cancellation
    )
    {
        try
        {
            await missions.GetMissionAsync(new() { MissionId = id }, cancellationToken: cancellation);
            return true;
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.NotFound)
        {
            return false;
        }
    }

    public async Task<MissionStatus> FlyAsync(
        TimeSpan pace,
        Action<Event> happened,
        Reality? reality,
        CancellationToken cancellation
    )
    {
        var vehicles = SimulatedVehicle.FleetOf(definition, reality, pace);
        foreach (var vehicle in vehicles)
            vehicle.Note = note;
        Task[] tasks =
        [
            WatchAsync(),
            .. vehicles.Select(vehicle => vehicle.FlyAsync(channel, MissionId, cancellation)),
        ];

        // Each is awaited as it ends, since if one fails the others would wait for ever.
        await foreach (var ended in Task.WhenEach(tasks))
            await ended;

        var response = await Backoff.RetryAsync(
            () => _missions.GetMissionAsync(new() { MissionId = MissionId }, cancellationToken: cancellation),
            StatusAttempts,
            cancellation
        );
        return response.Mission.Status;

        async Task WatchAsync()
        {
            await foreach (var next in _missions.FollowAsync(MissionId, 0, note, cancellation))
                happened(next);
        }
    }
}

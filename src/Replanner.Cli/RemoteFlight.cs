using Grpc.Core;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Missions.Simulation;
using Replanner.V1;
using Replanner.Vehicles;

namespace Replanner.Cli;

/// <summary>A mission on a daemon, flown by simulated vehicles and watched.</summary>
internal sealed class RemoteFlight(ChannelBase channel, MissionDefinition definition)
{
    private readonly MissionService.MissionServiceClient _missions = channel.Missions();

    public string MissionId => definition.Spec.Id;

    /// <summary>Always makes a new mission: a simulated vehicle must never join one that a real vehicle may fly.</summary>
    public static async Task<RemoteFlight> CreateAsync(
        ChannelBase channel,
        MissionDefinition definition,
        CancellationToken cancellation
    )
    {
        var (missions, spec) = (channel.Missions(), definition.Spec);
        for (
            var (wanted, copy) = (spec.Id, 2);
            spec.Id.Length > 0 && await ExistsAsync(missions, spec.Id, cancellation);
            copy++
        )
        {
            spec.Id = $"{wanted}-{copy}";
        }

        spec.Id = (await missions.CreateMissionAsync(new() { Spec = spec }, cancellationToken: cancellation))
            .Mission
            .Id;
        return new RemoteFlight(channel, definition);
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
            return await missions.GetMissionAsync(new() { MissionId = id }, cancellationToken: cancellation)
                is not null;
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
        var (vehicles, watching) = (SimulatedVehicle.FleetOf(definition, reality, pace), WatchAsync());

        // If one fails, the others would wait for ever.
        await foreach (
            var ended in Task.WhenEach([
                watching,
                .. vehicles.Select(vehicle => vehicle.FlyAsync(channel, MissionId, cancellation)),
            ])
        )
        {
            await ended;
        }

        return (
            await Backoff.RetryAsync(
                () => _missions.GetMissionAsync(new() { MissionId = MissionId }, cancellationToken: cancellation),
                12,
                cancellation
            )
        )
            .Mission
            .Status;

        async Task WatchAsync()
        {
            await foreach (var next in _missions.FollowAsync(MissionId, 0, null, cancellation))
                happened(next);
        }
    }
}

using Grpc.Core;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;
using Replanner.V1;

namespace Replanner.Daemon.Services;

/// <summary>The gRPC face of <see cref="MissionService"/>.</summary>
internal sealed class MissionEndpoint(MissionService missionService, MissionRegistry missions)
    : V1.MissionService.MissionServiceBase
{
    public override Task<CreateMissionResponse> CreateMission(
        CreateMissionRequest request,
        ServerCallContext context
    ) => missionService.CreateAsync(request, context.CancellationToken);

    public override async Task<GetMissionResponse> GetMission(GetMissionRequest request, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        if (caller.Role == Role.Vehicle)
        {
            // Its credentials are checked first, so that it cannot learn which other missions there are.
            caller.RequireOwn(request.MissionId, _ => true);
            var record = await missions.Find(request.MissionId).RecordAsync();
            caller.RequireOwn(request.MissionId, record.State.Kind.VehicleIds.Contains);
        }

        return await missionService.GetAsync(request);
    }

    public override Task<ListMissionsResponse> ListMissions(ListMissionsRequest request, ServerCallContext context) =>
        Task.FromResult(missionService.List());

    public override Task WatchMission(
        WatchMissionRequest request,
        IServerStreamWriter<WatchMissionResponse> responseStream,
        ServerCallContext context
    ) =>
        missionService.WatchAsync(
            request,
            (happened, ending) => responseStream.WriteAsync(new WatchMissionResponse { Event = happened }, ending),
            context.CancellationToken
        );

    public override Task<ChangeMissionResponse> ChangeMission(
        ChangeMissionRequest request,
        ServerCallContext context
    ) => missionService.ChangeAsync(request);

    public override Task<CancelMissionResponse> CancelMission(
        CancelMissionRequest request,
        ServerCallContext context
    ) => missionService.CancelAsync(request);

    public override Task<DeleteMissionResponse> DeleteMission(
        DeleteMissionRequest request,
        ServerCallContext context
    ) => missionService.DeleteAsync(request);

    public override Task<RetryMissionResponse> RetryMission(RetryMissionRequest request, ServerCallContext context) =>
        missionService.RetryAsync(request);

    public override Task<PlanMissionResponse> PlanMission(PlanMissionRequest request, ServerCallContext context) =>
        missionService.PlanAsync(request, context.CancellationToken);
}

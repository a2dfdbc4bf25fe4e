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

    public override Task<GetMissionResponse> GetMission(GetMissionRequest request, ServerCallContext context)
    {
        Caller
            .Of(context)
            .RequireOwn(request.MissionId, vehicle =>
                missions.Find(request.MissionId).Record.State.Kind.VehicleIds.Contains(vehicle)
            );
        return Task.FromResult(missionService.Get(request));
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

    public override async Task<PlanMissionResponse> PlanMission(
        PlanMissionRequest request,
        ServerCallContext context
    ) =>
        new()
        {
            Plan = await missionService.StudyAsync(
                request.Spec,
                (definition, ending) => definition.PlanAhead(ending),
                context.CancellationToken
            ),
        };
}

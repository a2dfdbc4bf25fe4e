using Grpc.Core;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;
using Replanner.V1;

namespace Replanner.Daemon.Services;

internal sealed class MissionEndpoint(MissionDesk desk, MissionRegistry missions) : MissionService.MissionServiceBase
{
    public override Task<CreateMissionResponse> CreateMission(
        CreateMissionRequest request,
        ServerCallContext context
    ) => desk.CreateAsync(request, context.CancellationToken);

    public override Task<GetMissionResponse> GetMission(GetMissionRequest request, ServerCallContext context)
    {
        Caller
            .Of(context)
            .RequireOwn(request.MissionId, vehicle =>
                missions.Find(request.MissionId).Record.State.Kind.VehicleIds.Contains(vehicle)
            );
        return Task.FromResult(desk.Get(request));
    }

    public override Task<ListMissionsResponse> ListMissions(ListMissionsRequest request, ServerCallContext context) =>
        Task.FromResult(desk.List());

    public override Task WatchMission(
        WatchMissionRequest request,
        IServerStreamWriter<WatchMissionResponse> responseStream,
        ServerCallContext context
    ) =>
        desk.WatchAsync(
            request,
            (happened, ending) => responseStream.WriteAsync(new WatchMissionResponse { Event = happened }, ending),
            context.CancellationToken
        );

    public override Task<ChangeMissionResponse> ChangeMission(
        ChangeMissionRequest request,
        ServerCallContext context
    ) => desk.ChangeAsync(request);

    public override Task<CancelMissionResponse> CancelMission(
        CancelMissionRequest request,
        ServerCallContext context
    ) => desk.CancelAsync(request);

    public override Task<DeleteMissionResponse> DeleteMission(
        DeleteMissionRequest request,
        ServerCallContext context
    ) => desk.DeleteAsync(request);

    public override async Task<PlanMissionResponse> PlanMission(
        PlanMissionRequest request,
        ServerCallContext context
    ) =>
        new()
        {
            Plan = await desk.StudyAsync(
                request.Spec,
                (definition, ending) => definition.PlanAhead(ending),
                context.CancellationToken
            ),
        };
}

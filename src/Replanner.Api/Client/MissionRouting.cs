using Grpc.Core;
using Grpc.Core.Interceptors;
using Replanner.V1;

namespace Replanner.Api.Client;

/// <summary>Sends each call's mission id as metadata, by which a proxy shards missions among daemons.</summary>
internal static class MissionRouting
{
    public const string Header = "replanner-mission-id";

    // An id this long is not sent as a header, so that the daemon gets to refuse it and can name the field.
    private const int OverlongIdLength = 500;

    /// <summary>The mission service, whose calls wait for a daemon that is busy.</summary>
    /// <param name="channel">To the daemon.</param>
    /// <param name="note">Is told why a call waits.</param>
    public static MissionService.MissionServiceClient Missions(this ChannelBase channel, Action<string>? note = null) =>
        new(channel.Intercept(new Tagger(), new BusyRetry(note)));

    public static AsyncDuplexStreamingCall<LinkRequest, LinkResponse> Link(
        this ChannelBase channel,
        string missionId,
        CancellationToken cancellation
    ) => new VehicleService.VehicleServiceClient(channel).Link(Tag(null, missionId), cancellationToken: cancellation);

    private static Metadata Tag(Metadata? headers, string missionId) =>
        [.. headers ?? [], new(Header, Uri.EscapeDataString(missionId))];

    /// <summary>
    /// An id that the daemon picked would belong to another shard, so a new mission is named here. A retry keeps that
    /// name.
    /// </summary>
    private static void NameNewMission(object request)
    {
        if (request is CreateMissionRequest { Spec.Id.Length: 0 } create)
            create.Spec.Id = Fingerprint.MissionIdFor(create.RequestId);
    }

    private static string? IdOf(object request) =>
        request switch
        {
            CreateMissionRequest create => create.Spec?.Id,
            GetMissionRequest get => get.MissionId,
            WatchMissionRequest watch => watch.MissionId,
            ChangeMissionRequest change => change.MissionId,
            CancelMissionRequest cancel => cancel.MissionId,
            RetryMissionRequest retry => retry.MissionId,
            DeleteMissionRequest delete => delete.MissionId,
            _ => null,
        };

    private sealed class Tagger : Interceptor
    {
        public override TResponse BlockingUnaryCall<TRequest, TResponse>(
            TRequest request,
            ClientInterceptorContext<TRequest, TResponse> context,
            BlockingUnaryCallContinuation<TRequest, TResponse> continuation
        ) => continuation(request, Tagged(request, context));

        public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
            TRequest request,
            ClientInterceptorContext<TRequest, TResponse> context,
            AsyncUnaryCallContinuation<TRequest, TResponse> continuation
        ) => continuation(request, Tagged(request, context));

        public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
            TRequest request,
            ClientInterceptorContext<TRequest, TResponse> context,
            AsyncServerStreamingCallContinuation<TRequest, TResponse> continuation
        ) => continuation(request, Tagged(request, context));

        private static ClientInterceptorContext<TRequest, TResponse> Tagged<TRequest, TResponse>(
            TRequest request,
            ClientInterceptorContext<TRequest, TResponse> context
        )
            where TRequest : class
            where TResponse : class
        {
            NameNewMission(request);
            if (IdOf(request) is not { Length: < OverlongIdLength } id)
                return context;
            return new(context.Method, context.Host, context.Options.WithHeaders(Tag(context.Options.Headers, id)));
        }
    }
}

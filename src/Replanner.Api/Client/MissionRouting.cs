using Grpc.Core;
using Grpc.Core.Interceptors;
using Replanner.V1;

namespace Replanner.Api.Client;

/// <summary>Sends each call's mission id as metadata, by which a proxy shards missions among daemons.</summary>
internal static class MissionRouting
{
    public const string Header = "replanner-mission-id";

    public static MissionService.MissionServiceClient Missions(this ChannelBase channel) =>
        new(channel.Intercept(new Tagger()));

    public static AsyncDuplexStreamingCall<LinkRequest, LinkResponse> Link(
        this ChannelBase channel,
        string missionId,
        CancellationToken cancellation
    ) => new VehicleService.VehicleServiceClient(channel).Link(Tag(null, missionId), cancellationToken: cancellation);

    private static Metadata Tag(Metadata? headers, string missionId) =>
        [.. headers ?? [], new(Header, Uri.EscapeDataString(missionId))];

    /// <summary>An id that the daemon picked would belong to another shard, so a new mission is named here; a retry keeps that name.</summary>
    private static string? IdOf(object request) =>
        request switch
        {
            CreateMissionRequest { Spec: { } spec } create => spec.Id =
                spec.Id.Length > 0 ? spec.Id : Fingerprint.MissionIdFor(create.RequestId),
            GetMissionRequest get => get.MissionId,
            WatchMissionRequest watch => watch.MissionId,
            ChangeMissionRequest change => change.MissionId,
            CancelMissionRequest cancel => cancel.MissionId,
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

        // An id that is far too long is the daemon's to refuse, by name.
        private static ClientInterceptorContext<TRequest, TResponse> Tagged<TRequest, TResponse>(
            TRequest request,
            ClientInterceptorContext<TRequest, TResponse> context
        )
            where TRequest : class
            where TResponse : class =>
            IdOf(request) is { Length: < 500 } id
                ? new(context.Method, context.Host, context.Options.WithHeaders(Tag(context.Options.Headers, id)))
                : context;
    }
}

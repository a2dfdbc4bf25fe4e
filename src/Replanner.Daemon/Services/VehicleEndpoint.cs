using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;
using Replanner.Daemon.Storage;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Daemon.Services;

/// <summary>Checks the hello on a vehicle's stream, and hands the stream to a <see cref="VehicleLink"/>.</summary>
internal sealed class VehicleEndpoint(MissionRegistry missions, HostServices services)
    : VehicleService.VehicleServiceBase
{
    private static readonly TimeSpan HelloPatience = TimeSpan.FromSeconds(60);

    public override async Task Link(
        IAsyncStreamReader<LinkRequest> requestStream,
        IServerStreamWriter<LinkResponse> responseStream,
        ServerCallContext context
    )
    {
        using var place = services.Streams.Take();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(
            context.CancellationToken,
            services.Stopping
        );
        ending.CancelAfter(HelloPatience);
        if (!await requestStream.MoveNext(ending.Token))
            return;
        ending.CancelAfter(Timeout.Infinite);

        var hello = requestStream.Current.Hello
            ?? throw new InvalidInputException("hello", "must be the first report on a stream");
        Caller.Of(context).RequireOwn(hello.MissionId, vehicle => vehicle == hello.VehicleId);
        var host = missions.Find(hello.MissionId);
        try
        {
            var index = IndexOf(hello, await host.RecordAsync());
            var sender = new CommandSender(host, index, responseStream, services);
            await new VehicleLink(host, index, hello, sender, services).RunAsync(requestStream, ending.Token);
        }
        catch (RpcException refusal) when (refusal.StatusCode != StatusCode.NotFound && host.Fault is { } fault)
        {
            throw Refusal.IsolatedLink(host.Id, fault);
        }
    }

    private static int IndexOf(Hello hello, MissionRecord record)
    {
        var index = record.State.Kind.VehicleIds.ToList().IndexOf(hello.VehicleId);
        if (index >= 0)
            return index;
        throw Refusal.Of(
            StatusCode.NotFound,
            $"hello.vehicleId: mission \"{hello.MissionId}\" has no vehicle {Fields.Quote(hello.VehicleId)}"
        );
    }
}

using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;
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
        var index = host.Record.State.Kind.VehicleIds.ToList().IndexOf(hello.VehicleId);
        if (index < 0)
        {
            throw Refusal.Of(
                StatusCode.NotFound,
                $"hello.vehicleId: mission \"{host.Id}\" has no vehicle {Fields.Quote(hello.VehicleId)}"
            );
        }

        await new VehicleLink(host, index, hello, requestStream, responseStream, services).RunAsync(ending.Token);
    }
}

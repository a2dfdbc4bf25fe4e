using System.Net;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Replanner.V1;

namespace Replanner.Load;

/// <summary>The least that a gRPC server can do on a link: answer each report at once.</summary>
internal sealed class Echo : VehicleService.VehicleServiceBase
{
    public static async Task ServeAsync(CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
                kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = HttpProtocols.Http2)
            );
        builder.Services.AddGrpc();
        await using var app = builder.Build();
        app.MapGrpcService<Echo>();
        await app.StartAsync(cancellation);
        Console.WriteLine($"listening on {app.Urls.First()}");
        await Task.Delay(TimeSpan.FromMinutes(10), cancellation);
    }

    public override async Task Link(
        IAsyncStreamReader<LinkRequest> requestStream,
        IServerStreamWriter<LinkResponse> responseStream,
        ServerCallContext context
    )
    {
        while (await requestStream.MoveNext())
        {
            await responseStream.WriteAsync(
                new LinkResponse
                {
                    Command = new Command
                    {
                        Id = 1,
                        GoTo = new GoTo { NodeId = "echo" },
                    },
                }
            );
        }
    }
}

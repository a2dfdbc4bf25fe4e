using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Replanner.Daemon.Storage;
using Replanner.Planning;

namespace Replanner.Daemon.Services;

/// <summary>Turns the faults that callers should hear of into statuses.</summary>
internal sealed class FaultInterceptor(IHostApplicationLifetime lifetime) : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    )
    {
        TResponse? response = null;
        await Translate(async () => response = await continuation(request, context));
        return response!;
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    ) => Translate(() => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation
    ) => Translate(() => continuation(requestStream, responseStream, context));

    private Task Translate(Func<Task> call) => Translate(call, lifetime.ApplicationStopping);

    public static async Task Translate(Func<Task> call, CancellationToken stopping)
    {
        try
        {
            await call();
        }
        catch (InvalidInputException fault)
        {
            throw Refusal.Of(StatusCode.InvalidArgument, fault.Message);
        }
        catch (JournalException fault)
        {
            throw Refusal.Of(fault.IsDamage ? StatusCode.DataLoss : StatusCode.Unavailable, fault.Message);
        }
        catch (OutOfMemoryException)
        {
            throw Refusal.Of(StatusCode.ResourceExhausted, "the daemon has too little memory for this call just now");
        }
        catch (BadHttpRequestException fault) when (fault.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw Refusal.TooLarge();
        }
        catch (Exception gone) when (gone is OperationCanceledException or IOException)
        {
            throw stopping.IsCancellationRequested
                ? Refusal.ShuttingDown()
                : Refusal.Of(StatusCode.Cancelled, "the call was cancelled");
        }
    }
}

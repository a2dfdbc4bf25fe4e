using Grpc.Core;
using Grpc.Core.Interceptors;

namespace Replanner.Api.Client;

/// <summary>
/// Repeats a unary call that the daemon refused for want of room. Such a call has changed nothing, so any may be
/// repeated. After <see cref="Patience"/>, or before the call's deadline, the daemon's refusal is let through.
/// </summary>
/// <param name="note">Is told why the call waits.</param>
/// <param name="time">The system's, unless given.</param>
internal sealed class BusyRetry(Action<string>? note, TimeProvider? time = null) : Interceptor
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        BlockingUnaryCallContinuation<TRequest, TResponse> continuation
    ) =>
        RepeatAsync(() => Task.FromResult(continuation(request, context)), context.Options, CancellationToken.None)
            .GetAwaiter()
            .GetResult();

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation
    )
    {
        // With no timer and no link to another token, this holds nothing that needs disposing of.
        var abandoned = new CancellationTokenSource();
        AsyncUnaryCall<TResponse>? latest = null;
        var response = RepeatAsync(Attempt, context.Options, abandoned.Token);
        return new(response, HeadersAsync(), () => latest!.GetStatus(), () => latest!.GetTrailers(), Abandon);

        Task<TResponse> Attempt()
        {
            latest = continuation(request, context);
            return latest.ResponseAsync;
        }

        async Task<Metadata> HeadersAsync()
        {
            await ((Task)response).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return await latest!.ResponseHeadersAsync.ConfigureAwait(false);
        }

        void Abandon()
        {
            abandoned.Cancel();
            latest?.Dispose();
        }
    }

    private async Task<T> RepeatAsync<T>(Func<Task<T>> attempt, CallOptions options, CancellationToken abandoned)
    {
        var backoff = new Backoff(note, time);
        while (true)
        {
            try
            {
                return await attempt().ConfigureAwait(false);
            }
            catch (RpcException refusal) when (Backoff.IsBusy(refusal) && MayWait(backoff, options.Deadline))
            {
                backoff.NoteBusy(refusal);
            }

            using var ending = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken, abandoned);
            await backoff.WaitAsync(ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (ending.IsCancellationRequested)
                throw new RpcException(new Status(StatusCode.Cancelled, "the call was cancelled"));
        }
    }

    private static bool MayWait(Backoff backoff, DateTime? deadline) =>
        backoff.Waited < Patience && (deadline is null || DateTime.UtcNow + backoff.Next < deadline);
}

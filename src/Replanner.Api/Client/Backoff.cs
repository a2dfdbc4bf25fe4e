using Grpc.Core;

namespace Replanner.Api.Client;

/// <summary>
/// The waits between attempts to reach a daemon: doubling, with jitter so that a fleet does not return all at once.
/// </summary>
internal sealed class Backoff
{
    private static readonly TimeSpan First = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(5);

    private TimeSpan _next = First;

    /// <summary>
    /// Whether a fault is transient: the link failed or the daemon cannot serve just now, as opposed to its refusing
    /// the call.
    /// </summary>
    public static bool IsPassing(Exception fault) =>
        fault
            is RpcException { StatusCode: StatusCode.Unavailable }
                or RpcException { Status.DebugException: IOException or HttpRequestException };

    public void Reset() => _next = First;

    public Task WaitAsync(CancellationToken cancellation)
    {
        var jitter = 0.5 + Random.Shared.NextDouble() / 2;
        var wait = _next * jitter;
        _next = _next * 2 < Longest ? _next * 2 : Longest;
        return Task.Delay(wait, cancellation);
    }

    /// <summary>Makes a call that is safe to repeat, and repeats it after passing faults.</summary>
    public static async Task<T> RetryAsync<T>(
        Func<AsyncUnaryCall<T>> call,
        int attempts,
        CancellationToken cancellation
    )
    {
        var backoff = new Backoff();
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await call();
            }
            catch (RpcException fault) when (IsPassing(fault) && attempt < attempts)
            {
                await backoff.WaitAsync(cancellation);
            }
        }
    }
}

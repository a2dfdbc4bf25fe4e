using Grpc.Core;

namespace Replanner.Api.Client;

/// <summary>
/// The waits between attempts to reach a daemon: doubling, with jitter so that a fleet does not return all at once.
/// </summary>
/// <param name="note">Is told why a daemon that is at one of its limits is waited for.</param>
/// <param name="time">The system's, unless given.</param>
internal sealed class Backoff(Action<string>? note = null, TimeProvider? time = null)
{
    /// <summary>gRPC's trailer for when to try again.</summary>
    public const string Pushback = "grpc-retry-pushback-ms";

    /// <summary>Its value for a call that can never pass.</summary>
    public const string Never = "-1";

    private static readonly TimeSpan First = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(5);

    // From gRPC itself and from an older daemon, a message that is too large is refused without that trailer,
    // so only the words tell it from a daemon that is busy.
    private static readonly string[] SignsOfTooLarge = ["message size", "--max-message-mb"];

    private string? _notedReason;

    /// <summary>The most that the next wait will take.</summary>
    public TimeSpan Next { get; private set; } = First;

    /// <summary>The sum of all waits.</summary>
    public TimeSpan Waited { get; private set; }

    /// <summary>Whether the link failed or the daemon is down, as opposed to its refusing the call.</summary>
    public static bool IsPassing(Exception fault) =>
        fault
            is RpcException { StatusCode: StatusCode.Unavailable }
                or RpcException { Status.DebugException: IOException or HttpRequestException };

    /// <summary>Whether the daemon did nothing because it is at a limit, and may have room later.</summary>
    public static bool IsBusy(RpcException fault) =>
        fault.StatusCode == StatusCode.ResourceExhausted
        && fault.Trailers.GetValue(Pushback) != Never
        && !SignsOfTooLarge.Any(fault.Status.Detail.Contains);

    public void Reset()
    {
        Next = First;
        _notedReason = null;
    }

    /// <summary>Says why the daemon is waited for, unless that has been said since it last answered.</summary>
    public void NoteBusy(RpcException refusal)
    {
        var reason = refusal.Status.Detail;
        if (reason != _notedReason)
            note?.Invoke($"waiting for the daemon: {UserText.Visible(reason)}");
        _notedReason = reason;
    }

    public Task WaitAsync(CancellationToken cancellation)
    {
        var jitter = 0.5 + Random.Shared.NextDouble() / 2;
        var wait = Next * jitter;
        Waited += wait;
        Next = Next * 2 < Longest ? Next * 2 : Longest;
        return Task.Delay(wait, time ?? TimeProvider.System, cancellation);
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

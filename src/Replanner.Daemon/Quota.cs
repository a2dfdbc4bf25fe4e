using Grpc.Core;

namespace Replanner.Daemon;

/// <summary>Something limited, of which shares are taken. A share is given back by disposing of it.</summary>
/// <param name="limit">How much there is.</param>
/// <param name="refusal">The message for a caller who asks for more than is left.</param>
internal sealed class Quota(long limit, string refusal)
{
    private long _used;

    /// <param name="amount">How much.</param>
    /// <param name="regardless">True for what was accepted earlier and must not be refused now.</param>
    public IDisposable Take(long amount = 1, bool regardless = false)
    {
        var share = new Share(this, amount);
        if (Interlocked.Add(ref _used, amount) <= limit || regardless)
            return share;
        share.Dispose();
        throw Refusal.Of(StatusCode.ResourceExhausted, refusal);
    }

    private sealed class Share(Quota quota, long amount) : IDisposable
    {
        private long _held = amount;

        public void Dispose()
        {
            // A second call finds nothing to give back.
            var held = Interlocked.Exchange(ref _held, 0);
            Interlocked.Add(ref quota._used, -held);
        }
    }
}

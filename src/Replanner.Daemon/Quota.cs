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
    public Share Take(long amount = 1, bool regardless = false)
    {
        if (regardless)
            return new Share(this, amount);
        return TryTake(amount) ?? throw Refusal.Of(StatusCode.ResourceExhausted, refusal);
    }

    /// <summary>Null if so much is not left.</summary>
    public Share? TryTake(long amount)
    {
        var share = new Share(this, amount);
        if (Volatile.Read(ref _used) <= limit)
            return share;
        share.Dispose();
        return null;
    }

    public sealed class Share : IDisposable
    {
        private readonly Quota _quota;
        private long _held;

        public Share(Quota quota, long amount)
        {
            _quota = quota;
            Resize(amount);
        }

        /// <summary>Regardless of the limit.</summary>
        public void Resize(long amount)
        {
            var held = Interlocked.Exchange(ref _held, amount);
            Interlocked.Add(ref _quota._used, amount - held);
        }

        public void Dispose() => Resize(0);
    }
}

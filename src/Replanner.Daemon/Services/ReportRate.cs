using Grpc.Core;

namespace Replanner.Daemon.Services;

/// <summary>A token bucket for the reports on one link.</summary>
internal sealed class ReportRate(int perSecond, TimeProvider time)
{
    // What a link that was down for a moment delivers at once.
    private const double BurstSeconds = 5;

    private double _owed;
    private long _last = time.GetTimestamp();

    public void Count()
    {
        var now = time.GetTimestamp();
        var drained = time.GetElapsedTime(_last, now).TotalSeconds * perSecond;
        _owed = Math.Max(0, _owed - drained) + 1;
        _last = now;
        if (_owed > perSecond * BurstSeconds)
        {
            throw Refusal.Of(
                StatusCode.ResourceExhausted,
                $"this link sends more than {perSecond} reports a second (--max-reports-per-second)"
            );
        }
    }
}

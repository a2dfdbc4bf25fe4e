using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>
/// Detects one sender's state messages that arrive out of order. An old heartbeat would look like a change of mode.
/// </summary>
internal sealed class FrameOrder
{
    // Sequence numbers wrap at 256 and restart at a reboot, so they are trusted only over a short time.
    private const double TrustedSeconds = 1.5;

    // By message id. Sequence numbers here are unwrapped: they count on past 255.
    private readonly Dictionary<int, (long Sequence, double At)> _latest = [];
    private long _newest;
    private double _newestAt = double.NegativeInfinity;

    public bool IsOvertaken(Frame frame, double now)
    {
        var sequence = Unwrap(frame.Sequence, now);
        var id = frame.MessageId;
        if (!IsStateMessage(id))
            return false;
        if (_latest.TryGetValue(id, out var latest) && sequence < latest.Sequence && now - latest.At < TrustedSeconds)
            return true;
        _latest[id] = (sequence, now);
        return false;
    }

    private static bool IsStateMessage(int id) =>
        id == Heartbeat.Wire.Id
        || id == GlobalPositionInt.Wire.Id
        || id == ExtendedSysState.Wire.Id
        || id == SysStatus.Wire.Id
        || id == BatteryStatus.Wire.Id;

    private long Unwrap(byte sequence, double now)
    {
        // After a pause every number counts as later; otherwise the nearer way round decides.
        var step = sequence - (int)(_newest & 0xFF);
        var unwrapped = _newest + (now - _newestAt > TrustedSeconds ? (byte)step : (sbyte)step);
        if (unwrapped >= _newest)
        {
            _newest = unwrapped;
            _newestAt = now;
        }
        return unwrapped;
    }
}

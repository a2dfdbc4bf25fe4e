using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>Tells one sender's state messages that were overtaken on the way. An old heartbeat would look like a change of mode.</summary>
internal sealed class FrameOrder
{
    // Sequence numbers wrap at 256 and restart at a reboot, so they are believed only over a short time.
    private const double BelievedSeconds = 1.5;

    private readonly Dictionary<int, (long Place, double At)> _latest = [];
    private long _newest;
    private double _newestAt = double.NegativeInfinity;

    public bool IsOvertaken(Frame frame, double now)
    {
        var step = frame.Sequence - (int)(_newest & 0xFF);
        var place = _newest + (now - _newestAt > BelievedSeconds ? (byte)step : (sbyte)step);
        if (place >= _newest)
            (_newest, _newestAt) = (place, now);

        var id = frame.MessageId;
        if (
            id != Heartbeat.Wire.Id
            && id != GlobalPositionInt.Wire.Id
            && id != ExtendedSysState.Wire.Id
            && id != SysStatus.Wire.Id
            && id != BatteryStatus.Wire.Id
        )
        {
            return false;
        }

        if (_latest.TryGetValue(id, out var latest) && place < latest.Place && now - latest.At < BelievedSeconds)
            return true;
        _latest[id] = (place, now);
        return false;
    }
}

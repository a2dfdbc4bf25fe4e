using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>
/// Asks for telemetry: at first, after a reboot, and whenever positions stop. Some autopilots send nothing until asked.
/// </summary>
internal sealed class StreamRequests(MavlinkEndpoint endpoint)
{
    private const double RepeatAfterSeconds = 5;
    private const ushort AllStreamsHertz = 4;

    // An acknowledgement may be a repeat of the one before, so a battery that stays silent is asked for again, but not
    // for ever.
    private const int RoundsForBattery = 4;

    // Heartbeats come faster than usual so that a pilot's takeover is seen sooner. PX4 refuses that.
    private static readonly (int Id, double Hertz)[] Wanted =
    [
        (GlobalPositionInt.Wire.Id, 5),
        (SysStatus.Wire.Id, 1),
        (BatteryStatus.Wire.Id, 1),
        (Heartbeat.Wire.Id, 4),
        (ExtendedSysState.Wire.Id, 2),
        (HomePosition.Wire.Id, 0.5),
        (WindCov.Wire.Id, 1),
        (WindDirection.Wire.Id, 1),
    ];

    private CommandRequest? _lastRequest;
    private double _lastRequestAt;

    // The index in Wanted of the next message to ask for.
    private int _next;
    private int _batteryRounds;
    private int _reboots;

    public void Step()
    {
        var vehicle = endpoint.Vehicle;
        if (!vehicle.HasFreshHeartbeat || _lastRequest?.Result == CommandResult.Pending)
            return;
        var hasFirstRequestFailed = _next == 1 && _lastRequest is { Result: not CommandResult.Accepted };
        if (hasFirstRequestFailed)
            RequestAllStreams();

        if (_next < Wanted.Length)
        {
            var (id, hertz) = Wanted[_next];
            _lastRequest = endpoint.Commands.Send(CommandRequest.SetRate(id, hertz));
            _lastRequestAt = endpoint.Now;
            _next++;
        }
        else if (vehicle.Reboots != _reboots)
        {
            _next = 0;
            _batteryRounds = 0;
            _reboots = vehicle.Reboots;
        }
        else if (endpoint.Now - _lastRequestAt > RepeatAfterSeconds)
        {
            StartAgainIfMissing(vehicle);
        }
    }

    /// <summary>Old firmware knows only this older request, for all streams at once.</summary>
    private void RequestAllStreams()
    {
        var (system, component) = endpoint.Vehicle.Address!.Value;
        endpoint.Send(new RequestDataStream(AllStreamsHertz, system, component, ReqStreamId: 0, StartStop: 1));
    }

    private void StartAgainIfMissing(Telemetry vehicle)
    {
        if (!vehicle.HasFreshPosition)
        {
            _next = 0;
        }
        else if (!vehicle.Battery.IsReported(endpoint.Now))
        {
            _batteryRounds++;
            if (_batteryRounds < RoundsForBattery)
                _next = 0;
        }
    }
}

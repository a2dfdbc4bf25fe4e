using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>Asks for telemetry: at first, after a reboot, and whenever positions stop. Some autopilots send nothing until asked.</summary>
internal sealed class StreamRequests(Station station)
{
    private const double AgainSeconds = 5;

    // An acknowledgement may be a repeat of the one before, so a battery that stays silent is asked for again, but not for ever.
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

    private Request? _asked;
    private int _next;
    private int _rounds;
    private int _reboots;
    private double _endedAt;

    public void Step()
    {
        var vehicle = station.Vehicle;
        if (!vehicle.IsHeard || _asked?.Answer == Answer.Awaited)
            return;
        if (_asked is { Answer: not Answer.Accepted } && _next == 1)
        {
            // Old firmware knows only this older request, for all streams at once.
            station.Send(
                new RequestDataStream(
                    4,
                    vehicle.Address!.Value.System,
                    vehicle.Address.Value.Component,
                    ReqStreamId: 0,
                    StartStop: 1
                )
            );
        }
        if (_next < Wanted.Length)
        {
            (_asked, _endedAt) = (
                station.Commands.Send(Request.SetRate(Wanted[_next].Id, Wanted[_next].Hertz)),
                station.Now
            );
            _next++;
        }
        else if (vehicle.Reboots != _reboots)
        {
            (_next, _rounds, _reboots) = (0, 0, vehicle.Reboots);
        }
        else if (
            station.Now - _endedAt > AgainSeconds
            && (!vehicle.HasFreshPosition || (!vehicle.Battery.IsReported(station.Now) && ++_rounds < RoundsForBattery))
        )
        {
            _next = 0;
        }
    }
}

using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Tests.Support;

internal static class FlightLog
{
    private const int ClimbStartsAt = 30;
    private const int CruiseStartsAt = 40;
    private const int EndsAt = 330;
    private const int CruiseMps = 10;
    private const int Volts = 20;
    private const double CapacityWh = 50;

    /// <summary>
    /// A telemetry log: half a minute's hover at 400 W, a climb at 580 W, and east at 10 m/s and 500 W until a 50 Wh
    /// battery is nearly empty.
    /// </summary>
    public static byte[] Eastward()
    {
        var writer = new FrameWriter(1);
        var field = new Field();
        var bytes = new List<byte>();
        var usedWh = 0.0;
        for (var second = 0; second < EndsAt; second++)
        {
            var phase = PhaseAt(second);
            usedWh += phase.Watts / 3600.0;
            var battery = new SysStatus
            {
                VoltageBattery = 1000 * Volts,
                CurrentBattery = (short)(100 * phase.Watts / Volts),
                BatteryRemaining = (sbyte)(100 - 100 / CapacityWh * usedWh),
            };
            var place = field.At(CruiseMps * Math.Max(0, second - CruiseStartsAt), 0);
            var position = new GlobalPositionInt(
                (uint)second * 1000,
                (int)(place.LatitudeDeg * 1e7),
                (int)(place.LongitudeDeg * 1e7),
                Alt: 530_000,
                RelativeAlt: 30_000,
                Vx: 0,
                Vy: (short)(100 * phase.EastMps),
                Vz: (short)(-100 * phase.UpMps),
                Hdg: 0
            );

            // Each frame follows its time, in microseconds and big-endian.
            var stamp = BitConverter.GetBytes(second * 1_000_000L).Reverse().ToArray();
            bytes.AddRange([.. stamp, .. writer.Write(new Heartbeat(5, 2, 3, 128, 4, 3))]);
            bytes.AddRange([.. stamp, .. writer.Write(battery)]);
            bytes.AddRange([.. stamp, .. writer.Write(position)]);
        }
        return [.. bytes];
    }

    private static Phase PhaseAt(int second) =>
        second switch
        {
            < ClimbStartsAt => new Phase(Watts: 400),
            < CruiseStartsAt => new Phase(Watts: 580, UpMps: 2),
            _ => new Phase(Watts: 500, EastMps: CruiseMps),
        };

    private sealed record Phase(int Watts, int EastMps = 0, int UpMps = 0);
}

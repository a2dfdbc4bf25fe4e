using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Tests.Support;

internal static class FlightLog
{
    /// <summary>A telemetry log: half a minute's hover at 400 W, a climb at 580 W, and east at 10 m/s and 500 W until a 50 Wh battery is nearly empty.</summary>
    public static byte[] Eastward()
    {
        var (writer, bytes, field, used) = (new FrameWriter(1), new List<byte>(), new Field(), 0.0);
        for (var second = 0; second < 330; second++)
        {
            var (watts, east, up) =
                second < 30 ? (400, 0, 0)
                : second < 40 ? (580, 0, 200)
                : (500, 1000, 0);
            var place = field.At(10 * Math.Max(0, second - 40), 0);
            var stamp = BitConverter.GetBytes(second * 1_000_000L).Reverse().ToArray();
            used += watts / 3600.0;
            bytes.AddRange([.. stamp, .. writer.Write(new Heartbeat(5, 2, 3, 128, 4, 3))]);
            bytes.AddRange([
                .. stamp,
                .. writer.Write(
                    new SysStatus
                    {
                        VoltageBattery = 20_000,
                        CurrentBattery = (short)(5 * watts),
                        BatteryRemaining = (sbyte)(100 - 2 * used),
                    }
                ),
            ]);
            bytes.AddRange([
                .. stamp,
                .. writer.Write(
                    new GlobalPositionInt(
                        (uint)second * 1000,
                        (int)(place.LatitudeDeg * 1e7),
                        (int)(place.LongitudeDeg * 1e7),
                        530_000,
                        30_000,
                        0,
                        (short)east,
                        (short)-up,
                        0
                    )
                ),
            ]);
        }
        return [.. bytes];
    }
}

using BenchmarkDotNet.Attributes;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Benchmarks;

/// <summary>The time for one frame of a typical mix, beside that of merely adding up its bytes.</summary>
[MemoryDiagnoser]
public class MavlinkBenchmarks
{
    private const int Rounds = 250;
    private const int FramesPerRound = 4;
    private const int Frames = FramesPerRound * Rounds;

    private readonly FrameReader _reader = new();
    private readonly byte[] _stream = [.. Enumerable.Range(0, Rounds).SelectMany(Round)];

    [Benchmark(Baseline = true, OperationsPerInvoke = Frames)]
    public int AddUpBytes()
    {
        var sum = 0;
        foreach (var next in _stream)
            sum += next;
        return sum;
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    public int Decode()
    {
        var sum = 0;
        _stream.CopyTo(_reader.Space());
        _reader.Advance(_stream.Length);
        while (_reader.TryRead(out var frame))
        {
            if (frame.Is(out GlobalPositionInt position))
                sum += position.Alt;
            else if (frame.Is(out SysStatus status))
                sum += status.BatteryRemaining;
            else if (frame.Is(out BatteryStatus battery))
                sum += battery.BatteryRemaining;
            else if (frame.Is(out Heartbeat heartbeat))
                sum += heartbeat.Type;
        }
        return sum;
    }

    private static byte[] Round(int number)
    {
        var writer = new FrameWriter(1);
        var asV2 = number % 2 == 0;
        return
        [
            .. writer.Write(
                new GlobalPositionInt((uint)number, 470_000_000, 80_000_000, 614_000, 30_000, 700, 700, 0, 4500),
                asV2
            ),
            .. writer.Write(new SysStatus { VoltageBattery = 16_000, BatteryRemaining = 80 }, asV2),
            .. writer.Write(new BatteryStatus { BatteryRemaining = 80 }, asV2),
            .. writer.Write(new Heartbeat(4, 2, 3, 129, 4, 3), asV2),
        ];
    }
}

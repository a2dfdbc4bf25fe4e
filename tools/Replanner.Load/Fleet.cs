using System.Collections.Concurrent;
using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.V1;

namespace Replanner.Load;

/// <summary>Many vehicles, each on a connection of its own and to a fixed timetable.</summary>
internal sealed class Fleet(int vehicles, TimeSpan duration)
{
    private const int SamplesPerHop = 50;
    private const int Reports = 10;
    private static readonly TimeSpan SampleInterval = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentQueue<double> _waits = [];
    private long _samples;

    public async Task RunAsync(TextWriter output, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        using var daemon = await Server.DaemonAsync(folder);
        var pilots = new List<Pilot>();
        for (var i = 0; i < vehicles; i++)
        {
            pilots.Add(
                await Pilot.StartAsync(DaemonAddress.Connect(daemon.Address), Grid.Mission($"m{i}", i), cancellation)
            );
        }

        var (clock, busyBefore) = (Stopwatch.StartNew(), daemon.ProcessorTime);
        var flying = Task.WhenAll(
            pilots.Select(
                (pilot, i) => FlyAsync(pilot, SampleInterval * SamplesPerHop * i / vehicles, clock, cancellation)
            )
        );
        var table = new Table(">minute", ">resident MB", ">p99 ms");
        for (
            var (report, counted) = (1, 0);
            report <= Reports && !flying.IsFaulted;
            (report, counted) = (report + 1, _waits.Count)
        )
        {
            await Task.WhenAny(flying, Task.Delay(Until(duration * report / Reports, clock), cancellation));
            table.Add(
                $"{clock.Elapsed.TotalMinutes:0.0}",
                $"{daemon.ResidentMegabytes}",
                $"{_waits.Skip(counted).Percentile(99):0.0}"
            );
        }
        await flying;
        table.Print(output);
        output.WriteLine(
            $"{vehicles} vehicles, {_samples / clock.Elapsed.TotalSeconds:0} samples a second, daemon at {(daemon.ProcessorTime - busyBefore) / clock.Elapsed:P0} of a core"
        );
        output.WriteLine(
            $"{_waits.Count} completions: median {_waits.Median():0.0} ms, p99 {_waits.Percentile(99):0.0} ms, longest {_waits.Max():0} ms"
        );

        using var channel = DaemonAddress.Connect(daemon.Address);
        var (missions, wrong) = (new MissionService.MissionServiceClient(channel), 0);
        foreach (var (i, pilot) in pilots.Index())
        {
            var vehicle = (
                await missions.GetMissionAsync(new() { MissionId = $"m{i}" }, cancellationToken: cancellation)
            )
                .Mission
                .Status
                .Vehicles[0];
            wrong += vehicle.Hops == pilot.Hops && vehicle.Command.Equals(pilot.Command) ? 0 : 1;
        }
        output.WriteLine(
            wrong == 0
                ? "every mission has its vehicle's hops and command"
                : throw new IOException($"{wrong} missions disagree with their vehicles")
        );
    }

    private static TimeSpan Until(TimeSpan moment, Stopwatch clock) =>
        TimeSpan.FromTicks(Math.Max(0, (moment - clock.Elapsed).Ticks));

    private async Task FlyAsync(Pilot pilot, TimeSpan offset, Stopwatch clock, CancellationToken cancellation)
    {
        for (
            var tick = -(int)(offset / SampleInterval);
            offset + SampleInterval * tick < duration && pilot.Command.Finish is null;
            tick++
        )
        {
            await Task.Delay(Until(offset + SampleInterval * tick, clock), cancellation);
            await pilot.SampleAsync();
            Interlocked.Increment(ref _samples);
            if (tick % SamplesPerHop == 0)
                _waits.Enqueue((await pilot.CompleteAsync()).Microseconds / 1000);
        }
    }
}

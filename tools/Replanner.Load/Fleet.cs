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
    private const int ProgressRows = 10;
    private static readonly TimeSpan SampleInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Milliseconds from each completion to the next command.</summary>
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

        // The vehicles' hops are spread evenly over the time that one takes.
        var clock = Stopwatch.StartNew();
        var busyBefore = daemon.ProcessorTime;
        var flying = Task.WhenAll(
            pilots.Select(
                (pilot, i) => FlyAsync(pilot, SampleInterval * SamplesPerHop * i / vehicles, clock, cancellation)
            )
        );
        var progress = await WatchAsync(flying, daemon, clock, cancellation);
        await flying;
        progress.Print(output);
        output.WriteLine(
            $"{vehicles} vehicles, {_samples / clock.Elapsed.TotalSeconds:0} samples a second, "
                + $"daemon at {(daemon.ProcessorTime - busyBefore) / clock.Elapsed:P0} of a core"
        );
        output.WriteLine(
            $"{_waits.Count} completions: median {_waits.Median():0.0} ms, "
                + $"p99 {_waits.Percentile(99):0.0} ms, longest {_waits.Max():0} ms"
        );

        await CheckMissionsAsync(daemon, pilots, cancellation);
        output.WriteLine("every mission has its vehicle's hops and command");
    }

    private static async Task CheckMissionsAsync(Server daemon, List<Pilot> pilots, CancellationToken cancellation)
    {
        using var channel = DaemonAddress.Connect(daemon.Address);
        var missions = new MissionService.MissionServiceClient(channel);
        var wrong = 0;
        foreach (var (i, pilot) in pilots.Index())
        {
            var response = await missions.GetMissionAsync(
                new() { MissionId = $"m{i}" },
                cancellationToken: cancellation
            );
            var vehicle = response.Mission.Status.Vehicles[0];
            if (vehicle.Hops != pilot.Hops || !vehicle.Command.Equals(pilot.Command))
                wrong++;
        }
        if (wrong > 0)
            throw new IOException($"{wrong} missions disagree with their vehicles");
    }

    private static TimeSpan Until(TimeSpan moment, Stopwatch clock) =>
        TimeSpan.FromTicks(Math.Max(0, (moment - clock.Elapsed).Ticks));

    /// <summary>The daemon's memory at even intervals, with the waits since the row before.</summary>
    private async Task<Table> WatchAsync(Task flying, Server daemon, Stopwatch clock, CancellationToken cancellation)
    {
        var table = new Table(">minute", ">resident MB", ">p99 ms");
        var counted = 0;
        for (var row = 1; row <= ProgressRows && !flying.IsFaulted; row++)
        {
            await Task.WhenAny(flying, Task.Delay(Until(duration * row / ProgressRows, clock), cancellation));
            table.Add(
                $"{clock.Elapsed.TotalMinutes:0.0}",
                $"{daemon.ResidentMegabytes}",
                $"{_waits.Skip(counted).Percentile(99):0.0}"
            );
            counted = _waits.Count;
        }
        return table;
    }

    /// <summary>Sends a sample at every tick. Tick 0 is at the offset, and has the first hop.</summary>
    private async Task FlyAsync(Pilot pilot, TimeSpan offset, Stopwatch clock, CancellationToken cancellation)
    {
        var firstTick = -(int)(offset / SampleInterval);
        for (var tick = firstTick; pilot.Command.Finish is null; tick++)
        {
            var due = offset + SampleInterval * tick;
            if (due >= duration)
                return;
            await Task.Delay(Until(due, clock), cancellation);
            await pilot.SampleAsync();
            Interlocked.Increment(ref _samples);
            if (tick % SamplesPerHop == 0)
                _waits.Enqueue((await pilot.CompleteAsync()).Microseconds / 1000);
        }
    }
}

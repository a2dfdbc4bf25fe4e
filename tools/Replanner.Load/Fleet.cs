using System.Collections.Concurrent;
using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.V1;

namespace Replanner.Load;

/// <summary>Many vehicles, each on a connection of its own and to a fixed timetable.</summary>
internal sealed class Fleet(int vehicles, TimeSpan duration, CappedDaemon settings)
{
    private const int SamplesPerHop = 50;
    private const int FewestRows = 10;
    private const int SettledMinute = 5;
    private static readonly TimeSpan SampleInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Milliseconds from each completion to the next command.</summary>
    private readonly ConcurrentQueue<double> _waits = [];

    /// <summary>The daemon's resident megabytes at each whole minute that has a row.</summary>
    private readonly Dictionary<int, long> _resident = [];
    private long _samples;
    private int _landed;

    /// <returns>The exit code.</returns>
    public async Task<int> RunAsync(TextWriter output, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        using var daemon = await Server.CappedDaemonAsync(folder, settings);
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

        PrintGrowth(output);
        if (_landed > 0)
            throw new IOException($"{_landed} missions ended before the run did, which lightened the load");

        await CheckMissionsAsync(daemon, pilots, cancellation);
        output.WriteLine("every mission is still in flight, with its vehicle's hops and command");
        return 0;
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

    private void PrintGrowth(TextWriter output)
    {
        var lastMinute = (int)duration.TotalMinutes;
        if (lastMinute <= SettledMinute || !_resident.TryGetValue(SettledMinute, out var settled))
            return;
        var last = _resident[lastMinute];
        output.WriteLine(
            $"resident: {settled} MB at minute {SettledMinute} and {last} MB at minute {lastMinute}, "
                + $"{100.0 * last / settled - 100:+0.0;-0.0} %"
        );
    }

    /// <summary>The daemon's memory at least once a minute, with the waits since the row before.</summary>
    private async Task<Table> WatchAsync(Task flying, Server daemon, Stopwatch clock, CancellationToken cancellation)
    {
        var table = new Table(">minute", ">flying", ">resident MB", ">p99 ms");
        var rowsPerMinute = (int)Math.Ceiling(FewestRows / duration.TotalMinutes);
        var counted = 0;
        for (var row = 1; row <= duration.TotalMinutes * rowsPerMinute && !flying.IsFaulted; row++)
        {
            var due = TimeSpan.FromMinutes(row) / rowsPerMinute;
            await Task.WhenAny(flying, Task.Delay(clock.Until(due), cancellation));
            var resident = daemon.ResidentMegabytes;
            if (row % rowsPerMinute == 0)
                _resident[row / rowsPerMinute] = resident;
            table.Add(
                $"{clock.Elapsed.TotalMinutes:0.0}",
                $"{vehicles - _landed}",
                $"{resident}",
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
            await Task.Delay(clock.Until(due), cancellation);
            await pilot.SampleAsync();
            Interlocked.Increment(ref _samples);
            if (tick % SamplesPerHop == 0)
                _waits.Enqueue((await pilot.CompleteAsync()).Microseconds / 1000);
        }
        Interlocked.Increment(ref _landed);
    }
}

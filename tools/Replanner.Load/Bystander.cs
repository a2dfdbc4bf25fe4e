using System.Collections.Concurrent;
using System.Diagnostics;
using Grpc.Net.Client;
using MathNet.Numerics.Statistics;
using Replanner.Api.Client;
using Replanner.Cli.Output;

namespace Replanner.Load;

/// <summary>
/// How long ordinary missions wait for their commands, first on an idle daemon and then while extreme ones arrive.
/// </summary>
internal sealed class Bystander(int seed, TimeSpan duration, CappedDaemon settings)
{
    private const int Vehicles = 10;
    private const double AllowedMilliseconds = 50;
    private static readonly TimeSpan HopInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(10);

    private int _missions;

    /// <returns>The exit code: 0 if the 99th percentile was within its allowance, and no call failed.</returns>
    public async Task<int> RunAsync(TextWriter output, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        using var daemon = await Server.CappedDaemonAsync(folder, settings);
        using var channel = DaemonAddress.Connect(daemon.Address);

        // They are all created now, since the extreme ones may leave no room.
        var spare = new ConcurrentQueue<Pilot>();
        var hops = Vehicles * (WarmUp + 2 * duration) / HopInterval;
        while (spare.Count < 3 * Vehicles + hops / Grid.FewestHops)
            spare.Enqueue(await StartAsync(channel, cancellation));

        await FlyAsync(spare, WarmUp, cancellation);
        var idle = await FlyAsync(spare, duration / 2, cancellation);
        using var sender = ExtremeCalls.StartProcess(daemon.Address, seed, duration);
        var busy = await FlyAsync(spare, duration, cancellation);
        var calls = await sender.StandardOutput.ReadToEndAsync(cancellation);
        await sender.WaitForExitAsync(cancellation);

        var table = new Table("report to command, ms", ">completions", ">median", ">p99", ">longest");
        AddRow(table, "on the idle daemon", idle);
        AddRow(table, "while extreme missions arrive", busy);
        table.Print(output);
        await output.WriteAsync(calls);
        output.WriteLine(
            $"at most {daemon.PeakMegabytes:0} MB resident, with the heap capped at {settings.HeapMegabytes}"
        );
        return busy.Percentile(99) < AllowedMilliseconds && sender.ExitCode == 0 ? 0 : 1;
    }

    private static void AddRow(Table table, string name, double[] waits) =>
        table.Add(name, $"{waits.Length}", $"{waits.Median():0.0}", $"{waits.Percentile(99):0.0}", $"{waits.Max():0}");

    /// <summary>The milliseconds that each completion waited.</summary>
    private static async Task<double[]> FlyAsync(
        ConcurrentQueue<Pilot> spare,
        TimeSpan time,
        CancellationToken cancellation
    )
    {
        var waits = new ConcurrentQueue<double>();
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Vehicles).Select(KeepFlyingAsync));
        return [.. waits];

        async Task KeepFlyingAsync(int vehicle)
        {
            Pilot? pilot = null;
            for (var due = HopInterval * vehicle / Vehicles; due < time; due += HopInterval)
            {
                if (pilot is not { Command.Finish: null } && !spare.TryDequeue(out pilot))
                    throw new IOException("the ordinary missions have run out");
                await Task.Delay(clock.Until(due), cancellation);
                waits.Enqueue((await pilot.CompleteAsync()).Microseconds / 1000);
            }
            if (pilot is { Command.Finish: null })
                spare.Enqueue(pilot);
        }
    }

    private Task<Pilot> StartAsync(GrpcChannel channel, CancellationToken cancellation)
    {
        _missions++;
        return Pilot.StartAsync(channel, Grid.Mission($"m{_missions}", _missions), cancellation);
    }
}

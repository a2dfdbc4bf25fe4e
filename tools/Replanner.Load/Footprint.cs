using System.Diagnostics;
using Replanner.Api.Client;
using Replanner.V1;

namespace Replanner.Load;

internal static class Footprint
{
    private const int Starts = 15,
        Flights = 5;

    public static async Task RunAsync(FileInfo native, TextWriter output, CancellationToken cancellation)
    {
        output.WriteLine($"on disk: {native.Directory!.GetFiles().Sum(file => file.Length) / 1e6:F1} MB");
        foreach (var (name, program) in new[] { ("native", native.FullName), ("runtime", "replanner") })
        {
            var (ready, idle, flying) = (new List<double>(), 0.0, 0.0);
            for (var round = 0; round < Starts; round++)
            {
                using var folder = new ScratchFolder();
                var clock = Stopwatch.StartNew();
                using var daemon = await Server.DaemonAsync(folder, program);
                ready.Add(clock.Elapsed.TotalMilliseconds);
                idle = Math.Max(idle, daemon.PeakMegabytes);
                if (round >= Flights)
                    continue;

                using var channel = DaemonAddress.Connect(daemon.Address);
                using var pilot = await Pilot.StartAsync(
                    channel,
                    new MissionSpec(Grid.Mission("m", round)) { Planner = "lookahead" },
                    cancellation
                );
                while (pilot.Command.Finish is null)
                    await pilot.CompleteAsync();
                flying = Math.Max(flying, daemon.PeakMegabytes);
            }
            output.WriteLine(
                $"{name}: ready in a median of {ready.Order().ElementAt(Starts / 2):F0} ms, at most {ready.Max():F0}; resident at most {idle:F1} MB idle and {flying:F1} MB in flight"
            );
        }
    }
}

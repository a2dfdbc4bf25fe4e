using System.Diagnostics;
using Replanner.Api.Client;
using Replanner.V1;

namespace Replanner.Load;

internal static class Footprint
{
    private const int Starts = 15;

    /// <summary>So many of the starts go on to fly a mission.</summary>
    private const int Flights = 5;

    public static async Task RunAsync(FileInfo native, TextWriter output, CancellationToken cancellation)
    {
        output.WriteLine($"on disk: {native.Directory!.GetFiles().Sum(file => file.Length) / 1e6:F1} MB");
        foreach (var (name, program) in new[] { ("native", native.FullName), ("runtime", "replanner") })
        {
            var readyMilliseconds = new List<double>();
            var idleMegabytes = 0.0;
            var flyingMegabytes = 0.0;
            for (var round = 0; round < Starts; round++)
            {
                using var folder = new ScratchFolder();
                var clock = Stopwatch.StartNew();
                using var daemon = await Server.DaemonAsync(folder, program);
                readyMilliseconds.Add(clock.Elapsed.TotalMilliseconds);
                idleMegabytes = Math.Max(idleMegabytes, daemon.PeakMegabytes);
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
                flyingMegabytes = Math.Max(flyingMegabytes, daemon.PeakMegabytes);
            }
            var median = readyMilliseconds.Order().ElementAt(Starts / 2);
            output.WriteLine(
                $"{name}: ready in a median of {median:F0} ms, at most {readyMilliseconds.Max():F0}; "
                    + $"resident at most {idleMegabytes:F1} MB idle and {flyingMegabytes:F1} MB in flight"
            );
        }
    }
}

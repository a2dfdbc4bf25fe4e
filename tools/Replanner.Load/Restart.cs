using System.Diagnostics;
using Grpc.Core;
using Replanner.Api.Client;
using Replanner.V1;

namespace Replanner.Load;

internal static class Restart
{
    private const int Missions = 1000;
    private const int CompletionsEach = 500;
    private const int Restarts = 5;

    public static async Task RunAsync(TextWriter output, CancellationToken cancellation)
    {
        using var full = new ScratchFolder();
        using var empty = new ScratchFolder();
        await FillAsync(full, output, cancellation);
        for (var round = 0; round < Restarts; round++)
        {
            var clock = Stopwatch.StartNew();
            using (await Server.DaemonAsync(empty))
                output.Write($"with an empty journal ready in {clock.ElapsedMilliseconds} ms; ");
            await TimeFirstCommandAsync(full, $"m{Missions - 1 - round}", output, cancellation);
        }
    }

    /// <summary>Flies every mission most of its way, and kills the daemon.</summary>
    private static async Task FillAsync(ScratchFolder folder, TextWriter output, CancellationToken cancellation)
    {
        using var daemon = await Server.DaemonAsync(folder);
        using var channel = DaemonAddress.Connect(daemon.Address);
        await Parallel.ForAsync(
            0,
            Missions,
            new ParallelOptions { MaxDegreeOfParallelism = 50, CancellationToken = cancellation },
            async (i, _) =>
            {
                using var pilot = await Pilot.StartAsync(channel, Grid.Mission($"m{i}", i), cancellation);
                for (var done = 0; done < CompletionsEach && pilot.Command.Finish is null; done++)
                    await pilot.CompleteAsync();
            }
        );

        var client = new MissionService.MissionServiceClient(channel);
        var stored = (await client.ListMissionsAsync(new(), cancellationToken: cancellation)).Missions;
        var inFlight = stored.Count(mission => mission.Phase == MissionPhase.Running);
        var events = stored.Sum(mission => (long)mission.LastSequence);
        var bytes = Directory.GetFiles(folder.Path).Sum(file => new FileInfo(file).Length);
        output.WriteLine(
            $"{stored.Count} missions, {inFlight} of them in flight, "
                + $"{events} events, {bytes >> 20} MB; the daemon is killed before each start"
        );
    }

    private static async Task TimeFirstCommandAsync(
        ScratchFolder folder,
        string missionId,
        TextWriter output,
        CancellationToken cancellation
    )
    {
        var clock = Stopwatch.StartNew();
        using var daemon = await Server.DaemonAsync(folder);
        var ready = clock.ElapsedMilliseconds;
        using var channel = DaemonAddress.Connect(daemon.Address);
        using var link = new VehicleService.VehicleServiceClient(channel).Link(cancellationToken: cancellation);
        var hello = new Hello { MissionId = missionId, VehicleId = "v1" };
        await link.RequestStream.WriteAsync(new() { Hello = hello }, cancellation);
        await link.ResponseStream.MoveNext();
        output.WriteLine(
            $"with this one in {ready} ms, and a vehicle has its command at {clock.ElapsedMilliseconds} ms"
        );
    }
}

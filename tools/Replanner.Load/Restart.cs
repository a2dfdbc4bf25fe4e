using System.Diagnostics;
using Grpc.Core;
using Replanner.Api.Client;
using Replanner.V1;

namespace Replanner.Load;

internal static class Restart
{
    private const int Missions = 1000;
    private const int CompletionsEach = 500;

    public static async Task RunAsync(TextWriter output, CancellationToken cancellation)
    {
        using ScratchFolder folder = new(),
            empty = new();
        using (var daemon = await Server.DaemonAsync(folder))
        {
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
            var stored = (
                await new MissionService.MissionServiceClient(channel).ListMissionsAsync(
                    new(),
                    cancellationToken: cancellation
                )
            ).Missions;
            var bytes = Directory.GetFiles(folder.Path).Sum(file => new FileInfo(file).Length);
            output.WriteLine(
                $"{stored.Count} missions, {stored.Count(mission => mission.Phase == MissionPhase.Running)} of them in flight, "
                    + $"{stored.Sum(mission => (long)mission.LastSequence)} events, {bytes >> 20} MB; the daemon is killed before each start"
            );
        }

        for (var round = 0; round < 5; round++)
        {
            var clock = Stopwatch.StartNew();
            using (await Server.DaemonAsync(empty))
                output.Write($"with an empty journal ready in {clock.ElapsedMilliseconds} ms; ");
            clock.Restart();
            using var daemon = await Server.DaemonAsync(folder);
            var ready = clock.ElapsedMilliseconds;
            using var channel = DaemonAddress.Connect(daemon.Address);
            using var link = new VehicleService.VehicleServiceClient(channel).Link(cancellationToken: cancellation);
            await link.RequestStream.WriteAsync(
                new()
                {
                    Hello = new() { MissionId = $"m{Missions - 1 - round}", VehicleId = "v1" },
                },
                cancellation
            );
            await link.ResponseStream.MoveNext();
            output.WriteLine(
                $"with this one in {ready} ms, and a vehicle has its command at {clock.ElapsedMilliseconds} ms"
            );
        }
    }
}

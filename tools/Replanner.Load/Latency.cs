using System.Diagnostics;
using Grpc.Core;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Sqlite;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.Daemon.Storage;
using Replanner.V1;

namespace Replanner.Load;

/// <summary>
/// Measured two ways. Taken in turn, all three find the disk and the threads equally idle. In tight loops the baselines never
/// wait for a thread to wake, while the daemon's client does after every commit, so that is the harder comparison.
/// </summary>
internal static class Latency
{
    private const int WarmUpFlights = 15;
    private const int Flights = 30;
    private const int BlockLength = 500;

    public static async Task RunAsync(TextWriter output, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        using Server daemon = await Server.DaemonAsync(folder),
            echoServer = await Server.StartAsync("Replanner.Load", "echo");
        using Grpc.Net.Client.GrpcChannel channel = DaemonAddress.Connect(daemon.Address),
            echoChannel = DaemonAddress.Connect(echoServer.Address);
        using var echo = new VehicleService.VehicleServiceClient(echoChannel).Link(cancellationToken: cancellation);
        using var database = Schema.Connect(Path.Combine(folder.Path, "baseline.db"), SqliteOpenMode.ReadWriteCreate);
        database.Run("PRAGMA journal_mode = WAL");
        database.Run("PRAGMA synchronous = FULL; CREATE TABLE rows (body BLOB)");
        using var insert = new SqliteCommand("INSERT INTO rows VALUES (randomblob(100))", database);

        Task Commit() => Task.FromResult(insert.ExecuteNonQuery());
        async Task Echo()
        {
            await echo.RequestStream.WriteAsync(
                new LinkRequest
                {
                    Arrived = new Arrived
                    {
                        CommandId = 1,
                        NodeId = "echo",
                        Energy = 1,
                    },
                },
                CancellationToken.None
            );
            await echo.ResponseStream.MoveNext();
        }

        var (inTurn, inBlocks) = (new Waits(), new Waits());
        for (var flight = -WarmUpFlights; flight < Flights; flight++)
        {
            var waits =
                flight < 0 ? new Waits()
                : flight % 2 == 0 ? inTurn
                : inBlocks;
            using var pilot = await Pilot.StartAsync(
                channel,
                Grid.Mission($"m{flight}", flight + WarmUpFlights),
                cancellation
            );
            while (pilot.Command.Finish is null)
            {
                if (await pilot.CompleteAsync() is (var wait, Replanned: false))
                    waits.Answers.Add(wait);
                if (flight % 2 != 0)
                    continue;
                await TimeAsync(waits.Commits, Commit);
                await TimeAsync(waits.Echoes, Echo);
            }
            for (var i = 0; flight % 2 != 0 && i < 2 * BlockLength; i++)
                await (i < BlockLength ? TimeAsync(waits.Commits, Commit) : TimeAsync(waits.Echoes, Echo));
        }

        var table = new Table("medians, µs", ">report to command", ">bare echo", ">bare commit", ">ratio to their sum");
        foreach (var (name, waits) in new[] { ("one of each in turn", inTurn), ("each in tight loops", inBlocks) })
        {
            var (answer, bareEcho, bareCommit) = (
                waits.Answers.Median(),
                waits.Echoes.Median(),
                waits.Commits.Median()
            );
            table.Add(
                name,
                $"{answer:0}",
                $"{bareEcho:0}",
                $"{bareCommit:0}",
                $"{answer / (bareEcho + bareCommit):0.00}"
            );
        }
        table.Print(output);
    }

    private static async Task TimeAsync(List<double> microseconds, Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        microseconds.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds);
    }

    private sealed class Waits
    {
        public List<double> Answers { get; } = [];

        public List<double> Echoes { get; } = [];

        public List<double> Commits { get; } = [];
    }
}

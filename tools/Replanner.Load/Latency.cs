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
/// The time from a report to the next command, beside a bare echo and a bare commit, measured two ways. Taken in turn,
/// all three find the disk and the threads equally idle. In tight loops the baselines never wait for a thread to wake,
/// while the daemon's client does after every commit, so that is the harder comparison.
/// </summary>
internal static class Latency
{
    private const int WarmUpFlights = 15;
    private const int Flights = 30;
    private const int BlockLength = 500;

    public static async Task RunAsync(TextWriter output, CancellationToken cancellation)
    {
        using var folder = new ScratchFolder();
        using var daemon = await Server.DaemonAsync(folder);
        using var echoServer = await Server.StartAsync("Replanner.Load", "echo");
        using var channel = DaemonAddress.Connect(daemon.Address);
        using var echoChannel = DaemonAddress.Connect(echoServer.Address);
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

        var inTurn = new Waits();
        var inBlocks = new Waits();
        for (var flight = -WarmUpFlights; flight < Flights; flight++)
        {
            var takesTurns = flight % 2 == 0;
            var waits = takesTurns ? inTurn : inBlocks;
            // What is measured while warming up is thrown away.
            if (flight < 0)
                waits = new Waits();
            using var pilot = await Pilot.StartAsync(
                channel,
                Grid.Mission($"m{flight}", flight + WarmUpFlights),
                cancellation
            );
            while (pilot.Command.Finish is null)
            {
                var (microseconds, replanned) = await pilot.CompleteAsync();
                if (!replanned)
                    waits.Answers.Add(microseconds);
                if (takesTurns)
                {
                    await TimeAsync(waits.Commits, Commit);
                    await TimeAsync(waits.Echoes, Echo);
                }
            }
            if (takesTurns)
                continue;
            for (var i = 0; i < BlockLength; i++)
                await TimeAsync(waits.Commits, Commit);
            for (var i = 0; i < BlockLength; i++)
                await TimeAsync(waits.Echoes, Echo);
        }

        var table = new Table("medians, µs", ">report to command", ">bare echo", ">bare commit", ">ratio to their sum");
        AddMedians(table, "one of each in turn", inTurn);
        AddMedians(table, "each in tight loops", inBlocks);
        table.Print(output);
    }

    private static void AddMedians(Table table, string name, Waits waits)
    {
        var answer = waits.Answers.Median();
        var echo = waits.Echoes.Median();
        var commit = waits.Commits.Median();
        table.Add(name, $"{answer:0}", $"{echo:0}", $"{commit:0}", $"{answer / (echo + commit):0.00}");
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

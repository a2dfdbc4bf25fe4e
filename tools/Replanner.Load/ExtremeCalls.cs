using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Grpc.Core;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.Load.Extremes;
using Replanner.V1;

namespace Replanner.Load;

/// <summary>Sends a daemon the seeded extreme missions, several at a time, and counts how each call ends.</summary>
internal sealed class ExtremeCalls(MissionService.MissionServiceClient missions, TextWriter output)
{
    public const string CommandName = "extreme-calls";

    private const int Callers = 3;

    // About 2 km north.
    private const double ZoneOffsetDeg = 0.02;
    private const double ZoneRadiusM = 50;

    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(60);

    private readonly ConcurrentDictionary<(string Call, StatusCode Code), int> _outcomes = [];
    private int _lastSeed;
    private bool _hasFailed;

    /// <summary>
    /// In a process of its own, whose collections are not measured as the daemon's. It has a low priority, since a real
    /// client would be on another machine.
    /// </summary>
    public static Process StartProcess(string address, int seed, TimeSpan duration)
    {
        string[] arguments =
        [
            CommandName,
            address,
            "--seed",
            seed.ToString(CultureInfo.InvariantCulture),
            "--minutes",
            duration.TotalMinutes.ToString(CultureInfo.InvariantCulture),
        ];
        var program = Path.Combine(AppContext.BaseDirectory, "Replanner.Load");
        return Process.Start(
            new ProcessStartInfo("nice", ["-n", "19", program, .. arguments]) { RedirectStandardOutput = true }
        )!;
    }

    /// <summary>Whether every call succeeded, or was refused as it may be.</summary>
    public static async Task<bool> RunAsync(string address, int firstSeed, TimeSpan duration, TextWriter output)
    {
        using var channel = DaemonAddress.Connect(address);
        var calls = new ExtremeCalls(new(channel), TextWriter.Synchronized(output)) { _lastSeed = firstSeed - 1 };
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Callers).Select(_ => Task.Run(KeepCallingAsync)));

        var table = new Table("call", "status", ">count");
        foreach (var ((call, code), count) in calls._outcomes.OrderBy(pair => pair.Key))
            table.Add(call, $"{code}", $"{count}");
        table.Print(output);
        return !calls._hasFailed;

        async Task KeepCallingAsync()
        {
            while (clock.Elapsed < duration)
                await calls.SendAsync(Interlocked.Increment(ref calls._lastSeed));
        }
    }

    /// <summary>A zone beside the first vehicle, or for a mission with no positions the loss of its last.</summary>
    private static Change ChangeFor(MissionStatus status)
    {
        var command = status.Vehicles[0].Command;
        if ((command.GoTo?.Geo ?? command.WayHome.FirstOrDefault()?.Geo) is not { } place)
            return new Change { DropVehicle = status.Vehicles[^1].VehicleId };
        var centre = new GeoPoint
        {
            LatitudeDeg = place.LatitudeDeg + ZoneOffsetDeg,
            LongitudeDeg = place.LongitudeDeg,
        };
        return new Change
        {
            AddZone = new Zone
            {
                Exclusion = true,
                Centre = centre,
                RadiusM = ZoneRadiusM,
            },
        };
    }

    /// <summary>One mission is planned, created, changed and deleted.</summary>
    private async Task SendAsync(int seed)
    {
        MissionGenerator[] generators = [.. Generators.Missions];
        var generator = generators[seed % generators.Length];
        var spec = generator.Mission(RandomChoices.Seeded(seed)).Spec;
        var id = $"{generator.Name}-{seed}";
        spec.Id = id;

        await CallAsync("PlanMission", id, options => missions.PlanMissionAsync(new() { Spec = spec }, options));
        var created = await CallAsync("CreateMission", id, options =>
            missions.CreateMissionAsync(new() { Spec = spec }, options)
        );
        if (created is null)
            return;

        var change = new ChangeMissionRequest { MissionId = id, Changes = { ChangeFor(created.Mission.Status) } };
        await CallAsync("ChangeMission", id, options => missions.ChangeMissionAsync(change, options));
        await CallAsync("DeleteMission", id, options => missions.DeleteMissionAsync(new() { MissionId = id }, options));
    }

    /// <summary>Null if it was refused.</summary>
    private async Task<T?> CallAsync<T>(string name, string id, Func<CallOptions, AsyncUnaryCall<T>> call)
        where T : class
    {
        var code = StatusCode.OK;
        try
        {
            return await call(new CallOptions(deadline: DateTime.UtcNow + CallPatience));
        }
        catch (RpcException refusal)
        {
            // A mission that nothing can be done for is over as soon as it is planned.
            code = refusal.StatusCode;
            var isOver = code == StatusCode.FailedPrecondition && refusal.Status.Detail.Contains("is over");
            if (code is not (StatusCode.InvalidArgument or StatusCode.ResourceExhausted) && !isOver)
            {
                _hasFailed = true;
                output.WriteLine($"{name} of {id} failed with {code}: {refusal.Status.Detail}");
            }
            return null;
        }
        finally
        {
            _outcomes.AddOrUpdate((name, code), 1, (_, count) => count + 1);
        }
    }
}

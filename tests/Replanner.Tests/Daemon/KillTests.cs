using System.Collections.Concurrent;
using System.Globalization;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Missions.Simulation;
using Replanner.Tests.Support;
using Replanner.V1;
using Replanner.Vehicles;

namespace Replanner.Tests.Daemon;

public class KillTests
{
    /// <summary>The flights under way at once. Each lane flies one after another.</summary>
    private const int Lanes = 8;

    /// <summary>Set REPLANNER_KILLS for more.</summary>
    [Fact]
    public async Task Killing_the_daemon_at_random_moments_loses_and_doubles_nothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a Unix socket");
        var kills = int.Parse(
            Environment.GetEnvironmentVariable("REPLANNER_KILLS") ?? "30",
            CultureInfo.InvariantCulture
        );
        using var folder = new TemporaryFolder();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(120 + 6 * kills));
        var address = DaemonAddress.UnixPrefix + folder["socket"];
        var random = new Random(1);
        var isKilling = true;
        ChildProcess Serve() =>
            ChildProcess.Replanner(
                "serve",
                "--listen",
                address,
                "--data-dir",
                folder["data"],
                "--log-level",
                "warning"
            );

        var flown = new ConcurrentQueue<Flown>();
        async Task KeepFlyingAsync(int lane)
        {
            for (var round = 0; Volatile.Read(ref isKilling); round++)
            {
                var seed = (ulong)(lane + Lanes * round);
                flown.Enqueue(await FlyAsync(address, $"m{lane}-{round}", seed, patience.Token));
            }
        }

        var flying = Task.WhenAll(Enumerable.Range(0, Lanes).Select(KeepFlyingAsync));
        for (var kill = 0; kill < kills && !flying.IsCompleted; kill++)
        {
            // Every fifth dies while it is starting; the others once vehicles are flying again.
            var diesStarting = kill % 5 == 0;
            using var doomed = Serve();
            var before = flown.Count;
            if (!diesStarting)
                await TestDaemon.UntilAsync(() => Task.FromResult(flown.Count > before || flying.IsCompleted));
            await Task.Delay(random.Next(diesStarting ? 400 : 100));
        }

        using var last = Serve();
        await last.ListeningAsync();
        Volatile.Write(ref isKilling, false);
        await flying;
        using var channel = DaemonAddress.Connect(address);
        var missions = new MissionService.MissionServiceClient(channel);
        Assert.Equal(flown.Count, (await missions.ListMissionsAsync(new())).Missions.Count);
        foreach (var (definition, seen, battery) in flown)
        {
            Assert.Equal(seen, await missions.FollowAsync(definition.Spec.Id, 0, null, patience.Token).ToListAsync());

            // With the same draws, a flight that nothing interrupts must have had the very same events.
            var undisturbed = new SimulatedBattery(
                definition.Patrol.Vehicles[0].Graph,
                new SeededWorld(definition.Spec.Seed)
            );
            Assert.Equal(
                Decisions(Flight.Turns(definition.Patrol, undisturbed).SelectMany(turn => EventWriter.Write(turn))),
                Decisions(seen)
            );
            Assert.Equal(undisturbed.EnergyFlown, battery.EnergyFlown);
        }

        // A daemon that was never caught at work would prove nothing.
        var interrupted = flown.Count(WasInterrupted);
        Assert.True(interrupted >= kills / 3, $"only {interrupted} flights were interrupted");
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{kills} kills, {flown.Count} flights, {interrupted} of them interrupted"
        );
    }

    /// <summary>A pause this long between two events is taken to be a restart.</summary>
    private static bool WasInterrupted(Flown flight) =>
        flight
            .Seen.Zip(flight.Seen.Skip(1))
            .Any(pair => (pair.Second.Time - pair.First.Time).ToTimeSpan().TotalSeconds > 0.25);

    private static IEnumerable<Event> Decisions(IEnumerable<Event> events) =>
        events
            .Where(happened => happened is { VehicleJoined: null, VehicleStale: null, VehicleHeard: null })
            .Select(happened => new Event(happened) { Sequence = 0, Time = null });

    private static async Task<Flown> FlyAsync(string address, string id, ulong seed, CancellationToken patience)
    {
        var spec = Patrols.Orchard();
        spec.Id = id;
        spec.Seed = seed;
        spec.Planner = "max-budget";
        var definition = MissionDefinition.Read(spec);
        using var channel = DaemonAddress.Connect(address);
        var missions = new MissionService.MissionServiceClient(channel);
        await Backoff.RetryAsync(
            () => missions.CreateMissionAsync(new() { Spec = spec }, cancellationToken: patience),
            int.MaxValue,
            patience
        );

        var graph = definition.Patrol.Vehicles[0].Graph;
        var battery = new SimulatedBattery(graph, new SeededWorld(seed));
        var watching = missions.FollowAsync(id, 0, null, patience).ToListAsync(patience);
        await new SimulatedVehicle(definition, 0, new PatrolPilot(0, graph, battery)).FlyAsync(channel, id, patience);
        return new Flown(definition, await watching, battery);
    }

    private sealed record Flown(MissionDefinition Definition, List<Event> Seen, SimulatedBattery Battery);
}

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
        var (address, random, isKilling) = (DaemonAddress.UnixPrefix + folder["socket"], new Random(1), true);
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

        var flown = new List<Flown>[8];
        var flying = Task.WhenAll(
            flown.Select(
                async (_, lane) =>
                {
                    for (flown[lane] = []; Volatile.Read(ref isKilling); )
                    {
                        flown[lane]
                            .Add(
                                await FlyAsync(
                                    address,
                                    $"m{lane}-{flown[lane].Count}",
                                    (ulong)(lane + 8 * flown[lane].Count),
                                    patience.Token
                                )
                            );
                    }
                }
            )
        );
        for (var kill = 0; kill < kills && !flying.IsCompleted; kill++)
        {
            // Every fifth dies while it is starting; the others once vehicles are flying again.
            using var doomed = Serve();
            var before = flown.Sum(lane => lane.Count);
            if (kill % 5 > 0)
            {
                await TestDaemon.UntilAsync(() =>
                    Task.FromResult(flown.Sum(lane => lane.Count) > before || flying.IsCompleted)
                );
            }

            await Task.Delay(random.Next(kill % 5 > 0 ? 100 : 400));
        }

        using var last = Serve();
        await last.ListeningAsync();
        Volatile.Write(ref isKilling, false);
        await flying;
        using var channel = DaemonAddress.Connect(address);
        var missions = new MissionService.MissionServiceClient(channel);
        Assert.Equal(flown.Sum(lane => lane.Count), (await missions.ListMissionsAsync(new())).Missions.Count);
        foreach (var (definition, seen, battery) in flown.SelectMany(lane => lane))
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
        var interrupted = flown
            .SelectMany(lane => lane)
            .Count(flight =>
                flight
                    .Seen.Zip(flight.Seen.Skip(1))
                    .Any(pair => (pair.Second.Time - pair.First.Time).ToTimeSpan().TotalSeconds > 0.25)
            );
        Assert.True(interrupted >= kills / 3, $"only {interrupted} flights were interrupted");
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{kills} kills, {flown.Sum(lane => lane.Count)} flights, {interrupted} of them interrupted"
        );
    }

    private static IEnumerable<Event> Decisions(IEnumerable<Event> events) =>
        events
            .Where(happened => happened is { VehicleJoined: null, VehicleStale: null, VehicleHeard: null })
            .Select(happened => new Event(happened) { Sequence = 0, Time = null });

    private static async Task<Flown> FlyAsync(string address, string id, ulong seed, CancellationToken patience)
    {
        var spec = Patrols.Orchard();
        (spec.Id, spec.Seed, spec.Planner) = (id, seed, "max-budget");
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

using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
using Replanner.Daemon.Telemetry;
using Replanner.Missions;
using Replanner.Missions.Simulation;

namespace Replanner.Daemon.Console;

/// <summary>
/// Flies a mission on this daemon with simulated vehicles, slowly enough to be watched. It ends with the daemon.
/// </summary>
internal sealed class SimulatedCrew(MissionHost host, HostServices services)
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan BetweenSamples = TimeSpan.FromMilliseconds(100);

    public async Task FlyAsync()
    {
        try
        {
            var definition = (await host.RecordAsync()).Definition;
            await Task.WhenAll(Pilots.For(definition.Mission, new SeededWorld(definition.Spec.Seed)).Select(FlyAsync));
        }
        catch (Exception gone) when (gone is OperationCanceledException or RpcException or JournalException)
        {
            // The mission was deleted, or the daemon is stopping or cannot write.
        }
        catch (Exception fault)
        {
            services.Logger.PlannerFailed(host.Id, fault);
        }
    }

    private async Task FlyAsync(IPilot pilot, int index)
    {
        using var feed = new VehicleFeed(host, index);
        var followed = (await host.RecordAsync()).Definition;
        host.Hear(index);
        await host.Inputs.ApplyAsync(new MissionInput.Hello(index, pilot.SampleGapSeconds));

        var pause = Step;
        while (host.RecordIfLoaded?.State.Vehicles[index].IsDone == false)
        {
            await Task.Delay(pause, services.Options.Time, services.Stopping);
            var record = await host.RecordAsync();
            host.Hear(index);
            if (!ReferenceEquals(record.Definition, followed))
            {
                followed = record.Definition;
                pilot.Follow(followed.Mission);
            }

            var vehicle = record.State.Vehicles[index];
            var report = vehicle.IsBusy ? pilot.CarryOut(vehicle.Current, until: null, now: 0) : null;
            if (report is not (null or MissionInput.Sampled))
                await host.Inputs.ApplyAsync(report);

            // The page draws a vehicle where its samples put it, so one on edges gives its node's position.
            var sample = ReportReader.Write((report as MissionInput.Sampled)?.Reading ?? pilot.Sample());
            sample.Position ??= pilot.Node < 0 ? null : followed.PlaceOf(pilot.Node);
            await feed.PushAsync(sample);
            pause = report is MissionInput.Sampled ? BetweenSamples : Step;
        }
    }
}

using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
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
            var definition = host.Record.Definition;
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
        var presence = host.PresenceOf(index);
        var followed = host.Record.Definition;
        await host.ApplyAsync(new MissionInput.Hello(index));
        presence.Hear();

        var pause = Step;
        while (!host.IsFinished && !host.Record.State.Vehicles[index].IsDone)
        {
            await Task.Delay(pause, services.Options.Time, services.Stopping);
            host.ThrowIfDeleted();
            var record = host.Record;
            if (record.State.Vehicles[index] is { IsBusy: true, Current: var command })
            {
                if (!ReferenceEquals(record.Definition, followed))
                {
                    followed = record.Definition;
                    pilot.Follow(followed.Mission);
                }

                var report = pilot.CarryOut(command, null, 0);
                var position = report is MissionInput.Sampled sample
                    ? WayWriter.Write(sample.Position)
                    : followed.PlaceOf(Math.Max(0, pilot.Node));
                presence.Record(new V1.Sample { Energy = pilot.Reading, Position = position });
                await host.ApplyAsync(report);
                pause = report is MissionInput.Sampled ? BetweenSamples : Step;
            }
            presence.Hear();
        }
    }
}

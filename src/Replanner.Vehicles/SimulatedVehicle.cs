using Grpc.Core;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Missions;
using Replanner.Missions.Simulation;
using Replanner.V1;
using Command = Replanner.V1.Command;

namespace Replanner.Vehicles;

/// <summary>A simulated pilot on a link. To the daemon it is a client like any other.</summary>
/// <param name="definition">Its mission.</param>
/// <param name="index">Which of the mission's vehicles it is.</param>
/// <param name="pilot">Its real state.</param>
/// <param name="pace">How long each command takes.</param>
internal sealed class SimulatedVehicle(MissionDefinition definition, int index, IPilot pilot, TimeSpan pace = default)
{
    private static readonly TimeSpan SampleInterval = TimeSpan.FromSeconds(1);

    // Between two samples on a hop: long enough for a diversion to come back, and within the daemon's limit on reports.
    private static readonly TimeSpan TimeToDivert = TimeSpan.FromMilliseconds(8);

    public static SimulatedVehicle[] FleetOf(
        MissionDefinition definition,
        Reality? reality = null,
        TimeSpan pace = default
    ) =>
        [
            .. Pilots
                .For(definition.Mission, new SeededWorld(definition.Spec.Seed), reality)
                .Select((pilot, i) => new SimulatedVehicle(definition, i, pilot, pace)),
        ];

    public async Task<V1.Outcome> FlyAsync(ChannelBase channel, string missionId, CancellationToken cancellation)
    {
        var link = new LinkClient(channel, missionId, definition.Mission.VehicleIds.ElementAt(index));
        _ = link.RunAsync(cancellation);
        for (ulong doneId = 0; ; )
        {
            // A vehicle that stands by must not pass for stale.
            for (
                var next = link.Commands.WaitToReadAsync(cancellation).AsTask();
                await Task.WhenAny(next, Task.Delay(SampleInterval, cancellation)) != next || !await next;

            )
            {
                link.Report(
                    next.IsCompleted
                        ? throw new InvalidOperationException("A link ends with a finish or a fault.")
                        : new Sample { Energy = pilot.Reading }
                );
            }

            if (!link.Commands.TryRead(out var command))
                continue;
            if (command.Finish is { } finish)
                return finish.Outcome;

            // An operator has added a place since we read the mission.
            if (command.GoTo is { } goTo && definition.FindNode(goTo.NodeId) < 0)
            {
                var changed = await Backoff.RetryAsync(
                    () =>
                        channel
                            .Missions()
                            .GetMissionAsync(new() { MissionId = missionId }, cancellationToken: cancellation),
                    12,
                    cancellation
                );
                pilot.Follow((definition = MissionDefinition.Reread(changed.Mission.Spec)).Mission);
            }

            // A command from before the last arrival is about to be replaced.
            var from = command.GoTo?.FromNodeId
                ?? command.Recharge?.NodeId
                ?? (command.Transmit is null ? null : definition.Mission.NodeId(pilot.Node));
            if (
                command.Id != doneId
                && from == definition.Mission.NodeId(pilot.Node)
                && await CarryOutAsync(command, link, cancellation)
            )
            {
                doneId = command.Id;
            }
        }
    }

    /// <summary>The next report on a command: a sample or a find on the way, or its completion.</summary>
    public LinkRequest CarryOut(Command command)
    {
        var (kind, node) = command.GoTo is { } goTo
            ? (CommandKind.GoTo, definition.FindNode(goTo.NodeId))
            : (command.Recharge is null ? CommandKind.Transmit : CommandKind.Recharge, pilot.Node);
        return (
            node < 0 ? null : pilot.CarryOut(new Missions.Command((long)command.Id, kind, pilot.Node, node), null, 0)
        ) switch
        {
            MissionInput.Arrived arrived => new()
            {
                Arrived = new()
                {
                    CommandId = command.Id,
                    NodeId = arrived.NodeId,
                    Energy = arrived.Energy,
                },
            },
            MissionInput.Recharged recharged => new()
            {
                Recharged = new() { CommandId = command.Id, Energy = recharged.Energy },
            },
            MissionInput.Transmitted => new() { Transmitted = new() { CommandId = command.Id } },
            MissionInput.Sampled sample => new()
            {
                Sample = new() { Energy = sample.Energy, Position = WayWriter.Write(sample.Position) },
            },
            MissionInput.Found found => new() { Found = new() { NodeId = found.NodeId } },
            MissionInput.Lost => new() { Lost = new() },
            _ => new() { Blocked = new() { CommandId = command.Id } },
        };
    }

    /// <summary>False if another command came first.</summary>
    private async Task<bool> CarryOutAsync(Command command, LinkClient link, CancellationToken cancellation)
    {
        for (var left = pace; left > TimeSpan.Zero; left -= SampleInterval)
        {
            link.Report(new Sample { Energy = pilot.Reading });
            await Task.Delay(left < SampleInterval ? left : SampleInterval, cancellation);
        }
        while (!link.Commands.TryPeek(out _))
        {
            var report = CarryOut(command);
            if (report.Sample is { } sample)
                link.Report(sample);
            else
                link.Report(report);
            if (report is { Sample: null, Found: null })
                return true;
            await Task.Delay(TimeToDivert, cancellation);
        }
        return false;
    }
}

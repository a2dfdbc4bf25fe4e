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
    private const int MostRetries = 12;

    private static readonly TimeSpan SampleInterval = TimeSpan.FromSeconds(1);

    // Between two samples on a hop: long enough for a diversion to come back, and within the limit on reports.
    private static readonly TimeSpan TimeToDivert = TimeSpan.FromMilliseconds(8);

    /// <summary>Is told why the vehicle waits for the daemon.</summary>
    public Action<string>? Note { get; set; }

    public static SimulatedVehicle[] FleetOf(
        MissionDefinition definition,
        Reality? reality = null,
        TimeSpan pace = default
    )
    {
        var pilots = Pilots.For(definition.Mission, new SeededWorld(definition.Spec.Seed), reality);
        return [.. pilots.Select((pilot, index) => new SimulatedVehicle(definition, index, pilot, pace))];
    }

    public async Task<V1.Outcome> FlyAsync(ChannelBase channel, string missionId, CancellationToken cancellation)
    {
        var link = new LinkClient(channel, missionId, definition.Mission.VehicleIds.ElementAt(index))
        {
            Note = Note,
            SampleGapSeconds = pilot.SampleGapSeconds,
        };
        _ = link.RunAsync(cancellation);
        ulong doneId = 0;
        while (true)
        {
            var command = await NextCommandAsync(link, cancellation);
            if (command.Finish is { } finish)
                return finish.Outcome;
            if (command.Hold?.Reason.Length > 0)
                SendSample(link);
            if (command.GoTo is { } goTo && NodeOf(goTo.NodeId) == -1)
                await RereadMissionAsync(channel, missionId, cancellation);
            if (command.Id != doneId && BeginsHere(command) && await CarryOutAsync(command, link, cancellation))
                doneId = command.Id;
        }
    }

    /// <summary>The next report on a command: a sample or a find on the way, or its completion.</summary>
    public LinkRequest CarryOut(Command command)
    {
        var read = Read(command);
        var isUnknownPlace = read is { Kind: CommandKind.GoTo, Node: -1 };
        return (isUnknownPlace ? null : pilot.CarryOut(read, until: null, now: 0)) switch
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
            MissionInput.Sampled sample => new() { Sample = ReportReader.Write(sample.Reading) },
            MissionInput.Found found => new() { Found = new() { NodeId = found.NodeId } },
            MissionInput.Lost => new() { Lost = new() },
            _ => new() { Blocked = new() { CommandId = command.Id } },
        };
    }

    private Missions.Command Read(Command command)
    {
        var id = (long)command.Id;
        if (command.GoTo is not { } goTo)
        {
            var kind = command.Recharge is null ? CommandKind.Transmit : CommandKind.Recharge;
            return new Missions.Command(id, kind, pilot.Node, pilot.Node);
        }

        var read = new Missions.Command(id, CommandKind.GoTo, pilot.Node, NodeOf(goTo.NodeId));
        if (pilot.Battery?.FliesFreely != true)
            return read;

        // The pilot begins where it really is, whatever the path's first point.
        PathPoint PointOf(string nodeId, GeoPoint geo) =>
            new(PatrolReader.ReadPosition(geo), definition.FindNode(nodeId));
        var via = goTo.Via.Select(point => PointOf(point.NodeId, point.Geo));
        return read with
        {
            Path = [default, .. via, PointOf(goTo.NodeId, goTo.Geo)],
            LoiterSeconds = goTo.Orbit is null ? 0 : goTo.HoldSeconds,
        };
    }

    private int NodeOf(string id)
    {
        var node = definition.FindNode(id);
        return node < 0 && id == Missions.Command.EmergencyLandingId ? Missions.Command.EmergencyLanding : node;
    }

    /// <summary>A command from before the last arrival is about to be replaced.</summary>
    private bool BeginsHere(Command command)
    {
        var from = command.GoTo?.FromNodeId ?? command.Recharge?.NodeId;
        return command.Transmit is not null || from == definition.Mission.NodeId(pilot.Node);
    }

    /// <summary>A vehicle that stands by keeps sending samples, so as not to pass for stale.</summary>
    private async Task<Command> NextCommandAsync(LinkClient link, CancellationToken cancellation)
    {
        var next = link.Commands.ReadAsync(cancellation).AsTask();
        while (await Task.WhenAny(next, Task.Delay(SampleInterval, cancellation)) != next)
            SendSample(link);
        return await next;
    }

    /// <summary>An operator has added a place since we read the mission.</summary>
    private async Task RereadMissionAsync(ChannelBase channel, string missionId, CancellationToken cancellation)
    {
        var missions = channel.Missions(Note);
        var changed = await Backoff.RetryAsync(
            () => missions.GetMissionAsync(new() { MissionId = missionId }, cancellationToken: cancellation),
            MostRetries,
            cancellation
        );
        definition = MissionDefinition.Reread(changed.Mission.Spec);
        pilot.Follow(definition.Mission);
    }

    /// <summary>False if another command came first.</summary>
    private async Task<bool> CarryOutAsync(Command command, LinkClient link, CancellationToken cancellation)
    {
        for (var left = pace; left > TimeSpan.Zero; left -= SampleInterval)
        {
            SendSample(link);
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

    private void SendSample(LinkClient link) => link.Report(ReportReader.Write(pilot.Sample()));
}

using System.Diagnostics;
using Grpc.Core;
using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Load.Large;

/// <summary>
/// A vehicle that flies each hop in no time, on more energy than its model says, and notes how long it is kept waiting.
/// </summary>
internal sealed class TimedVehicle(
    AsyncDuplexStreamingCall<LinkRequest, LinkResponse> link,
    PatrolVehicle stated,
    GeoPoint start
)
{
    private const double Drain = 1.15;
    private const double MetresPerKm = 1000;

    private GeoPoint _position = start;
    private double _energy = stated.Capacity;

    public Command Command { get; private set; } = new();

    /// <summary>The longest milliseconds from a report or a change to any answer, a hold included.</summary>
    public double LongestToAnswer { get; private set; }

    /// <summary>The same to a command that is no hold.</summary>
    public double LongestToWork { get; private set; }

    /// <summary>Is not timed, as the vehicle is on the ground.</summary>
    public async Task GreetAsync(string missionId)
    {
        await link.RequestStream.WriteAsync(
            new()
            {
                Hello = new() { MissionId = missionId, VehicleId = stated.Id },
            }
        );
        while (Command is { GoTo: null, Finish: null })
            await ReadAsync();
    }

    public Task CompleteAsync()
    {
        if (Command.GoTo is not { } goTo)
        {
            _energy = stated.Capacity;
            return ReportAsync(
                new()
                {
                    Recharged = new() { CommandId = Command.Id, Energy = _energy },
                }
            );
        }

        foreach (var point in goTo.Via.Select(turn => turn.Geo).Append(goTo.Geo))
        {
            _energy -=
                Drain * stated.EnergyModel.WhPerKm * PositionOf(_position).MetresTo(PositionOf(point)) / MetresPerKm;
            _position = point;
        }
        return ReportAsync(
            new()
            {
                Arrived = new()
                {
                    CommandId = Command.Id,
                    NodeId = goTo.NodeId,
                    Energy = _energy,
                },
            }
        );
    }

    public Task ReportBlockedAsync() => ReportAsync(new() { Blocked = new() { CommandId = Command.Id } });

    /// <summary>Makes a change, and waits for the new command if it must bring one.</summary>
    public async Task TimeAsync(Func<Task> change, bool divertsVehicle)
    {
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(AnswerOfAsync(change, clock), divertsVehicle ? AwaitWorkAsync(clock) : Task.CompletedTask);
    }

    private static GeoPosition PositionOf(GeoPoint point) => PatrolReader.ReadPosition(point);

    private async Task AnswerOfAsync(Func<Task> call, Stopwatch clock)
    {
        await call();
        LongestToAnswer = Math.Max(LongestToAnswer, clock.Elapsed.TotalMilliseconds);
    }

    private async Task ReportAsync(LinkRequest report)
    {
        var clock = Stopwatch.StartNew();
        await link.RequestStream.WriteAsync(report);
        await AwaitWorkAsync(clock);
    }

    private async Task AwaitWorkAsync(Stopwatch clock)
    {
        await AnswerOfAsync(ReadNewerAsync, clock);
        while (Command.Hold is { } hold)
        {
            // A hold with a reason asks where the vehicle is.
            if (hold.Reason.Length > 0)
            {
                await link.RequestStream.WriteAsync(
                    new()
                    {
                        Sample = new() { Energy = _energy, Position = _position },
                    }
                );
            }

            await ReadNewerAsync();
        }
        LongestToWork = Math.Max(LongestToWork, clock.Elapsed.TotalMilliseconds);
    }

    /// <summary>A command is sent again when a change has moved its way home.</summary>
    private async Task ReadNewerAsync()
    {
        var id = Command.Id;
        while (Command.Id == id)
            await ReadAsync();
    }

    private async Task ReadAsync()
    {
        if (!await link.ResponseStream.MoveNext())
            throw new IOException("the link ended");
        Command = link.ResponseStream.Current.Command;
    }
}

using Replanner.Formats.Import;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>
/// The command protocol. An acknowledgement names only the command's number, so one of each is outstanding at most.
/// </summary>
internal sealed class CommandChannel(MavlinkEndpoint endpoint)
{
    private const int MaxTries = 10;
    private const double ResendSeconds = 1;

    // How long a retry is put off by the answer "in progress".
    private const double InProgressSeconds = 10;

    // The oldest heartbeat after which a command that could override the pilot is still sent.
    private const double MaxHeartbeatAgeSeconds = 0.1;

    private readonly Dictionary<ushort, CommandRequest> _outstanding = [];

    /// <summary>It goes out at the next <see cref="Flush"/>, in place of any earlier one with its number.</summary>
    public CommandRequest Send(CommandRequest request)
    {
        _outstanding[request.Command] = request;
        return request;
    }

    /// <summary>Stops resending every command that acts on the vehicle; requests for telemetry go on.</summary>
    public void CancelPending()
    {
        foreach (var command in _outstanding.Keys.Where(command => command != MavCommand.SetMessageInterval))
            _outstanding.Remove(command);
    }

    public void Handle(CommandAck ack)
    {
        if (!endpoint.IsForUs(ack.TargetSystem, ack.TargetComponent))
            return;
        if (!_outstanding.TryGetValue(ack.Command, out var request) || request.Tries == 0)
            return;

        var result = (CommandResult)ack.Result;
        if (result == CommandResult.InProgress)
            request.DueAt = endpoint.Now + InProgressSeconds;
        else if (result != CommandResult.TemporarilyRejected || request.Tries == MaxTries)
            Close(request, result);
    }

    /// <summary>Sends what is due.</summary>
    public void Flush()
    {
        foreach (var request in _outstanding.Values)
        {
            if (endpoint.Now < request.DueAt || AwaitsHeartbeat(request))
                continue;
            if (request.Tries == MaxTries)
            {
                Close(request, CommandResult.TimedOut);
                continue;
            }
            Transmit(request);
            request.Tries++;
            request.DueAt = endpoint.Now + ResendSeconds;
        }
    }

    /// <summary>
    /// A retry, and any command that could override the pilot, waits for a new heartbeat, as the pilot may have taken
    /// over.
    /// </summary>
    private bool AwaitsHeartbeat(CommandRequest request)
    {
        var vehicle = endpoint.Vehicle;
        if (!vehicle.HasFreshHeartbeat)
            return true;
        if (request.Tries > 0 && vehicle.HeartbeatAt < request.DueAt - ResendSeconds / 2)
            return true;
        return request.TakesControl && endpoint.Now - vehicle.HeartbeatAt > MaxHeartbeatAgeSeconds;
    }

    private void Close(CommandRequest request, CommandResult result)
    {
        request.Result = result;
        _outstanding.Remove(request.Command);
    }

    private void Transmit(CommandRequest request)
    {
        var parameters = request.Parameters;
        var (system, component) = endpoint.Vehicle.Address!.Value;
        if (request.Frame is { } frame)
        {
            endpoint.Send(
                new CommandInt(
                    (float)parameters[0],
                    (float)parameters[1],
                    (float)parameters[2],
                    (float)parameters[3],
                    DegreesE7.FromDegrees(parameters[4]),
                    DegreesE7.FromDegrees(parameters[5]),
                    (float)parameters[6],
                    request.Command,
                    system,
                    component,
                    frame,
                    Current: 0,
                    Autocontinue: 0
                )
            );
        }
        else
        {
            endpoint.Send(
                new CommandLong(
                    (float)parameters[0],
                    (float)parameters[1],
                    (float)parameters[2],
                    (float)parameters[3],
                    (float)parameters[4],
                    (float)parameters[5],
                    (float)parameters[6],
                    request.Command,
                    system,
                    component,
                    Confirmation: (byte)request.Tries
                )
            );
        }
    }
}

using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>The command protocol. An acknowledgement names only the command's number, so one of each is outstanding at most.</summary>
internal sealed class CommandChannel(Station station)
{
    private const int MostTries = 10;
    private const double ResendSeconds = 1,
        InProgressSeconds = 10,
        JustNowSeconds = 0.1;

    private readonly Dictionary<ushort, Request> _outstanding = [];

    /// <summary>It goes out at the next <see cref="Flush"/>, in place of any earlier one with its number.</summary>
    public Request Send(Request request) => _outstanding[request.Command] = request;

    /// <summary>Stops resending all that acts on the vehicle.</summary>
    public void Withdraw()
    {
        foreach (var command in _outstanding.Keys.Where(command => command != Request.SetIntervalCommand))
            _outstanding.Remove(command);
    }

    public void Hear(CommandAck ack)
    {
        if (
            !station.IsForUs(ack.TargetSystem, ack.TargetComponent)
            || !_outstanding.TryGetValue(ack.Command, out var request)
            || request.Tries == 0
        )
        {
            return;
        }

        if ((Answer)ack.Result == Answer.InProgress)
            request.DueAt = station.Now + InProgressSeconds;
        else if ((Answer)ack.Result != Answer.TemporarilyRejected || request.Tries == MostTries)
            Close(request, (Answer)ack.Result);
    }

    /// <summary>Sends what is due. A retry, and all that could override the pilot, waits for a new heartbeat, as the pilot may have taken over.</summary>
    public void Flush()
    {
        foreach (var request in _outstanding.Values)
        {
            if (
                station.Now < request.DueAt
                || !station.Vehicle.IsHeard
                || (request.Tries > 0 && station.Vehicle.HeartbeatAt < request.DueAt - ResendSeconds / 2)
            )
            {
                continue;
            }

            if (request.TakesControl && station.Now - station.Vehicle.HeartbeatAt > JustNowSeconds)
                continue;
            if (request.Tries == MostTries)
            {
                Close(request, Answer.Silence);
                continue;
            }
            Transmit(request);
            (request.Tries, request.DueAt) = (request.Tries + 1, station.Now + ResendSeconds);
        }
    }

    private void Close(Request request, Answer answer)
    {
        request.Answer = answer;
        _outstanding.Remove(request.Command);
    }

    private void Transmit(Request request)
    {
        var (exact, p) = (request.Parameters, Array.ConvertAll(request.Parameters, value => (float)value));
        var (system, component) = station.Vehicle.Address!.Value;
        if (request.Frame is { } frame)
        {
            station.Send(
                new CommandInt(
                    p[0],
                    p[1],
                    p[2],
                    p[3],
                    Scaled(exact[4]),
                    Scaled(exact[5]),
                    p[6],
                    request.Command,
                    system,
                    component,
                    frame,
                    0,
                    0
                )
            );
        }
        else
        {
            station.Send(
                new CommandLong(
                    p[0],
                    p[1],
                    p[2],
                    p[3],
                    p[4],
                    p[5],
                    p[6],
                    request.Command,
                    system,
                    component,
                    (byte)request.Tries
                )
            );
        }
    }

    private static int Scaled(double degrees) => double.IsNaN(degrees) ? 0 : (int)Math.Round(degrees * 1e7);
}

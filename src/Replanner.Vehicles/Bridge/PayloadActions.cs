using Replanner.Formats.Import;
using Replanner.Formats.Import.Flights;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;

namespace Replanner.Vehicles.Bridge;

/// <summary>
/// Does the actions of a command, with their waits. One that fails is reported, and the flight goes on.
/// </summary>
internal sealed class PayloadActions(
    MavlinkEndpoint endpoint,
    Manoeuvres manoeuvres,
    AltitudeConverter altitudes,
    StatusReporter reporter
)
{
    /// <param name="actions">In order.</param>
    /// <param name="holdSeconds">Their delays are part of it, and what is left comes last.</param>
    public Steps Do(IEnumerable<NodeAction> actions, double holdSeconds = 0)
    {
        foreach (var action in actions)
        {
            yield return Wait(action.DelaySeconds);
            holdSeconds -= action.DelaySeconds;

            var item = MavItem.Of(action);
            if (item.Command == MavCommand.ChangeSpeed)
                manoeuvres.Speed = action;
            else if (CommandRequest.Of(InAutopilotsFrame(item)) is { } request)
                yield return manoeuvres.SendAction(request);
            else
                reporter.Warn($"not done: {MavWords.Of(item.Command)}, as it is not a camera or payload command");
        }
        yield return Wait(holdSeconds);
    }

    /// <summary>
    /// The autopilot's home moves to where it was last armed, and PX4 takes all altitudes as above the sea.
    /// </summary>
    private MavItem InAutopilotsFrame(MavItem item)
    {
        if (!MavCommand.LooksAtPlace(item.Command) || !item.HasPosition || !double.IsFinite(item.Altitude))
            return item;

        var vehicle = endpoint.Vehicle;
        var place = new GeoPoint(item.Level) { LatitudeDeg = item.Latitude, LongitudeDeg = item.Longitude };
        var (altitude, frame) = altitudes.Of(place, isToLand: false);
        var sent = vehicle.Autopilot!.ToMavAltitude(altitude, frame, vehicle.HomeAboveSea)
            ?? vehicle
                .Autopilot.ToMavAltitude(vehicle.HomeAboveSea + altitude, AltitudeFrame.Home, vehicle.HomeAboveSea)!
                .Value;
        return item with { Frame = sent.Frame, Parameters = [.. item.Parameters[..^1], sent.Altitude] };
    }

    private Steps Wait(double seconds)
    {
        var until = endpoint.Now + seconds;
        while (endpoint.Now < until)
            yield return Coroutine.Wait;
    }
}

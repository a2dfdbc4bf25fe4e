using Replanner.Formats.Import;
using Replanner.Formats.Import.Flights;
using Replanner.Planning;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Autopilots;

namespace Replanner.Vehicles.Bridge;

/// <summary>The autopilot did not do as it was asked.</summary>
internal sealed class ManoeuvreException(string message, bool isRefusal = false) : Exception(message)
{
    /// <summary>Whether it said no to this one place, and so may yet fly to another.</summary>
    public bool IsRefusal => isRefusal;
}

/// <summary>
/// Take-off, go-to and landing. An acknowledgement does not prove an effect, so each is judged by the vehicle's
/// position and mode.
/// </summary>
internal sealed class Manoeuvres(
    MavlinkEndpoint endpoint,
    ControlAuthority authority,
    StatusReporter reporter,
    BridgeOptions options
)
{
    // A go-to that brings the vehicle no ProgressMetres nearer in StallSeconds has stalled, and is sent again.
    private const double ProgressMetres = 1;
    private const double StallSeconds = 5;
    private const int MaxStalls = 5;

    // How long an answered command may take to show its effect.
    private const double EffectTimeoutSeconds = 6;
    private const double TakeOffEffectTimeoutSeconds = 2 * EffectTimeoutSeconds;

    // How long a climb or a landing may make no progress, and a camera or payload command go unanswered.
    private const double ClimbTimeoutSeconds = MaxStalls * StallSeconds;
    private const double LandingTimeoutSeconds = 60;
    private const double ActionTimeoutSeconds = 30;

    private const double MinTakeOffMetres = 5;

    // Of MAV_CMD_DO_CHANGE_SPEED.
    private const uint SpeedParameter = 2;

    // A vehicle that has been told to stop is looked at again after so long.
    private const double BrakingSeconds = 3;

    private readonly Telemetry _vehicle = endpoint.Vehicle;

    // An autopilot forgets the speed when it takes off or changes its mode.
    private NodeAction? _speedInForce;

    private Autopilot Autopilot => _vehicle.Autopilot!;

    /// <summary>The command for the speed of the next go-to; null for the autopilot's own.</summary>
    public NodeAction? Speed { get; set; }

    public bool IsAt(GeoPosition place) =>
        _vehicle.IsFresh && _vehicle.Position.MetresTo(place) <= options.ArrivalRadius;

    public Steps FlyTo(GeoPosition place, double altitude, AltitudeFrame frame)
    {
        if (!_vehicle.IsAirborne)
            yield return TakeOff(frame == AltitudeFrame.Terrain ? _vehicle.AboveSea + altitude : altitude);
        yield return EnterGoToMode();
        if (Speed is not null && !Speed.Equals(_speedInForce))
            yield return SendAction(CommandRequest.Of(MavItem.Of(Speed))!);
        _speedInForce = Speed;
        if (frame != AltitudeFrame.Terrain && MustClimbFirst(altitude))
            yield return Reposition(_vehicle.Position, altitude, frame);

        yield return Reposition(place, altitude, frame);
    }

    /// <summary>Hovers where the vehicle is now. It is there at once, so only staying there shows an effect.</summary>
    public Steps Stop()
    {
        yield return EnterGoToMode();
        var place = _vehicle.Position;
        var altitude = _vehicle.AboveSea;
        do
        {
            yield return Reposition(place, altitude, AltitudeFrame.Home);
            var brakedAt = endpoint.Now + BrakingSeconds;
            while (endpoint.Now < brakedAt)
                yield return Coroutine.Wait;
        } while (!IsAt(place));
    }

    /// <summary>Lands where the vehicle is. The autopilot disarms by itself.</summary>
    public Steps Land()
    {
        yield return AwaitFreshTelemetry();
        if (_vehicle.IsAirborne && _vehicle.Mode != Autopilot.LandMode)
        {
            bool IsLanding() => _vehicle.Mode == Autopilot.LandMode || !_vehicle.IsArmed;
            yield return SendAndConfirm("land", CommandRequest.Land, Autopilot.LandMode, IsLanding);
        }

        var lowest = _vehicle.AboveSea;
        var sankAt = endpoint.Now;
        while (_vehicle.IsArmed)
        {
            if (_vehicle.AboveSea < lowest - ProgressMetres || !_vehicle.IsFresh)
            {
                lowest = _vehicle.AboveSea;
                sankAt = endpoint.Now;
            }
            if (endpoint.Now - sankAt > LandingTimeoutSeconds)
                throw new ManoeuvreException("the vehicle has not landed and disarmed");
            yield return Coroutine.Wait;
        }
    }

    /// <summary>Sends a command that the flight can do without. One that fails is reported.</summary>
    public Steps SendAction(CommandRequest action)
    {
        var request = authority.Send(action);
        var deadline = endpoint.Now + ActionTimeoutSeconds;
        while (request.Result == CommandResult.Pending && endpoint.Now < deadline)
            yield return Coroutine.Wait;
        endpoint.Commands.CancelPending();
        if (request.Result != CommandResult.Accepted)
            reporter.Warn($"not done: {MavWords.Of(action.Command)}, as {Describe(request.Result)}");
    }

    /// <summary>
    /// Near the ground and well below its altitude, the vehicle climbs straight up before it sets out.
    /// </summary>
    private bool MustClimbFirst(double aboveSea) =>
        _vehicle.AboveSea < Math.Min(aboveSea, _vehicle.HomeAboveSea + 2 * MinTakeOffMetres) - MinTakeOffMetres;

    private Steps Reposition(GeoPosition place, double altitude, AltitudeFrame frame)
    {
        double HeightError() => frame == AltitudeFrame.Terrain ? 0 : Math.Abs(_vehicle.AboveSea - altitude);
        double Distance() => _vehicle.Position.MetresTo(place) + HeightError();

        var stalls = 0;
        while (true)
        {
            yield return AwaitFreshTelemetry();
            var (sentFrame, sentAltitude) = Autopilot.ToMavAltitude(altitude, frame, _vehicle.HomeAboveSea)!.Value;
            var request = authority.Send(
                CommandRequest.Reposition(
                    place,
                    sentFrame,
                    sentAltitude,
                    Speed?.Parameters.GetValueOrDefault(SpeedParameter)
                )
            );
            var nearest = Distance();
            var movedAt = endpoint.Now;

            // The attempt counts as a stall until the vehicle makes progress.
            stalls++;
            while (endpoint.Now - movedAt < StallSeconds && _vehicle.IsFresh)
            {
                yield return Coroutine.Wait;
                if (IsAt(place) && HeightError() <= options.ArrivalRadius)
                {
                    endpoint.Commands.CancelPending();
                    yield break;
                }
                if (Distance() < nearest - ProgressMetres)
                {
                    nearest = Distance();
                    movedAt = endpoint.Now;
                    stalls = 0;
                }
            }
            endpoint.Commands.CancelPending();
            if (!_vehicle.IsFresh)
                stalls = 0;

            // Only stalls end the attempts, since some PX4 versions answer "unsupported" and move all the same.
            if (stalls >= MaxStalls)
            {
                throw new ManoeuvreException(
                    $"the vehicle does not follow the go-to ({Describe(request.Result)})",
                    isRefusal: request.Result is CommandResult.Denied or CommandResult.Failed
                );
            }
        }
    }

    public Steps EnterGoToMode()
    {
        yield return AwaitFreshTelemetry();
        if (_vehicle.Mode != Autopilot.GoToMode || !_vehicle.IsAirborne)
            _speedInForce = null;
        if (_vehicle.Mode != Autopilot.GoToMode)
        {
            yield return SendAndConfirm(
                $"enter {Autopilot.ModeName(Autopilot.GoToMode)}",
                Autopilot.EnterGoToMode,
                Autopilot.GoToMode,
                () => _vehicle.Mode == Autopilot.GoToMode
            );
        }
    }

    private static string Describe(CommandResult answer) =>
        answer is CommandResult.Pending or CommandResult.TimedOut
            ? "no answer"
            : $"it answered {answer.ToString().ToLowerInvariant()}";

    private Steps AwaitFreshTelemetry()
    {
        while (!_vehicle.IsFresh)
            yield return Coroutine.Wait;
    }

    private Steps TakeOff(double aboveSea)
    {
        if (!options.MayLaunch)
            throw new ManoeuvreException("it may not take off; take off, then engage");
        reporter.Warn($"arming in {options.LaunchDelay:0} s; stand clear");
        var armAt = endpoint.Now + options.LaunchDelay;
        while (endpoint.Now < armAt || !authority.IsSettled)
            yield return Coroutine.Wait;
        yield return EnterGoToMode();
        authority.Unpark();
        if (!_vehicle.IsArmed)
            yield return SendAndConfirm("arm", CommandRequest.Arm, null, () => _vehicle.IsArmed);

        // Arming moves home, which the next position shows.
        var armedAt = endpoint.Now;
        while (!_vehicle.HasPositionSince(armedAt))
            yield return Coroutine.Wait;

        var ground = _vehicle.AboveSea;
        var top = Math.Max(aboveSea, ground + MinTakeOffMetres);
        var takeOff = Autopilot.TakeOff(top, _vehicle.HomeAboveSea);
        bool HasLiftedOff() => _vehicle.AboveSea > ground + ProgressMetres;
        yield return SendAndConfirm("take off", takeOff, Autopilot.TakeOffMode, HasLiftedOff);
        yield return AwaitClimb(ground, top);
    }

    private Steps AwaitClimb(double ground, double top)
    {
        var highest = ground;
        var roseAt = endpoint.Now;
        while (_vehicle.AboveSea < top - options.ArrivalRadius || _vehicle.Mode != Autopilot.GoToMode)
        {
            if (_vehicle.AboveSea > highest + ProgressMetres || !_vehicle.IsFresh)
            {
                highest = _vehicle.AboveSea;
                roseAt = endpoint.Now;
            }
            if (endpoint.Now - roseAt > ClimbTimeoutSeconds)
                throw new ManoeuvreException("the take-off did not reach its height");
            yield return Coroutine.Wait;
        }
    }

    /// <summary>
    /// Sends a command and waits for its effect. Once answered it is never sent again: the pilot may be the reason that
    /// it had no effect.
    /// </summary>
    private Steps SendAndConfirm(string what, CommandRequest request, uint? mode, Func<bool> hasHappened)
    {
        authority.Send(request, mode);
        var timeout = request.Command == MavCommand.Takeoff ? TakeOffEffectTimeoutSeconds : EffectTimeoutSeconds;
        var answeredAt = endpoint.Now;
        while (!hasHappened())
        {
            if (request.Result == CommandResult.Pending || !_vehicle.IsFresh)
                answeredAt = endpoint.Now;
            if (endpoint.Now - answeredAt > timeout)
                throw new ManoeuvreException($"the autopilot did not {what} ({Describe(request.Result)})");
            yield return Coroutine.Wait;
        }
        endpoint.Commands.CancelPending();
    }
}

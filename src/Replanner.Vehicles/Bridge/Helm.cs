using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Autopilots;

namespace Replanner.Vehicles.Bridge;

/// <summary>The autopilot did not do as it was asked.</summary>
internal sealed class HelmException(string message, bool isRefusal = false) : Exception(message)
{
    /// <summary>Whether it said no to this one place, and so may yet fly to another.</summary>
    public bool IsRefusal => isRefusal;
}

/// <summary>
/// Take-off, go-to and landing. An acknowledgement does not prove an effect, so each is judged by the vehicle's
/// position and mode.
/// </summary>
internal sealed class Helm(Station station, Authority authority, Voice voice, BridgeOptions options)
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

    private readonly Telemetry _vehicle = station.Vehicle;

    private Autopilot Autopilot => _vehicle.Autopilot!;

    public bool IsAt(GeoPosition place) =>
        _vehicle.IsFresh && _vehicle.Position.MetresTo(place) <= options.ArrivalRadius;

    public Steps FlyTo(GeoPosition place, double altitude, AltitudeFrame frame)
    {
        if (!_vehicle.IsAirborne)
            yield return TakeOff(frame == AltitudeFrame.Terrain ? _vehicle.AboveSea + altitude : altitude);
        yield return TakeControl();
        if (frame != AltitudeFrame.Terrain && MustClimbFirst(altitude))
            yield return Reposition(_vehicle.Position, altitude, frame);

        yield return Reposition(place, altitude, frame);
    }

    /// <summary>Lands where the vehicle is. The autopilot disarms by itself.</summary>
    public Steps Land()
    {
        yield return UntilFresh();
        if (_vehicle.IsAirborne && _vehicle.Mode != Autopilot.LandMode)
        {
            bool IsLanding() => _vehicle.Mode == Autopilot.LandMode || !_vehicle.IsArmed;
            yield return SendAndConfirm("land", Request.Land, Autopilot.LandMode, IsLanding);
        }

        var lowest = _vehicle.AboveSea;
        var sankAt = station.Now;
        while (_vehicle.IsArmed)
        {
            if (_vehicle.AboveSea < lowest - ProgressMetres || !_vehicle.IsFresh)
            {
                lowest = _vehicle.AboveSea;
                sankAt = station.Now;
            }
            if (station.Now - sankAt > LandingTimeoutSeconds)
                throw new HelmException("the vehicle has not landed and disarmed");
            yield return Routine.Wait;
        }
    }

    /// <summary>Sends camera and payload commands. One that fails is reported, and the flight goes on.</summary>
    public Steps Do(IEnumerable<NodeAction> actions)
    {
        foreach (var action in actions)
        {
            var request = Request.Of(action) is { } allowed ? authority.Send(allowed) : null;
            var deadline = station.Now + ActionTimeoutSeconds;
            while (request?.Answer == Answer.Awaited && station.Now < deadline)
                yield return Routine.Wait;
            station.Commands.Withdraw();
            if (request?.Answer != Answer.Accepted)
            {
                var reason = request is null ? "not a camera or payload command" : Describe(request.Answer);
                voice.Warn($"action {action.Command} not done: {reason}");
            }
        }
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
            yield return UntilFresh();
            var (sentFrame, sentAltitude) = Autopilot.Express(altitude, frame, _vehicle.HomeAboveSea)!.Value;
            var request = authority.Send(Request.Reposition(place, sentFrame, sentAltitude));
            var nearest = Distance();
            var movedAt = station.Now;

            // The attempt counts as a stall until the vehicle makes progress.
            stalls++;
            while (station.Now - movedAt < StallSeconds && _vehicle.IsFresh)
            {
                yield return Routine.Wait;
                if (IsAt(place) && HeightError() <= options.ArrivalRadius)
                {
                    station.Commands.Withdraw();
                    yield break;
                }
                if (Distance() < nearest - ProgressMetres)
                {
                    nearest = Distance();
                    movedAt = station.Now;
                    stalls = 0;
                }
            }
            station.Commands.Withdraw();
            if (!_vehicle.IsFresh)
                stalls = 0;

            // Only stalls end the attempts, since some PX4 versions answer "unsupported" and move all the same.
            if (stalls >= MaxStalls)
            {
                throw new HelmException(
                    $"the vehicle does not follow the go-to ({Describe(request.Answer)})",
                    isRefusal: request.Answer is Answer.Denied or Answer.Failed
                );
            }
        }
    }

    public Steps TakeControl()
    {
        yield return UntilFresh();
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

    private static string Describe(Answer answer) =>
        answer is Answer.Awaited or Answer.Silence
            ? "no answer"
            : $"it answered {answer.ToString().ToLowerInvariant()}";

    private Steps UntilFresh()
    {
        while (!_vehicle.IsFresh)
            yield return Routine.Wait;
    }

    private Steps TakeOff(double aboveSea)
    {
        if (!options.MayLaunch)
            throw new HelmException("it may not take off; take off, then engage");
        voice.Warn($"arming in {options.LaunchDelay:0} s; stand clear");
        var armAt = station.Now + options.LaunchDelay;
        while (station.Now < armAt || !authority.IsSettled)
            yield return Routine.Wait;
        yield return TakeControl();
        authority.Unpark();
        if (!_vehicle.IsArmed)
            yield return SendAndConfirm("arm", Request.Arm, null, () => _vehicle.IsArmed);

        // Arming moves home, which the next position shows.
        var armedAt = station.Now;
        while (!_vehicle.HasPositionSince(armedAt))
            yield return Routine.Wait;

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
        var roseAt = station.Now;
        while (_vehicle.AboveSea < top - options.ArrivalRadius || _vehicle.Mode != Autopilot.GoToMode)
        {
            if (_vehicle.AboveSea > highest + ProgressMetres || !_vehicle.IsFresh)
            {
                highest = _vehicle.AboveSea;
                roseAt = station.Now;
            }
            if (station.Now - roseAt > ClimbTimeoutSeconds)
                throw new HelmException("the take-off did not reach its height");
            yield return Routine.Wait;
        }
    }

    /// <summary>
    /// Sends a command and waits for its effect. Once answered it is never sent again: the pilot may be the reason that
    /// it had no effect.
    /// </summary>
    private Steps SendAndConfirm(string what, Request request, uint? mode, Func<bool> hasHappened)
    {
        authority.Send(request, mode);
        var timeout = request.Command == MavCommands.Takeoff ? TakeOffEffectTimeoutSeconds : EffectTimeoutSeconds;
        var answeredAt = station.Now;
        while (!hasHappened())
        {
            if (request.Answer == Answer.Awaited || !_vehicle.IsFresh)
                answeredAt = station.Now;
            if (station.Now - answeredAt > timeout)
                throw new HelmException($"the autopilot did not {what} ({Describe(request.Answer)})");
            yield return Routine.Wait;
        }
        station.Commands.Withdraw();
    }
}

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

/// <summary>The manoeuvres. An acknowledgement is not an effect, so each is judged by the position and the mode.</summary>
internal sealed class Helm(Station station, Authority authority, Voice voice, BridgeOptions options)
{
    private const double StalledSeconds = 5,
        EffectSeconds = 6,
        LandingSeconds = 60,
        HeadwayMetres = 1,
        LeastTakeOffMetres = 5;
    private const int MostStalls = 5;

    private readonly Telemetry _vehicle = station.Vehicle;

    private Autopilot Autopilot => _vehicle.Autopilot!;

    public bool IsAt(GeoPosition place) =>
        _vehicle.IsFresh && _vehicle.Position.MetresTo(place) <= options.ArrivalRadius;

    public Steps FlyTo(GeoPosition place, double altitude, AltitudeFrame frame)
    {
        if (!_vehicle.IsAirborne)
            yield return TakeOff(frame == AltitudeFrame.Terrain ? _vehicle.AboveSea + altitude : altitude);
        yield return TakeControl();
        if (
            frame != AltitudeFrame.Terrain
            && _vehicle.AboveSea
                < Math.Min(altitude, _vehicle.HomeAboveSea + 2 * LeastTakeOffMetres) - LeastTakeOffMetres
        )
        {
            yield return Reposition(_vehicle.Position, altitude, frame);
        }

        yield return Reposition(place, altitude, frame);
    }

    private Steps Reposition(GeoPosition place, double altitude, AltitudeFrame frame)
    {
        double Height() => frame == AltitudeFrame.Terrain ? 0 : Math.Abs(_vehicle.AboveSea - altitude);
        double Distance() => _vehicle.Position.MetresTo(place) + Height();
        for (var stalls = 0; ; )
        {
            yield return UntilFresh();
            var (sentFrame, sentAltitude) = Autopilot.Express(altitude, frame, _vehicle.HomeAboveSea)!.Value;
            var request = authority.Send(Request.Reposition(place, sentFrame, sentAltitude));
            var (nearest, movedAt) = (Distance(), station.Now);
            for (stalls++; station.Now - movedAt < StalledSeconds && _vehicle.IsFresh; )
            {
                yield return Routine.Wait;
                if (IsAt(place) && Height() <= options.ArrivalRadius)
                {
                    station.Commands.Withdraw();
                    yield break;
                }
                if (Distance() < nearest - HeadwayMetres)
                    (nearest, movedAt, stalls) = (Distance(), station.Now, 0);
            }
            station.Commands.Withdraw();
            stalls = _vehicle.IsFresh ? stalls : 0;

            // Some PX4 versions answer "unsupported" and move all the same.
            if (stalls >= MostStalls)
            {
                throw new HelmException(
                    $"the vehicle does not follow the go-to ({Describe(request.Answer)})",
                    request.Answer is Answer.Denied or Answer.Failed
                );
            }
        }
    }

    /// <summary>Where it is. The autopilot disarms by itself.</summary>
    public Steps Land()
    {
        yield return UntilFresh();
        if (_vehicle.IsAirborne && _vehicle.Mode != Autopilot.LandMode)
        {
            yield return Cause("land", Request.Land, Autopilot.LandMode, () =>
                _vehicle.Mode == Autopilot.LandMode || !_vehicle.IsArmed
            );
        }

        for (var (lowest, sankAt) = (_vehicle.AboveSea, station.Now); _vehicle.IsArmed; )
        {
            if (_vehicle.AboveSea < lowest - HeadwayMetres || !_vehicle.IsFresh)
                (lowest, sankAt) = (_vehicle.AboveSea, station.Now);
            if (station.Now - sankAt > LandingSeconds)
                throw new HelmException("the vehicle has not landed and disarmed");
            yield return Routine.Wait;
        }
    }

    /// <summary>One that fails is reported, and the flight goes on.</summary>
    public Steps Do(IEnumerable<NodeAction> actions)
    {
        foreach (var action in actions)
        {
            var request = Request.Of(action) is { } allowed ? authority.Send(allowed) : null;
            for (var until = station.Now + 30; request?.Answer == Answer.Awaited && station.Now < until; )
                yield return Routine.Wait;
            station.Commands.Withdraw();
            if (request?.Answer != Answer.Accepted)
            {
                voice.Warn(
                    $"action {action.Command} not done: {(request is null ? "not a camera or payload command" : Describe(request.Answer))}"
                );
            }
        }
    }

    public Steps TakeControl()
    {
        yield return UntilFresh();
        if (_vehicle.Mode != Autopilot.GoToMode)
        {
            yield return Cause(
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
        for (var until = station.Now + options.LaunchDelay; station.Now < until || !authority.IsSettled; )
            yield return Routine.Wait;
        yield return TakeControl();
        authority.Unpark();
        if (!_vehicle.IsArmed)
            yield return Cause("arm", Request.Arm, null, () => _vehicle.IsArmed);

        // Arming moves home, which the next position shows.
        for (var armedAt = station.Now; !_vehicle.HasPositionSince(armedAt); )
            yield return Routine.Wait;
        var (ground, top) = (_vehicle.AboveSea, Math.Max(aboveSea, _vehicle.AboveSea + LeastTakeOffMetres));
        yield return Cause("take off", Autopilot.TakeOff(top, _vehicle.HomeAboveSea), Autopilot.TakeOffMode, () =>
            _vehicle.AboveSea > ground + HeadwayMetres
        );
        for (
            var (highest, roseAt) = (ground, station.Now);
            _vehicle.AboveSea < top - options.ArrivalRadius || _vehicle.Mode != Autopilot.GoToMode;

        )
        {
            if (_vehicle.AboveSea > highest + HeadwayMetres || !_vehicle.IsFresh)
                (highest, roseAt) = (_vehicle.AboveSea, station.Now);
            if (station.Now - roseAt > MostStalls * StalledSeconds)
                throw new HelmException("the take-off did not reach its height");
            yield return Routine.Wait;
        }
    }

    /// <summary>Once it has been answered it is never sent again: the pilot may be the reason that it had no effect.</summary>
    private Steps Cause(string what, Request request, uint? mode, Func<bool> hasHappened)
    {
        authority.Send(request, mode);
        for (var answeredAt = station.Now; !hasHappened(); )
        {
            if (request.Answer == Answer.Awaited || !_vehicle.IsFresh)
                answeredAt = station.Now;
            if (station.Now - answeredAt > (request.Command == Request.TakeOffCommand ? 2 : 1) * EffectSeconds)
                throw new HelmException($"the autopilot did not {what} ({Describe(request.Answer)})");
            yield return Routine.Wait;
        }
        station.Commands.Withdraw();
    }
}

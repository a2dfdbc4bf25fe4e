using Replanner.Api;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;
using Action = Replanner.V1.Command.ActionOneofCase;

namespace Replanner.Vehicles.Bridge;

/// <summary>
/// Carries out the daemon's commands. Disengaged, it advises them, and reports those that the pilot flies.
/// </summary>
internal sealed class CommandExecutor(
    MavlinkEndpoint endpoint,
    ControlAuthority authority,
    StatusReporter reporter,
    ChargeEstimator battery,
    AltitudeConverter altitudes,
    IDaemonLink link,
    BridgeMission mission,
    BridgeOptions options
)
{
    // How long the vehicle hovers for a daemon that is gone, for one that is silent, and for a battery reading.
    private const double DisconnectedTimeoutSeconds = 10;
    private const double SilentTimeoutSeconds = 60;
    private const double UnknownChargeTimeoutSeconds = 10;

    // A pilot who passes this near a point has reached it.
    private const double PilotRadiusMetres = 10;

    // Shares of a full battery: one that needs no recharge, one that can take no more, and the least ever reported.
    private const double ChargedEnough = 0.9;
    private const double Full = 0.99;
    private const double MinReportedCharge = 0.001;

    // The total rise in charge that counts as a recharge, and the rise at one reading that means a battery swap.
    private const double MinRise = 0.03;
    private const double SwapRise = 5 * MinRise;

    // How long the charge must stop rising after a swap, or once full.
    private const double SwapSettleSeconds = 3;

    private readonly Telemetry _vehicle = endpoint.Vehicle;
    private readonly Manoeuvres _manoeuvres = new(endpoint, authority, reporter, options);
    private IReadOnlyList<Waypoint> _wayHomeFromHere = [];
    private double? _chargeBefore;

    /// <summary>Once it has set out for a landing site by itself, it lands there whatever comes.</summary>
    public bool IsHoming { get; set; }

    public bool AwaitsCharge { get; private set; }

    /// <summary>An operator has said to go on with the battery as it is.</summary>
    public bool IsChargeWaived { get; set; }

    /// <summary>Never 0, which would count as a loss and land the vehicle where it is.</summary>
    public double? Energy =>
        battery.Charge is { } charge ? Math.Max(MinReportedCharge, charge) * mission.Capacity : null;

    /// <summary>Carries out a command and then waits for the next. It ends only when the mission does.</summary>
    private PayloadActions Payload => field ??= new(endpoint, _manoeuvres, altitudes, reporter);

    /// <param name="command">The daemon's current command.</param>
    /// <param name="wayHome">Gives its way home, which the daemon can replace meanwhile.</param>
    public Steps Execute(Command command, Func<IReadOnlyList<Waypoint>> wayHome)
    {
        AwaitsCharge = false;
        if (command.Recharge is null)
            _chargeBefore = null;
        if (command.GoTo is { FromHere: true })
            _wayHomeFromHere = [];
        if (authority.IsEngaged)
            yield return Payload.Do(CommandWriter.LeavingActionsOf(command) ?? []);
        switch (command.ActionCase)
        {
            case Action.GoTo:
                yield return GoTo(command, wayHome);
                break;
            case Action.Recharge:
                yield return Recharge(command);
                break;
            case Action.Transmit:
                link.Report(new LinkRequest { Transmitted = new() { CommandId = command.Id } });
                break;
            case Action.Hold when command.Hold.Reason.Length > 0:
                yield return Stop(command.Hold.Reason);
                break;
            case Action.Finish:
                yield return Finish(command.Finish.Reason);
                yield break;
        }
        yield return AwaitCommand(wayHome);
    }

    /// <summary>The pilot may have flown anywhere, so the daemon is asked for a way from here.</summary>
    public Steps Resume(Command command)
    {
        AwaitsCharge = false;
        _wayHomeFromHere = [];
        yield return AwaitTelemetry();
        link.Report(
            new LinkRequest
            {
                Resumed = new()
                {
                    CommandId = command.Id,
                    Energy = Energy!.Value,
                    Position = WayWriter.Write(_vehicle.Position),
                },
            }
        );
        yield return AwaitCommand(() => []);
    }

    /// <summary>
    /// Reports a hop that the autopilot refuses as blocked, so that the daemon can try another. Null if that cannot be
    /// done, as the vehicle is no longer at the hop's start.
    /// </summary>
    public Steps? Refuse(Command command)
    {
        if (command.GoTo is not { FromHere: false } || IsHoming)
            return null;
        if (_wayHomeFromHere is not [var hopStart, ..] || !_manoeuvres.IsAt(PatrolReader.ReadPosition(hopStart.Geo)))
            return null;
        if (Energy is not { } energy)
            return null;

        reporter.Warn($"the autopilot refuses to fly to {command.GoTo.NodeId}");
        link.Report(
            new LinkRequest
            {
                Blocked = new() { CommandId = command.Id, Energy = energy },
            }
        );
        return AwaitCommand(() => _wayHomeFromHere);
    }

    /// <summary>Between two nodes the autopilot would fly on to its last point, which may now be past a zone.</summary>
    private Steps Stop(string reason)
    {
        _wayHomeFromHere = [];
        if (!_vehicle.IsAirborne)
            yield break;
        reporter.Warn($"{(authority.IsEngaged ? "stopping" : "advice: stop")}, as {reason}");
        if (authority.IsEngaged)
            yield return _manoeuvres.Stop();
    }

    private Steps Finish(string reason)
    {
        if (reason.Length > 0)
            reporter.Warn(reason);
        if (!_vehicle.IsAirborne)
            reporter.Info("mission over");
        else
            reporter.Info(authority.IsEngaged ? "mission over; landing" : "mission over; advice: land");
        if (authority.IsEngaged && _vehicle.IsArmed)
            yield return _manoeuvres.Land();
    }

    private Steps GoTo(Command command, Func<IReadOnlyList<Waypoint>> wayHome)
    {
        var goTo = command.GoTo;
        var isEmergency = goTo.NodeId == Missions.Command.EmergencyLandingId;
        var isToLand = isEmergency || (command.WayHome.Count == 1 && goTo.Actions.Count == 0);
        if (authority.IsEngaged && !(isToLand && _vehicle.IsAirborne))
            yield return AwaitTelemetry();
        reporter.Info($"{(authority.IsEngaged ? "going" : "advice: go")} to {goTo.NodeId}");

        // A vehicle that stands at the landing site need not take off to get there.
        var isAlreadyThere = isToLand && goTo.Via.Count == 0 && IsOnGroundNear(goTo.Geo);
        if (!isAlreadyThere)
        {
            var destination = new Waypoint
            {
                Geo = goTo.Geo,
                Actions = { goTo.Actions },
                HoldSeconds = goTo.HoldSeconds,
            };
            foreach (var point in goTo.Via.Append(destination))
                yield return Visit(point, isToLand);
        }

        _wayHomeFromHere = wayHome();
        yield return AwaitTelemetry();
        link.Report(
            new LinkRequest
            {
                Arrived = new()
                {
                    CommandId = command.Id,
                    NodeId = goTo.NodeId,
                    Energy = Energy!.Value,
                },
            }
        );
    }

    private Steps Visit(Waypoint point, bool isToLand)
    {
        if (!authority.IsEngaged)
        {
            while (!_vehicle.IsFresh || !IsNear(point.Geo) || !(isToLand || _vehicle.IsAirborne))
                yield return Coroutine.Wait;
            if (point.Actions.Count > 0)
                reporter.Warn("passed a point whose actions were not done, as the pilot is flying");
            yield break;
        }
        var (altitude, frame) = altitudes.Of(point.Geo, isToLand);
        yield return _manoeuvres.FlyTo(PatrolReader.ReadPosition(point.Geo), altitude, frame);
        yield return Payload.Do(point.Actions, point.HoldSeconds);
    }

    private Steps Recharge(Command command)
    {
        var depot = command.WayHome[0];
        _wayHomeFromHere = [depot];
        if (_vehicle.IsAirborne)
            reporter.Info($"{(authority.IsEngaged ? "landing" : "advice: land")} at {depot.NodeId} to recharge");
        if (authority.IsEngaged && _vehicle.IsAirborne && !_manoeuvres.IsAt(PatrolReader.ReadPosition(depot.Geo)))
            yield return Visit(depot, isToLand: true);
        if (authority.IsEngaged)
            yield return _manoeuvres.Land();
        while (!_vehicle.HasFreshHeartbeat || _vehicle.IsArmed || battery.Charge is null)
            yield return Coroutine.Wait;

        AwaitsCharge = true;
        IsChargeWaived = false;
        _chargeBefore ??= battery.Charge;
        if (_chargeBefore < ChargedEnough)
            yield return AwaitCharge(_chargeBefore.Value);
        AwaitsCharge = false;
        _chargeBefore = null;
        reporter.Info($"battery at {100 * battery.Charge:0} %");
        link.Report(
            new LinkRequest
            {
                Recharged = new() { CommandId = command.Id, Energy = Energy!.Value },
            }
        );
    }

    /// <summary>
    /// Waits for a battery swap, which shows as one jump in charge, or for charging, a rise that ends.
    /// </summary>
    private Steps AwaitCharge(double before)
    {
        reporter.Info("waiting for a charge or a fresh battery");
        var highest = before;
        var roseAt = endpoint.Now;
        var isSwap = false;
        while (true)
        {
            yield return Coroutine.Wait;
            if (!_vehicle.IsFresh || battery.Charge is not { } charge)
                continue;
            if (charge > highest)
            {
                isSwap = charge > highest + SwapRise;
                highest = charge;
                roseAt = endpoint.Now;
            }

            var settleSeconds = isSwap || charge >= Full ? SwapSettleSeconds : options.ChargeSettle;
            var isRecharged = charge > before + MinRise && endpoint.Now - roseAt > settleSeconds;
            if (IsChargeWaived || isRecharged)
                yield break;
        }
    }

    /// <summary>Waits for fresh telemetry and a known charge, without which no outward leg begins.</summary>
    private Steps AwaitTelemetry()
    {
        var freshSince = endpoint.Now;
        while (!_vehicle.IsFresh || battery.Charge is null)
        {
            if (!_vehicle.IsFresh)
                freshSince = endpoint.Now;
            if (endpoint.Now - freshSince > UnknownChargeTimeoutSeconds && authority.IsEngaged && _vehicle.IsAirborne)
                yield return GoHome(_wayHomeFromHere, "the battery's charge is not known");
            yield return Coroutine.Wait;
        }
    }

    /// <summary>Never ends: the bridge drops it when the next command arrives.</summary>
    private Steps AwaitCommand(Func<IReadOnlyList<Waypoint>> wayHome)
    {
        var startedAt = endpoint.Now;
        var connectedAt = endpoint.Now;
        while (true)
        {
            if (link.IsConnected)
                connectedAt = endpoint.Now;
            var hasTimedOut =
                endpoint.Now - connectedAt > DisconnectedTimeoutSeconds
                || endpoint.Now - startedAt > SilentTimeoutSeconds;
            if (hasTimedOut && authority.IsEngaged && _vehicle.IsAirborne)
                yield return GoHome(wayHome(), "the daemon does not answer");

            yield return Coroutine.Wait;
        }
    }

    private Steps GoHome(IReadOnlyList<Waypoint> way, string reason)
    {
        if (way.Count == 0)
            throw new ManoeuvreException($"{reason}, and no way home is known from here");
        IsHoming = true;
        reporter.Warn($"{reason}; going to land at {way[^1].NodeId}");
        foreach (var point in way.Skip(1))
            yield return Visit(point, isToLand: true);
        yield return _manoeuvres.Land();
        throw new ManoeuvreException($"landed at {way[^1].NodeId}, as {reason}");
    }

    private bool IsOnGroundNear(GeoPoint point) => _vehicle.IsFresh && !_vehicle.IsAirborne && IsNear(point);

    private bool IsNear(GeoPoint point) =>
        _vehicle.Position.MetresTo(PatrolReader.ReadPosition(point))
        <= Math.Max(PilotRadiusMetres, options.ArrivalRadius);
}

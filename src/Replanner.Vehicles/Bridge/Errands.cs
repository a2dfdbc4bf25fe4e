using Replanner.Api;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;
using Action = Replanner.V1.Command.ActionOneofCase;

namespace Replanner.Vehicles.Bridge;

/// <summary>Carries out the daemon's commands. Disengaged, it advises them, and reports those that the pilot flies.</summary>
internal sealed class Errands(
    Station station,
    Authority authority,
    Voice voice,
    Gauge gauge,
    Altitudes altitudes,
    IDaemonLink link,
    Briefing briefing,
    BridgeOptions options
)
{
    // How long the vehicle hovers for a daemon that is gone, for one that is silent, and for a battery reading.
    private const double GoneSeconds = 10,
        SilentSeconds = 60,
        UnknownSeconds = 10;
    private const double PilotRadiusMetres = 10,
        FullEnough = 0.9,
        Full = 0.99,
        Rise = 0.03,
        SwapSeconds = 3;

    private readonly Telemetry _vehicle = station.Vehicle;
    private readonly Helm _helm = new(station, authority, voice, options);
    private IReadOnlyList<Waypoint> _wayHomeFromHere = [];
    private double? _chargeBefore;

    /// <summary>Once it has set out for a landing site by itself, it lands there whatever comes.</summary>
    public bool IsHoming { get; set; }

    public bool AwaitsCharge { get; private set; }

    /// <summary>An operator has said to go on with the battery as it is.</summary>
    public bool IsChargeWaived { get; set; }

    /// <summary>Never 0, which would count as a loss and land the vehicle where it is.</summary>
    public double? Energy => gauge.Charge is { } charge ? Math.Max(0.001, charge) * briefing.Capacity : null;

    /// <param name="command">The daemon's current one.</param>
    /// <param name="wayHome">Its way home, which a change can replace.</param>
    public Steps CarryOut(Command command, Func<IReadOnlyList<Waypoint>> wayHome)
    {
        (AwaitsCharge, _chargeBefore) = (false, command.Recharge is null ? null : _chargeBefore);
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
            case Action.Finish:
                voice.Say(
                    _vehicle.IsAirborne
                        ? authority.IsEngaged
                            ? "mission over; landing"
                            : "mission over; advice: land"
                        : "mission over"
                );
                if (authority.IsEngaged && _vehicle.IsArmed)
                    yield return _helm.Land();
                yield break;
        }
        yield return AwaitCommand(wayHome);
    }

    /// <summary>The pilot may have flown anywhere, so the daemon is asked for a way from here.</summary>
    public Steps Resume(Command command)
    {
        (AwaitsCharge, _wayHomeFromHere) = (false, []);
        yield return UntilKnown();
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

    /// <summary>The autopilot will not fly the hop. From its beginning the daemon can try another.</summary>
    public Steps? Refuse(Command command)
    {
        if (
            command.GoTo is not { FromHere: false }
            || IsHoming
            || _wayHomeFromHere is not [var from, ..]
            || !_helm.IsAt(PatrolReader.ReadPosition(from.Geo))
            || Energy is not { } energy
        )
        {
            return null;
        }

        voice.Warn($"the autopilot refuses to fly to {command.GoTo.NodeId}");
        link.Report(
            new LinkRequest
            {
                Blocked = new() { CommandId = command.Id, Energy = energy },
            }
        );
        return AwaitCommand(() => _wayHomeFromHere);
    }

    private Steps GoTo(Command command, Func<IReadOnlyList<Waypoint>> wayHome)
    {
        var (goTo, isToLand) = (command.GoTo, command.WayHome.Count == 1 && command.GoTo.Actions.Count == 0);
        _wayHomeFromHere = goTo.FromHere ? [] : _wayHomeFromHere;
        if (authority.IsEngaged)
            yield return _helm.Do(goTo.LeavingActions);
        if (authority.IsEngaged && !(isToLand && _vehicle.IsAirborne))
            yield return UntilKnown();
        voice.Say($"{(authority.IsEngaged ? "going" : "advice: go")} to {goTo.NodeId}");

        // A vehicle that stands at the landing site need not take off to get there.
        var isThere = isToLand && goTo.Via.Count == 0 && _vehicle.IsFresh && !_vehicle.IsAirborne && IsNear(goTo.Geo);
        foreach (
            var point in isThere ? [] : goTo.Via.Append(new Waypoint { Geo = goTo.Geo, Actions = { goTo.Actions } })
        )
        {
            yield return Visit(point, isToLand);
        }

        for (var until = station.Now + goTo.HoldSeconds; authority.IsEngaged && station.Now < until; )
            yield return Routine.Wait;

        _wayHomeFromHere = wayHome();
        yield return UntilKnown();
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
                yield return Routine.Wait;
            if (point.Actions.Count > 0)
                voice.Warn("passed a point whose actions were not done, as the pilot is flying");
            yield break;
        }
        var (altitude, frame) = altitudes.Of(point.Geo, isToLand);
        yield return _helm.FlyTo(PatrolReader.ReadPosition(point.Geo), altitude, frame);
        yield return _helm.Do(point.Actions);
    }

    private Steps Recharge(Command command)
    {
        var depot = command.WayHome[0];
        _wayHomeFromHere = [depot];
        if (_vehicle.IsAirborne)
            voice.Say($"{(authority.IsEngaged ? "landing" : "advice: land")} at {depot.NodeId} to recharge");
        if (authority.IsEngaged && _vehicle.IsAirborne && !_helm.IsAt(PatrolReader.ReadPosition(depot.Geo)))
            yield return Visit(depot, isToLand: true);
        if (authority.IsEngaged)
            yield return _helm.Land();
        while (!_vehicle.IsHeard || _vehicle.IsArmed || gauge.Charge is null)
            yield return Routine.Wait;

        (AwaitsCharge, IsChargeWaived) = (true, false);
        if ((_chargeBefore ??= gauge.Charge) < FullEnough)
            yield return AwaitCharge(_chargeBefore.Value);
        (AwaitsCharge, _chargeBefore) = (false, null);
        voice.Say($"battery at {100 * gauge.Charge:0} %");
        link.Report(
            new LinkRequest
            {
                Recharged = new() { CommandId = command.Id, Energy = Energy!.Value },
            }
        );
    }

    /// <summary>A swap shows as one leap, and charging as a rise that ends.</summary>
    private Steps AwaitCharge(double before)
    {
        voice.Say("waiting for a charge or a fresh battery");
        for (var (highest, roseAt, isLeap) = (before, station.Now, false); ; )
        {
            yield return Routine.Wait;
            if (!_vehicle.IsFresh || gauge.Charge is not { } charge)
                continue;
            if (charge > highest)
                (highest, roseAt, isLeap) = (charge, station.Now, charge > highest + 5 * Rise);
            if (
                IsChargeWaived
                || (
                    charge > before + Rise
                    && station.Now - roseAt > (isLeap || charge >= Full ? SwapSeconds : options.ChargeSettle)
                )
            )
            {
                yield break;
            }
        }
    }

    /// <summary>No leg outward begins on stale telemetry or an unknown battery.</summary>
    private Steps UntilKnown()
    {
        for (var since = station.Now; !_vehicle.IsFresh || gauge.Charge is null; )
        {
            since = _vehicle.IsFresh ? since : station.Now;
            if (station.Now - since > UnknownSeconds && authority.IsEngaged && _vehicle.IsAirborne)
                yield return GoHome(_wayHomeFromHere, "the battery's charge is not known");
            yield return Routine.Wait;
        }
    }

    private Steps AwaitCommand(Func<IReadOnlyList<Waypoint>> wayHome)
    {
        for (var (since, linkedAt) = (station.Now, station.Now); ; )
        {
            linkedAt = link.IsConnected ? station.Now : linkedAt;
            if (
                authority.IsEngaged
                && _vehicle.IsAirborne
                && (station.Now - linkedAt > GoneSeconds || station.Now - since > SilentSeconds)
            )
            {
                yield return GoHome(wayHome(), "the daemon does not answer");
            }

            yield return Routine.Wait;
        }
    }

    private Steps GoHome(IReadOnlyList<Waypoint> way, string reason)
    {
        if (way.Count == 0)
            throw new HelmException($"{reason}, and no way home is known from here");
        IsHoming = true;
        voice.Warn($"{reason}; going to land at {way[^1].NodeId}");
        foreach (var point in way.Skip(1))
            yield return Visit(point, isToLand: true);
        yield return _helm.Land();
        throw new HelmException($"landed at {way[^1].NodeId}, as {reason}");
    }

    private bool IsNear(GeoPoint point) =>
        _vehicle.Position.MetresTo(PatrolReader.ReadPosition(point))
        <= Math.Max(PilotRadiusMetres, options.ArrivalRadius);
}

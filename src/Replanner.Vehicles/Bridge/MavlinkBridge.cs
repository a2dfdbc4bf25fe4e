using System.Collections.Concurrent;
using Grpc.Core;
using Replanner.Api;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Bridge;

/// <summary>Links an autopilot to a daemon. All of it runs in <see cref="Step"/>, on one thread and on the caller's clock.</summary>
internal sealed class MavlinkBridge
{
    /// <summary>MAV_CMD_USER_1, by which a ground station engages (1) and disengages (0).</summary>
    public const ushort EngageCommand = 31010;

    private const double SampleSeconds = 0.5;

    // A ground station's retry must not undo what the pilot has just done.
    private const double DeafSeconds = 5;

    private readonly ConcurrentQueue<Action> _posted = [];
    private readonly Station _station;
    private readonly IDaemonLink _link;
    private readonly Voice _voice;
    private readonly Authority _authority;
    private readonly Gauge _gauge;
    private readonly Altitudes _altitudes;
    private readonly Errands _errands;
    private readonly bool _followsTerrain;
    private Command? _command;
    private Routine? _routine;
    private ulong _resumedId;
    private bool _wasEngaged,
        _mustResume;
    private double _sampledAt = double.NegativeInfinity,
        _askedAt = double.NegativeInfinity;
    private string _condition = "";

    public MavlinkBridge(
        Station station,
        IDaemonLink link,
        Briefing briefing,
        BridgeOptions options,
        Action<string> print
    )
    {
        (_station, _link, _voice) = (station, link, new Voice(station, print));
        (_authority, _gauge) = (new Authority(station, _voice, options), new Gauge(station.Vehicle, _voice));
        (_altitudes, _followsTerrain) = (new Altitudes(station.Vehicle, briefing, options), briefing.FollowsTerrain);
        _errands = new Errands(station, _authority, _voice, _gauge, _altitudes, link, briefing, options);
        station.Heard += Hear;
    }

    public bool IsEngaged => _authority.IsEngaged;

    /// <summary>Set once the mission is over and the vehicle is down, or is not ours to land.</summary>
    public Outcome? Outcome { get; private set; }

    /// <summary>An operator's word, from any thread. While a recharge is awaited it also means: go on with this battery.</summary>
    public void Engage() =>
        _posted.Enqueue(() =>
        {
            // A packet that comes twice is one word.
            (_errands.IsChargeWaived, _askedAt) = (
                _errands.AwaitsCharge && IsEngaged && _station.Now - _askedAt > DeafSeconds,
                _station.Now
            );
            if (_errands.IsChargeWaived)
                _gauge.Trust();
            _authority.Engage();
        });

    public void Disengage() => _posted.Enqueue(() => _authority.Disengage("by the operator"));

    /// <exception cref="RpcException">The daemon has refused the link for good, and the vehicle is down or not ours to land.</exception>
    public void Step(double now)
    {
        _station.Receive(now);
        while (_posted.TryDequeue(out var posted))
            posted();
        _gauge.Update(isRecharging: _command?.Recharge is not null);
        _altitudes.Update();
        _authority.Step(
            isParkedForRecharge: _command?.Recharge is not null,
            isReady: _gauge.Charge is not null && _link.IsConnected,
            _followsTerrain
        );
        Report();
        while (_link.TryTakeNotice(out var notice))
            _voice.Warn(notice);
        TakeCommand();
        Fly();
        _station.Flush();

        // Another bridge has taken this vehicle's place.
        if (_link.Refusal?.StatusCode == StatusCode.Aborted)
            _authority.Disengage("another client speaks for this vehicle");
        if (_link.Refusal is { } refusal && !(IsEngaged && _station.Vehicle.IsArmed))
            throw refusal;
    }

    private void TakeCommand()
    {
        if (_wasEngaged != IsEngaged)
        {
            (_wasEngaged, _mustResume, _resumedId, _routine, _errands.IsHoming) = (
                IsEngaged,
                IsEngaged,
                0,
                null,
                false
            );
        }

        if (!_errands.IsHoming && _link.TryTake(out var command))
        {
            // The same id again brings only a new way home.
            _routine = command.Id == _command?.Id ? _routine : null;
            _mustResume &= _resumedId == 0 || command.Id <= _resumedId;
            _command = command;
        }
        if (_routine is not null || _command is null || Outcome is not null)
            return;

        _station.Commands.Withdraw();
        var resumes =
            _mustResume
            && (_command.GoTo is not null || (_command.Recharge is not null && _station.Vehicle.IsAirborne));
        _resumedId = resumes ? _command.Id : 0;
        _routine = new Routine(
            resumes ? _errands.Resume(_command) : _errands.CarryOut(_command, () => _command.WayHome)
        );
    }

    private void Fly()
    {
        try
        {
            if (_routine?.Step() == false)
                (Outcome, _routine) = (_command!.Finish.Outcome, null);
        }
        catch (HelmException fault)
        {
            _routine = fault.IsRefusal && _errands.Refuse(_command!) is { } rest ? new Routine(rest) : null;
            if (_routine is null)
                _authority.Disengage(fault.Message);
        }
    }

    private void Report()
    {
        if (_station.Now - _sampledAt < SampleSeconds)
            return;
        var vehicle = _station.Vehicle;
        var condition = vehicle switch
        {
            { Address: null } => $"no vehicle yet ({_station.WhySilent})",
            { IsHeard: false } => $"the vehicle has gone silent ({_station.WhySilent})",
            { Autopilot: null } =>
                $"autopilot {vehicle.Heartbeat.Autopilot}, vehicle type {vehicle.Heartbeat.Type}: not a PX4 or ArduPilot copter, so it is only watched",
            { HasFreshPosition: false } => $"{vehicle.Autopilot.Name} sends no position; asking for it",
            _ =>
                $"{vehicle.Autopilot.Name}, system {vehicle.Address.Value.System}{(_gauge.Charge is null ? "; battery unknown" : "")}",
        };
        if (condition != _condition)
            _voice.Say(_condition = condition);

        var sample = new Sample
        {
            Stale = !vehicle.IsFresh,
            Grounded = !vehicle.IsAirborne,
            Note = $"{(IsEngaged ? "engaged" : "watching")}: {condition}",
        };
        if (vehicle.IsFresh)
        {
            sample.Position = new GeoPoint(WayWriter.Write(vehicle.Position))
            {
                AltitudeM = vehicle.AboveSea,
                AltitudeFrame = AltitudeFrame.SeaLevel,
            };
        }

        if (_errands.Energy is { } energy)
            sample.Energy = energy;
        if (vehicle.Wind is { } wind)
            sample.Wind = new Wind { SpeedMps = wind.Speed, FromDeg = wind.FromDeg };
        _link.Report(sample);
        _sampledAt = _station.Now;
    }

    private void Hear(Frame frame)
    {
        _authority.Check();
        if (
            !frame.Is(out CommandLong order)
            || order is not { Command: EngageCommand, TargetComponent: Station.OnboardComputer }
            || !_station.IsForUs(order.TargetSystem, order.TargetComponent)
        )
        {
            return;
        }

        var answer =
            order.Param1 is not (0 or 1) ? Answer.Denied
            : order.Param1 == 1 && _station.Now - _authority.DisengagedAt < DeafSeconds ? Answer.Denied
            : Answer.Accepted;
        _station.Send(new CommandAck(EngageCommand, (byte)answer, 0, 0, frame.System, frame.Component));
        if (answer == Answer.Accepted && order.Param1 == 0)
            Disengage();
        else if (answer == Answer.Accepted && (order.Confirmation == 0 || !IsEngaged))
            Engage();
    }
}

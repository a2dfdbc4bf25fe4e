using System.Collections.Concurrent;
using Grpc.Core;
using Replanner.Api;
using Replanner.Formats.Import;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Bridge;

/// <summary>
/// Links an autopilot to a daemon. All of it runs in <see cref="Step"/>, on one thread and on the caller's clock.
/// </summary>
internal sealed class MavlinkBridge
{
    /// <summary>The longest gap between samples that it promises, with room for a radio that loses some.</summary>
    public const double SampleGapSeconds = 5;

    /// <summary>MAV_CMD_USER_1, by which a ground station engages (1) and disengages (0).</summary>
    public const ushort EngageCommand = MavCommand.User1;

    private const float EngageParameter = 1;
    private const float DisengageParameter = 0;
    private const double SampleSeconds = 0.5;

    // A ground station's retry must not undo what the pilot has just done, nor count as a second request.
    private const double RetryWindowSeconds = 5;

    private readonly ConcurrentQueue<Action> _posted = [];
    private readonly MavlinkEndpoint _endpoint;
    private readonly IDaemonLink _link;
    private readonly StatusReporter _reporter;
    private readonly ControlAuthority _authority;
    private readonly ChargeEstimator _battery;
    private readonly AltitudeConverter _altitudes;
    private readonly CommandExecutor _executor;
    private readonly bool _followsTerrain;
    private Command? _command;
    private Coroutine? _coroutine;
    private bool _wasEngaged;

    // Set on engaging, until the daemon has answered with a way from where the pilot left the vehicle.
    private bool _mustResume;

    // The command for which that was asked, or 0.
    private ulong _resumedId;
    private double _sampledAt = double.NegativeInfinity;
    private double _engageRequestedAt = double.NegativeInfinity;
    private string _condition = "";

    public MavlinkBridge(
        MavlinkEndpoint endpoint,
        IDaemonLink link,
        BridgeMission mission,
        BridgeOptions options,
        Action<string> print
    )
    {
        _endpoint = endpoint;
        _link = link;
        _reporter = new StatusReporter(endpoint, print);
        _authority = new ControlAuthority(endpoint, _reporter, options);
        _battery = new ChargeEstimator(endpoint.Vehicle, _reporter);
        _altitudes = new AltitudeConverter(endpoint.Vehicle, mission, options);
        _followsTerrain = mission.FollowsTerrain;
        _executor = new CommandExecutor(endpoint, _authority, _reporter, _battery, _altitudes, link, mission, options);
        endpoint.FrameReceived += Handle;
    }

    public bool IsEngaged => _authority.IsEngaged;

    /// <summary>Set once the mission is over and the vehicle is down, or is not ours to land.</summary>
    public Outcome? Outcome { get; private set; }

    /// <summary>
    /// An operator's request, from any thread. While a recharge is awaited it also means: go on with this battery.
    /// </summary>
    public void Engage() =>
        _posted.Enqueue(() =>
        {
            var isNewRequest = _endpoint.Now - _engageRequestedAt > RetryWindowSeconds;
            _engageRequestedAt = _endpoint.Now;
            _executor.IsChargeWaived = _executor.AwaitsCharge && IsEngaged && isNewRequest;
            if (_executor.IsChargeWaived)
                _battery.Trust();
            _authority.Engage();
        });

    public void Disengage() => _posted.Enqueue(() => _authority.Disengage("by the operator"));

    /// <exception cref="RpcException">
    /// The daemon has refused the link for good, and the vehicle is down or not ours to land.
    /// </exception>
    public void Step(double now)
    {
        _endpoint.Receive(now);
        while (_posted.TryDequeue(out var posted))
            posted();
        _battery.Update(isRecharging: _command?.Recharge is not null);
        _altitudes.Update();
        _authority.Step(
            isParkedForRecharge: _command?.Recharge is not null,
            isReady: _battery.Charge is not null && _link.IsConnected,
            _followsTerrain
        );
        Report();
        while (_link.TryTakeNotice(out var notice))
            _reporter.Warn(notice);
        TakeCommand();
        Fly();
        _endpoint.Flush();

        // Another bridge has taken this vehicle's place.
        if (_link.Refusal?.StatusCode == StatusCode.Aborted)
            _authority.Disengage("another client speaks for this vehicle");
        if (_link.Refusal is { } refusal && !(IsEngaged && _endpoint.Vehicle.IsArmed))
            throw refusal;
    }

    private void TakeCommand()
    {
        if (_wasEngaged != IsEngaged)
        {
            _wasEngaged = IsEngaged;
            _mustResume = IsEngaged;
            _resumedId = 0;
            _coroutine = null;
            _executor.IsHoming = false;
        }

        if (!_executor.IsHoming && _link.TryTake(out var command))
        {
            // The same id again brings only a new way home.
            if (command.Id != _command?.Id)
                _coroutine = null;
            if (_resumedId != 0 && command.Id > _resumedId)
                _mustResume = false;
            _command = command;
        }
        if (_coroutine is not null || _command is null || Outcome is not null)
            return;

        _endpoint.Commands.CancelPending();
        var needsFlight = _command.GoTo is not null || (_command.Recharge is not null && _endpoint.Vehicle.IsAirborne);
        var resumes = _mustResume && needsFlight;
        _resumedId = resumes ? _command.Id : 0;
        _coroutine = new Coroutine(
            resumes ? _executor.Resume(_command) : _executor.Execute(_command, () => _command.WayHome)
        );
    }

    private void Fly()
    {
        try
        {
            if (_coroutine?.Step() == false)
            {
                Outcome = _command!.Finish.Outcome;
                _coroutine = null;
            }
        }
        catch (ManoeuvreException fault)
        {
            var recovery = fault.IsRefusal ? _executor.Refuse(_command!) : null;
            _coroutine = recovery is null ? null : new Coroutine(recovery);
            if (_coroutine is null)
                _authority.Disengage(fault.Message);
        }
    }

    private void Report()
    {
        if (_endpoint.Now - _sampledAt < SampleSeconds)
            return;
        var vehicle = _endpoint.Vehicle;
        var condition = DescribeCondition(vehicle);
        if (condition != _condition)
        {
            _condition = condition;
            _reporter.Info(condition);
        }

        var sample = new Sample
        {
            Stale = !vehicle.IsFresh,
            Grounded = !vehicle.IsAirborne,
            TimeSeconds = _endpoint.Now,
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

        if (_executor.Energy is { } energy)
            sample.Energy = energy;
        if (vehicle.Wind is { } wind)
            sample.Wind = new Wind { SpeedMps = wind.Speed, FromDeg = wind.FromDeg };
        _link.Report(sample);
        _sampledAt = _endpoint.Now;
    }

    private string DescribeCondition(Telemetry vehicle)
    {
        if (vehicle.Address is not { } address)
            return $"no vehicle yet ({_endpoint.SilenceReason})";
        if (!vehicle.HasFreshHeartbeat)
            return $"the vehicle has gone silent ({_endpoint.SilenceReason})";
        if (vehicle.Autopilot is not { } autopilot)
        {
            return $"autopilot {vehicle.Heartbeat.Autopilot}, vehicle type {vehicle.Heartbeat.Type}: "
                + "not a PX4 or ArduPilot copter, so it is only watched";
        }
        if (!vehicle.HasFreshPosition)
            return $"{autopilot.Name} sends no position; asking for it";
        return $"{autopilot.Name}, system {address.System}{(_battery.Charge is null ? "; battery unknown" : "")}";
    }

    private void Handle(Frame frame)
    {
        _authority.Check();
        if (!frame.Is(out CommandLong order) || !IsEngageCommandForUs(order))
            return;

        var isAccepted = order.Param1 switch
        {
            DisengageParameter => true,
            EngageParameter => _endpoint.Now - _authority.DisengagedAt >= RetryWindowSeconds,
            _ => false,
        };
        var result = isAccepted ? CommandResult.Accepted : CommandResult.Denied;
        _endpoint.Send(
            new CommandAck(EngageCommand, (byte)result, Progress: 0, ResultParam2: 0, frame.System, frame.Component)
        );
        if (!isAccepted)
            return;

        var isRetry = order.Confirmation != 0;
        if (order.Param1 == DisengageParameter)
            Disengage();
        else if (!isRetry || !IsEngaged)
            Engage();
    }

    private bool IsEngageCommandForUs(CommandLong order) =>
        order is { Command: EngageCommand, TargetComponent: MavlinkEndpoint.OnboardComputer }
        && _endpoint.IsForUs(order.TargetSystem, order.TargetComponent);
}

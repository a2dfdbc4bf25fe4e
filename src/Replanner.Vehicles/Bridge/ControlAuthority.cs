using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Autopilots;

namespace Replanner.Vehicles.Bridge;

/// <summary>
/// Whether the bridge may command the vehicle. Only an operator engages it, and any change that the bridge did not ask
/// for disengages it.
/// </summary>
internal sealed class ControlAuthority(MavlinkEndpoint endpoint, StatusReporter reporter, BridgeOptions options)
{
    // An autopilot goes through several modes as it starts.
    private const double BootSeconds = 10;

    // In a longer silence the pilot may have taken over and handed back, or a failsafe may have come and gone.
    private const double MaxSilenceSeconds = 10;

    // A reboot shows only in a position's timestamp, so a change of mode on the ground is judged by a position that
    // arrives this much later.
    private const double RebootDetectionSeconds = 1;

    // The pilot's take-off is over once the vehicle is above this height, and climbs or sinks slower than this.
    private const int HandOverMillimetres = 2500;
    private const int HoverCentimetresPerSecond = 50;

    private readonly Telemetry _vehicle = endpoint.Vehicle;
    private bool _isEngageRequested;

    // The pilot must first hover in the go-to mode.
    private bool _needsHandOver;

    // Disarmed on the ground as planned, where a reboot is taken for a battery swap.
    private bool _isParked;
    private bool _wasArmed;
    private uint _expectedMode;
    private uint? _requestedMode;
    private uint? _modeWhileWaiting;
    private int _reboots;
    private double _bootedAt = double.NegativeInfinity;
    private double? _unexpectedModeAt;

    public bool IsEngaged { get; private set; }

    public double DisengagedAt { get; private set; } = double.NegativeInfinity;

    /// <summary>False while a change of mode on the ground may yet prove to be a reboot's, or the pilot's.</summary>
    public bool IsSettled => _unexpectedModeAt is null && endpoint.Now - _bootedAt > BootSeconds;

    /// <summary>Takes effect once there is a vehicle to fly.</summary>
    public void Engage()
    {
        _isEngageRequested = !IsEngaged;
        _needsHandOver = false;
    }

    public void Disengage(string reason)
    {
        if (!IsEngaged && !_isEngageRequested)
            return;
        endpoint.Commands.CancelPending();
        reporter.Warn($"{(IsEngaged ? "disengaged" : "not engaged")}: {reason}");
        IsEngaged = false;
        _isEngageRequested = false;
        DisengagedAt = endpoint.Now;
    }

    /// <summary>The only way by which a flight command reaches the vehicle.</summary>
    public CommandRequest Send(CommandRequest request, uint? leadsToMode = null)
    {
        _requestedMode = leadsToMode ?? _requestedMode;
        if (!IsEngaged)
            throw new InvalidOperationException("A command was made while disengaged.");
        return endpoint.Commands.Send(request);
    }

    /// <summary>The bridge is about to arm the vehicle; until now only a person could have.</summary>
    public void Unpark() => _isParked = false;

    /// <summary>
    /// Disengages on any unexpected change. Called for every frame, so that a mode which lasts one heartbeat is seen
    /// too.
    /// </summary>
    public void Check()
    {
        if (!IsEngaged)
            return;
        if (_vehicle.Reboots != _reboots && _isParked)
        {
            _reboots = _vehicle.Reboots;
            _bootedAt = endpoint.Now;
        }
        var hasJustDisarmed = _wasArmed && !_vehicle.IsArmed;
        if (hasJustDisarmed && IsLandingExpected())
            _isParked = true;
        _wasArmed = _vehicle.IsArmed;

        if (_vehicle.IsInFailsafe)
            Disengage("the autopilot is in a failsafe");
        else if (_vehicle.Reboots != _reboots || _vehicle.Autopilot is null)
            Disengage("the autopilot rebooted");
        else if (hasJustDisarmed && !_isParked)
            Disengage("the vehicle was disarmed");
        else if (_isParked && _vehicle.IsArmed)
            Disengage("someone else armed the vehicle");
        else
            CheckMode(_vehicle.Autopilot);
    }

    /// <summary>Engages if that has been asked for and can now be done.</summary>
    /// <param name="isParkedForRecharge">Whether there is something to do on the ground.</param>
    /// <param name="isReady">Whether the daemon is connected and the battery's charge is known.</param>
    /// <param name="followsTerrain">Whether the mission has altitudes above the terrain.</param>
    public void Step(bool isParkedForRecharge, bool isReady, bool followsTerrain)
    {
        if (IsEngaged && _vehicle.IsArmed && endpoint.Now - _vehicle.HeartbeatAt > MaxSilenceSeconds)
            Disengage("the vehicle has been out of touch");
        if (!_isEngageRequested || !_vehicle.HasFreshHeartbeat)
            return;

        if (_vehicle.Autopilot is not { } autopilot)
            Disengage("this kind of vehicle is only watched");
        else if (_vehicle.IsInFailsafe)
            Disengage("the autopilot is in a failsafe");
        else if (followsTerrain && autopilot.ToMavAltitude(0, V1.AltitudeFrame.Terrain, 0) is null)
            Disengage($"{autopilot.Name} cannot fly to this mission's altitudes above the terrain");
        else if (!_vehicle.IsFresh || !isReady)
            WatchModeWhileWaiting();
        else if (CanTakeControl(autopilot, isParkedForRecharge))
            TakeControl();
        else
            AwaitHandOver(autopilot);
    }

    private bool IsLandingExpected() =>
        _vehicle.Autopilot?.LandMode is { } land && (_expectedMode == land || _requestedMode == land);

    private void CheckMode(Autopilot autopilot)
    {
        if (_vehicle.Mode == _expectedMode)
        {
            _unexpectedModeAt = null;
            return;
        }
        if (_vehicle.Mode == _requestedMode || IsAutomaticModeChange(autopilot))
        {
            AcceptMode(autopilot);
            return;
        }
        if (_isParked)
        {
            _unexpectedModeAt ??= endpoint.Now;
            if (!_vehicle.HasPositionSince(_unexpectedModeAt.Value + RebootDetectionSeconds))
                return;
        }
        Disengage($"the mode changed to {autopilot.ModeName(_vehicle.Mode)}");
    }

    private bool IsAutomaticModeChange(Autopilot autopilot)
    {
        var isBooting = endpoint.Now - _bootedAt <= BootSeconds;

        // PX4 goes back to Hold when it disarms after a landing.
        var isLeavingLandMode = _expectedMode == autopilot.LandMode && _vehicle.Mode == autopilot.GoToMode;
        return _isParked && (isBooting || isLeavingLandMode);
    }

    private void AcceptMode(Autopilot autopilot)
    {
        _expectedMode = _vehicle.Mode;
        _unexpectedModeAt = null;

        // An autopilot with a separate take-off mode leaves it for the go-to mode by itself.
        var isInTakeOffMode = _expectedMode == autopilot.TakeOffMode && _expectedMode != autopilot.GoToMode;
        _requestedMode = isInTakeOffMode ? autopilot.GoToMode : null;
    }

    /// <summary>If the pilot changes mode after the request to engage, the bridge must wait for a hand-over.</summary>
    private void WatchModeWhileWaiting()
    {
        if (_modeWhileWaiting is { } earlier && earlier != _vehicle.Mode && _vehicle.IsArmed)
            _needsHandOver = true;
        _modeWhileWaiting = _vehicle.Mode;
    }

    private bool CanTakeControl(Autopilot autopilot, bool isParkedForRecharge)
    {
        if (_vehicle.IsAirborne)
            return !_needsHandOver || IsHoveringIn(autopilot.GoToMode);
        if (_vehicle.IsArmed || _needsHandOver)
            return false;
        return options.MayLaunch || isParkedForRecharge;
    }

    private bool IsHoveringIn(uint mode) =>
        _vehicle.Mode == mode
        && _vehicle.Motion.RelativeAlt > HandOverMillimetres
        && Math.Abs((int)_vehicle.Motion.Vz) < HoverCentimetresPerSecond;

    private void AwaitHandOver(Autopilot autopilot)
    {
        if (_needsHandOver)
            return;
        reporter.Info(
            $"will engage once the pilot has taken off and selected {autopilot.ModeName(autopilot.GoToMode)}"
        );
        _needsHandOver = true;
    }

    private void TakeControl()
    {
        IsEngaged = true;
        _isEngageRequested = false;
        _expectedMode = _vehicle.Mode;
        _requestedMode = null;
        _unexpectedModeAt = null;
        _modeWhileWaiting = null;
        _reboots = _vehicle.Reboots;
        _isParked = !_vehicle.IsArmed;
        _wasArmed = _vehicle.IsArmed;
        reporter.Warn("engaged");
    }
}

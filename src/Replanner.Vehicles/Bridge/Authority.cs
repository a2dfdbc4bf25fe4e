using Replanner.Vehicles.Mavlink;

namespace Replanner.Vehicles.Bridge;

/// <summary>Whether the bridge may command. Only an operator gives it the right, and anything that it did not ask for takes it away.</summary>
internal sealed class Authority(Station station, Voice voice, BridgeOptions options)
{
    // An autopilot goes through several modes as it starts.
    private const double BootSeconds = 10;

    // In a longer silence the pilot may have taken over and handed back, or a failsafe may have come and gone.
    private const double LongestSilence = 10;

    // The pilot's take-off is over once the vehicle hovers above this.
    private const int HandOverMillimetres = 2500,
        HoverCentimetresPerSecond = 50;

    private readonly Telemetry _vehicle = station.Vehicle;
    private bool _isWanted,
        _needsHandOver,
        _isParked,
        _wasArmed;
    private uint _mode;
    private uint? _asked,
        _sawMode;
    private int _reboots;
    private double _bootedAt = double.NegativeInfinity;
    private double? _strangeAt;

    public bool IsEngaged { get; private set; }

    public double DisengagedAt { get; private set; } = double.NegativeInfinity;

    /// <summary>False while a change of mode on the ground may yet prove to be a reboot's, or the pilot's.</summary>
    public bool IsSettled => _strangeAt is null && station.Now - _bootedAt > BootSeconds;

    /// <summary>Takes effect once there is a vehicle to fly.</summary>
    public void Engage() => (_isWanted, _needsHandOver) = (!IsEngaged, false);

    public void Disengage(string reason)
    {
        if (!IsEngaged && !_isWanted)
            return;
        station.Commands.Withdraw();
        voice.Warn($"{(IsEngaged ? "disengaged" : "not engaged")}: {reason}");
        (IsEngaged, _isWanted, DisengagedAt) = (false, false, station.Now);
    }

    /// <summary>The one way by which a command reaches the vehicle.</summary>
    public Request Send(Request request, uint? leadsToMode = null)
    {
        _asked = leadsToMode ?? _asked;
        return IsEngaged
            ? station.Commands.Send(request)
            : throw new InvalidOperationException("A command was made while disengaged.");
    }

    /// <summary>We are about to arm it; until now only a person could have.</summary>
    public void Unpark() => _isParked = false;

    /// <summary>Called for every frame, so that a mode which lasts one heartbeat is seen too.</summary>
    public void Check()
    {
        if (!IsEngaged)
            return;
        if (_vehicle.Reboots != _reboots && _isParked)
            (_reboots, _bootedAt) = (_vehicle.Reboots, station.Now);
        var isDisarming = _wasArmed && !_vehicle.IsArmed;
        (_isParked, _wasArmed) = (
            _isParked || (isDisarming && _vehicle.Autopilot?.LandMode is { } land && (_mode == land || _asked == land)),
            _vehicle.IsArmed
        );

        if (_vehicle.IsInFailsafe)
            Disengage("the autopilot is in a failsafe");
        else if (_vehicle.Reboots != _reboots || _vehicle.Autopilot is null)
            Disengage("the autopilot rebooted");
        else if (isDisarming && !_isParked)
            Disengage("the vehicle was disarmed");
        else if (_isParked && _vehicle.IsArmed)
            Disengage("someone else armed the vehicle");
        else if (_vehicle.Mode == _mode)
            _strangeAt = null;
        else if (_vehicle.Mode == _asked || IsItsOwnDoing())
            Follow();
        else if (!_isParked || _vehicle.HasPositionSince((_strangeAt ??= station.Now) + 1))
            Disengage($"the mode changed to {_vehicle.Autopilot.ModeName(_vehicle.Mode)}");
    }

    /// <summary>Engages if that has been asked for and can now be done.</summary>
    /// <param name="isParkedForRecharge">Whether there is something to do on the ground.</param>
    /// <param name="isReady">Whether the daemon and the battery's charge are there.</param>
    /// <param name="followsTerrain">Whether the mission has altitudes above the terrain.</param>
    public void Step(bool isParkedForRecharge, bool isReady, bool followsTerrain)
    {
        if (IsEngaged && _vehicle.IsArmed && station.Now - _vehicle.HeartbeatAt > LongestSilence)
            Disengage("the vehicle has been out of touch");
        if (!_isWanted || !_vehicle.IsHeard)
            return;
        if (_vehicle.Autopilot is not { } autopilot)
        {
            Disengage("this kind of vehicle is only watched");
        }
        else if (_vehicle.IsInFailsafe)
        {
            Disengage("the autopilot is in a failsafe");
        }
        else if (followsTerrain && autopilot.Express(0, V1.AltitudeFrame.Terrain, 0) is null)
        {
            Disengage($"{autopilot.Name} cannot fly to this mission's altitudes above the terrain");
        }
        else if (!_vehicle.IsFresh || !isReady)
        {
            // Meanwhile a change of mode in the air is the pilot's answer to the request.
            _needsHandOver |= _sawMode is { } seen && seen != _vehicle.Mode && _vehicle.IsArmed;
            _sawMode = _vehicle.Mode;
        }
        else if (
            _vehicle.IsAirborne
                ? !IsHandedOver(autopilot.GoToMode)
                : _vehicle.IsArmed || _needsHandOver || !(options.MayLaunch || isParkedForRecharge)
        )
        {
            if (!_needsHandOver)
            {
                voice.Say(
                    $"will engage once the pilot has taken off and selected {autopilot.ModeName(autopilot.GoToMode)}"
                );
            }

            _needsHandOver = true;
        }
        else
        {
            (IsEngaged, _isWanted, _mode, _asked, _strangeAt, _sawMode) = (
                true,
                false,
                _vehicle.Mode,
                null,
                null,
                null
            );
            (_reboots, _isParked, _wasArmed) = (_vehicle.Reboots, !_vehicle.IsArmed, _vehicle.IsArmed);
            voice.Warn("engaged");
        }
    }

    private bool IsHandedOver(uint goToMode) =>
        !_needsHandOver
        || (
            _vehicle.Mode == goToMode
            && _vehicle.Motion.RelativeAlt > HandOverMillimetres
            && Math.Abs((int)_vehicle.Motion.Vz) < HoverCentimetresPerSecond
        );

    // PX4 goes back to Hold when it disarms after a landing.
    private bool IsItsOwnDoing() =>
        _isParked
        && (
            station.Now - _bootedAt <= BootSeconds
            || (_mode == _vehicle.Autopilot!.LandMode && _vehicle.Mode == _vehicle.Autopilot.GoToMode)
        );

    private void Follow()
    {
        var autopilot = _vehicle.Autopilot!;
        (_mode, _strangeAt) = (_vehicle.Mode, null);
        _asked = _mode == autopilot.TakeOffMode && _mode != autopilot.GoToMode ? autopilot.GoToMode : null;
    }
}

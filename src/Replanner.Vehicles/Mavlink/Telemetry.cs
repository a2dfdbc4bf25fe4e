using Replanner.Planning;
using Replanner.Vehicles.Mavlink.Autopilots;
using Replanner.Vehicles.Mavlink.Wire;
using Wind = Replanner.Planning.Patrol.FreeFlight.Wind;

namespace Replanner.Vehicles.Mavlink;

/// <summary>What one vehicle has said of itself, and how long ago.</summary>
internal sealed class Telemetry(byte? wantedSystem = null)
{
    // How long a message stays valid: most of them, and those that come seldom.
    private const double FreshSeconds = 3;
    private const double SlowStreamSeconds = 10;

    // A position with an altitude beyond this is taken to be invalid.
    private const int MaxAltitudeMillimetres = 50_000_000;

    // Without a landed state from the autopilot, an armed vehicle this far above home is airborne.
    private const int AirborneMillimetres = 1500;

    private readonly FrameOrder _order = new();
    private double _positionAt = double.NegativeInfinity;
    private double _windAt = double.NegativeInfinity;
    private double _landedAt = double.NegativeInfinity;
    private byte _landedState;
    private Wind _wind;

    public double Now { get; set; }

    public (byte System, byte Component)? Address { get; private set; }

    /// <summary>Null for a vehicle that is only watched.</summary>
    public Autopilot? Autopilot { get; private set; }

    public bool SpeaksV2 { get; private set; }

    public Heartbeat Heartbeat { get; private set; }

    public double HeartbeatAt { get; private set; } = double.NegativeInfinity;

    /// <summary>The latest message that held a position.</summary>
    public GlobalPositionInt Motion { get; private set; }

    public GeoPosition Position { get; private set; }

    public (GeoPosition Place, double AboveSea)? Home { get; private set; }

    public Battery Battery { get; } = new();

    public int Reboots { get; private set; }

    public bool HasFreshHeartbeat => Now - HeartbeatAt <= FreshSeconds;

    public bool HasFreshPosition => Now - _positionAt <= FreshSeconds;

    public bool IsFresh => HasFreshHeartbeat && HasFreshPosition;

    public uint Mode => Heartbeat.CustomMode;

    public bool IsArmed => (Heartbeat.BaseMode & MavModeFlag.SafetyArmed) != 0;

    public bool IsInFailsafe =>
        Heartbeat.SystemStatus is MavState.Critical or MavState.Emergency or MavState.FlightTermination;

    public bool IsAirborne
    {
        get
        {
            if (!IsArmed)
                return false;
            var hasLandedState = Now - _landedAt <= FreshSeconds;
            return hasLandedState ? _landedState != MavLandedState.OnGround : Motion.RelativeAlt > AirborneMillimetres;
        }
    }

    public double AboveSea => Motion.Alt / 1000.0;

    public double HomeAboveSea => ((double)Motion.Alt - Motion.RelativeAlt) / 1000;

    /// <summary>No message does not mean calm.</summary>
    public Wind? Wind => Now - _windAt <= SlowStreamSeconds ? _wind : null;

    public bool HasPositionSince(double time) => _positionAt > time;

    public bool IsSenderOf(Frame frame) => Address == (frame.System, frame.Component);

    /// <summary>False for a frame that has been overtaken, and must be ignored.</summary>
    public bool Handle(Frame frame)
    {
        if (Address is null && IsWantedVehicle(frame))
            Address = (frame.System, frame.Component);

        if (!IsSenderOf(frame))
            return true;
        if (_order.IsOvertaken(frame, Now))
            return false;

        SpeaksV2 |= frame.IsV2;
        Update(frame);
        return true;
    }

    /// <summary>Null if it is out of range, or is the 0,0 that autopilots send without a fix.</summary>
    private static GeoPosition? PlaceOf(int latitude, int longitude)
    {
        if (latitude == 0 && longitude == 0)
            return null;
        if (latitude is < -DegreesE7.MaxLatitude or > DegreesE7.MaxLatitude)
            return null;
        if (longitude is < -DegreesE7.MaxLongitude or > DegreesE7.MaxLongitude)
            return null;
        return new GeoPosition(DegreesE7.ToDegrees(latitude), DegreesE7.ToDegrees(longitude));
    }

    private bool IsWantedVehicle(Frame frame) =>
        frame.Is(out Heartbeat heartbeat)
        && heartbeat is { Type: not MavType.GroundStation, Autopilot: not MavAutopilot.Invalid }
        && (wantedSystem is null || frame.System == wantedSystem);

    private void Update(Frame frame)
    {
        if (frame.Is(out Heartbeat heartbeat))
            Handle(heartbeat);
        else if (frame.Is(out GlobalPositionInt motion))
            Handle(motion);
        else if (frame.Is(out HomePosition home))
            Home = PlaceOf(home.Latitude, home.Longitude) is { } place ? (place, home.Altitude / 1000.0) : null;
        else if (frame.Is(out ExtendedSysState state) && state.LandedState != MavLandedState.Undefined)
            SetLandedState(state.LandedState);
        else if (frame.Is(out WindCov air) && float.IsFinite(air.WindX + air.WindY))
            SetWind(new Wind(air.WindY, air.WindX));
        else if (frame.Is(out WindDirection from) && float.IsFinite(from.Direction + from.Speed))
            SetWind(Planning.Patrol.FreeFlight.Wind.From(from.Direction, from.Speed));
        else
            Battery.Handle(frame, Now);
    }

    private void SetLandedState(byte state)
    {
        _landedState = state;
        _landedAt = Now;
    }

    private void SetWind(Wind wind)
    {
        _wind = wind;
        _windAt = Now;
    }

    private void Handle(Heartbeat heartbeat)
    {
        if ((heartbeat.Type, heartbeat.Autopilot) != (Heartbeat.Type, Heartbeat.Autopilot))
            Autopilot = Autopilot.Of(heartbeat);
        Heartbeat = heartbeat;
        HeartbeatAt = Now;
    }

    private void Handle(GlobalPositionInt motion)
    {
        if (PlaceOf(motion.Lat, motion.Lon) is not { } place)
            return;
        if (motion.Alt is < -MaxAltitudeMillimetres or > MaxAltitudeMillimetres)
            return;

        if (ShowsReboot(motion))
        {
            Reboots++;
            Home = null;
        }
        Motion = motion;
        Position = place;
        _positionAt = Now;
    }

    /// <summary>Whether the autopilot's clock has gone back, or has not kept up with a long silence.</summary>
    private bool ShowsReboot(GlobalPositionInt motion)
    {
        var clockAdvance = ((double)motion.TimeBootMs - Motion.TimeBootMs) / 1000;
        if (clockAdvance < -FreshSeconds)
            return true;
        var silence = Now - _positionAt;
        var uptime = motion.TimeBootMs / 1000.0;
        return double.IsFinite(silence) && silence > SlowStreamSeconds && uptime < silence;
    }
}

using Replanner.Planning;
using Replanner.Vehicles.Mavlink.Autopilots;
using Replanner.Vehicles.Mavlink.Wire;
using Wind = Replanner.Planning.Patrol.FreeFlight.Wind;

namespace Replanner.Vehicles.Mavlink;

/// <summary>What one vehicle has said of itself, and how long ago.</summary>
internal sealed class Telemetry(byte? wantedSystem = null)
{
    private const double FreshSeconds = 3,
        SlowStreamSeconds = 10;
    private const int HighestMillimetres = 50_000_000;
    private const byte GroundStation = 6,
        NoAutopilot = 8,
        OnGround = 1;

    private readonly FrameOrder _order = new();
    private double _positionAt = double.NegativeInfinity,
        _windAt = double.NegativeInfinity,
        _landedAt = double.NegativeInfinity;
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

    public bool IsHeard => Now - HeartbeatAt <= FreshSeconds;

    public bool HasFreshPosition => Now - _positionAt <= FreshSeconds;

    public bool IsFresh => IsHeard && HasFreshPosition;

    public uint Mode => Heartbeat.CustomMode;

    public bool IsArmed => (Heartbeat.BaseMode & 128) != 0;

    /// <summary>Critical, emergency or terminating.</summary>
    public bool IsInFailsafe => Heartbeat.SystemStatus is 5 or 6 or 8;

    public bool IsAirborne =>
        IsArmed && (Now - _landedAt <= FreshSeconds ? _landedState != OnGround : Motion.RelativeAlt > 1500);

    public double AboveSea => Motion.Alt / 1000.0;

    public double HomeAboveSea => ((double)Motion.Alt - Motion.RelativeAlt) / 1000;

    /// <summary>No message does not mean calm.</summary>
    public Wind? Wind => Now - _windAt <= SlowStreamSeconds ? _wind : null;

    public bool HasPositionSince(double time) => _positionAt > time;

    public bool Sent(Frame frame) => Address == (frame.System, frame.Component);

    /// <summary>False for a frame that has been overtaken, and must be ignored.</summary>
    public bool Hear(Frame frame)
    {
        if (
            Address is null
            && frame.Is(out Heartbeat first)
            && first is { Type: not GroundStation, Autopilot: not NoAutopilot }
            && frame.System == (wantedSystem ?? frame.System)
        )
        {
            Address = (frame.System, frame.Component);
        }

        if (!Sent(frame))
            return true;
        if (_order.IsOvertaken(frame, Now))
            return false;

        SpeaksV2 |= frame.IsV2;
        if (frame.Is(out Heartbeat heartbeat))
            Hear(heartbeat);
        else if (frame.Is(out GlobalPositionInt motion))
            Hear(motion);
        else if (frame.Is(out HomePosition home))
            Home = PlaceOf(home.Latitude, home.Longitude) is { } place ? (place, home.Altitude / 1000.0) : null;
        else if (frame.Is(out ExtendedSysState state) && state.LandedState != 0)
            (_landedState, _landedAt) = (state.LandedState, Now);
        else if (frame.Is(out WindCov air) && float.IsFinite(air.WindX + air.WindY))
            (_wind, _windAt) = (new Wind(air.WindY, air.WindX), Now);
        else if (frame.Is(out WindDirection from) && float.IsFinite(from.Direction + from.Speed))
            (_wind, _windAt) = (Planning.Patrol.FreeFlight.Wind.From(from.Direction, from.Speed), Now);
        else
            Battery.Hear(frame, Now);
        return true;
    }

    /// <summary>Without a fix, autopilots send 0,0.</summary>
    private static GeoPosition? PlaceOf(int latitude, int longitude) =>
        (latitude, longitude)
            is not
                (0, 0)
                and
                (>= -900_000_000 and <= 900_000_000, >= -1_800_000_000 and <= 1_800_000_000)
            ? new GeoPosition(latitude / 1e7, longitude / 1e7)
            : null;

    private void Hear(Heartbeat heartbeat)
    {
        if ((heartbeat.Type, heartbeat.Autopilot) != (Heartbeat.Type, Heartbeat.Autopilot))
            Autopilot = Autopilot.Of(heartbeat);
        (Heartbeat, HeartbeatAt) = (heartbeat, Now);
    }

    private void Hear(GlobalPositionInt motion)
    {
        if (
            PlaceOf(motion.Lat, motion.Lon) is not { } place
            || motion.Alt is < -HighestMillimetres or > HighestMillimetres
        )
        {
            return;
        }

        // The autopilot's clock has gone back, or has not kept up with a long silence.
        var (passed, silence) = (((double)motion.TimeBootMs - Motion.TimeBootMs) / 1000, Now - _positionAt);
        if (
            passed < -FreshSeconds
            || (double.IsFinite(silence) && silence > SlowStreamSeconds && motion.TimeBootMs / 1000.0 < silence)
        )
        {
            (Reboots, Home) = (Reboots + 1, null);
        }

        (Motion, Position, _positionAt) = (motion, place, Now);
    }
}

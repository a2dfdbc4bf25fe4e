using Replanner.Formats.Import.Flights;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>What files say of the aircraft, and of how it flies. The first to say a thing wins.</summary>
internal sealed class DraftFlight
{
    // Nothing with wings flies as slowly as the first, and no multicopter's mission is faster than the second.
    private const double SlowestOnWingsMps = 8;
    private const double FastestMulticopterMps = 15;

    private bool _seemsMulticopter;
    private bool _hasArduPilotCommands;
    private bool _hasTransition;
    private MavItem? _takeOff;
    private List<MavItem> _landing = [];

    /// <summary>What the kind of vehicle does in a wind.</summary>
    public SpeedHeld SpeedHeld =>
        VehicleType.SpeedHeldBy(MavType ?? 0) is var stated && stated == default && _seemsMulticopter
            ? SpeedHeld.Ground
            : stated;

    /// <summary>A MAV_TYPE.</summary>
    public int? MavType { get; set; }

    /// <summary>A MAV_AUTOPILOT.</summary>
    public int? Firmware { get; set; }

    /// <summary>The numbers of a DJI aircraft, and nothing else.</summary>
    public Airframe? Dji { get; set; }

    public bool HasWings => VehicleType.SpeedHeldBy(MavType ?? 0) == SpeedHeld.Air;

    /// <summary>The altitude to which the take-off climbs, with no position.</summary>
    public GeoPoint? TakeOffLevel { get; private set; }

    public List<AuthoredPath> Paths { get; } = [];

    /// <summary>By channel.</summary>
    public OrderedDictionary<string, NodeAction> OffActions { get; } = [];

    /// <summary>The metres that an aircraft with wings flies from the start of its approach to its landing.</summary>
    public double ApproachMetres
    {
        get
        {
            var places = _landing
                .Where(item => HasWings && item.HasPosition)
                .Select(item => new Planning.GeoPosition(item.Latitude, item.Longitude))
                .ToList();
            return places.Zip(places.Skip(1), (from, to) => from.MetresTo(to)).Sum();
        }
    }

    public void NoteSpeed(double metresPerSecond, bool isOverGround) =>
        _seemsMulticopter |=
            metresPerSecond > 0 && metresPerSecond <= (isOverGround ? FastestMulticopterMps : SlowestOnWingsMps);

    public void NoteCommand(MavItem item) =>
        _hasArduPilotCommands |=
            item.Command
                is MavCommand.SetRelay
                    or MavCommand.RepeatRelay
                    or MavCommand.SetServo
                    or MavCommand.RepeatServo
                    or MavCommand.Sprayer;

    public void NoteTakeOff(MavItem item)
    {
        if (item.Command == MavCommand.VtolTakeoff)
            MavType ??= VehicleType.QuadPlane;
        _takeOff ??= item;
        if (item.Altitude > 0)
            TakeOffLevel ??= item.Level;
    }

    /// <summary>Autopilots make the transitions themselves after a VTOL's take-off and before its landing.</summary>
    public void NoteTransition()
    {
        MavType ??= VehicleType.QuadPlane;
        _hasTransition = true;
    }

    public void NoteLanding(MavItem item)
    {
        if (_landing.Count == 0)
            _landing = [item];
    }

    public void NoteApproach(List<MavItem> items) => _landing = items;

    /// <summary>Null if the files say nothing of it.</summary>
    public Airframe? ToAirframe()
    {
        var airframe = Dji?.Clone() ?? new Airframe();
        if (MavType is > 0 and var type)
            airframe.VehicleType = (uint)type;
        if (Firmware is > 0 and var firmware)
            airframe.FirmwareType = (uint)firmware;
        else if (_hasArduPilotCommands)
            airframe.FirmwareType = MavFirmware.ArduPilot;
        if (HasWings)
        {
            airframe.TakeOff = _takeOff is null ? null : AsFlown(_takeOff);
            airframe.Landing.Add(_landing.Select(AsFlown));
        }
        return airframe.CalculateSize() > 0 ? airframe : null;
    }

    private NodeAction AsFlown(MavItem item) =>
        item.Command switch
        {
            MavCommand.Takeoff when _hasTransition => (item with { Command = MavCommand.VtolTakeoff }).ToAction(),
            MavCommand.Land when _hasTransition => (item with { Command = MavCommand.VtolLand }).ToAction(),
            _ => item.ToAction(),
        };
}

using Replanner.Api;
using Replanner.Api.Payload;
using Replanner.Formats.Import;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>
/// A sortie as MAVLink mission items: take-off, the points with their actions and waits, and the landing.
/// </summary>
internal sealed class MissionItems(ExportedFlight flight, Patrol patrol, Dialect dialect, ExportOptions options)
{
    private const int HoldParameter = 0;
    private const int HeadingParameter = 3;

    // The parameters of MAV_CMD_NAV_DELAY for a time of day, when there is none.
    private const double NoTime = -1;

    // An author's landing serves a site that is this near to it.
    private const double SameAirfieldMetres = 200;

    private readonly List<MavItem> _items = [];

    // For the way to the next waypoint.
    private double _heading = double.NaN;

    private Airframe Airframe => flight.Vehicle.Airframe ?? new Airframe();

    private bool IsVtol => VehicleType.IsVtol((int)Airframe.VehicleType);

    public List<MavItem> Build()
    {
        flight.RequireAltitudes();
        AddTakeOff();
        _items.AddRange(flight.Setup.Select(MavItem.Of));
        foreach (var point in flight.Points)
            AddPoint(point);
        AddLanding();
        return
        [
            .. _items.Select(dialect.Of).OfType<MavItem>().Select((item, index) => item with { Number = index + 1 }),
        ];
    }

    private static MavItem Move(int command, GeoPoint place, GeoPoint level) =>
        new(
            "",
            0,
            command,
            MavFrame.Of(level.AltitudeFrame),
            [0, 0, 0, double.NaN, place.LatitudeDeg, place.LongitudeDeg, level.AltitudeM]
        );

    private void AddTakeOff()
    {
        if (
            Airframe.TakeOff is { } own
            && IsNear(patrol.Nodes.First(node => node.Id == flight.Vehicle.Start).Geo, flight.From.Geo)
        )
        {
            _items.Add(MavItem.Of(own));
        }
        else
        {
            _items.Add(
                Move(
                    IsVtol ? MavCommand.VtolTakeoff : MavCommand.Takeoff,
                    flight.From.Geo,
                    flight.TakeOffLevel(patrol.Transit)
                )
            );
        }
    }

    private void AddLanding()
    {
        var approach = Airframe.Landing.Select(MavItem.Of).ToList();
        if (approach is [.., { HasPosition: true } landing] && IsNear(landing.PositionWithoutAltitude, flight.To.Geo))
        {
            _items.AddRange(approach);
            return;
        }

        if (Airframe.VehicleType == VehicleType.FixedWing)
        {
            options.Note(
                $"the mission has no approach to {flight.To.Id}, and a plane needs one; add it in the ground station"
            );
        }

        _items.Add(Move(IsVtol ? MavCommand.VtolLand : MavCommand.Land, flight.To.Geo, level: new GeoPoint()));
    }

    private static bool IsNear(GeoPoint one, GeoPoint other) =>
        PatrolReader.ReadPosition(one).MetresTo(PatrolReader.ReadPosition(other)) < SameAirfieldMetres;

    private void AddPoint(Waypoint point)
    {
        AddWaypoint(point, _heading);
        _heading = double.NaN;

        var steps = ExportedFlight.StepsAt(point).ToList();
        var lastOnTheSpot = steps.FindLastIndex(step => step.Seconds > 0 || step.Action?.Channel == "");
        foreach (var (index, (seconds, action)) in steps.Index())
        {
            Wait(seconds);
            if (action is { Channel: Aiming.HeadingChannel, Command: MavCommand.Yaw })
                Turn(action, point, isForHere: index < lastOnTheSpot);
            else if (action is not null)
                _items.Add(MavItem.Of(action));
        }
    }

    private void AddWaypoint(Waypoint point, double heading)
    {
        _items.Add(Move(MavCommand.Waypoint, point.Geo, point.Geo));
        _items[^1].Parameters[HeadingParameter] = heading;
    }

    /// <summary>Without a command to turn, a waypoint that has been used is followed by another at its place.</summary>
    private void Turn(NodeAction action, Waypoint point, bool isForHere)
    {
        var heading = action.Parameters.GetValueOrDefault(1u);
        var isUnused = _items[^1] is { Command: MavCommand.Waypoint, Param1: 0 };
        if (!isForHere)
            _heading = heading;
        else if (isUnused)
            _items[^1].Parameters[HeadingParameter] = heading;
        else if (!dialect.TurnsByCommand)
            AddWaypoint(point, heading);

        if (dialect.TurnsByCommand)
            _items.Add(MavItem.Of(action));
    }

    private void Wait(double seconds)
    {
        if (seconds <= 0)
            return;
        if (_items[^1].Command is MavCommand.Waypoint or MavCommand.Delay)
            _items[^1].Parameters[HoldParameter] += seconds;
        else
            _items.Add(_items[^1].As(MavCommand.Delay, seconds, NoTime, NoTime, NoTime));
    }
}

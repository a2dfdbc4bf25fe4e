using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Vehicles.Mavlink.Autopilots;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>Reads the mission, the fence and the rally points from the autopilot. A list comes whole, or the download fails.</summary>
internal sealed class MissionDownload
{
    private const double ListSeconds = 1.5,
        ItemSeconds = 0.25,
        HomeSeconds = 5;
    private const int Retries = 5;
    private const byte Unsupported = 3;
    private static readonly string[] ListNames = ["mission", "fence", "rally points"];

    private readonly Station _station;
    private readonly Routine _routine;
    private readonly List<MavItem> _items = [];
    private byte _list;
    private int? _count;
    private byte? _refusal;

    public MissionDownload(Station station) => (_station, _routine) = (station, new Routine(Run()));

    public Drawing Drawing { get; } = new();

    /// <summary>The item that a frame holds, if it holds one.</summary>
    public static (MavItem Item, byte List)? ItemOf(Frame frame)
    {
        // Only in a frame of latitude and longitude are the two integers scaled.
        if (frame.Is(out MissionItemInt a))
        {
            return Item(
                a.Seq,
                a.Command,
                a.Frame,
                a.MissionType,
                [a.Param1, a.Param2, a.Param3, a.Param4, Unscaled(a.X, a.Frame), Unscaled(a.Y, a.Frame), a.Z]
            );
        }

        return frame.Is(out MissionItem b)
            ? Item(b.Seq, b.Command, b.Frame, b.MissionType, [b.Param1, b.Param2, b.Param3, b.Param4, b.X, b.Y, b.Z])
            : null;

        static double Unscaled(int value, byte frame) =>
            value == int.MaxValue ? double.NaN
            : frame == 2 ? value
            : value / 1e7;
        static (MavItem, byte) Item(int number, int command, int frame, byte list, double[] parameters) =>
            (
                new MavItem(
                    $"the autopilot's {ListNames[list % ListNames.Length]}, item {number}",
                    number,
                    command,
                    frame,
                    parameters
                ),
                list
            );
    }

    /// <summary>Adds one of a vehicle's lists to a drawing.</summary>
    public static void Draw(Drawing drawing, IEnumerable<MavItem> items, byte list, Telemetry vehicle)
    {
        var source = new SourceFile($"the autopilot's {ListNames[list]}", "");
        var startsWithHome = list == 0 && vehicle.Heartbeat.Autopilot == Autopilot.ArduPilotId;
        if (startsWithHome && items.FirstOrDefault() is { HasPosition: true } home)
            drawing.SetHome(home.Position, source);
        else if (
            list == 0
            && (vehicle.Home?.Place ?? (vehicle.HasFreshPosition && !vehicle.IsAirborne ? vehicle.Position : null))
                is { } place
        )
        {
            drawing.SetHome(
                Drawing.Point(
                    source.Name,
                    place.LatitudeDeg,
                    place.LongitudeDeg,
                    vehicle.HomeAboveSea,
                    V1.AltitudeFrame.SeaLevel
                ),
                source
            );
        }

        MavItems.AddTo(drawing, source, items.Skip(startsWithHome ? 1 : 0));
    }

    /// <summary>True once all has come.</summary>
    /// <exception cref="IOException">The autopilot refused, or stopped answering.</exception>
    public bool Step() => !_routine.Step();

    private Steps Run()
    {
        while (!_station.Vehicle.IsHeard)
            yield return Routine.Wait;
        for (
            var until = _station.Now + HomeSeconds;
            _station.Now < until && (_station.Vehicle.Home is null || !_station.Vehicle.HasFreshPosition);

        )
        {
            yield return Routine.Wait;
        }

        _station.Heard += Hear;
        for (_list = 0; _list < ListNames.Length; _list++)
        {
            if (_list > 0 && !_station.Vehicle.SpeaksV2)
                Drawing.Notes.Add($"the autopilot speaks MAVLink 1, which cannot carry its {ListNames[_list]}");
            else
                yield return Fetch();
        }
        _station.Heard -= Hear;
    }

    private Steps Fetch()
    {
        var (system, component) = _station.Vehicle.Address!.Value;
        (_count, _refusal) = (null, null);
        _items.Clear();
        yield return Ask(
            () => _station.Send(new MissionRequestList(system, component, _list)),
            () => _count is not null || _refusal is not null,
            ListSeconds
        );
        if (_count is null && _list > 0 && _refusal == Unsupported)
        {
            Drawing.Notes.Add($"the autopilot keeps no {ListNames[_list]}");
            yield break;
        }

        for (
            var next = 0;
            next
                < (
                    _count
                    ?? throw new IOException(
                        $"the autopilot refused to send its {ListNames[_list]} (result {_refusal})"
                    )
                );
            next++
        )
        {
            yield return Ask(
                () => _station.Send(new MissionRequestInt((ushort)next, system, component, _list)),
                () => _items.Count > next,
                ItemSeconds
            );
        }

        _station.Send(new MissionAck(system, component, 0, _list));
        Draw(Drawing, _items, _list, _station.Vehicle);
    }

    /// <summary>The usual retries come quickly; as many slow ones follow, since a radio's round trip can outlast them all.</summary>
    private Steps Ask(Action send, Func<bool> isAnswered, double seconds)
    {
        for (var tries = 0; !isAnswered(); tries++)
        {
            if (tries > 2 * Retries)
            {
                throw new IOException(
                    $"the autopilot stopped answering after {_items.Count} items of its {ListNames[_list]}"
                );
            }

            send();
            for (
                var until = _station.Now + (tries <= Retries ? seconds : ListSeconds);
                _station.Now < until && !isAnswered();

            )
            {
                yield return Routine.Wait;
            }
        }
    }

    private void Hear(Frame frame)
    {
        if (!_station.Vehicle.Sent(frame))
            return;
        if (
            frame.Is(out MissionCount count)
            && count.MissionType == _list
            && _station.IsForUs(count.TargetSystem, count.TargetComponent)
        )
        {
            _count ??= count.Count;
        }
        else if (
            frame.Is(out MissionAck ack)
            && ack.MissionType == _list
            && ack.Type != 0
            && _station.IsForUs(ack.TargetSystem, ack.TargetComponent)
        )
        {
            _refusal = ack.Type;
        }
        else if (
            ItemOf(frame) is var (item, list)
            && list == _list
            && item.Number == _items.Count
            && item.Number < _count
        )
        {
            _items.Add(item);
        }
    }
}

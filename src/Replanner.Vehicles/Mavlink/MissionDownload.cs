using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

/// <summary>
/// Reads the mission, the fence and the rally points from the autopilot. A list comes whole, or the download fails.
/// </summary>
internal sealed class MissionDownload
{
    // How long to wait for a list's length, for an item, and at the start for the vehicle's home and position.
    private const double ListTimeoutSeconds = 1.5;
    private const double ItemTimeoutSeconds = 0.25;
    private const double HomeTimeoutSeconds = 5;
    private const int Retries = 5;

    // Indexed by MavMissionType.
    private static readonly string[] ListNames = ["mission", "fence", "rally points"];

    private readonly MavlinkEndpoint _endpoint;
    private readonly Coroutine _coroutine;
    private readonly List<MavItem> _items = [];
    private byte _list;
    private int? _count;
    private byte? _refusal;

    public MissionDownload(MavlinkEndpoint endpoint, ImportOptions options)
    {
        Draft = new MissionDraft(options);
        _endpoint = endpoint;
        _coroutine = new Coroutine(Run());
    }

    public MissionDraft Draft { get; }

    /// <summary>The item that a frame holds, if it holds one, with its MAV_MISSION_TYPE.</summary>
    public static (MavItem Item, byte List)? ItemOf(Frame frame)
    {
        if (frame.Is(out MissionItemInt scaled))
        {
            var x = Unscale(scaled.X, scaled.Frame);
            var y = Unscale(scaled.Y, scaled.Frame);
            double[] parameters = [scaled.Param1, scaled.Param2, scaled.Param3, scaled.Param4, x, y, scaled.Z];
            var where = Where(scaled.MissionType, scaled.Seq);
            return (new MavItem(where, scaled.Seq, scaled.Command, scaled.Frame, parameters), scaled.MissionType);
        }
        if (frame.Is(out MissionItem plain))
        {
            double[] parameters = [plain.Param1, plain.Param2, plain.Param3, plain.Param4, plain.X, plain.Y, plain.Z];
            var where = Where(plain.MissionType, plain.Seq);
            return (new MavItem(where, plain.Seq, plain.Command, plain.Frame, parameters), plain.MissionType);
        }
        return null;
    }

    /// <summary>Adds one of a vehicle's lists to a draft.</summary>
    public static void AddList(MissionDraft draft, IEnumerable<MavItem> items, byte list, Telemetry vehicle)
    {
        var source = new SourceFile($"the autopilot's {ListNames[list]}", "");
        draft.Flight.MavType = vehicle.Heartbeat.Type;
        draft.Flight.Firmware = vehicle.Heartbeat.Autopilot;
        var isMission = list == MavMissionType.Mission;
        var startsWithHome = isMission && vehicle.Heartbeat.Autopilot == MavAutopilot.ArduPilot;
        if (startsWithHome && items.FirstOrDefault() is { HasPosition: true } homeItem)
            draft.SetHome(homeItem.Position, source);
        else if (isMission && HomeOf(vehicle, source.Name) is { } home)
            draft.SetHome(home, source);

        MavItemReader.AddTo(draft, source, items.Skip(startsWithHome ? 1 : 0));
    }

    /// <summary>True once all has come.</summary>
    /// <exception cref="IOException">The autopilot refused, or stopped answering.</exception>
    public bool Step() => !_coroutine.Step();

    private static string Where(byte list, int number) =>
        $"the autopilot's {ListNames[list % ListNames.Length]}, item {number}";

    /// <summary>The largest integer means "not set". Only latitudes and longitudes are scaled.</summary>
    private static double Unscale(int value, byte frame)
    {
        if (value == int.MaxValue)
            return double.NaN;
        return frame == MavFrame.Mission ? value : DegreesE7.ToDegrees(value);
    }

    /// <summary>The home that the vehicle reports, or else where it stands on the ground.</summary>
    private static V1.GeoPoint? HomeOf(Telemetry vehicle, string where)
    {
        var isOnGround = vehicle.HasFreshPosition && !vehicle.IsAirborne;
        if (vehicle.Home is null && !isOnGround)
            return null;
        var place = vehicle.Home?.Place ?? vehicle.Position;
        return MissionDraft.Point(
            where,
            place.LatitudeDeg,
            place.LongitudeDeg,
            vehicle.HomeAboveSea,
            V1.AltitudeFrame.SeaLevel
        );
    }

    private Steps Run()
    {
        while (!_endpoint.Vehicle.HasFreshHeartbeat)
            yield return Coroutine.Wait;
        var deadline = _endpoint.Now + HomeTimeoutSeconds;
        while (_endpoint.Now < deadline && (_endpoint.Vehicle.Home is null || !_endpoint.Vehicle.HasFreshPosition))
            yield return Coroutine.Wait;

        _endpoint.FrameReceived += Handle;
        for (_list = MavMissionType.Mission; _list <= MavMissionType.Rally; _list++)
        {
            if (_list != MavMissionType.Mission && !_endpoint.Vehicle.SpeaksV2)
                Draft.Notes.Add($"the autopilot speaks MAVLink 1, which cannot carry its {ListNames[_list]}");
            else
                yield return Fetch();
        }
        _endpoint.FrameReceived -= Handle;
    }

    private Steps Fetch()
    {
        var (system, component) = _endpoint.Vehicle.Address!.Value;
        _count = null;
        _refusal = null;
        _items.Clear();
        yield return Ask(
            () => _endpoint.Send(new MissionRequestList(system, component, _list)),
            () => _count is not null || _refusal is not null,
            ListTimeoutSeconds
        );
        if (_count is not { } count)
        {
            if (_list == MavMissionType.Mission || _refusal != MavMissionResult.Unsupported)
                throw new IOException($"the autopilot refused to send its {ListNames[_list]} (result {_refusal})");
            Draft.Notes.Add($"the autopilot keeps no {ListNames[_list]}");
            yield break;
        }

        for (var next = 0; next < count; next++)
        {
            yield return Ask(
                () => _endpoint.Send(new MissionRequestInt((ushort)next, system, component, _list)),
                () => _items.Count > next,
                ItemTimeoutSeconds
            );
        }

        _endpoint.Send(new MissionAck(system, component, MavMissionResult.Accepted, _list));
        AddList(Draft, _items, _list, _endpoint.Vehicle);
    }

    /// <summary>
    /// The usual retries come quickly; as many slow ones follow, since a radio's round trip can outlast them all.
    /// </summary>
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
            var deadline = _endpoint.Now + (tries <= Retries ? seconds : ListTimeoutSeconds);
            while (_endpoint.Now < deadline && !isAnswered())
                yield return Coroutine.Wait;
        }
    }

    private void Handle(Frame frame)
    {
        if (!_endpoint.Vehicle.IsSenderOf(frame))
            return;
        if (frame.Is(out MissionCount count))
        {
            if (IsReply(count.MissionType, count.TargetSystem, count.TargetComponent))
                _count ??= count.Count;
        }
        else if (frame.Is(out MissionAck ack))
        {
            if (
                ack.Type != MavMissionResult.Accepted
                && IsReply(ack.MissionType, ack.TargetSystem, ack.TargetComponent)
            )
            {
                _refusal = ack.Type;
            }
        }
        else if (ItemOf(frame) is { } received && received.List == _list && IsNextItem(received.Item))
        {
            _items.Add(received.Item);
        }
    }

    private bool IsReply(byte list, byte targetSystem, byte targetComponent) =>
        list == _list && _endpoint.IsForUs(targetSystem, targetComponent);

    private bool IsNextItem(MavItem item) => item.Number == _items.Count && item.Number < _count;
}

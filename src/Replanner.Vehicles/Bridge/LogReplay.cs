using Replanner.Api;
using Replanner.Formats.Import;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Ports;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Bridge;

/// <summary>Plays a log to a bridge that is not engaged, with the mission run in this process.</summary>
internal static class LogReplay
{
    /// <summary>Returns how the mission stands at the log's end.</summary>
    public static V1.MissionStatus Advise(
        TelemetryLog log,
        MissionDefinition definition,
        string? vehicleId,
        Action<double, string> print
    )
    {
        using var port = new Playback();
        var endpoint = new MavlinkEndpoint(port);
        var mission = BridgeMission.Of(definition.Spec, vehicleId);
        var link = new LocalLink(definition, mission.VehicleId);
        var bridge = new MavlinkBridge(endpoint, link, mission, new BridgeOptions(), text => print(endpoint.Now, text));
        var vehicle = endpoint.Vehicle;
        var lastState = (Mode: 0u, IsArmed: false, IsInFailsafe: false);
        foreach (var (seconds, frame) in log.Records)
        {
            if (bridge.Outcome is not null)
                break;
            port.Next = frame;
            bridge.Step(seconds);
            var state = (vehicle.Mode, vehicle.IsArmed, vehicle.IsInFailsafe);
            if (state != lastState)
                print(seconds, DescribeState(vehicle, seconds));
            lastState = state;
        }
        return link.Status;
    }

    /// <summary>The last mission that was sent to or from the autopilot in a log.</summary>
    public static MissionDraft MissionIn(TelemetryLog log, Formats.ImportOptions options)
    {
        var vehicle = new Telemetry();
        var items = new SortedDictionary<int, MavItem>();
        int? announcedCount = null;
        foreach (var (seconds, bytes) in log.Records)
        {
            var frame = new Frame(bytes.Span);
            vehicle.Now = seconds;
            if (vehicle.Home is null || !vehicle.HasFreshPosition)
                vehicle.Handle(frame);
            if (frame.Is(out MissionCount list) && list is { MissionType: MavMissionType.Mission, Count: > 0 })
                announcedCount = list.Count;
            if (MissionDownload.ItemOf(frame) is (var item, MavMissionType.Mission))
                items[item.Number] = item;
        }

        var count = announcedCount ?? items.Count;
        if (items.Count == 0 || !Enumerable.Range(0, count).All(items.ContainsKey))
            throw new Planning.InvalidInputException(log.Name, "holds no whole mission; name a mission file after it");

        var draft = new MissionDraft(options);
        MissionDownload.AddList(draft, items.Values.Take(count), MavMissionType.Mission, vehicle);
        return draft;
    }

    private static string DescribeState(Telemetry vehicle, double now)
    {
        var armed = vehicle.IsArmed ? "armed" : "disarmed";
        var mode = vehicle.Autopilot?.ModeName(vehicle.Mode) ?? $"{vehicle.Mode}";
        var failsafe = vehicle.IsInFailsafe ? ", failsafe" : "";
        var battery = vehicle.Battery.Charge(now) is { } charge ? $", battery {100 * charge:0} %" : "";
        return $"({armed}, mode {mode}{failsafe}{battery})";
    }

    /// <summary>A port that delivers the frame that it was last given, and discards what is written.</summary>
    private sealed class Playback : IPort
    {
        public ReadOnlyMemory<byte> Next { get; set; }

        public string? Fault => null;

        public int Read(Span<byte> into)
        {
            var frame = Next;
            frame.Span.CopyTo(into);
            Next = default;
            return frame.Length;
        }

        public void Write(ReadOnlySpan<byte> frame) { }

        public void Dispose() { }
    }
}

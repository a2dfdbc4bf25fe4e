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
        var (station, briefing) = (new Station(port), Briefing.Of(definition.Spec, vehicleId));
        var link = new LocalLink(definition, briefing.VehicleId);
        var bridge = new MavlinkBridge(station, link, briefing, new BridgeOptions(), text => print(station.Now, text));
        var last = (Mode: 0u, Armed: false, Failsafe: false);
        foreach (var (seconds, frame) in log.Records.TakeWhile(_ => bridge.Outcome is null))
        {
            port.Next = frame;
            bridge.Step(seconds);
            var vehicle = station.Vehicle;
            if ((vehicle.Mode, vehicle.IsArmed, vehicle.IsInFailsafe) != last)
            {
                var charge = vehicle.Battery.Charge(seconds) is { } known ? $", battery {100 * known:0} %" : "";
                print(
                    seconds,
                    $"({(vehicle.IsArmed ? "armed" : "disarmed")}, mode {vehicle.Autopilot?.ModeName(vehicle.Mode) ?? $"{vehicle.Mode}"}{(vehicle.IsInFailsafe ? ", failsafe" : "")}{charge})"
                );
            }
            last = (vehicle.Mode, vehicle.IsArmed, vehicle.IsInFailsafe);
        }
        return link.Status;
    }

    /// <summary>The last mission that was sent to or from the autopilot in a log.</summary>
    public static Drawing MissionIn(TelemetryLog log)
    {
        var (vehicle, items) = (new Telemetry(), new SortedDictionary<int, MavItem>());
        var count = int.MaxValue;
        foreach (var (seconds, bytes) in log.Records)
        {
            var frame = new Frame(bytes.Span);
            vehicle.Now = seconds;
            if (vehicle.Home is null || !vehicle.HasFreshPosition)
                vehicle.Hear(frame);
            if (frame.Is(out MissionCount list) && list is { MissionType: 0, Count: > 0 })
                count = list.Count;
            if (MissionDownload.ItemOf(frame) is (var item, 0))
                items[item.Number] = item;
        }
        if (
            items.Count == 0
            || !Enumerable.Range(0, count == int.MaxValue ? items.Count : count).All(items.ContainsKey)
        )
        {
            throw new Planning.InvalidInputException(log.Name, "holds no whole mission; name a mission file after it");
        }

        var drawing = new Drawing();
        MissionDownload.Draw(drawing, items.Values.Take(count), 0, vehicle);
        return drawing;
    }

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

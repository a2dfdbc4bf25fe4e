using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Grpc.Core;
using Replanner.Cli.Output;
using Replanner.Formats.Import;
using Replanner.V1;
using Replanner.Vehicles;
using Replanner.Vehicles.Bridge;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Ports;

namespace Replanner.Cli;

/// <summary>An open port to an autopilot, driven by the real clock.</summary>
internal sealed class AutopilotSession : IDisposable
{
    // How late the loop may be before it counts as hung, and how long to wait before saying that there is no vehicle.
    private const double HungSeconds = 15;
    private const double QuietSeconds = 3;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    // PosixSignal has no names for these, and their numbers differ between Linux and macOS.
    private static readonly PosixSignal SigUsr1 = (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);
    private static readonly PosixSignal SigUsr2 = (PosixSignal)(OperatingSystem.IsLinux() ? 12 : 31);

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly IPort _port;
    private readonly MavlinkEndpoint _endpoint;
    private readonly ParseResult _parsed;
    private readonly PosixSignalRegistration? _engaging;
    private readonly PosixSignalRegistration? _disengaging;
    private volatile MavlinkBridge? _bridge;

    /// <summary>The signals are caught from the start, since either would otherwise end the process.</summary>
    public AutopilotSession(IPort port, MavlinkEndpoint endpoint, ParseResult parsed)
    {
        _port = port;
        _endpoint = endpoint;
        _parsed = parsed;
        _engaging = OnSignal(SigUsr1, bridge => bridge.Engage());
        _disengaging = OnSignal(SigUsr2, bridge => bridge.Disengage());
    }

    /// <summary>False if the loop that serves the autopilot has hung.</summary>
    public bool IsOnTime => Now - _endpoint.Now < HungSeconds;

    private double Now => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    /// <summary>Waits for a vehicle for as long as it takes.</summary>
    public async Task<MissionDraft> DownloadAsync(Formats.ImportOptions options, CancellationToken cancellation)
    {
        var download = new MissionDownload(_endpoint, options);
        var lastReason = "";
        _endpoint.Receive(Now);
        while (!download.Step())
        {
            _endpoint.Flush();
            if (!_endpoint.Vehicle.HasFreshHeartbeat && Now > QuietSeconds && lastReason != _endpoint.SilenceReason)
            {
                lastReason = _endpoint.SilenceReason;
                _parsed.Note($"no vehicle yet ({lastReason})");
            }
            await Task.Delay(Tick, cancellation);
            _endpoint.Receive(Now);
        }
        return download.Draft;
    }

    /// <summary>
    /// Until the mission is over. Being stopped sends the vehicle nothing: it holds at the point that it was last
    /// given.
    /// </summary>
    public async Task BridgeAsync(
        ChannelBase channel,
        MissionSpec spec,
        string? vehicleId,
        BridgeOptions options,
        bool engage,
        CancellationToken cancellation
    )
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var mission = BridgeMission.Of(spec, vehicleId);
        var link = new LinkClient(channel, spec.Id, mission.VehicleId)
        {
            Note = _parsed.Note,
            SampleGapSeconds = MavlinkBridge.SampleGapSeconds,
        };
        var bridge = new MavlinkBridge(_endpoint, link, mission, options, text =>
            _parsed.Output.WriteLine($"{DateTime.Now:HH:mm:ss}  {Text.Safe(text)}")
        );
        _bridge = bridge;
        _parsed.Note(
            $"engage with `kill -USR1 {Environment.ProcessId}`, and disengage with -USR2 or by changing the flight mode"
        );
        if (engage)
            bridge.Engage();

        var linking = link.RunAsync(ending.Token);
        try
        {
            while (bridge.Outcome is null && !cancellation.IsCancellationRequested)
            {
                bridge.Step(Now);
                await Task.Delay(Tick, CancellationToken.None);
            }
        }
        finally
        {
            await ending.CancelAsync();
            await linking;
        }
        if (bridge.Outcome is { } outcome)
            await _parsed.Output.WriteLineAsync($"Mission {Text.Of(outcome)}.");
    }

    public void Dispose()
    {
        _engaging?.Dispose();
        _disengaging?.Dispose();
        _port.Dispose();
    }

    private PosixSignalRegistration? OnSignal(PosixSignal signal, Action<MavlinkBridge> act)
    {
        if (OperatingSystem.IsWindows())
            return null;
        return PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            if (_bridge is { } bridge)
                act(bridge);
            else
                _parsed.Note("there is no mission yet, so the signal is ignored");
        });
    }
}

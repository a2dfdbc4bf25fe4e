using System.Net;
using Replanner.Planning;
using Replanner.V1;
using Replanner.Vehicles;
using Replanner.Vehicles.Bridge;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Ports;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Tests.Support;

/// <summary>A daemon, a bridge and a mock autopilot on loopback, with one clock that the test moves.</summary>
internal sealed class Airfield : IAsyncDisposable
{
    public const string Flying = """ "armed": true, "height": 30 """;

    /// <summary>The seconds that one step moves the clock.</summary>
    private const double Tick = 0.25;

    /// <summary>On that clock, the longest that a test waits for anything.</summary>
    private const double PatienceSeconds = 3000;

    private readonly UdpPort _port = new(new IPEndPoint(IPAddress.Loopback, 0), listens: true);
    private readonly CancellationTokenSource _ending = new();
    private LinkClient _link = null!;
    private string _id = "";

    public TestDaemon Daemon { get; private set; } = null!;

    public MockAutopilot Mock { get; private set; } = null!;

    public MavlinkBridge Bridge { get; private set; } = null!;

    public SampleDroppingLink Radio { get; private set; } = null!;

    public double Now { get; private set; }

    public string Said { get; private set; } = "";

    public static async Task<Airfield> OpenAsync(
        MissionSpec spec,
        string mock,
        bool mayLaunch = false,
        bool engage = true,
        string? passphrase = null,
        bool dropsSamples = false
    )
    {
        var field = new Airfield();
        field.Mock = new MockAutopilot(field._port.LocalPort, mock);
        field.Daemon = await TestDaemon.StartAsync(options =>
            options with
            {
                Limits = new() { ReportsPerSecond = 1_000_000 },
            }
        );
        field._id = await field.Daemon.CreateAsync(spec);
        field._link = new LinkClient(field.Daemon.Channel, field._id, "v1");
        _ = field._link.RunAsync(field._ending.Token);
        await TestDaemon.UntilAsync(() => Task.FromResult(field._link.IsConnected));
        field.Radio = new SampleDroppingLink(field._link) { IsDropping = dropsSamples };
        var endpoint = new MavlinkEndpoint(
            field._port,
            passphrase is null ? null : new Signing(Signing.KeyOf(passphrase), TimeProvider.System)
        );
        field.Bridge = new MavlinkBridge(
            endpoint,
            field.Radio,
            BridgeMission.Of(spec, "v1"),
            new() { MayLaunch = mayLaunch },
            text => field.Said += $"{field.Now:0} {text}\n"
        );
        if (engage)
            field.Bridge.Engage();
        field.Step();
        return field;
    }

    public Task<MissionStatus> StatusAsync() => Daemon.StatusAsync(_id);

    public Task ChangeAsync(Change change) =>
        Daemon
            .Missions.ChangeMissionAsync(new() { MissionId = _id, Changes = { change } }, TestDaemon.Patience)
            .ResponseAsync;

    public double MetresTo(GeoPoint point) =>
        new GeoPosition(Mock["lat"], Mock["lon"]).MetresTo(new GeoPosition(point.LatitudeDeg, point.LongitudeDeg));

    public void Set(string fields) => Step($$""" "set": { {{fields}} } """);

    public void Step(string more = "")
    {
        Mock.Step(Tick, more);
        Now += Tick;
        Bridge.Step(Now);
    }

    public Task ForAsync(double seconds)
    {
        var end = Now + seconds;
        return UntilAsync(() => Now >= end);
    }

    public Task UntilSaidAsync(string text) => UntilAsync(() => Said.Contains(text));

    public async Task UntilAsync(Func<bool> holds)
    {
        var end = Now + PatienceSeconds;
        while (!holds())
        {
            Assert.True(Now < end, $"it never came to that:\n{Said}");

            // The daemon lives in real time, so the clock waits for it once a second.
            if (Now % 1 == 0 && _link.IsConnected && Daemon.IsRunning)
                await TestDaemon.UntilAsync(HasCommandAsync);
            Step();
        }
    }

    /// <summary>
    /// Flies to the end, swapping the battery, with a reboot, whenever one is awaited. Counts the swaps.
    /// </summary>
    public async Task<int> FinishAsync()
    {
        for (var swaps = 0; ; swaps++)
        {
            var from = Said.Length;
            await UntilAsync(() =>
                Bridge.Outcome is not null || Said.IndexOf("waiting for a charge", from, StringComparison.Ordinal) >= 0
            );
            if (Bridge.Outcome is not null)
                return swaps;
            await ForAsync(20);
            Set(""" "offFor": 30, "charge": 1 """);
        }
    }

    /// <summary>A hold with a reason waits for the vehicle, and any other for a planner.</summary>
    private async Task<bool> HasCommandAsync() =>
        (await StatusAsync()).Vehicles[0].Command.Hold is null or { Reason.Length: > 0 };

    public async ValueTask DisposeAsync()
    {
        await _ending.CancelAsync();
        await Daemon.DisposeAsync();
        Mock.Dispose();
        _port.Dispose();
        _ending.Dispose();
    }
}

using Grpc.Core;
using Grpc.Net.Client;
using Replanner.Api.Client;
using Replanner.Daemon;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>A daemon in this process on a free loopback port, with a data folder of its own and a client.</summary>
internal sealed class TestDaemon : IAsyncDisposable
{
    private DaemonServer? _server;

    private TestDaemon(Func<DaemonOptions, DaemonOptions>? configure)
    {
        Options = new DaemonOptions(DaemonOptions.FreeLoopbackPort, Folder.Path);
        Options = configure?.Invoke(Options) ?? Options;
    }

    public TemporaryFolder Folder { get; } = new();

    public DaemonOptions Options { get; set; }

    public DaemonServer Server => _server!;

    public bool IsRunning => _server is not null;

    public GrpcChannel Channel { get; private set; } = null!;

    public string Address => Server.Address;

    public MissionService.MissionServiceClient Missions => new(Channel);

    /// <summary>Call options that end a call which hangs.</summary>
    public static CallOptions Patience => new(deadline: DateTime.UtcNow.AddSeconds(60));

    public static async Task<TestDaemon> StartAsync(Func<DaemonOptions, DaemonOptions>? configure = null)
    {
        var daemon = new TestDaemon(configure);
        await daemon.RestartAsync();
        return daemon;
    }

    public static Task<TestDaemon> WithConsoleAsync(Replanner.Daemon.Security.SecurityOptions? security = null) =>
        StartAsync(options =>
            options with
            {
                Console = new(DaemonOptions.FreeLoopbackPort),
                Security = security ?? new(),
            }
        );

    /// <summary>A loopback port for a server that cannot pick its own.</summary>
    public static int FreePort()
    {
        using var listener = new System.Net.Sockets.TcpListener(DaemonOptions.FreeLoopbackPort);
        listener.Start();
        return ((System.Net.IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Waits for something that no event announces.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (!await holds())
            await Task.Delay(20, patience.Token);
    }

    public static async Task<string> RefusedAsync(StatusCode expected, Func<Task> call)
    {
        var status = (await Assert.ThrowsAsync<RpcException>(call)).Status;
        Assert.True(expected == status.StatusCode, $"expected {expected}, got {status}");
        return status.Detail;
    }

    public async Task<string> CreateAsync(MissionSpec spec) =>
        (await Missions.CreateMissionAsync(new() { Spec = spec }, Patience)).Mission.Id;

    public async Task<MissionStatus> StatusAsync(string id) =>
        (await Missions.GetMissionAsync(new() { MissionId = id }, Patience)).Mission.Status;

    public async Task<List<Event>> WatchToEndAsync(string id, ulong from = 0)
    {
        using var watch = Missions.WatchMission(new() { MissionId = id, FromSequence = from }, Patience);
        return await watch.ResponseStream.ReadAllAsync().Select(response => response.Event).ToListAsync();
    }

    public async Task<TestLink> LinkAsync(string missionId, string vehicleId = "v1")
    {
        var link = new TestLink(Channel);
        await link.HelloAsync(missionId, vehicleId);
        return link;
    }

    public async Task<Mission> ChangeAsync(string id, string json)
    {
        var request = ChangeMissionRequest.Parser.ParseJson(json);
        request.MissionId = id;
        return (await Missions.ChangeMissionAsync(request, Patience)).Mission;
    }

    public async Task RestartAsync()
    {
        await StopAsync();
        _server = await DaemonServer.StartAsync(Options);
        Channel = DaemonAddress.Connect(Address);
    }

    public async Task StopAsync(bool keepChannel = false)
    {
        if (!keepChannel)
            Channel?.Dispose();
        await (_server?.DisposeAsync() ?? ValueTask.CompletedTask);
        _server = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Folder.Dispose();
    }
}

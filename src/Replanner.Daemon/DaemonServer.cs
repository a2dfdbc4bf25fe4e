using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Replanner.Api.Client;
using Replanner.Daemon.Console;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Security;
using Replanner.Daemon.Services;
using Replanner.Daemon.Storage;

namespace Replanner.Daemon;

/// <summary>A running daemon.</summary>
internal sealed class DaemonServer : IAsyncDisposable
{
    // Writing a large answer, and committing, each keep a pool thread for a while.
    private const int LeastThreads = 16;

    private const int MaxStreamsPerConnection = 1000;

    // The limit on connections is well above that on streams, whose refusal says which flag to raise.
    private const long ConnectionsPerStream = 2;
    private const int SpareConnections = 100;

    // A connection that closes at once can take its streams' last status with it.
    private static readonly TimeSpan LastStatusDelay = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(2);

    private readonly Journal _journal;
    private readonly WebApplication _app;
    private Watchdog? _watchdog;
    private ListenOptions? _grpc;
    private ListenOptions? _metrics;
    private ListenOptions? _console;

    private DaemonServer(DaemonOptions options, Journal journal)
    {
        // The empty builder reads no appsettings.json and no ASPNETCORE_ variable, so nothing else can open a port.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => Listen(kestrel, options))
            .UseSockets(sockets => sockets.CreateBoundListenSocket = Bind);
        builder.Logging.AddLogs(options);
        AddServices(builder.Services, options, journal);

        _journal = journal;
        _app = builder.Build();
        Health = _app.Services.GetRequiredService<DaemonHealth>();
        MapRequests(options);
    }

    /// <summary>HOST:PORT with the port that it really got, or unix:PATH.</summary>
    public string Address =>
        _grpc!.EndPoint is UnixDomainSocketEndPoint path ? DaemonAddress.UnixPrefix + path : $"{_grpc.EndPoint}";

    public IPEndPoint? MetricsAddress => _metrics?.IPEndPoint;

    public string? ConsoleUrl
    {
        get
        {
            if (_console is null)
                return null;
            var security = _app.Services.GetRequiredService<DaemonOptions>().Security;
            var scheme = security.Certificate is null ? "http" : "https";
            return $"{scheme}://{_console.IPEndPoint}";
        }
    }

    public DaemonHealth Health { get; }

    internal MissionRegistry Missions => _app.Services.GetRequiredService<MissionRegistry>();

    internal HostServices Services => _app.Services.GetRequiredService<HostServices>();

    /// <summary>False once it has failed, which it does if its threads or its journal hang.</summary>
    public bool IsResponsive => !Health.Failure.IsCompleted;

    /// <exception cref="IOException">The journal or the address cannot be used; the message says why.</exception>
    public static async Task<DaemonServer> StartAsync(DaemonOptions options)
    {
        options.Security.Check(options.Listen, "--listen");
        options.Security.Check(options.Metrics, "--metrics");
        options.Security.Check(options.Console?.Address, "--console");
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, LeastThreads), ports);
        HeapKeeper.AvoidLongPauses();

        var server = new DaemonServer(options, Journal.Open(options.DataFolder, options.Limits.JournalBytes));
        try
        {
            if (options.Listen is UnixDomainSocketEndPoint path)
                UnixSocket.RemoveIfAbandoned(path);
            await server._app.StartAsync();
            var caretaker = server._app.Services.GetRequiredService<Caretaker>();
            server._watchdog = Watchdog.Start(() => caretaker.IsOnTime, server.Health);
        }
        catch (Exception fault)
        {
            await server._app.DisposeAsync();
            server._journal.Dispose();
            if (fault is not JournalException && fault.GetBaseException() is SocketException refused)
            {
                throw new IOException(
                    $"cannot listen on {string.Join(" and ", options.Addresses)}: {refused.Message}",
                    fault
                );
            }

            throw;
        }
        if (options.Addresses.Any(options.Security.Exposes))
            server._app.Services.GetRequiredService<HostServices>().Logger.Insecure(server.Address);
        return server;
    }

    /// <summary>Ends every stream with UNAVAILABLE, and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        _watchdog?.Dispose();
        _app.Lifetime.StopApplication();
        await Task.Delay(LastStatusDelay);
        using var timeout = new CancellationTokenSource(StopTimeout);
        await _app.StopAsync(timeout.Token);
        await _app.DisposeAsync();
        _journal.Dispose();
    }

    private static Socket Bind(EndPoint endpoint) =>
        endpoint is UnixDomainSocketEndPoint path
            ? UnixSocket.Bind(path)
            : SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);

    private static void AddServices(IServiceCollection services, DaemonOptions options, Journal journal)
    {
        services.AddSingleton<IHostLifetime, CallerOwnedLifetime>();
        services.AddSingleton(options);
        services.AddSingleton(journal);
        services.AddSingleton<HostServices>();
        services.AddSingleton<MissionRegistry>();
        services.AddSingleton<MissionService>();
        services.AddSingleton<LargeRequests>();
        services.AddSingleton<MissionEndpoint>();
        services.AddSingleton<VehicleEndpoint>();
        services.AddSingleton<Caretaker>();
        services.AddHostedService(all => all.GetRequiredService<Caretaker>());
        services.AddSingleton<ConsoleCalls>();
        services.AddSingleton<ConsoleSite>();
        services.AddHealth();
        services.AddDaemonMetrics(options);
        services
            .AddGrpcReflection()
            .AddGrpc(grpc =>
            {
                grpc.MaxReceiveMessageSize = options.Limits.MessageBytes;
                grpc.Interceptors.Add<FaultInterceptor>();
            })
            .AddServiceOptions<VehicleEndpoint>(link => link.MaxReceiveMessageSize = VehicleLink.LargestReportBytes);
    }

    private void MapRequests(DaemonOptions options)
    {
        // The console checks its callers itself, so its requests branch off before the gate.
        _app.Use(ServeConsoleOrPassOn);
        _app.Use(new Gate(options.Security).AdmitAsync);
        _app.Use((http, next) => _app.Services.GetRequiredService<LargeRequests>().AdmitAsync(http, next));
        _app.MapGrpcService<MissionEndpoint>();
        _app.MapGrpcService<VehicleEndpoint>();
        _app.MapGrpcReflectionService();
        _app.MapGrpcHealthChecksService();
        if (options.Metrics is not null)
            _app.MapPrometheusScrapingEndpoint();
    }

    private Task ServeConsoleOrPassOn(HttpContext http, RequestDelegate next)
    {
        var isOnConsolePort = http.Features.Get<ConsoleOptions>() is not null;
        return isOnConsolePort ? _app.Services.GetRequiredService<ConsoleSite>().ServeAsync(http) : next(http);
    }

    private void Listen(KestrelServerOptions kestrel, DaemonOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Limits.Http2.KeepAlivePingDelay = options.Keepalive;
        kestrel.Limits.Http2.KeepAlivePingTimeout = options.Keepalive;
        kestrel.Limits.Http2.MaxStreamsPerConnection = MaxStreamsPerConnection;
        kestrel.Limits.MaxConcurrentConnections = ConnectionsPerStream * options.Limits.Streams + SpareConnections;
        kestrel.ConfigureEndpointDefaults(listener => listener.Protocols = HttpProtocols.Http2);
        kestrel.Listen(options.Listen, listener =>
        {
            _grpc = listener;
            listener.Protocols = HttpProtocols.Http2;
            options.Security.ApplyTo(listener);
        });
        if (options.OwnSocket is { } own)
            kestrel.Listen(own, listener => Mark(listener, Caller.Operator));
        if (options.Console is { } console)
        {
            kestrel.Listen(console.Address, listener =>
            {
                _console = listener;
                listener.Protocols = options.Security.Certificate is null
                    ? HttpProtocols.Http1
                    : HttpProtocols.Http1AndHttp2;
                options.Security.ApplyTo(listener);
                Mark(listener, console);
            });
        }
        if (options.Metrics is { } metrics)
        {
            kestrel.Listen(metrics, listener =>
            {
                _metrics = listener;
                listener.Protocols = HttpProtocols.Http1;
                options.Security.ApplyTo(listener);
            });
        }
    }

    /// <summary>Every request on a listener's connections then has the mark as a feature.</summary>
    private static void Mark<T>(ListenOptions listener, T mark) =>
        listener.Use(next =>
            connection =>
            {
                connection.Features.Set(mark);
                return next(connection);
            }
        );

    /// <summary>Leaves signals to the program that started the daemon.</summary>
    private sealed class CallerOwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

using System.Net;
using Microsoft.Extensions.Logging;
using Replanner.Daemon.Security;
using Replanner.Missions;

namespace Replanner.Daemon;

/// <summary>How a daemon runs.</summary>
/// <param name="Listen">Where it serves gRPC: an address, where port 0 picks a free one, or a Unix socket.</param>
/// <param name="DataFolder">Where its journal is.</param>
internal sealed record DaemonOptions(EndPoint Listen, string DataFolder)
{
    public static IPEndPoint FreeLoopbackPort => new(IPAddress.Loopback, 0);

    public static string DefaultDataFolder => Path.Combine(UserStateFolder(), "replanner");

    public SecurityOptions Security { get; init; } = new();

    /// <summary>
    /// A further socket, in a private folder, whose callers are operators: the way in for a client in this process.
    /// </summary>
    public System.Net.Sockets.UnixDomainSocketEndPoint? OwnSocket { get; init; }

    public Limits Limits { get; init; } = new();

    /// <summary>The silence after which a vehicle is marked stale.</summary>
    public TimeSpan StaleAfter { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>A quiet connection is pinged after this long, and dropped after as long again.</summary>
    public TimeSpan Keepalive { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long finished missions are kept; null for ever.</summary>
    public TimeSpan? KeepFinished { get; init; }

    /// <summary>Null for no console.</summary>
    public Console.ConsoleOptions? Console { get; init; }

    /// <summary>Where to serve Prometheus's /metrics, if anywhere.</summary>
    public IPEndPoint? Metrics { get; init; }

    /// <summary>The OTLP collector to send metrics to over gRPC, if any.</summary>
    public Uri? Otlp { get; init; }

    /// <summary>Logs go to standard error.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.None;

    public bool LogAsJson { get; init; }

    public IEnumerable<EndPoint> Addresses => new[] { Listen, Console?.Address, Metrics }.OfType<EndPoint>();

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The step function, which tests wrap to hold a step up or to make it fail.</summary>
    public Func<MissionState, MissionInput, Turn> Step { get; init; } = MissionLoop.Step;

    private static string UserStateFolder()
    {
        if (Environment.GetEnvironmentVariable("XDG_STATE_HOME") is { Length: > 0 } state)
            return state;
        if (!OperatingSystem.IsLinux())
            return Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        var home = Environment.GetFolderPath(
            Environment.SpecialFolder.UserProfile,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return Path.Combine(home, ".local", "state");
    }
}

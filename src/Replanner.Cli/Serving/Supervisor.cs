using System.Globalization;
using Microsoft.Extensions.Hosting.Systemd;

namespace Replanner.Cli.Serving;

/// <summary>
/// Tells systemd, if that started us, that we are ready, and then for as long as it is true that we are alive.
/// </summary>
internal sealed class Supervisor : IDisposable
{
    private const int PingsPerTimeout = 4;
    private const long MinTimeoutMicroseconds = 4000;

    private readonly SystemdNotifier _systemd = new();
    private readonly Timer? _watchdog;

    public Supervisor(Func<bool> isAlive)
    {
        Tell(ServiceState.Ready);
        if (_systemd.IsEnabled && WatchdogInterval() is { } interval)
            _watchdog = new Timer(_ => Ping(isAlive), null, TimeSpan.Zero, interval);
    }

    public void Dispose()
    {
        _watchdog?.Dispose();
        Tell(ServiceState.Stopping);
    }

    /// <summary>Null if systemd keeps no watchdog on this service.</summary>
    private static TimeSpan? WatchdogInterval()
    {
        var timeout = Environment.GetEnvironmentVariable("WATCHDOG_USEC");
        if (!long.TryParse(timeout, CultureInfo.InvariantCulture, out var microseconds) || microseconds <= 0)
            return null;
        return TimeSpan.FromMicroseconds(Math.Max(MinTimeoutMicroseconds, microseconds) / PingsPerTimeout);
    }

    private void Ping(Func<bool> isAlive)
    {
        if (isAlive())
            Tell(new ServiceState("WATCHDOG=1"));
    }

    private void Tell(ServiceState state)
    {
        try
        {
            _systemd.Notify(state);
        }
        catch (System.Net.Sockets.SocketException)
        {
            // A supervisor that is not listening is no reason to stop flying.
        }
    }
}

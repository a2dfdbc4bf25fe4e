using System.Globalization;
using Microsoft.Extensions.Hosting.Systemd;

namespace Replanner.Cli.Serving;

/// <summary>Tells systemd, if that started us, that we are ready, and then for as long as it is true that we are alive.</summary>
internal sealed class Supervisor : IDisposable
{
    private readonly SystemdNotifier _systemd = new();
    private readonly Timer? _watchdog;

    public Supervisor(Func<bool> isAlive)
    {
        Tell(ServiceState.Ready);
        if (
            _systemd.IsEnabled
            && long.TryParse(
                Environment.GetEnvironmentVariable("WATCHDOG_USEC"),
                CultureInfo.InvariantCulture,
                out var microseconds
            )
            && microseconds > 0
        )
        {
            _watchdog = new Timer(
                _ => Tell(new ServiceState("WATCHDOG=1"), isAlive()),
                null,
                TimeSpan.Zero,
                TimeSpan.FromMicroseconds(Math.Max(4000, microseconds) / 4)
            );
        }
    }

    public void Dispose()
    {
        _watchdog?.Dispose();
        Tell(ServiceState.Stopping);
    }

    private void Tell(ServiceState state, bool isTrue = true)
    {
        try
        {
            if (isTrue)
                _systemd.Notify(state);
        }
        catch (System.Net.Sockets.SocketException)
        {
            // A supervisor that is not listening is no reason to stop flying.
        }
    }
}

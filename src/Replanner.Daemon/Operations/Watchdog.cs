namespace Replanner.Daemon.Operations;

/// <summary>Fails the daemon when its chores have hung. It has its own thread, as the pool may be the cause.</summary>
internal sealed class Watchdog(Func<bool> isOnTime, DaemonHealth health) : IDisposable
{
    /// <summary>After the whole process has been paused, the chores get so many looks to catch up.</summary>
    public const int MostLateLooks = 5;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    private int _lateLooks;
    private volatile bool _isDisposed;

    public static Watchdog Start(Func<bool> isOnTime, DaemonHealth health)
    {
        var watchdog = new Watchdog(isOnTime, health);
        new Thread(watchdog.Watch) { IsBackground = true, Name = "watchdog" }.UnsafeStart();
        return watchdog;
    }

    public void Look()
    {
        _lateLooks = isOnTime() ? 0 : _lateLooks + 1;
        if (_lateLooks > MostLateLooks)
            health.Fail("its chores have hung");
    }

    public void Dispose() => _isDisposed = true;

    private void Watch()
    {
        while (!_isDisposed)
        {
            Look();
            Thread.Sleep(BetweenLooks);
        }
    }
}

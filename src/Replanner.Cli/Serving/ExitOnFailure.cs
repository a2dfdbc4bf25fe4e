using Replanner.Daemon.Operations;

namespace Replanner.Cli.Serving;

/// <summary>
/// Ends the process once its daemon has failed, so that a supervisor starts another. An exception that nothing has
/// handled, on any thread, is such a failure.
/// </summary>
internal sealed class ExitOnFailure : IDisposable
{
    private const int FailureCode = 1;

    // Long enough for those who watch the health to be told.
    private static readonly TimeSpan NotServing = TimeSpan.FromSeconds(1.5);

    // An orderly stop needs the thread pool and the journal, and either may be what has hung.
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(10);

    private readonly DaemonHealth _health;

    public ExitOnFailure(DaemonHealth health)
    {
        _health = health;
        AppDomain.CurrentDomain.UnhandledException += FailDaemon;
        health.Failure.ContinueWith(
            failure => new Thread(() => ExitLater(failure.Result)) { IsBackground = true }.UnsafeStart(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
    }

    /// <summary>Returns when it is cancelled.</summary>
    /// <exception cref="IOException">The daemon has failed.</exception>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        await ((Task)_health.Failure).WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!_health.Failure.IsCompleted)
            return;
        await Task.Delay(NotServing, CancellationToken.None);
        throw new IOException(MessageOf(await _health.Failure));
    }

    public void Dispose() => AppDomain.CurrentDomain.UnhandledException -= FailDaemon;

    private static string MessageOf(string reason) => $"the daemon has failed: {reason}";

    private static void ExitLater(string reason)
    {
        Thread.Sleep(LongestStop);
        Console.Error.WriteLine($"error: {MessageOf(reason)}");
        Environment.Exit(FailureCode);
    }

    private void FailDaemon(object? sender, UnhandledExceptionEventArgs unhandled)
    {
        _health.Fail("an exception was not handled", unhandled.ExceptionObject as Exception);

        // The runtime aborts the process when this returns, which would lose the log's last line.
        Thread.Sleep(Timeout.Infinite);
    }
}

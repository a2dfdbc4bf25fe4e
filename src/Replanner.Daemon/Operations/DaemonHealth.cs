using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Replanner.Daemon.Storage;

namespace Replanner.Daemon.Operations;

/// <summary>Whether the daemon itself can go on. A journal that is full may recover; a failure is final.</summary>
internal sealed class DaemonHealth : IHealthCheck
{
    // Whoever waits is woken on the failing thread, since it may be the thread pool that has hung.
    private readonly TaskCompletionSource<string> _failure = new();
    private readonly Journal _journal;
    private readonly ILogger _logger;
    private int _failures;

    public DaemonHealth(Journal journal, ILoggerFactory logs)
    {
        _journal = journal;
        _logger = logs.CreateLogger("replanner");
        journal.Broken += cause => Fail("the journal's writer has died", cause);
    }

    /// <summary>Completes with the reason once the daemon has failed.</summary>
    public Task<string> Failure => _failure.Task;

    /// <summary>Only the first failure counts.</summary>
    public void Fail(string reason, Exception? cause = null)
    {
        if (Interlocked.Increment(ref _failures) > 1)
            return;
        try
        {
            _logger.DaemonFailed(reason, cause);
        }
        finally
        {
            _failure.SetResult(reason);
        }
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        var fault = Failure.IsCompleted ? Failure.Result : _journal.Fault?.Message;
        return Task.FromResult(fault is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy(fault));
    }
}

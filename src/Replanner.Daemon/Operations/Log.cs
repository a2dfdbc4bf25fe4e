using Microsoft.Extensions.Logging;
using Replanner.Daemon.Hosting;
using Replanner.V1;
using Kind = Replanner.V1.Event.KindOneofCase;

namespace Replanner.Daemon.Operations;

/// <summary>Every line that the daemon logs. Ids hold no control characters, and no line holds a secret.</summary>
internal static partial class Log
{
    /// <summary>Passes a committed event on to the log and the metrics.</summary>
    public static void Tell(this HostServices services, string mission, Event happened)
    {
        var logger = services.Logger;
        switch (happened.KindCase)
        {
            case Kind.MissionCreated:
                logger.Created(mission, happened.MissionCreated.Planner);
                break;
            case Kind.RouteUpdated:
                services.Metrics.CountRoute(happened.RouteUpdated.Reason);
                logger.Replanned(mission, happened.RouteUpdated.VehicleId, happened.RouteUpdated.Explanation);
                break;
            case Kind.GuardIntervened:
                logger.Intervened(mission, happened.GuardIntervened.VehicleId, happened.GuardIntervened.Explanation);
                break;
            case Kind.VehicleStale:
                logger.Stale(mission, happened.VehicleStale.VehicleId);
                break;
            case Kind.MissionChanged:
                logger.Changed(mission, happened.MissionChanged.Revision);
                break;
            case Kind.MissionFinished:
                logger.Finished(mission, happened.MissionFinished.Outcome);
                break;
        }
    }

    [LoggerMessage(1, LogLevel.Information, "mission {Mission} created, planner {Planner}")]
    private static partial void Created(this ILogger logger, string mission, string planner);

    [LoggerMessage(2, LogLevel.Information, "mission {Mission} finished: {Outcome}")]
    private static partial void Finished(this ILogger logger, string mission, Outcome outcome);

    [LoggerMessage(3, LogLevel.Information, "mission {Mission} changed, revision {Revision}")]
    private static partial void Changed(this ILogger logger, string mission, ulong revision);

    [LoggerMessage(4, LogLevel.Debug, "mission {Mission}, vehicle {Vehicle}: new route, {Reason}")]
    private static partial void Replanned(this ILogger logger, string mission, string vehicle, string reason);

    [LoggerMessage(5, LogLevel.Information, "mission {Mission}, vehicle {Vehicle}: the guard refused a hop, {Reason}")]
    private static partial void Intervened(this ILogger logger, string mission, string vehicle, string reason);

    [LoggerMessage(6, LogLevel.Warning, "mission {Mission}, vehicle {Vehicle}: stale")]
    private static partial void Stale(this ILogger logger, string mission, string vehicle);

    [LoggerMessage(7, LogLevel.Error, "mission {Mission}: the planner failed")]
    public static partial void PlannerFailed(this ILogger logger, string mission, Exception exception);

    [LoggerMessage(11, LogLevel.Error, "mission {Mission}: a step failed; the mission goes on without it")]
    public static partial void StepFailed(this ILogger logger, string mission, Exception exception);

    [LoggerMessage(12, LogLevel.Error, "mission {Mission}: a change failed; the mission goes on without it")]
    public static partial void ChangeFailed(this ILogger logger, string mission, Exception exception);

    [LoggerMessage(13, LogLevel.Error, "mission {Mission} is isolated: {Reason}")]
    public static partial void Isolated(this ILogger logger, string mission, string reason, Exception exception);

    [LoggerMessage(14, LogLevel.Information, "mission {Mission} is being loaded again")]
    public static partial void Retried(this ILogger logger, string mission);

    [LoggerMessage(16, LogLevel.Information, "mission {Mission} has found memory, and is in service again")]
    public static partial void Recovered(this ILogger logger, string mission);

    [LoggerMessage(15, LogLevel.Critical, "the daemon has failed: {Reason}")]
    public static partial void DaemonFailed(this ILogger logger, string reason, Exception? exception);

    [LoggerMessage(8, LogLevel.Error, "{Fault}")]
    public static partial void JournalFailed(this ILogger logger, string fault);

    [LoggerMessage(9, LogLevel.Information, "the journal can be written again")]
    public static partial void JournalRecovered(this ILogger logger);

    [LoggerMessage(10, LogLevel.Warning, "--insecure: whoever can reach {Address} can read or command the vehicles")]
    public static partial void Insecure(this ILogger logger, string address);
}

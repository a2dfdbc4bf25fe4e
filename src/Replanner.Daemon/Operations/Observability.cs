using System.Text.Encodings.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace Replanner.Daemon.Operations;

/// <summary>Sets up the logs, the health service and the metrics.</summary>
internal static class Observability
{
    private const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";
    private const int OtlpExportIntervalMs = 10_000;

    private static readonly TimeSpan HealthCheckPeriod = TimeSpan.FromSeconds(1);

    public static void AddLogs(this ILoggingBuilder logs, DaemonOptions options)
    {
        if (options.LogLevel == LogLevel.None)
            return;
        if (options.LogAsJson)
        {
            logs.AddJsonConsole(json =>
            {
                json.TimestampFormat = Timestamp;
                json.UseUtcTimestamp = true;

                // This escapes all that is not printable ASCII, and so whatever in users' text a terminal would act on.
                json.JsonWriterOptions = new() { Encoder = JavaScriptEncoder.Default };
            });
        }
        else
        {
            logs.Services.AddSingleton<ConsoleFormatter>(new TextLogFormatter(Timestamp));
            logs.AddConsole(console => console.FormatterName = TextLogFormatter.FormatterName);
        }

        logs.AddConsole(console =>
        {
            console.LogToStandardErrorThreshold = LogLevel.Trace;

            // A log that nobody reads must not hold up a vehicle.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        });

        // Below warnings the frameworks log requests, which hold callers' text and headers. Start-up faults are
        // reported by the caller.
        logs.AddFilter(
            (category, level) =>
                category switch
                {
                    "replanner" => level >= options.LogLevel,
                    "Microsoft.Extensions.Hosting.Internal.Host"
                    or "Microsoft.Extensions.Diagnostics.HealthChecks.DefaultHealthCheckService" => false,
                    _ => level >= LogLevel.Warning && level >= options.LogLevel,
                }
        );
    }

    public static void AddHealth(this IServiceCollection services)
    {
        services
            .AddSingleton<DaemonHealth>()
            .AddGrpcHealthChecks(health =>
            {
                health.Services.Map(V1.MissionService.Descriptor.FullName, _ => true);
                health.Services.Map(V1.VehicleService.Descriptor.FullName, _ => true);
            })
            .AddCheck<DaemonHealth>("daemon");
        services.Configure<HealthCheckPublisherOptions>(publisher =>
        {
            publisher.Delay = HealthCheckPeriod;
            publisher.Period = HealthCheckPeriod;
        });
    }

    public static void AddDaemonMetrics(this IServiceCollection services, DaemonOptions options)
    {
        services.AddMetrics().AddSingleton<DaemonMetrics>();
        if (options is { Metrics: null, Otlp: null })
            return;
        services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("replanner"))
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(DaemonMetrics.MeterName);
                if (options.Metrics is not null)
                    metrics.AddPrometheusExporter();
                if (options.Otlp is { } collector)
                {
                    metrics.AddOtlpExporter(
                        (otlp, reader) =>
                        {
                            otlp.Endpoint = collector;
                            reader.PeriodicExportingMetricReaderOptions.ExportIntervalMilliseconds =
                                OtlpExportIntervalMs;
                        }
                    );
                }
            });
    }
}

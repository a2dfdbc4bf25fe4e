using System.Diagnostics.Metrics;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Storage;
using Replanner.V1;

namespace Replanner.Daemon.Operations;

internal sealed class DaemonMetrics
{
    public const string MeterName = "Replanner";

    private static readonly Dictionary<ReplanReason, KeyValuePair<string, object?>> Reasons = ReasonTags();

    private readonly Histogram<double> _decisions;
    private readonly Counter<long> _replans;
    private int _unfinishedMissions;
    private int _isolatedMissions;
    private int _staleVehicles;

    public DaemonMetrics(IMeterFactory meters, Journal journal)
    {
        var meter = meters.Create(MeterName);
        _decisions = meter.CreateHistogram(
            "replanner.decision.duration",
            "s",
            "From a vehicle's completion to its next command other than a hold",
            advice: new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 1, 5],
            }
        );
        _replans = meter.CreateCounter<long>("replanner.replans", description: "Routes planned, by reason");
        meter.CreateObservableGauge(
            "replanner.missions.unfinished",
            () => _unfinishedMissions,
            description: "Missions that are not over"
        );
        meter.CreateObservableGauge(
            "replanner.missions.isolated",
            () => _isolatedMissions,
            description: "Missions that a fault has taken out of service"
        );
        meter.CreateObservableGauge(
            "replanner.vehicles.stale",
            () => _staleVehicles,
            description: "Vehicles that have been silent for too long"
        );
        meter.CreateObservableGauge(
            "replanner.journal.healthy",
            () => journal.Fault is null ? 1 : 0,
            description: "1 while the journal can be written"
        );
    }

    public void CountDecision(TimeSpan duration) => _decisions.Record(duration.TotalSeconds);

    public void CountRoute(ReplanReason reason) => _replans.Add(1, Reasons[reason]);

    public void Observe(IEnumerable<MissionHost> missions)
    {
        _unfinishedMissions = missions.Count(host => !host.IsFinished);
        _isolatedMissions = missions.Count(host => host.Fault is not null);
        _staleVehicles = missions.Sum(StaleVehiclesOf);
    }

    private static int StaleVehiclesOf(MissionHost host) =>
        host.RecordIfLoaded?.State.Vehicles.Count(vehicle => vehicle is { IsStale: true, IsDone: false }) ?? 0;

    /// <summary>Each reason's tag, from its name in the proto: REPLAN_REASON_LOW_ENERGY gives low_energy.</summary>
    private static Dictionary<ReplanReason, KeyValuePair<string, object?>> ReasonTags()
    {
        var descriptor = EventReflection.Descriptor.EnumTypes.Single(type => type.Name == nameof(ReplanReason));
        var tags = new Dictionary<ReplanReason, KeyValuePair<string, object?>>();
        foreach (var value in descriptor.Values)
        {
            var name = value.Name["REPLAN_REASON_".Length..].ToLowerInvariant();
            tags[(ReplanReason)value.Number] = new("reason", name);
        }
        return tags;
    }
}
